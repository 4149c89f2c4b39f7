/** The fields of the simulation panel, and the request that they make. */
import { POSITIVE, wholeNumbers } from '../../src-shared/analyses/flags.ts';
import type { SimulationRequest } from '../../src-shared/answers/probability.ts';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';

/** All but the input. An empty number field is null. */
export interface Form {
  runs: number | null;
  seed: number | null;
  sendProbability: number | null;
  interactions?: number | null;
  until: string;
  inject?: number | null;
  within?: number | null;
}

export const USUAL_FORM = { runs: 50, seed: 1, sendProbability: 0.5, until: '' };

export function formOf({ runs, seed, interactions, sendProbability, until, inject, within }: SimulationRequest): Form {
  return {
    runs,
    seed,
    interactions,
    sendProbability: sendProbability ?? USUAL_FORM.sendProbability,
    until: until ?? '',
    inject,
    within,
  };
}

export function inputProblem(input: Counts): string | false {
  const { accepts, wanted } = wholeNumbers(0);
  const [symbol] = Object.entries(input).find(([, count]) => !accepts(count)) ?? [];
  return symbol !== undefined && `The count of ${symbol} must be ${wanted}.`;
}

/** Why the fields make no request, in the words of their labels. */
export function formProblem(
  { runs, seed, interactions, sendProbability, inject, within }: Form,
  delayed: boolean,
): string | false {
  const fields = [
    ['Runs', runs, wholeNumbers(1, LIMITS.simulatedRuns)],
    ['Seed', seed, wholeNumbers(0)],
    ['Limit', interactions ?? 0, wholeNumbers(0)],
    ['Crashes', inject ?? 0, wholeNumbers(0)],
    ['Within', within ?? 1, POSITIVE],
  ] as const;
  const [label, , range] = fields.find(([, value, { accepts }]) => value === null || !accepts(value)) ?? [];
  if (range) return `${label} must be ${range.wanted}.`;
  return delayed && !(sendProbability! > 0 && sendProbability! < 1) && 'Send must be between 0 and 1, both left out.';
}

export function requestOf(form: Form, input: Counts, delayed: boolean, crashing: boolean): SimulationRequest {
  return {
    input,
    runs: form.runs!,
    seed: form.seed!,
    interactions: form.interactions ?? undefined,
    sendProbability: delayed ? form.sendProbability! : undefined,
    until: form.until.trim() || undefined,
    inject: form.inject ?? undefined,
    within: crashing || typeof form.inject === 'number' ? (form.within ?? undefined) : undefined,
  };
}

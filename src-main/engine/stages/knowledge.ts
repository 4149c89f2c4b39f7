/** What a stage knows of the bottom component that a fair run ends in. */
import type { Pattern, Reason, Weights } from '../../../src-shared/answers/proof.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Net } from '../net.ts';
import { and, not } from '../smt/terms.ts';
import { weigh } from '../smt/weights.ts';
import { composed } from './detours.ts';
import { PatternSet, showsText } from './patterns.ts';
import { inputFormula } from './reachability.ts';

export interface Knowledge {
  /** None of these shows in any of its configurations. */
  readonly never: readonly Pattern[];
  /** Of each of these lists, some pattern shows in every one. */
  readonly always: readonly (readonly Pattern[])[];
  /** The predicate's value on the input. */
  readonly value?: Output;
  /** The rules that may still fire in it. */
  readonly live: readonly number[];
}

export function noKnowledge(net: Net): Knowledge {
  return { never: [], always: [], live: range(0, net.transitions.length - 1) };
}

/** The patterns in which a rule, or one of the detours, can fire and lower the measure. */
export function loweredBy(
  net: Net,
  rules: readonly number[],
  weights: Weights,
  detours: readonly (readonly number[])[] = [],
): Pattern[] {
  const measure = net.places.map(() => 0n);
  for (const [place, weight] of weights) measure[place] = BigInt(weight);
  const moves = [...rules.map((rule) => net.transitions[rule]), ...detours.map((detour) => composed(net, detour))];
  return moves.filter(({ effect }) => weigh(measure, effect) < 0n).map(({ pre }) => pre);
}

export function without(net: Net, known: Knowledge, patterns: readonly Pattern[]): Knowledge {
  const never = new PatternSet([...known.never, ...patterns]);
  return {
    ...known,
    never: never.minimal,
    live: known.live.filter((rule) => !never.covers(net.transitions[rule].pre)),
  };
}

/** What is known once the reason is accepted. */
export function after(net: Net, known: Knowledge, reason: Reason): Knowledge {
  switch (reason.kind) {
    case 'start':
      return known;
    case 'value':
      return { ...known, value: reason.value };
    case 'always':
      return { ...known, always: [...known.always, reason.patterns] };
    case 'ranking':
      return reason.measures.reduce((rest, measure) => without(net, rest, loweredBy(net, rest.live, measure)), known);
    case 'foresight':
      return without(
        net,
        known,
        reason.steps.map(({ pattern }) => pattern),
      );
    default:
      return 'patterns' in reason ? without(net, known, reason.patterns) : known;
  }
}

/** A configuration agrees with what is known of patterns. */
export function patternText(known: Knowledge, counts: readonly string[]): string {
  return and([not(showsText(counts, known.never)), ...known.always.map((patterns) => showsText(counts, patterns))]);
}

/** The same, and the input agrees with what is known of the predicate. */
export function knowledgeText(net: Net, known: Knowledge, counts: readonly string[]): string {
  if (known.value === undefined) return patternText(known, counts);
  const predicate = inputFormula(net, net.protocol.predicate);
  return and([known.value ? predicate : not(predicate), patternText(known, counts)]);
}

export function dissent(net: Net, output: Output): Pattern[] {
  return range(0, net.states - 1)
    .filter((state) => net.output[state] !== output)
    .map((state) => [state]);
}

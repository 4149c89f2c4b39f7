/**
 * Finds a bound on the expected time, and has it checked. A tight bound may take very many stages (cover.ts). Where it
 * does not come quickly, a coarse one is proved first, so that there is an answer if the tight one never comes.
 */
import { compareBounds, type TimeBound } from '../../../src-shared/answers/speed.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { attest } from '../checkers/attestation.ts';
import { TIME_CHECKER, timeFlaw } from '../checkers/time/check.ts';
import type { TimeEvidence } from '../checkers/time/evidence.ts';
import type { Budget } from '../model/budget.ts';
import { reachableNet } from '../model/net.ts';
import { hasLargeInputs } from '../smt/inputs.ts';
import { Cover, type Covering } from './cover.ts';
import { Unsettled } from './unsettled.ts';

/** The time for the tight bound before the coarse one and after it. No turn gets more than a share of what is left. */
const TURNS = { firstSeconds: 4, laterSeconds: 12, share: 0.6 };

export interface Bounding {
  /** Hears of a bound as soon as there is one, so that a stop does not lose it. */
  readonly onBound?: (bound: TimeBound) => void;
  /** With this the checker gets all the time that there is, and the evidence is handed over. */
  readonly onEvidence?: (evidence: TimeEvidence) => void;
}

export function requireTimed({ model }: Protocol): void {
  if (!isDelayed(model)) return;
  throw new Refusal(
    `Time bounds exist for PP, IT and IO. In ${model} the time depends on how often agents send: simulate it instead.`,
  );
}

export async function boundTime(protocol: Protocol, budget: Budget, bounding: Bounding = {}): Promise<TimeBound> {
  requireTimed(protocol);
  if (!(await hasLargeInputs(protocol, budget))) {
    const reason = 'The assumption leaves only finitely many inputs, and any bound on growth would be true of those.';
    return { bound: null, reason, noLargeInputs: true };
  }
  const net = reachableNet(protocol);
  const cover = (part: Budget, coarse = false): Promise<Covering & { began: number }> => {
    const began = Date.now();
    budget.status = () => `Bounding the time${coarse ? ' roughly' : ''}`;
    budget.report({ text: budget.status() });
    return Unsettled.with(net, part, async (unsettled) => ({
      ...(await new Cover(net, unsettled, part, coarse).prove()),
      began,
    }));
  };
  const within = (seconds: number, coarse = false): Promise<(Covering & { began: number }) | undefined> => {
    const allowance = {
      seconds: Math.min(seconds, (TURNS.share * budget.millisecondsLeft) / 1000),
      bytes: budget.bytes,
    };
    return budget.attempt(allowance, (part) => cover(part, coarse));
  };
  const checked = async ({ answer, evidence, began }: Covering & { began: number }): Promise<TimeBound> => {
    if (!evidence) return answer;
    const checking = { checker: TIME_CHECKER, began, insist: bounding.onEvidence !== undefined };
    bounding.onBound?.({ ...answer, checkedBy: null, unchecked: `The ${TIME_CHECKER} had not finished.` });
    const attestation = await attest(checking, budget, (part) =>
      timeFlaw(protocol, answer.bound ?? 'exponential', evidence, part),
    );
    const result: TimeBound =
      'rejection' in attestation ? { bound: null, reason: attestation.rejection } : { ...answer, ...attestation };
    bounding.onBound?.(result);
    if (result.checkedBy) bounding.onEvidence?.(evidence);
    return result;
  };

  const quick = await within(TURNS.firstSeconds);
  if (quick && !quick.tooMany) return checked(quick);
  const coarse = await within(Infinity, true);
  const fallback = coarse && (await checked(coarse));
  if (!fallback?.bound) return quick ? (fallback ?? quick.answer) : checked(await cover(budget));
  const tight = quick ?? (await within(TURNS.laterSeconds));
  const better = tight?.answer.bound && compareBounds(tight.answer.bound, fallback.bound) < 0;
  return better ? checked(tight) : fallback;
}

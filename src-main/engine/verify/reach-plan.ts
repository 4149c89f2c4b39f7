/** Plans whether one set can reach another, by the strongest method that the protocol and the sets allow. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import type { Warn } from '../../../src-shared/language/syntax/reporter.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { isDelayed, isObservation } from '../../../src-shared/protocol/protocol.ts';
import { surelyNoneFrom } from '../model/inputs.ts';
import { readEnds, startingFrom, usesClosure, type Ends } from '../model/sets.ts';
import { raceFor, searchLane, type Race } from './plan.ts';

export interface ReachPlan extends Ends {
  /** Counting sets go first. They decline if neither set is one. */
  readonly counting: boolean;
  /** For the check that stands for the question. It is missing if the first set holds no population. */
  readonly race?: Race;
  /** The time limit where the user gives none. */
  readonly seconds?: number;
}

/** How long a search goes on that can only find a run, and never rule one out. */
const ENDLESS_SECONDS = 15;
const ALL = { scope: 'all-inputs' } as const;

export function planReach(problem: Problem, ends: Ends, warn?: Warn): ReachPlan {
  const [from, to] = readEnds(problem, ends, warn);
  const { model } = classify(problem.protocol);
  const plan = { from: ends.from, to: ends.to, counting: isObservation(model) };
  const starts = startingFrom(problem.protocol, from);
  if (starts.inputs.length === 0) return plan;
  if (!usesClosure(from) && !usesClosure(to)) return { ...plan, race: raceFor(starts, ALL) };
  if (isDelayed(model) && model !== 'DO') {
    throw new Refusal(
      `In ${model} the pool is part of a configuration, so pre*, post*, stable and converging are no sets of populations. ` +
        'Use conditions on the counts of states, initial, only and consensus.',
    );
  }
  const seconds = surelyNoneFrom(starts, LIMITS.agents) ? undefined : ENDLESS_SECONDS;
  return { ...plan, race: { lanes: [searchLane(ALL, 1)] }, seconds };
}

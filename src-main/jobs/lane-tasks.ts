/** A worker's tasks: the lanes of a plan. Each kind of work has a name of its own, by which it is given a thread. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Ends } from '../engine/model/sets.ts';
import type { LaneAnswer } from '../engine/verify/lanes.ts';
import type { Goal, Work } from '../engine/verify/plan.ts';

async function lane(budget: Budget, problem: Problem, goal: Goal, work: Work): Promise<LaneAnswer> {
  return (await import('../engine/verify/lanes.ts')).runLane(problem, goal, work, budget);
}

export const LANE_TASKS = {
  input: lane,
  search: lane,
  decide: lane,
  prove: lane,
  /** The lane that decides, with a checker that is not hurried. `check` is a position, or nothing for the predicate. */
  certifySets: async (budget: Budget, { protocol }: Problem, check?: number) =>
    (await import('../engine/counting/certificate.ts')).certifySets(
      protocol,
      check === undefined ? undefined : protocol.checks?.[check],
      budget,
    ),
  reach: async (budget: Budget, problem: Problem, ends: Ends) =>
    (await import('../engine/verify/sets.ts')).decideReach(problem, ends, budget),
};

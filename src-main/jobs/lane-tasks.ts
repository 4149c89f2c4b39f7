/** A worker's tasks: the lanes of a plan. Each kind of work has a name of its own, by which it is given a thread. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Ends } from '../engine/model/sets.ts';
import type { LaneAnswer } from '../engine/verify/lanes.ts';
import type { Goal, Work } from '../engine/verify/plan.ts';

async function lane(budget: Budget, problem: Problem, goal: Goal, work: Work): Promise<LaneAnswer> {
  return (await import('../engine/verify/lanes.ts')).runShownLane(problem, goal, work, budget);
}

export const LANE_TASKS = {
  input: lane,
  search: lane,
  decide: lane,
  prove: lane,
  /** The lane that decides, with a checker that is not hurried. The position is that of a check, if it is about one. */
  certifySets: async (budget: Budget, problem: Problem, position?: number) => {
    const { loweredClaim } = await import('../engine/model/lowering.ts');
    const { protocol, check } = loweredClaim(problem.protocol, position === undefined ? undefined : [position]);
    return (await import('../engine/counting/certificate.ts')).certifySets(protocol, check, budget);
  },
  reach: async (budget: Budget, problem: Problem, ends: Ends) =>
    (await import('../engine/verify/sets.ts')).decideReach(problem, ends, budget),
};

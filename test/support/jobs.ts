/** Verification and reachability in workers, for a protocol that a test has made and no text stands for. */
import { planOf } from '../../src-main/engine/verify/plan.ts';
import { planReach } from '../../src-main/engine/verify/reach-plan.ts';
import { followReachPlan } from '../../src-main/jobs/reach.ts';
import { followPlan } from '../../src-main/jobs/verification.ts';
import { problemOf } from './protocols.ts';

export async function verify(protocol, question = undefined, options = {}) {
  const problem = problemOf(protocol, question);
  return followPlan(planOf(problem), problem, options);
}

export async function reach(protocol, from, to) {
  const problem = problemOf(protocol);
  return followReachPlan(planReach(problem, { from, to }), problem);
}

/** Follows the plan for whether one set can reach another. */
import type { Reach } from '../../src-shared/answers/analyses.ts';
import { sizeOf, tally } from '../../src-shared/protocol/configuration.ts';
import type { LaneAnswer } from '../engine/verify/lanes.ts';
import type { ReachPlan } from '../engine/verify/reach-plan.ts';
import { inWorkers, race, type PassedProblem } from './race.ts';
import { runTask, type JobOptions } from './runner.ts';

function reachOf(answer: LaneAnswer): Reach {
  const { verdict, method, counterexample, reason, limit, checkedUpTo, vacuous, checkedBy = null } = answer;
  if (verdict === 'unknown') return { verdict, method, reason: reason!, limit, checkedUpTo };
  if (!counterexample) return { reachable: false, method, ...(vacuous && { vacuous }), checkedBy };
  const { input, end, steps, smallest } = counterexample;
  const pool = sizeOf(end.pool) > 0 && { pool: end.pool };
  const from = tally(Object.entries(input));
  return { reachable: true, from, to: end.agents, ...pool, steps, method, smallest, checkedBy };
}

export async function followReachPlan(plan: ReachPlan, problem: PassedProblem, given: JobOptions = {}): Promise<Reach> {
  const options = { since: Date.now(), ...given };
  const ends = { from: plan.from, to: plan.to };
  if (plan.counting) {
    const ending = await runTask('reach', [problem, ends], options);
    if ('reason' in ending)
      return { verdict: 'unknown', method: 'counting-sets', reason: ending.reason, limit: ending.limit };
    if (ending.value.reachable !== undefined) return { checkedBy: null, ...ending.value };
  }
  if (!plan.race) return { reachable: false, method: 'exhaustive', vacuous: true, checkedBy: null };
  const seconds = options.seconds ?? plan.seconds;
  const start = inWorkers(problem, { kind: 'reach', ...ends });
  return reachOf((await race(plan.race, start, { ...options, seconds }, seconds !== undefined)).answer);
}

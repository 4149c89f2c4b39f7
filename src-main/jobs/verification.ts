/** Follows the plan of a verification, and puts the answers on the predicate and on each check together. */
import { jointlyChecked } from '../../src-shared/answers/checked.ts';
import {
  jointVerdict,
  type Answer,
  type CheckAnswer,
  type Verification,
} from '../../src-shared/answers/verification.ts';
import { maximum, minimum, unique } from '../../src-shared/basics/collections.ts';
import type { Plan } from '../engine/verify/plan.ts';
import { inWorkers, race, type PassedProblem } from './race.ts';
import type { JobOptions } from './runner.ts';
import { inTurns, type Racer } from './turns.ts';

/** What is said of the predicate and the checks together. The details stay those of the predicate. */
function together(own: Answer | undefined, checks: readonly CheckAnswer[]): Answer {
  const all = [...(own ? [own] : []), ...checks];
  const verdict = jointVerdict(all.map((answer) => answer.verdict));
  const decisive = all.filter((answer) => answer.verdict === verdict);
  const sizes = all.flatMap(({ verdict, checkedUpTo }) => checkedUpTo ?? (verdict === 'correct' ? [] : [1]));
  const warnings = unique(all.flatMap((answer) => answer.warnings ?? []));
  const limits = all.flatMap(({ limit }) => limit ?? []);
  return {
    ...own,
    verdict,
    method: (own ?? decisive[0]).method,
    ...(verdict === 'unknown' && { reason: decisive[0].reason }),
    ...(limits.length > 0 && { limit: limits.includes('stopped') ? 'stopped' : limits[0] }),
    unchecked: undefined,
    ...jointlyChecked(decisive),
    // Beside the predicate's counterexample, the size is the one that explains it.
    ...(!own?.counterexample && { checkedUpTo: maximum(sizes) > 1 ? minimum(sizes) : undefined }),
    ...(all.every(({ vacuous }) => vacuous) && { vacuous: true }),
    ...(warnings.length > 0 && { warnings }),
  };
}

export async function followPlan(plan: Plan, problem: PassedProblem, options: JobOptions = {}): Promise<Verification> {
  const began = Date.now();
  const { question, predicate, precondition, checks } = plan;
  const patient = options.seconds !== undefined;
  const racer: Racer = (lanes, goal, turn) => race(lanes, inWorkers(problem, goal), turn, patient);
  const { answers, bytes } = await inTurns(plan, racer, options);
  const own = answers.at(checks.length) as Answer | undefined;
  const judged = checks.map(({ name, ...asked }, at): CheckAnswer => {
    const { verdict, checkedBy = null, ...details } = answers[at];
    return { name, verdict, ...asked, ...details, checkedBy };
  });
  const { verdict, method, checkedBy = null, ...details } = checks.length > 0 ? together(own, judged) : own!;
  return {
    verdict,
    ...question,
    method,
    ...details,
    checkedBy,
    predicate,
    precondition,
    ...plan.remarks,
    ...(checks.length > 0 && { checks: judged, predicateVerdict: own?.verdict }),
    cost: { milliseconds: Date.now() - began, bytes },
  };
}

/** Whether a protocol is correct for all inputs, its checks included: the planner's methods, one after the other. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import { type Checked, jointlyChecked } from '../../../src-shared/answers/checked.ts';
import type { Failure, Verdict } from '../../../src-shared/answers/verification.ts';
import type { Limit } from '../../../src-shared/basics/limits.ts';
import type { Counts, Step } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { hasChecksOnly } from '../model/asked.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { lowered, loweredBeginning } from '../model/lowering.ts';
import { runLane, type LaneAnswer } from '../verify/lanes.ts';
import { raceFor, type Goal, type Work } from '../verify/plan.ts';

export interface ProofAttempt extends Checked {
  readonly verdict: Verdict;
  /** Of the lowered protocol: one that fails, or for an unknown verdict, one that the prover could not clear. */
  readonly input?: Counts;
  /** The runs that show the failure. */
  readonly runs?: readonly (readonly Step[])[];
  readonly reason?: string;
  /** Set where a larger allowance might help. */
  readonly limit?: Limit;
}

export function stepsOf({ steps, loop = [] }: Pick<Failure, 'steps' | 'loop'>): Step[] {
  return [...steps, ...loop];
}

/** The callers have searched the small inputs already, and a search by size would never end. */
function provingWork({ protocol, scope }: Problem): Work[] {
  return raceFor(lowered(protocol), scope).lanes.flatMap(({ work }) =>
    work.task === 'search' ? [] : work.task === 'prove' ? { ...work, glancing: false } : work,
  );
}

function attemptOf(protocol: Protocol, { verdict, reason, counterexample, stuck }: LaneAnswer): ProofAttempt {
  const alternative = counterexample && 'alternative' in counterexample ? counterexample.alternative : undefined;
  const runs = [counterexample, alternative].flatMap((run) => (run ? [stepsOf(run)] : []));
  return { verdict, reason, runs, input: counterexample ? loweredBeginning(protocol, counterexample) : stuck?.input };
}

async function proveAll(protocol: Protocol, budget: Budget): Promise<ProofAttempt> {
  const problem: Problem = { protocol, parameters: new Map(), scope: { scope: 'all-inputs' } };
  const goals: Goal[] = [
    ...(hasChecksOnly(protocol) ? [] : [{ kind: 'outputs' } as const]),
    ...(protocol.checks ?? []).map((_, at): Goal => ({ kind: 'checks', positions: [at] })),
  ];
  const [first, ...others] = provingWork(problem);
  const proved: LaneAnswer[] = [];
  for (const goal of goals) {
    const by = (work: Work): Promise<LaneAnswer> => budget.scoped(() => runLane(problem, goal, work, budget));
    let answer = await by(first);
    for (const work of others) if (answer.verdict === 'unknown') answer = await by(work);
    if (answer.vacuous) return { verdict: 'unknown', reason: 'No input meets the assumption.' };
    if (answer.verdict === 'unknown') budget.check();
    if (answer.verdict !== 'correct') return attemptOf(protocol, answer);
    proved.push(answer);
  }
  return { verdict: 'correct', ...jointlyChecked(proved) };
}

/** A proof that holds only because no input is assumed does not count. Throws only when the whole budget is spent. */
export async function tryProof(protocol: Protocol, seconds: number, budget: Budget): Promise<ProofAttempt> {
  budget.check();
  budget.report({ text: budget.status() });
  budget.keep();
  let reached: LimitReached | undefined;
  const attempt = await budget.attempt({ seconds, bytes: budget.bytes }, (part) =>
    proveAll(protocol, part).catch((error: unknown) => {
      if (error instanceof LimitReached) reached = error;
      throw error;
    }),
  );
  return attempt ?? { verdict: 'unknown', reason: reached!.message, limit: reached!.limit };
}

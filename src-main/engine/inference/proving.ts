/** Whether a protocol is correct for all inputs, its checks included, by the engine that its rules call for. */
import type { Failure, Verdict } from '../../../src-shared/answers/verification.ts';
import type { Counts, Step } from '../../../src-shared/protocol/configuration.ts';
import { isObservation, type Check, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { decideCheck } from '../counting/checks.ts';
import { Convergence } from '../counting/decision.ts';
import { reachableNet } from '../model/net.ts';
import { hasChecksOnly } from '../probability/asked.ts';
import { proveByStages, proveCheck } from '../verify/stage-proofs.ts';

export interface Attempt {
  readonly verdict: Verdict;
  /** One that fails, or for an unknown verdict, one that the prover could not clear. */
  readonly input?: Counts;
  /** The runs that show the failure. */
  readonly runs?: readonly (readonly Step[])[];
  readonly reason?: string;
  /** Set where more time might help. */
  readonly cutShort?: true;
}

type Run = Pick<Failure, 'steps' | 'loop'>;

interface Outcome {
  readonly verdict: Verdict;
  readonly reason?: string;
  readonly vacuous?: true;
  readonly counterexample?: Run & { readonly input: Counts; readonly alternative?: Run };
  readonly stuck?: { readonly input?: Counts };
}

const ALL = { scope: 'all-inputs' } as const;

export function stepsOf({ steps, loop = [] }: Run): Step[] {
  return [...steps, ...loop];
}

async function proveAll(protocol: Protocol, budget: Budget): Promise<Attempt> {
  const observing = isObservation(reachableNet(protocol).model);
  const predicate = (): Promise<Outcome> =>
    observing ? new Convergence(protocol, budget).verify(ALL) : proveByStages(protocol, budget);
  const check = async (each: Check): Promise<Outcome> => {
    const decided = observing ? await decideCheck(protocol, each, ALL, budget) : undefined;
    return decided && decided.verdict !== 'unknown' ? decided : proveCheck(protocol, each, budget);
  };
  const claims = [
    ...(hasChecksOnly(protocol) ? [] : [predicate]),
    ...(protocol.checks ?? []).map((each) => () => check(each)),
  ];
  for (const claim of claims) {
    const { verdict, reason, vacuous, counterexample, stuck } = await budget.scoped(claim);
    if (vacuous) return { verdict: 'unknown', reason: 'No input meets the assumption.' };
    if (verdict === 'unknown') budget.check();
    const runs = [counterexample, counterexample?.alternative].flatMap((run) => (run ? [stepsOf(run)] : []));
    if (verdict !== 'correct') return { verdict, reason, runs, input: (counterexample ?? stuck)?.input };
  }
  return { verdict: 'correct' };
}

/** A proof that holds only because no input is assumed does not count. Throws only when the whole budget is spent. */
export async function tryProof(protocol: Protocol, seconds: number, budget: Budget): Promise<Attempt> {
  budget.check();
  budget.report({ text: budget.status() });
  let reason = '';
  const attempt = await budget.attempt({ seconds, bytes: budget.bytes }, (part) =>
    proveAll(protocol, part).catch((error: unknown) => {
      if (error instanceof LimitReached) reason = error.message;
      throw error;
    }),
  );
  return attempt ?? { verdict: 'unknown', reason, cutShort: true };
}

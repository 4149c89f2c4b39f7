/** A worker's tasks: the stage prover. */
import type { CheckOutcome } from '../../src-shared/answers/verification.ts';
import type { Check, Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Sizes } from '../engine/verify/sizes.ts';

const prover = (): Promise<typeof import('../engine/verify/stage-proofs.ts')> =>
  import('../engine/verify/stage-proofs.ts');
const sizes = (): Promise<typeof import('../engine/verify/sizes.ts')> => import('../engine/verify/sizes.ts');

const GLANCE = { sizes: { first: 2, last: 6, stride: 1 }, allowance: { seconds: 0.05, bytes: 2 ** 25 } };

/** Most faults show among a few agents, and are found sooner than Z3 is loaded. Gives only an answer that has one. */
async function glance<A extends CheckOutcome>(
  budget: Budget,
  search: (sizes: Sizes, budget: Budget) => Promise<A>,
): Promise<A | undefined> {
  const answer = await budget.attempt(GLANCE.allowance, (part) => search(GLANCE.sizes, part));
  return answer?.counterexample && answer;
}

export const PROOF_TASKS = {
  prove: async (budget: Budget, protocol: Protocol, glancing = false) => {
    const search = glancing && (await sizes()).searchSizes;
    const refuted = search && (await glance(budget, (...rest) => search(protocol, ...rest)));
    return refuted || (await prover()).proveByStages(protocol, budget);
  },
  proveCheck: async (budget: Budget, protocol: Protocol, check: Check, glancing = false) => {
    const search = glancing && (await sizes()).searchCheck;
    const refuted = search && (await glance(budget, (...rest) => search(protocol, check, ...rest)));
    return refuted || (await prover()).proveCheck(protocol, check, budget);
  },
};

/** A worker's tasks: the stage prover. */
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { Check, Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/budget.ts';

const prover = (): Promise<typeof import('../engine/stages/prover.ts')> => import('../engine/stages/prover.ts');

export const PROOF_TASKS = {
  prove: async (budget: Budget, protocol: Protocol) => (await prover()).proveByStages(protocol, budget),
  proveCheck: async (budget: Budget, protocol: Protocol, check: Check) =>
    (await prover()).proveCheck(protocol, check, budget),
  certificate: async (_: Budget, protocol: Protocol, proof: Proof, check?: Check) =>
    (await import('../engine/checker/certificate.ts')).certificate(protocol, proof, check),
};

/** A worker's tasks: the stage prover. */
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/budget.ts';

export const PROOF_TASKS = {
  prove: async (budget: Budget, protocol: Protocol) =>
    (await import('../engine/stages/prover.ts')).proveByStages(protocol, budget),
  certificate: async (_: Budget, protocol: Protocol, proof: Proof) =>
    (await import('../engine/stages/certificate.ts')).certificate(protocol, proof),
};

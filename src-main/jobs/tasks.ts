/** Everything that a worker can be asked to do. Each engine is loaded when it is first needed. */
import type { Proof } from '../../src-shared/proof.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Question } from '../../src-shared/verification.ts';
import type { Budget } from '../engine/budget.ts';
import type { Sizes } from '../engine/sizes.ts';

const decision = (): Promise<typeof import('../engine/counting/decision.ts')> =>
  import('../engine/counting/decision.ts');

export const TASKS = {
  input: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/inputs.ts')).verifyInput(protocol, input, budget),
  search: async (budget: Budget, protocol: Protocol, sizes: Sizes) =>
    (await import('../engine/sizes.ts')).searchSizes(protocol, sizes, budget),
  decide: async (budget: Budget, protocol: Protocol, question: Question) =>
    new (await decision()).Convergence(protocol, budget).verify(question),
  infer: async (budget: Budget, protocol: Protocol) =>
    new (await decision()).Convergence({ ...protocol, predicate: undefined }, budget).infer(),
  prove: async (budget: Budget, protocol: Protocol) =>
    (await import('../engine/stages/prover.ts')).proveByStages(protocol, budget),
  certificate: async (_: Budget, protocol: Protocol, proof: Proof) =>
    (await import('../engine/stages/certificate.ts')).certificate(protocol, proof),
};

export type TaskName = keyof typeof TASKS;
export type TaskArguments<N extends TaskName> = (typeof TASKS)[N] extends (budget: Budget, ...rest: infer A) => unknown
  ? A
  : never;
export type TaskResult<N extends TaskName> = Awaited<ReturnType<(typeof TASKS)[N]>>;

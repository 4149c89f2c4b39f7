/** A worker's tasks: inference and constructions. */
import type { BuildRequest } from '../../src-shared/answers/constructions.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/budget.ts';

export const DESIGN_TASKS = {
  infer: async (budget: Budget, protocol: Protocol) =>
    new (await import('../engine/counting/decision.ts')).Convergence(
      { ...protocol, predicate: undefined },
      budget,
    ).infer(),
  build: async (budget: Budget, request: BuildRequest) =>
    (await import('../engine/constructions/build.ts')).build(request, budget),
};

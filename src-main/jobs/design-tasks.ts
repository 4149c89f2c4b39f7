/** A worker's tasks: inference, repairs, time bounds and constructions. */
import type { BuildRequest } from '../../src-shared/answers/constructions.ts';
import type { Speed } from '../../src-shared/answers/speed.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';

export const DESIGN_TASKS = {
  infer: async (budget: Budget, protocol: Protocol) =>
    new (await import('../engine/counting/decision.ts')).Convergence(
      { ...protocol, predicate: undefined },
      budget,
    ).infer(),
  inference: async (budget: Budget, protocol: Protocol) =>
    (await import('../engine/inference/infer.ts')).infer(protocol, budget),
  mend: async (budget: Budget, protocol: Protocol) => (await import('../engine/repair/mend.ts')).mend(protocol, budget),
  speed: async (budget: Budget, protocol: Protocol, extend: boolean): Promise<Speed> => ({
    ...(await (await import('../engine/speed/bound.ts')).boundTime(protocol, budget)),
    ...(await (await import('../engine/speed/growth.ts')).measureGrowth(protocol, extend, budget)),
  }),
  build: async (budget: Budget, request: BuildRequest) =>
    (await import('../engine/constructions/build.ts')).build(request, budget),
};

/** A worker's tasks: simulation and exact probabilities. */
import type { Until } from '../../src-shared/answers/probability.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Request } from '../engine/probability/player.ts';

export const PROBABILITY_TASKS = {
  simulate: async (budget: Budget, protocol: Protocol, request: Request) =>
    (await import('../engine/probability/simulation.ts')).simulate(protocol, request, budget),
  expect: async (budget: Budget, protocol: Protocol, input: Counts, until?: Until) =>
    (await import('../engine/probability/expectation.ts')).expectation(protocol, input, budget, until),
};

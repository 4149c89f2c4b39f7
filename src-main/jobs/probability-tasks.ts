/** A worker's tasks: simulation and exact probabilities. */
import type { SimulationRequest } from '../../src-shared/answers/probability.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/budget.ts';

export const PROBABILITY_TASKS = {
  simulate: async (budget: Budget, protocol: Protocol, request: SimulationRequest) =>
    (await import('../engine/probability/simulation.ts')).simulate(protocol, request, budget),
  expect: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/probability/expectation.ts')).expectation(protocol, input, budget),
};

/** A worker's tasks: search and counting sets. */
import type { Question } from '../../src-shared/answers/verification.ts';
import type { SetExpression } from '../../src-shared/language/evaluation/set-expression.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Sizes } from '../engine/verify/sizes.ts';

const decision = (): Promise<typeof import('../engine/counting/decision.ts')> =>
  import('../engine/counting/decision.ts');

const queries = (): Promise<typeof import('../engine/counting/queries.ts')> => import('../engine/counting/queries.ts');

export const SEARCH_TASKS = {
  input: async (budget: Budget, protocol: Protocol, input: Counts) =>
    (await import('../engine/verify/inputs.ts')).verifyInput(protocol, input, budget),
  search: async (budget: Budget, protocol: Protocol, sizes: Sizes) =>
    (await import('../engine/verify/sizes.ts')).searchSizes(protocol, sizes, budget),
  decide: async (budget: Budget, protocol: Protocol, question: Question) =>
    new (await decision()).Convergence(protocol, budget).verify(question),
  checkInput: async (budget: Budget, protocol: Protocol, check: Check, input: Counts) =>
    (await import('../engine/verify/inputs.ts')).verifyCheckOnInput(protocol, check, input, budget),
  checkSearch: async (budget: Budget, protocol: Protocol, check: Check, sizes: Sizes) =>
    (await import('../engine/verify/sizes.ts')).searchCheck(protocol, check, sizes, budget),
  checkDecide: async (budget: Budget, protocol: Protocol, check: Check, question: Question) =>
    (await import('../engine/counting/checks.ts')).decideCheck(protocol, check, question, budget),
  reach: async (budget: Budget, protocol: Protocol, from: SetExpression, to: SetExpression) =>
    new (await queries()).SetQueries(protocol, budget).reach(from, to),
  searchSets: async (budget: Budget, protocol: Protocol, from: SetExpression, to: SetExpression, sizes: Sizes) =>
    (await import('../engine/verify/set-search.ts')).searchSets(protocol, from, to, sizes, budget),
};

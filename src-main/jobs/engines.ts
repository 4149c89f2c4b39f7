/** Which engine answers which analysis. Each is loaded when it is first needed. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { AnalysisName, AnswerOf, RequestOf } from '../../src-shared/analyses/table.ts';
import type { Until } from '../../src-shared/answers/probability.ts';
import type { Speed } from '../../src-shared/answers/speed.ts';
import { checkCounts, readCondition } from '../../src-shared/language/evaluation/arguments.ts';
import { readSetExpression } from '../../src-shared/language/evaluation/set-expression.ts';
import type { Warn } from '../../src-shared/language/syntax/reporter.ts';
import { symbolsOf } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';
import { checkedQuestion, requireInputs } from './verification.ts';

/** These race several workers. One makes their plan, and the main thread follows it. */
export type Raced = 'verify' | 'reach';

type Planner<N extends AnalysisName> = (problem: Problem, request: RequestOf<N>, warn: Warn) => Promise<unknown>;

export const PLANNERS: { readonly [N in AnalysisName]?: Planner<N> } = {
  verify: async ({ protocol }, question) => checkedQuestion(protocol, question),
  reach: async ({ protocol, parameters }, { from, to }, warn) => [
    readSetExpression(from, protocol, 'the first set', parameters, warn),
    readSetExpression(to, protocol, 'the target', parameters, warn),
  ],
};

type Engine<N extends AnalysisName> = (
  problem: Problem,
  request: RequestOf<N>,
  budget: Budget,
  warn: Warn,
) => Promise<AnswerOf<N>>;

function readUntil({ protocol, parameters }: Problem, text: string | undefined, warn: Warn): Until | undefined {
  return text === undefined ? undefined : { text, condition: readCondition(text, protocol, parameters, warn) };
}

export const ENGINES: { readonly [N in Exclude<AnalysisName, Raced>]: Engine<N> } = {
  infer: async ({ protocol }, _, budget) =>
    (requireInputs(protocol), await import('../engine/inference/infer.ts')).infer(protocol, budget),
  mend: async ({ protocol }, _, budget) =>
    (requireInputs(protocol), await import('../engine/repair/mend.ts')).mend(protocol, budget),
  speed: async ({ protocol }, request, budget): Promise<Speed> => ({
    ...(await (requireInputs(protocol), await import('../engine/speed/bound.ts')).boundTime(protocol, budget)),
    ...(await (await import('../engine/speed/growth.ts')).measureGrowth(protocol, request?.sample ?? true, budget)),
  }),
  set: async ({ protocol, parameters }, { expression, page }, budget, warn) =>
    new (await import('../engine/counting/queries.ts')).SetQueries(protocol, budget).list(
      readSetExpression(expression, protocol, 'the set', parameters, warn),
      page,
    ),
  simulate: async (problem, request, budget, warn) =>
    (await import('../engine/probability/simulation.ts')).simulate(
      problem.protocol,
      { ...request, until: readUntil(problem, request.until, warn) },
      budget,
    ),
  expect: async (problem, { input, until }, budget, warn) =>
    (await import('../engine/probability/expectation.ts')).expectation(
      problem.protocol,
      input,
      budget,
      readUntil(problem, until, warn),
    ),
  map: async ({ protocol }, { symbols, most }, budget) => {
    checkCounts(Object.fromEntries(symbols.map((symbol) => [symbol, 0])), symbolsOf(protocol), 'input symbol');
    return (await import('../engine/verify/input-map.ts')).mapInputs(protocol, [...new Set(symbols)], most, budget);
  },
  configurations: async ({ protocol }, { input }, budget) =>
    (await import('../engine/explicit/listing.ts')).listConfigurations(protocol, input, budget),
};

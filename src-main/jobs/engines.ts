/** Which engine answers which analysis. Each is loaded when it is first needed. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { AnalysisName, AnswerOf, RequestOf } from '../../src-shared/analyses/table.ts';
import type { Until } from '../../src-shared/answers/probability.ts';
import type { Speed } from '../../src-shared/answers/speed.ts';
import { readCondition } from '../../src-shared/language/evaluation/arguments.ts';
import type { Warn } from '../../src-shared/language/syntax/reporter.ts';
import type { Budget } from '../engine/model/budget.ts';
import { requireInputs } from '../engine/model/inputs.ts';

/** These race several workers. The main thread leads them, by a plan that a worker makes. */
export type Raced = 'verify' | 'robustness' | 'reach';

type Planner<N extends AnalysisName> = (
  problem: Problem,
  request: RequestOf<N>,
  warn: Warn,
  budget: Budget,
) => Promise<unknown>;

export const PLANNERS: { readonly [N in AnalysisName]?: Planner<N> } = {
  verify: async (problem, _request, _warn, budget) =>
    (await import('../engine/verify/plan.ts')).fullPlanOf(problem, budget),
  reach: async (problem, ends, warn) => (await import('../engine/verify/reach-plan.ts')).planReach(problem, ends, warn),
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
  infer: async (problem, _, budget) => (await import('../engine/inference/infer.ts')).infer(problem, budget),
  mend: async (problem, _, budget) => (await import('../engine/repair/mend.ts')).mend(problem, budget),
  speed: async (problem, request, budget): Promise<Speed> => {
    requireInputs(problem.protocol);
    return (await import('../engine/speed/speed.ts')).speedOf(problem, request ?? { sample: true }, budget);
  },
  set: async (problem, { expression, page }, budget, warn) =>
    (await import('../engine/verify/sets.ts')).listSet(problem, expression, page, budget, warn),
  simulate: async (problem, request, budget, warn) =>
    (await import('../engine/probability/simulation.ts')).simulate(
      problem,
      { ...request, until: readUntil(problem, request.until, warn) },
      budget,
    ),
  scale: async (problem, request, budget, warn) =>
    (await import('../engine/probability/scaling.ts')).scale(
      problem,
      { ...request, until: readUntil(problem, request.until, warn) },
      budget,
    ),
  expect: async (problem, { input, until }, budget, warn) =>
    (await import('../engine/probability/expectation.ts')).expectation(
      problem,
      input,
      budget,
      readUntil(problem, until, warn),
    ),
  map: async (problem, { symbols, most }, budget) =>
    (await import('../engine/verify/input-map.ts')).mapInputs(problem, [...new Set(symbols)], most, budget),
  configurations: async (problem, { input }, budget) =>
    (await import('../engine/explicit/listing.ts')).listConfigurations(problem, input, budget),
};

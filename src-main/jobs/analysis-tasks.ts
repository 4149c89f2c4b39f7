/** A worker's tasks: posing a problem, answering it, and what can be derived from an answer. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { AnalysisName, RequestOf } from '../../src-shared/analyses/table.ts';
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { Question } from '../../src-shared/answers/verification.ts';
import type { Warn } from '../../src-shared/language/syntax/reporter.ts';
import type { Counts, Output } from '../../src-shared/protocol/configuration.ts';
import { requireOnly } from '../../src-shared/protocol/setting.ts';
import type { Budget } from '../engine/model/budget.ts';
import type { Raced } from './engines.ts';
import type { Source } from './posing.ts';

type AnyEngine = (problem: Problem, request: unknown, budget: Budget, warn: Warn) => Promise<unknown>;

export const ANALYSIS_TASKS = {
  read: async (_: Budget, source: Source) => (await import('./posing.ts')).read(source),
  pose: async (budget: Budget, source: Source, name: AnalysisName, request: RequestOf<AnalysisName>) =>
    (await import('./posing.ts')).pose(source, name, request, budget),
  sweepable: async (_: Budget, source: Source, names: readonly string[], question: Question) =>
    (await import('./posing.ts')).sweepable(source, names, question),
  /** Warnings go out at once, so that a claim has them however the work ends. */
  answer: async (budget: Budget, problem: Problem, name: Exclude<AnalysisName, Raced>, request: unknown) => {
    const engine = (await import('./engines.ts')).ENGINES[name] as AnyEngine;
    return engine(problem, request, budget, (warning) => budget.report({ text: budget.status(), warnings: [warning] }));
  },
  /** `position` is that of the check that the proof is about, if it is not about the predicate. */
  certificate: async (_: Budget, problem: Problem, proof: Proof, position?: number) => {
    const { loweredClaim } = await import('../engine/model/lowering.ts');
    const { protocol, check } = loweredClaim(problem.protocol, position === undefined ? undefined : [position]);
    return (await import('../engine/checkers/stages/certificate.ts')).certificate(protocol, proof, check);
  },
  /** By counting sets alone, which give the whole truth or nothing. */
  inferCompletely: async (budget: Budget, problem: Problem) => {
    requireOnly(problem.protocol, 'infer');
    return (await import('../engine/inference/infer.ts')).inferCompletely(problem, budget);
  },
  recurrence: async (budget: Budget, { protocol }: Problem, start: Counts, expected: Output) =>
    (await import('../engine/delayed/recurrence.ts')).findRecurrence(protocol, start, expected, budget),
};

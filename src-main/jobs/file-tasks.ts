/** A worker's tasks: reading, writing and building protocols. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { BuildRequest } from '../../src-shared/answers/constructions.ts';
import type { Alternative, Repair } from '../../src-shared/answers/repair.ts';
import type { ExportFormat } from '../../src-shared/formats/export-formats.ts';
import type { WriteOptions } from '../../src-shared/formats/writing.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Report } from '../../src-shared/results/report.ts';
import type { Budget } from '../engine/model/budget.ts';

type Writing = Omit<WriteOptions, 'input'> & { readonly input?: Counts | string };

export const FILE_TASKS = {
  import: async (_: Budget, text: string) => (await import('./conversion.ts')).importText(text),
  convert: async (_: Budget, { protocol, parameters }: Problem, format: ExportFormat, { input, ...options }: Writing) =>
    (await import('./conversion.ts')).convert(protocol, format, {
      ...options,
      parameters,
      input: input === undefined ? undefined : (await import('./posing.ts')).countsOf(input),
    }),
  effectiveText: async (_: Budget, { protocol, parameters }: Problem, source: string) =>
    (await import('../../src-shared/formats/effective-text.ts')).effectiveText(source, protocol, parameters),
  report: async (_: Budget, report: Report) => (await import('../../src-shared/results/report.ts')).writeReport(report),
  mended: async (_: Budget, source: string, way: Repair | Alternative) =>
    (await import('../../src-shared/formats/mending.ts')).mendedText(source, way),
  build: async (budget: Budget, request: BuildRequest) =>
    (await import('../engine/constructions/build.ts')).build(request, budget),
};

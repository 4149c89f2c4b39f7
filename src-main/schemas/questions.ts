/** The shapes of the window's questions about a text. */
import { z } from 'zod';
import { LIMITS } from '../../src-shared/basics/limits.ts';
import { EXPORT_NAMES } from '../../src-shared/formats/export-formats.ts';
import type { Analyses } from '../../src-shared/questions.ts';
import { proof } from './proof.ts';
import { counts, output, positions, question, text, whole } from './shapes.ts';

export const ANALYSIS_REQUESTS: Record<keyof Analyses, z.ZodType> = {
  check: question,
  infer: z.null(),
  inference: z.null(),
  mend: z.null(),
  speed: z.null(),
  certificate: proof,
  recurrence: z.object({ start: counts, expected: output }),
  configurations: counts,
  map: z.object({ symbols: z.array(text).min(1).max(2), most: whole.min(2).max(200) }),
  set: z.object({ expression: text, page: whole.min(1) }),
  reach: z.object({ from: text, to: text }),
  simulate: z.object({
    input: counts,
    runs: whole.min(1).max(LIMITS.simulatedRuns),
    seed: whole,
    interactions: whole.optional(),
    sendProbability: z.number().gt(0).lt(1).optional(),
    until: text.optional(),
  }),
  expect: counts,
  expectUntil: z.object({ input: counts, until: text }),
  convert: z.object({ format: z.enum(EXPORT_NAMES), input: counts.optional(), positions: positions.optional() }),
};

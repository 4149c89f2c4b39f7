/**
 * The shapes of what comes from outside the main process: the window's requests, and project files. They only check.
 * Callers go on with the original value, since a parsed copy would lose a name such as `__proto__`.
 */
import { z } from 'zod';
import { CONSTRUCTION_NAMES, OPERATORS } from '../src-shared/answers/constructions.ts';
import type { Analyses, Api } from '../src-shared/api.ts';
import { LIMITS } from '../src-shared/basics/limits.ts';
import { Refusal } from '../src-shared/basics/refusal.ts';
import { EXPORT_NAMES } from '../src-shared/formats/export-formats.ts';

const text = z.string();
const whole = z.int().nonnegative();
const counts = z.record(text, z.number());
const output = z.literal([0, 1]);
const positions = z.record(text, z.object({ x: z.number(), y: z.number() }));
const question = z.discriminatedUnion('scope', [
  z.object({ scope: z.literal('all-inputs') }),
  z.object({ scope: z.literal('up-to'), upTo: z.number() }),
  z.object({ scope: z.literal('input'), input: counts }),
]);
const allowance = z
  .object({ seconds: z.number().positive().optional(), megabytes: z.number().positive().optional() })
  .optional();
const job = z.object({ job: text, allowance });
const projectText = z.object({ name: text, source: text, notes: text });
const attachment = z.object({ kind: z.enum(['history', 'query', 'simulation']), name: text, source: text, data: text });
const parameter = z.object({ parameter: text, value: z.int() });

const pattern = z.array(whole);
const proof = z.object({
  places: z.array(text),
  states: whole,
  rules: z.array(z.object({ pre: pattern, post: pattern })),
  lemmas: z.array(z.object({ kind: text })),
  stages: z.array(z.object({ reason: z.object({ kind: text }), dead: pattern, live: whole })),
});
const configuration = z.object({ agents: counts, pool: counts });
const steps = z.array(z.object({ pre: z.array(text), post: z.array(text), times: whole }));
const failure = z.object({ expected: output, steps, loop: steps.optional(), end: configuration });
const verification = z
  .object({
    verdict: z.enum(['correct', 'incorrect', 'unknown']),
    method: z.enum(['exhaustive', 'counting-sets', 'stages', 'squeeze', 'runaway']),
    cost: z.object({ milliseconds: z.number(), bytes: z.number() }),
    counterexample: failure.extend({ input: counts, alternative: failure.optional() }).optional(),
    proof: proof.optional(),
    stuck: z.object({ stage: whole, partial: proof }).optional(),
  })
  .refine(
    ({ verdict, counterexample }) => (verdict === 'incorrect') === (counterexample !== undefined),
    'the verdict and the counterexample disagree',
  );

export const ANALYSIS_REQUESTS: Record<keyof Analyses, z.ZodType> = {
  check: question,
  infer: z.null(),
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
  }),
  expect: counts,
  convert: z.object({ format: z.enum(EXPORT_NAMES), input: counts.optional(), positions: positions.optional() }),
};

export const PARAMETERS: Record<keyof Api, z.ZodType> = {
  start: z.tuple([]),
  setSetting: z.tuple([text, text]),
  examples: z.tuple([]),
  listProjects: z.tuple([text]),
  openProject: z.tuple([whole]),
  createProject: z.tuple([projectText]),
  saveProject: z.tuple([whole, whole, projectText]),
  savePositions: z.tuple([whole, positions]),
  duplicateProject: z.tuple([whole]),
  setDeleted: z.tuple([whole, z.boolean()]),
  importFile: z.tuple([text, text]),
  exportProject: z.tuple([whole]),
  verify: z.tuple([
    z.object({
      projectId: whole,
      source: text,
      question,
      allowance,
      sweep: z.object({ parameter: text, from: z.int(), to: z.int() }).optional(),
    }),
  ]),
  listRuns: z.tuple([whole]),
  getRun: z.tuple([whole]),
  stopRuns: z.tuple([z.array(whole)]),
  analyse: z.tuple([
    job,
    z.object({ source: text, parameter: parameter.optional() }),
    z.enum(Object.keys(ANALYSIS_REQUESTS)),
    z.unknown(),
  ]),
  build: z.tuple([
    job,
    z.object({
      kind: z.enum(CONSTRUCTION_NAMES),
      texts: z.array(text),
      model: text.optional(),
      operator: z.enum(OPERATORS).optional(),
      input: text.optional(),
      parameters: text.optional(),
    }),
  ]),
  stopJob: z.tuple([text]),
  listAttachments: z.tuple([whole]),
  addAttachment: z.tuple([whole, attachment]),
  getAttachment: z.tuple([whole]),
  removeAttachment: z.tuple([whole]),
};

export const PROJECT_FILE = projectText.extend({
  positions,
  revisions: z.array(text),
  runs: z.array(
    z.object({
      revision: whole.min(1),
      question,
      createdAt: z.number(),
      status: z.enum(['queued', 'running', 'done', 'failed', 'interrupted']),
      sweep: parameter.extend({ id: whole }).optional(),
      result: z.intersection(verification, question).optional(),
      error: text.optional(),
    }),
  ),
  attachments: z.array(attachment),
});

export function requireShape(schema: z.ZodType, value: unknown, what: string): void {
  const [issue] = schema.safeParse(value).error?.issues ?? [];
  if (issue)
    throw new Refusal(`${what}${issue.path.length > 0 ? `, at ${issue.path.join('.')}` : ''}: ${issue.message}.`);
}

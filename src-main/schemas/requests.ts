/** The shapes of the API's parameters, and of project files. */
import { z } from 'zod';
import * as shapes from '../../src-shared/analyses/shapes.ts';
import { isEnvelope } from '../../src-shared/analyses/stored.ts';
import { ANALYSES, ANALYSIS_NAMES } from '../../src-shared/analyses/table.ts';
import { CONSTRUCTION_NAMES, OPERATORS } from '../../src-shared/answers/constructions.ts';
import { ATTACHMENT_KINDS, type Api } from '../../src-shared/api.ts';
import { EXPORT_NAMES } from '../../src-shared/formats/export-formats.ts';
import type { Analyses } from '../../src-shared/questions.ts';

const { counts, output, positions, proof, question, text, whole } = shapes;
const allowance = z.object({ seconds: z.number().positive().optional(), megabytes: z.number().positive().optional() });
/** As far as a date can be written. */
const time = z.number().min(-8.64e15).max(8.64e15);
const job = z.object({ job: text, allowance: allowance.optional() });
const projectText = z.object({ name: text, source: text, notes: text });
const attachment = z.object({
  kind: z.enum(ATTACHMENT_KINDS),
  name: text,
  source: text,
  data: text,
  summary: text.optional(),
  claim: text.refine(isEnvelope, 'it is no claim').optional(),
  createdAt: time.optional(),
});
const valued = z.object({ parameter: text, value: z.int() });
const parameter = valued.extend({ second: valued.optional() });
const axis = z.object({ parameter: text, values: z.array(z.int()) });
const ids = z.array(whole);

const subject = z.object({ source: text, parameter: parameter.optional() });
const analysis = z.enum(ANALYSIS_NAMES);

/** What `analyse` takes. Where it only passes a request on, the analysis has the shape. */
export const QUESTIONS: Record<keyof Analyses, z.ZodType> = {
  certificate: proof,
  familyCertificate: z.object({
    every: text,
    evidence: z.object({ goals: z.array(z.array(z.object({ when: text }))) }),
  }),
  recurrence: z.object({ start: counts, expected: output }),
  convert: z.object({ format: z.enum(EXPORT_NAMES), input: counts.optional(), positions: positions.optional() }),
  check: question,
  infer: z.null(),
  inference: z.null(),
  mend: z.null(),
  speed: z.null(),
  configurations: z.unknown(),
  map: z.unknown(),
  set: z.unknown(),
  reach: z.unknown(),
  simulate: z.unknown(),
  expect: z.unknown(),
  expectUntil: z.unknown(),
};

export const PARAMETERS: Record<keyof Api, z.ZodType> = {
  start: z.tuple([]),
  setSetting: z.tuple([text, text]),
  examples: z.tuple([]),
  listProjects: z.tuple([text]),
  searchProjects: z.tuple([text]),
  listDeletedProjects: z.tuple([]),
  openProject: z.tuple([whole]),
  getProject: z.tuple([whole]),
  createProject: z.tuple([projectText]),
  saveProject: z.tuple([whole, whole, projectText]),
  savePositions: z.tuple([whole, z.record(text, positions.valueType.nullable())]),
  duplicateProject: z.tuple([whole]),
  setDeleted: z.tuple([whole, z.boolean()]),
  importFile: z.tuple([text, text]),
  exportProject: z.tuple([whole]),
  getFileLink: z.tuple([whole]),
  writeFile: z.tuple([whole]),
  settleFile: z.tuple([whole, z.enum(['project', 'file']), text]),
  unlinkFile: z.tuple([whole]),
  recentFiles: z.tuple([]),
  takeOpened: z.tuple([]),
  verify: z.tuple([
    z.object({
      projectId: whole,
      source: text,
      question,
      allowance: allowance.optional(),
      sweep: z
        .union([
          axis.extend({ second: axis.optional() }),
          z.object({
            parameter: text,
            from: z.int(),
            to: z.int(),
            values: z.never().optional(),
            second: z.never().optional(),
          }),
        ])
        .optional(),
    }),
  ]),
  listRuns: z.tuple([whole]),
  lastRuns: z.tuple([whole]),
  getRun: z.tuple([whole]),
  findResult: z.tuple([whole, text]),
  stopRuns: z.tuple([ids]),
  stopAllRuns: z.tuple([]),
  repeatRuns: z.tuple([ids, allowance]),
  setResultsDeleted: z.tuple([whole, z.object({ runs: ids, attachments: ids }), z.boolean()]),
  listRevisions: z.tuple([whole]),
  getRevision: z.tuple([whole, whole]),
  overview: z.tuple([]),
  verifyProjects: z.tuple([ids, allowance]),
  ask: z.tuple([job, z.object({ analysis, subject, request: z.unknown(), projectId: whole.optional() })]),
  findClaim: z.tuple([whole, analysis, text, z.boolean().optional()]),
  getClaim: z.tuple([whole]),
  analyse: z.tuple([job, subject, z.enum(Object.keys(QUESTIONS)), z.unknown()]),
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
  parents: z.record(text, whole).optional(),
  base: whole.optional(),
  runs: z.array(
    z.object({
      revision: whole.min(1),
      question,
      createdAt: time,
      status: z.enum(['queued', 'running', 'done', 'failed', 'interrupted']),
      sweep: parameter.extend({ id: whole }).optional(),
      result: ANALYSES.verify.shapes(shapes).answer.optional(),
      error: text.optional(),
    }),
  ),
  attachments: z.array(attachment),
});

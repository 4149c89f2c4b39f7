/** The shapes of the API's parameters, and of project files. */
import { z } from 'zod';
import { CONSTRUCTION_NAMES, OPERATORS } from '../../src-shared/answers/constructions.ts';
import { ATTACHMENT_KINDS, type Api } from '../../src-shared/api.ts';
import { ANALYSIS_REQUESTS } from './questions.ts';
import { positions, question, text, whole } from './shapes.ts';
import { verification } from './verification.ts';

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
  createdAt: time.optional(),
});
const valued = z.object({ parameter: text, value: z.int() });
const parameter = valued.extend({ second: valued.optional() });
const axis = z.object({ parameter: text, values: z.array(z.int()) });
const ids = z.array(whole);

export const PARAMETERS: Record<keyof Api, z.ZodType> = {
  start: z.tuple([]),
  setSetting: z.tuple([text, text]),
  examples: z.tuple([]),
  listProjects: z.tuple([text]),
  openProject: z.tuple([whole]),
  getProject: z.tuple([whole]),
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
  repeatRuns: z.tuple([ids, allowance]),
  setResultsDeleted: z.tuple([whole, z.object({ runs: ids, attachments: ids }), z.boolean()]),
  listRevisions: z.tuple([whole]),
  getRevision: z.tuple([whole, whole]),
  overview: z.tuple([]),
  verifyProjects: z.tuple([ids, allowance]),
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
      createdAt: time,
      status: z.enum(['queued', 'running', 'done', 'failed', 'interrupted']),
      sweep: parameter.extend({ id: whole }).optional(),
      result: z.intersection(verification, question).optional(),
      error: text.optional(),
    }),
  ),
  attachments: z.array(attachment),
});

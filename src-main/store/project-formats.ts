/**
 * Which format a project file is written in. It is the oldest that can hold the project, so that an older Dunlin opens
 * what it can, and refuses what it would show without its setting, or as finished where it is not.
 */
import type { Claim } from '../../src-shared/analyses/claim.ts';
import type { Proof } from '../../src-shared/answers/proof.ts';
import type { CheckOutcome, Verification } from '../../src-shared/answers/verification.ts';
import type { AttachmentContent, RunDetail } from '../../src-shared/api.ts';

export const PROJECT_FORMATS = ['dunlin-project/1', 'dunlin-project/2', 'dunlin-project/3'] as const;

/** The kinds of lemmas and stages that the first format has, and those that the second adds. */
const PROOF_STEPS = [
  'trap siphon modular barrier start ranking foresight value drain never always',
  'pattern-trap pattern-siphon conserved hint case normal unreachable pool escape holds kept',
].map((kinds) => kinds.split(' '));
/** The same for attachments. */
const ATTACHMENTS = ['history query simulation', 'expectation speed repairs inference'].map((kinds) =>
  kinds.split(' '),
);

function formatWith(kinds: readonly (readonly string[])[], kind: string): number {
  return kinds.findIndex((known) => known.includes(kind)) + 1 || PROJECT_FORMATS.length;
}

function* proofNeeds({ lemmas, stages, unboundedPool }: Proof): Generator<number> {
  if (unboundedPool) yield 2;
  for (const part of [...lemmas, ...stages.map(({ reason }) => reason)])
    yield 'cases' in part ? 3 : formatWith(PROOF_STEPS, part.kind);
}

const hasCircumstances = (about?: Pick<Verification, 'setting' | 'leaders' | 'answers'>): boolean =>
  Boolean(about?.setting ?? about?.leaders ?? about?.answers);

function* runNeeds({ question, sweep, result }: Pick<RunDetail, 'question' | 'sweep' | 'result'>): Generator<number> {
  const checks = result?.checks ?? [];
  if (sweep?.second || checks.length > 0) yield 2;
  if (question.scope === 'all-parameters' || hasCircumstances(result)) yield 3;
  if (checks.some(({ when }) => when === 'always eventually')) yield 3;
  const parts: Pick<CheckOutcome, 'proof' | 'stuck'>[] = result ? [result, ...checks] : [];
  for (const proof of parts.flatMap((part) => part.proof ?? part.stuck?.partial ?? [])) yield* proofNeeds(proof);
}

function* attachmentNeeds({ kind, data, claim }: AttachmentContent): Generator<number> {
  yield formatWith(ATTACHMENTS, kind);
  if (kind === 'history' && /"(crash|loopFrom)":/.test(data)) yield 3;
  if (claim === undefined) return;
  const { about, unfinished, request } = JSON.parse(claim) as Claim<{ readonly inject?: number } | null>;
  // The advice of the second format knew no assumption, and fewer kinds of repairs and of stages.
  const isAdvice = kind !== 'simulation' && kind !== 'expectation';
  if (isAdvice || unfinished || request?.inject || hasCircumstances(about)) yield 3;
}

export function formatFor(
  runs: readonly Pick<RunDetail, 'question' | 'sweep' | 'result'>[],
  attachments: readonly AttachmentContent[],
): (typeof PROJECT_FORMATS)[number] {
  const needs = [...runs.map(runNeeds), ...attachments.map(attachmentNeeds)].flatMap((each) => [...new Set(each)]);
  return PROJECT_FORMATS[needs.reduce((most, need) => Math.max(most, need), 1) - 1];
}

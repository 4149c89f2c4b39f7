/** A claim as an attachment of its project, and back. What is read is validated: a file or a disk may have changed it. */
import type { Verification } from '../answers/verification.ts';
import type { AttachmentContent } from '../api.ts';
import { Refusal } from '../basics/refusal.ts';
import type { Answered, Given } from './analysis.ts';
import type { Claim } from './claim.ts';
import * as shapes from './shapes.ts';
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName, type AnswerOf, type RequestOf } from './table.ts';

const DAMAGED = 'This stored answer is damaged';

export function attachmentOf<N extends AnalysisName>(
  analysis: N,
  claim: Answered<RequestOf<N>, AnswerOf<N>>,
  source: string,
): AttachmentContent {
  const { keeps, released, label, summary } = ANALYSES[analysis];
  const { answer, ...envelope } = claim;
  return {
    kind: released?.kind ?? (keeps === 'all' ? 'answer' : 'latest'),
    name: label(claim),
    summary: summary(claim),
    source,
    data: JSON.stringify(released ? released.pack(claim.request, answer) : answer),
    claim: JSON.stringify({ analysis, ...envelope }),
  };
}

function parsed(json: string): Given {
  try {
    const value: unknown = JSON.parse(json);
    if (typeof value === 'object' && value !== null) return value as Given;
  } catch {
    // The refusal below says all that a user can act on.
  }
  throw new Refusal(`${DAMAGED}: it is no JSON object.`);
}

export function isEnvelope(json: string): boolean {
  try {
    return shapes.envelope.safeParse(JSON.parse(json)).success;
  } catch {
    return false;
  }
}

type Named = Claim & { readonly analysis: AnalysisName };

function unpacked({ kind, data, claim }: AttachmentContent): Named {
  const stored = parsed(data);
  const envelope = claim === undefined ? undefined : parsed(claim);
  if (envelope) shapes.requireShape(shapes.envelope, envelope, DAMAGED);
  for (const analysis of ANALYSIS_NAMES) {
    const { released } = ANALYSES[analysis];
    if (envelope ? envelope.analysis !== analysis : released?.kind !== kind) continue;
    const found = released ? released.unpack(stored) : { answer: stored };
    if (found) return { checkedBy: null, warnings: [], ...found, ...envelope, answer: found.answer, analysis } as Named;
  }
  throw new Refusal('This item is no answer that this version of Dunlin knows.');
}

export function claimIn(content: AttachmentContent): Named {
  const claim = unpacked(content);
  const { request, answer } = ANALYSES[claim.analysis].shapes(shapes);
  shapes.requireShape(shapes.z.object({ request, answer }), claim, DAMAGED);
  // Whoever wrote a project file may have written anything about its checkers too.
  return content.imported ? { ...claim, checkedBy: null } : claim;
}

let verification: ReturnType<typeof ANALYSES.verify.shapes>['answer'] | undefined;

/** The result of a stored run. */
export function verificationIn(json: string): Verification {
  const result: unknown = parsed(json);
  shapes.requireShape((verification ??= ANALYSES.verify.shapes(shapes).answer), result, DAMAGED);
  return result as Verification;
}

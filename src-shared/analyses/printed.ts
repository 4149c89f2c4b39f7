/** A claim as a program gets it, from `--json` or from the library, and as a terminal shows it. */
import type { Verification } from '../answers/verification.ts';
import type { Protocol } from '../protocol/protocol.ts';
import type { Answered, Given } from './analysis.ts';
import { ANALYSES, type AnalysisName, type AnswerOf, type ClaimOf, type RequestOf } from './table.ts';

/** What every analysis adds to its answer. */
export interface Remarks {
  readonly precondition?: string;
  readonly vacuous?: true;
  /** Why the work ended early. The rest is what was known by then. */
  readonly unfinished?: string;
  readonly checkedBy?: string | null;
  readonly warnings?: readonly string[];
}

export type Printed<N extends AnalysisName> = (AnswerOf<N> | { readonly verdict: 'unknown'; readonly reason: string }) &
  Remarks;

export function isAnswered<N extends AnalysisName>(claim: ClaimOf<N>): claim is Answered<RequestOf<N>, AnswerOf<N>> {
  return claim.answer !== undefined;
}

export function printedClaim<N extends AnalysisName>(name: N, claim: ClaimOf<N>): Printed<N> {
  const { about, answer, unfinished, checkedBy, warnings } = claim;
  const { proves, command } = ANALYSES[name];
  return {
    ...(about?.precondition !== undefined && { precondition: about.precondition }),
    ...(answer ?? { ...command?.blank, verdict: 'unknown', reason: unfinished!.reason }),
    ...(about?.vacuous && { vacuous: true }),
    ...(unfinished && { unfinished: unfinished.reason }),
    ...(proves && { checkedBy }),
    ...(warnings.length > 0 && { warnings }),
  } as Printed<N>;
}

/** `protocol` is called only to show a run. */
export function claimLines<N extends AnalysisName>(
  name: N,
  claim: ClaimOf<N>,
  protocol: () => Protocol,
  given: Given = {},
): readonly string[] {
  if (!isAnswered(claim)) return [`Unknown: ${claim.unfinished!.reason}`];
  const { command, summary } = ANALYSES[name];
  const lines = command?.lines(claim, protocol, given) ?? [summary(claim)];
  const reason = claim.unfinished?.reason;
  return reason === undefined || lines.some((line) => line.includes(reason))
    ? lines
    : [`Unfinished: ${reason}`, ...lines];
}

export function statusOf<N extends AnalysisName>(
  name: N,
  claim: ClaimOf<N>,
): 'done' | 'incorrect' | 'unknown' | 'fault' {
  if (isAnswered(claim)) return ANALYSES[name].status(claim);
  return claim.unfinished!.limit === 'fault' ? 'fault' : 'unknown';
}

/** A run always ends in a verification, also where its text could not be read in time. */
export function verificationOf({ request, answer, unfinished }: ClaimOf<'verify'>, milliseconds: number): Verification {
  return (
    answer ?? { verdict: 'unknown', ...request, method: 'exhaustive', ...unfinished, cost: { milliseconds, bytes: 0 } }
  );
}

/** A verification for a terminal. */
import { counted, duration } from '../basics/wording.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { asInstance } from './about.ts';
import type { Recurrence } from './analyses.ts';
import { checkedInWords } from './checked.ts';
import { familyProofLines } from './family.ts';
import { proofLines, stuckWords } from './proof-words.ts';
import { counterexampleLines, violationLines } from './run-lines.ts';
import {
  assurances,
  checkAssurances,
  checkHeadline,
  conditionWords,
  familyLines,
  headline,
  METHOD_NAMES,
  predicateHeadline,
  recurrenceWords,
} from './summary.ts';
import type { CheckOutcome, Verification } from './verification.ts';

const NO_STEPS = 'Only a stage proof can be put into words, and this verdict comes from another method.';

function methodLine({ method, proof, configurations, inputsSearched }: CheckOutcome, time?: string): string {
  const inputs = inputsSearched ? [`all ${counted(inputsSearched, 'input')} that the assumption leaves`] : [];
  const size = proof
    ? [counted(proof.stages.length, 'stage')]
    : configurations
      ? [counted(configurations, 'configuration')]
      : [];
  return `Method: ${[METHOD_NAMES[method], ...inputs, ...size, ...(time ? [time] : [])].join(', ')}.`;
}

/** What follows the sentence about one claim: its run, what was asked to be explained, and how it was settled. */
function details(
  outcome: CheckOutcome,
  run: string[],
  explanation: string[],
  assured: string[],
  time?: string,
): string[] {
  const body = [...run, ...(explanation.length > 0 ? ['', ...explanation] : [])];
  return [
    ...body,
    ...(body.length > 0 || time ? [''] : []),
    ...assured,
    ...(outcome.unchecked ? checkedInWords(outcome) : []),
    ...(outcome.stuck ? [stuckWords(outcome.stuck)] : []),
    methodLine(outcome, time),
  ];
}

export function verificationLines(
  protocol: () => Protocol,
  result: Verification,
  explain: boolean,
  recurrence?: Recurrence,
): string[] {
  const { counterexample, checks, cost, family } = result;
  if (family) {
    const proof = explain && family.proof ? ['', ...familyProofLines(family.proof)] : [];
    const rest = result.parameters
      ? verificationLines(protocol, asInstance(result), explain, recurrence).slice(1)
      : [...proof, '', methodLine(result, duration(cost.milliseconds))];
    return [headline(result), ...familyLines(result), ...rest];
  }
  const proved = ({ proof, verdict }: CheckOutcome): string[] =>
    !explain ? [] : proof ? proofLines(proof) : verdict === 'correct' ? [NO_STEPS] : [];
  const own = (time?: string): string[] =>
    details(
      result,
      counterexample ? counterexampleLines(protocol(), counterexample) : [],
      recurrence
        ? recurrenceWords(recurrence)
        : proved({ ...result, verdict: result.predicateVerdict ?? result.verdict }),
      assurances(result),
      time,
    );
  if (!checks) return [headline(result), ...own(duration(cost.milliseconds))];
  const section = (title: string, lines: readonly string[]): string[] => [
    '',
    title,
    ...lines.map((line) => line && `  ${line}`),
  ];
  return [
    headline(result),
    ...(result.predicateVerdict
      ? section(result.answers ? 'answers' : `predicate: ${result.predicate}`, [predicateHeadline(result)!, ...own()])
      : []),
    ...checks.flatMap((check) => {
      const run = check.counterexample ? violationLines(protocol(), check.counterexample) : [];
      return section(`${check.name}: ${check.when} ${conditionWords(check)}`, [
        checkHeadline(check, result),
        ...details(check, run, proved(check), checkAssurances(check, result)),
      ]);
    }),
    '',
    `Time: ${duration(cost.milliseconds)}.`,
  ];
}

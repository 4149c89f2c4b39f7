/** How a run ended, in the few words that a row or a cell has room for. */
import { checkTitle } from '../answers/summary.ts';
import type { Verdict } from '../answers/verification.ts';
import type { Run, RunStatus } from '../api.ts';
import { counted, grouped } from '../basics/wording.ts';
import { valuationPairs } from '../language/evaluation/subject.ts';
import { printInput, printName } from '../protocol/notation.ts';
import type { Digest } from './digest.ts';
import type { Facts, Outline } from './outline.ts';

export type Ending = Digest & Pick<Run, 'status' | 'error' | 'outline'>;
export type Outcome = Verdict | Exclude<RunStatus, 'done'>;

const OUTCOMES = ['correct', 'incorrect', 'unknown', 'failed', 'interrupted', 'running', 'queued'] as const;

export function outcomeOf({ verdict, status }: Ending): Outcome {
  return verdict ?? (status === 'done' ? 'unknown' : status);
}

export function isOpen({ status }: Pick<Run, 'status'>): boolean {
  return status === 'queued' || status === 'running';
}

export function outcomeCounts(runs: readonly Ending[]): [Outcome, number][] {
  const groups = Map.groupBy(runs, outcomeOf);
  return OUTCOMES.flatMap((outcome) => (groups.has(outcome) ? [[outcome, groups.get(outcome)!.length]] : []));
}

/** "3 correct, 1 failed". */
export function tallyWords(runs: readonly Ending[]): string {
  return outcomeCounts(runs)
    .map(([outcome, count]) => `${grouped(count)} ${outcome}`)
    .join(', ');
}

/** What a verdict on this text is about. */
export function claimWords({ predicate, precondition, checks, problem }: Outline): string {
  if (problem !== undefined) return '';
  const parts = [...(predicate ? [predicate] : []), ...(checks ? [counted(checks, 'check')] : [])];
  return `${parts.join('; ') || 'no predicate'}${precondition ? `, assuming ${precondition}` : ''}`;
}

/** Of a run: all that its text has, or at least those that its sweep set. */
export function parameterWords({ outline, sweep }: Pick<Run, 'outline' | 'sweep'>): string {
  return (outline?.parameters ?? valuationPairs(sweep))
    .map(([name, value]) => `${printName(name)} = ${value}`)
    .join(', ');
}

/** What qualifies the outcome: the input that fails and the checks that do, or why there is no verdict. */
export function remarkWords({ error, failingInput, vacuous, checks = [], verdict, predicateVerdict }: Ending): string {
  if (error !== undefined) return error;
  if (vacuous && verdict === 'correct') return 'no input meets the assumption';
  const blamed = checks
    .filter((check) => verdict !== 'correct' && check.verdict === verdict)
    .map((check) => checkTitle(check).replace(/^the /, ''));
  const parts = blamed.length > 0 && predicateVerdict === verdict ? ['predicate', ...blamed] : blamed;
  return [failingInput && printInput(failingInput), parts.length > 0 && `(${parts.join(', ')})`]
    .filter(Boolean)
    .join(' ');
}

/** "safe: correct, live: unknown". */
export function checkWords({ checks }: Digest): string | undefined {
  return checks?.map(({ name, verdict }) => `${name}: ${verdict}`).join(', ');
}

/** "IO, 4 states, 5 rules". */
export function sizeWords({ model, states, messages, rules }: Facts): string {
  const parts = [
    counted(states, 'state'),
    ...(messages > 0 ? [counted(messages, 'message')] : []),
    counted(rules, 'rule'),
  ];
  return [model, ...parts].join(', ');
}

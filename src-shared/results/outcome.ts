/** How a run ended, in the few words that a row or a cell has room for. */
import { aboutWords, ALL_INPUTS, type About } from '../answers/about.ts';
import { printValues } from '../answers/family.ts';
import { checkTitle } from '../answers/summary.ts';
import type { Question, Verdict } from '../answers/verification.ts';
import type { Run, RunStatus } from '../api.ts';
import { counted, grouped } from '../basics/wording.ts';
import { valuationPairs, type Valuation } from '../language/evaluation/subject.ts';
import { checkName } from '../protocol/condition.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printInput, printMultiset } from '../protocol/notation.ts';
import type { Digest } from './digest.ts';
import type { Facts, Outline } from './outline.ts';

export type Ending = Digest & Pick<Run, 'status' | 'error' | 'outline'>;
export type RunState = Verdict | Exclude<RunStatus, 'done'>;

const RUN_STATES = ['correct', 'incorrect', 'unknown', 'failed', 'interrupted', 'running', 'queued'] as const;

export function outcomeOf({ verdict, status }: Ending): RunState {
  return verdict ?? (status === 'done' ? 'unknown' : status);
}

export function isOpen({ status }: Pick<Run, 'status'>): boolean {
  return status === 'queued' || status === 'running';
}

export function outcomeCounts(runs: readonly Ending[]): [RunState, number][] {
  const groups = Map.groupBy(runs, outcomeOf);
  return RUN_STATES.flatMap((outcome) => (groups.has(outcome) ? [[outcome, groups.get(outcome)!.length]] : []));
}

/** "3 correct, 1 failed". */
export function tallyWords(runs: readonly Ending[]): string {
  return outcomeCounts(runs)
    .map(([outcome, count]) => `${grouped(count)} ${outcome}`)
    .join(', ');
}

/** What a run is about. Its parameters are all that its text has, or at least those that its sweep set. */
export function aboutRun(run: Partial<Ending> & { question?: Question; sweep?: Valuation }): About {
  const { question = ALL_INPUTS, outline, sweep, verdict, vacuous } = run;
  const parameters =
    outline?.parameters ?? valuationPairs(sweep).map(([name, value]) => [name, String(value)] as const);
  return {
    ...question,
    predicate: (run.ofFamily ?? outline)?.predicate,
    precondition: (run.ofFamily ?? outline)?.precondition,
    setting: outline?.setting,
    leaders: outline?.leaders,
    answers: outline?.answers,
    // An outline keeps only how many checks there are.
    checks: Array.from({ length: outline?.checks ?? 0 }, (_, index) => checkName(undefined, index)),
    parameters: Object.fromEntries(parameters),
    vacuous: verdict === 'correct' ? vacuous : undefined,
  };
}

/** What is asked of a text, and under which conditions. */
export function claimWords(about: About): string {
  const { asked, conditions } = aboutWords(about);
  return conditions ? `${asked}, ${conditions}` : asked;
}

/** The same for a text that may be no protocol, or not yet read. */
export function outlineWords(outline?: Outline): string {
  return outline && outline.problem === undefined ? claimWords(aboutRun({ outline })) : '';
}

export function parameterWords(run: Pick<Run, 'outline' | 'sweep'>): string {
  return aboutWords(aboutRun(run)).parameters;
}

/** What a verdict holds for, to follow its word: "for all inputs", "up to 4 agents", "on x = 1, y = 1". */
export function scopeWords(run: Run): string {
  const remark = remarkWords(run);
  const { scope, conditions, setting } = aboutWords(aboutRun(run));
  if (run.failingInput) return `on ${remark}${setting && `, ${setting}`}`;
  if (run.vacuous && run.verdict === 'correct') return `only because ${remark}`;
  return `${run.question.scope === 'up-to' ? '' : 'for '}${scope}${conditions && `, ${conditions}`} ${remark}`.trim();
}

/** A verdict never stands without its scope: "correct up to 4 agents". */
export function verdictWords(run: Run): string {
  return run.verdict ? `${run.verdict} ${scopeWords(run)}` : outcomeOf(run);
}

/** The input that fails, or the start where runs start anywhere. */
export function failingWords({ failingInput, failingStart }: Digest): string | undefined {
  if (!failingInput) return undefined;
  return failingStart && Object.keys(failingInput).length === 0
    ? printMultiset(failingStart)
    : printInput(failingInput);
}

export function failingAgents({ failingInput, failingStart = failingInput }: Digest): number | undefined {
  return failingStart && sizeOf(failingStart);
}

/** What qualifies the outcome: the input that fails and the checks that do, or why there is no verdict. */
export function remarkWords(ending: Ending): string {
  const { error, vacuous, noCrash, checks = [], verdict, predicateVerdict } = ending;
  if (error !== undefined) return error;
  if (vacuous && verdict === 'correct') return 'no input meets the assumption';
  if (noCrash && verdict === 'correct') return '(no crash is tolerated, so none was tried)';
  const blamed = checks
    .filter((check) => verdict !== 'correct' && check.verdict === verdict)
    .map((check) => checkTitle(check).replace(/^the /, ''));
  const parts = blamed.length > 0 && predicateVerdict === verdict ? ['predicate', ...blamed] : blamed;
  const values = ending.ofFamily?.parameters;
  return [values && `${printValues(values)}:`, failingWords(ending), parts.length > 0 && `(${parts.join(', ')})`]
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

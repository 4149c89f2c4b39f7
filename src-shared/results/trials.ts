/** Whether each of many files passes, as a table, as CSV and as JUnit XML. */
import type { ClaimOf } from '../analyses/table.ts';
import { aboutWords } from '../answers/about.ts';
import { headline } from '../answers/summary.ts';
import type { Verdict } from '../answers/verification.ts';
import { escapeXml } from '../basics/markup.ts';
import { table } from '../basics/table.ts';
import { counted } from '../basics/wording.ts';
import type { Cell } from '../formats/csv.ts';
import type { Counts } from '../protocol/configuration.ts';
import { printInput } from '../protocol/notation.ts';
import type { Model } from '../protocol/protocol.ts';
import { digestOf } from './digest.ts';
import type { Facts } from './outline.ts';

export interface Trial {
  readonly file: string;
  /** A file that was refused has `unknown`, and `error`. */
  readonly verdict: Verdict;
  readonly passed: boolean;
  /** The verdict in a sentence, or why there is none. */
  readonly reason: string;
  readonly error?: string;
  readonly expect?: Verdict;
  /** What the verdict is about, as in "all inputs, assuming x != y". */
  readonly about?: string;
  readonly precondition?: string;
  readonly vacuous?: true;
  readonly model?: Model;
  readonly states?: number;
  readonly rules?: number;
  readonly failingInput?: Counts;
  readonly checkedBy?: string | null;
  readonly warnings?: readonly string[];
  readonly milliseconds: number;
}

const sizeOf = (facts?: Facts): Pick<Trial, 'model' | 'states' | 'rules'> => ({
  model: facts?.model,
  states: facts?.states,
  rules: facts?.rules,
});

export function refused(file: string, error: string, milliseconds: number, facts?: Facts): Trial {
  return { file, verdict: 'unknown', passed: false, reason: error, error, ...sizeOf(facts), milliseconds };
}

/** A verdict that is correct only because no input is assumed shows nothing, and does not pass. */
export function judged(
  file: string,
  { answer, about, unfinished, checkedBy, warnings }: ClaimOf<'verify'>,
  milliseconds: number,
  facts?: Facts,
  expect?: Verdict,
): Trial {
  const verdict = answer?.verdict ?? 'unknown';
  const surprise = expect === 'incorrect' && verdict === 'correct' ? ' It was expected to be incorrect.' : '';
  return {
    file,
    verdict,
    passed: verdict === (expect ?? 'correct') && !about?.vacuous,
    reason: answer ? headline(answer) + surprise : `Unknown: ${unfinished!.reason}`,
    expect,
    about: about && aboutWords(about).line,
    precondition: about?.precondition,
    vacuous: about?.vacuous,
    ...sizeOf(facts),
    failingInput: answer && digestOf(answer).failingInput,
    checkedBy,
    warnings: warnings.length > 0 ? warnings : undefined,
    milliseconds,
  };
}

const verdictOf = ({ verdict, error, vacuous }: Trial): string =>
  error === undefined ? (vacuous ? 'vacuous' : verdict) : 'refused';
const inputOf = ({ failingInput }: Trial): string => (failingInput ? printInput(failingInput) : '');

export function trialLines(trials: readonly Trial[]): string[] {
  const failed = trials.filter(({ passed }) => !passed);
  const rows = trials.map((trial) => [
    trial.passed ? 'pass' : 'FAIL',
    trial.file,
    verdictOf(trial),
    trial.model ?? '',
    String(trial.states ?? ''),
    trial.failingInput ? `fails on ${inputOf(trial)}` : trial.verdict === 'correct' ? trial.about! : '',
  ]);
  return [
    ...table([['', 'file', 'verdict', 'model', 'states', ''], ...rows], ''),
    ...failed.flatMap(({ file, reason }) => ['', `${file}: ${reason}`]),
    '',
    `${trials.length - failed.length} of ${counted(trials.length, 'file')} passed.`,
  ];
}

export function trialRows(trials: readonly Trial[], version: string): Cell[][] {
  return [
    ['file', 'passed', 'verdict', 'about', 'version', 'model', 'states', 'rules', 'failing input', 'seconds', 'reason'],
    ...trials.map((trial) => [
      trial.file,
      trial.passed,
      verdictOf(trial),
      trial.about,
      version,
      trial.model,
      trial.states,
      trial.rules,
      inputOf(trial),
      trial.milliseconds / 1000,
      trial.reason,
    ]),
  ];
}

/** XML 1.0 cannot hold most control characters at all, and an attribute loses its line breaks. */
function attributes(values: Record<string, Cell>): string {
  const clean = (value: Cell): string =>
    String(value)
      .toWellFormed()
      .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(clean(value))}"`)
    .join('');
}

function testCase(trial: Trial, version: string): string[] {
  const { file, passed, reason, about, model, states, rules, error, milliseconds } = trial;
  const facts = { version, verdict: verdictOf(trial), about, model, states, rules, failingInput: inputOf(trial) };
  return [
    `    <testcase${attributes({ name: file, classname: 'dunlin', file, time: milliseconds / 1000 })}>`,
    '      <properties>',
    ...Object.entries(facts)
      .filter(([, value]) => value !== undefined && value !== '')
      .map(([name, value]) => `        <property${attributes({ name, value })}/>`),
    '      </properties>',
    ...(passed
      ? []
      : [
          `      <${error === undefined ? 'failure' : 'error'}${attributes({ type: facts.verdict, message: reason })}/>`,
        ]),
    '    </testcase>',
  ];
}

export function junitXml(trials: readonly Trial[], version: string): string {
  const errors = trials.filter(({ error }) => error !== undefined).length;
  const totals = attributes({
    name: 'dunlin',
    tests: trials.length,
    failures: trials.filter(({ passed }) => !passed).length - errors,
    errors,
    time: trials.reduce((total, { milliseconds }) => total + milliseconds, 0) / 1000,
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...trials.flatMap((trial) => testCase(trial, version)),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n');
}

/** `dunlin sweep`: one verification for each value of one or two parameters. */
import { Option, type Command } from 'commander';
import { describeQuestion } from '../../src-shared/answers/summary.ts';
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { writeCsv } from '../../src-shared/formats/csv.ts';
import { load, withWarnings, type LoadOptions } from '../../src-shared/formats/reading.ts';
import { readCounts } from '../../src-shared/language/evaluation/arguments.ts';
import { printValuation, valuationPairs, type Valuation } from '../../src-shared/language/evaluation/subject.ts';
import { digestOf } from '../../src-shared/results/digest.ts';
import { outcomeOf, remarkWords, tallyWords } from '../../src-shared/results/outcome.ts';
import { factsOf, problemOf, type Outline } from '../../src-shared/results/outline.ts';
import { gridOf, MEASURES, sweepRows, type Point } from '../../src-shared/results/sweep-figures.ts';
import { readValues, requireSweepable, settingsOf, type Axis } from '../../src-shared/results/sweep.ts';
import { writeFile } from '../files.ts';
import { DEFAULT_SECONDS, type JobOptions } from '../jobs/runner.ts';
import { verify } from '../jobs/verification.ts';
import {
  answer,
  beginCommand,
  EXIT,
  inTime,
  joined,
  loadOptionsOf,
  note,
  numberOption,
  readWith,
  table,
  Unfinished,
  warn,
  wholeNumber,
  withCommonOptions,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

interface SweepOptions extends CommonOptions {
  readonly over: readonly string[];
  readonly input?: string;
  readonly upTo?: number;
  readonly each?: number;
  readonly csv?: string;
}

interface Sweep {
  readonly source: string;
  readonly question: Question;
  readonly loading: LoadOptions;
  readonly options: SweepOptions;
}

type Swept = Point & { readonly result?: Verification };

const LONGEST_TIMER = 2 ** 31 - 1;

function axisOf(text: string): Axis {
  const [, parameter, values] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? [];
  if (parameter === undefined) throw new Refusal('--over takes a parameter and its values, as in --over c=2..20.');
  try {
    return { parameter, values: readValues(values) };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`--over ${parameter}: ${error.message}`) : error;
  }
}

async function runPoint(
  { source, question, loading, options }: Sweep,
  sweep: Valuation,
  job: JobOptions,
): Promise<Swept> {
  const left = options.timeout === undefined ? Infinity : options.timeout - (Date.now() - job.since!) / 1000;
  if (job.signal?.aborted || left <= 0) return { sweep, status: 'interrupted' };
  const since = Date.now();
  const given = valuationPairs(sweep).map(([name, value]) => [name, BigInt(value)] as const);
  const parameters = new Map([...(loading.parameters ?? []), ...given]);
  const deadline = AbortSignal.timeout(Math.min(LONGEST_TIMER, Math.ceil(left * 1000)));
  let outline: Outline | undefined;
  beginCommand({ timeout: Math.min(options.each ?? DEFAULT_SECONDS, Math.ceil(left * 10) / 10) });
  try {
    const reading = inTime('reading the text', () => load(source, { ...loading, parameters }));
    outline = factsOf(reading);
    const signal = AbortSignal.any([job.signal!, deadline]);
    const found = await verify(reading.protocol, question, { ...job, since, signal, seconds: options.each });
    const result = withWarnings(found, reading);
    return { sweep, status: 'done', outline, result, ...digestOf(result) };
  } catch (error) {
    if (error instanceof Refusal) return { sweep, status: 'failed', outline, error: problemOf(error) };
    if (error instanceof Unfinished) return { sweep, status: 'interrupted', error: error.message };
    throw error;
  }
}

/** A terminal has its progress line. Anywhere else, such as in a log, each run leaves a line as it ends. */
async function runAll(sweep: Sweep, settings: readonly Valuation[], job: JobOptions): Promise<Swept[]> {
  const points: Swept[] = [];
  for (const setting of settings) {
    const place = `${points.length + 1} of ${settings.length}, ${printValuation(setting)}`;
    const report = (text: string): void =>
      job.onProgress?.({ text: [place, tallyWords(points), text].filter(Boolean).join(' · ') });
    report('');
    const point = await runPoint(sweep, setting, { ...job, onProgress: ({ text }) => report(text) });
    if (!process.stderr.isTTY) note(`${place}: ${outcomeOf(point)}`);
    points.push(point);
  }
  return points;
}

function lines(points: readonly Swept[], question: Question): string[] {
  const grid = gridOf(points);
  const names = valuationPairs(points[0].sweep).map(([name]) => name);
  const rows = points.map((point) => [
    ...valuationPairs(point.sweep).map(([, value]) => String(value)),
    outcomeOf(point),
    ...(['states', 'rules', 'time'] as const).map((measure) => MEASURES[measure].text(point)),
    [point.failingInput && 'fails on', remarkWords(point), point.verdict === 'unknown' && point.result?.reason]
      .filter(Boolean)
      .join(' '),
  ]);
  const verdicts = [
    [`${grid.second} \\ ${grid.first}`, ...grid.across.map(String)],
    ...grid.down.map((down) => [String(down), ...grid.across.map((across) => outcomeOf(grid.at(across, down)!))]),
  ];
  return [
    ...table([[...names, 'verdict', 'states', 'rules', 'time', ''], ...rows], ''),
    ...(grid.second === undefined ? [] : ['', ...table(verdicts, '')]),
    '',
    `${counted(points.length, 'run')} for ${describeQuestion(question)}: ${tallyWords(points)}.`,
  ];
}

function statusOf(points: readonly Swept[]): number {
  if (points.some(({ verdict }) => verdict === 'incorrect')) return EXIT.incorrect;
  if (points.every(({ status }) => status === 'failed')) return EXIT.refused;
  return points.every(({ verdict }) => verdict === 'correct') ? EXIT.correct : EXIT.unknown;
}

async function sweepFile(file: string, options: SweepOptions): Promise<void> {
  const { over, input, upTo, csv } = options;
  if (over.length > 2) throw new Refusal('A sweep goes over one or two parameters. Fix the others with --param.');
  if (csv === '-' && options.json)
    throw new Refusal('--csv - and --json both want standard output. Give --csv a file.');
  const [first, second] = over.map(axisOf);
  const settings = settingsOf({ ...first, second });
  const question: Question =
    input !== undefined
      ? { scope: 'input', input: readCounts(input, '--input') }
      : upTo === undefined
        ? { scope: 'all-inputs' }
        : { scope: 'up-to', upTo };
  const loading = loadOptionsOf(options);
  const names = valuationPairs(settings[0]).map(([name]) => name);
  const fixed = [...(loading.parameters?.keys() ?? [])];
  const twice = names.find((name) => fixed.includes(name));
  if (twice !== undefined) throw new Refusal(`${twice} is given by both --over and --param.`);
  const source = await readWith(file, (text) => (requireSweepable(text, [...names, ...fixed], question), text));
  // A file that cannot be written is better known before the work than after it.
  if (csv !== undefined && csv !== '-') writeFile(csv, '');

  const points = await withProgress(options, (job) => runAll({ source, question, loading, options }, settings, job));
  const warned = Map.groupBy(
    points.flatMap(({ sweep, warnings = [] }) => warnings.map((text) => ({ sweep, text }))),
    ({ text }) => text,
  );
  for (const [text, [{ sweep }, ...others]] of warned)
    warn(
      `With ${printValuation(sweep)}${others.length > 0 ? ` and in ${counted(others.length, 'other run')}` : ''}: ${text}`,
    );
  const cut = points.filter(({ status, error }) => status === 'interrupted' && error === undefined).length;
  if (cut > 0) warn(`The sweep ended early, and ${counted(cut, 'run was', 'runs were')} not started.`);
  if (csv === '-') {
    process.stdout.write(writeCsv(sweepRows(points)));
    process.exitCode = statusOf(points);
    return;
  }
  if (csv !== undefined) writeFile(csv, writeCsv(sweepRows(points)));
  const runs = points.map(({ sweep, status, outline, error, result }) => ({
    parameters: Object.fromEntries(valuationPairs(sweep)),
    status,
    states: outline?.states,
    rules: outline?.rules,
    error,
    ...result,
  }));
  answer(options, { ...question, over: names, runs }, () => lines(points, question), statusOf(points));
}

export function addSweep(program: Command): void {
  const command = withCommonOptions(
    program
      .command('sweep <file>')
      .description('verify a protocol for many values of one or two parameters')
      .requiredOption(
        '--over <c=2..20>',
        'a parameter and its values, also as 2,3,5 or "3..15 step 2" or "1..64 times 2"; twice for a grid',
        (text: string, earlier: string[] = []) => [...earlier, text],
      )
      .addOption(new Option('--input <x=3,y=2>', 'for this input only').argParser(joined).conflicts('upTo'))
      .option('--up-to <N>', 'for all inputs of 2 to N agents', wholeNumber(2))
      .option('--csv <file>', 'write the table as CSV too; with -, print only that')
      .option(
        '--each <seconds>',
        `give up on one run after this long (default: ${DEFAULT_SECONDS})`,
        numberOption('a positive number', (value) => value > 0),
      ),
  ).action(sweepFile);
  command.options.find(({ long }) => long === '--timeout')!.description =
    'end the whole sweep after this long (default: never)';
}

/** `dunlin sweep`: one verification for each value of one or two parameters. */
import { Option, type Command } from 'commander';
import { POSITIVE } from '../../src-shared/analyses/flags.ts';
import { DEFAULT_SECONDS } from '../../src-shared/analyses/options.ts';
import { questionGiven, SCOPE_FLAGS } from '../../src-shared/analyses/verify.ts';
import { describeQuestion } from '../../src-shared/answers/summary.ts';
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { table } from '../../src-shared/basics/table.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { writeCsv } from '../../src-shared/formats/csv.ts';
import { printValuation, valuationPairs, type Valuation } from '../../src-shared/language/evaluation/subject.ts';
import { digestOf } from '../../src-shared/results/digest.ts';
import { outcomeOf, remarkWords, tallyWords } from '../../src-shared/results/outcome.ts';
import { problemOf, type Outline } from '../../src-shared/results/outline.ts';
import {
  gridOf,
  MEASURES,
  sweepPlot,
  sweepRows,
  type MeasureName,
  type Point,
} from '../../src-shared/results/sweep-figures.ts';
import { sweepLatex } from '../../src-shared/results/sweep-latex.ts';
import { readValues, settingsOf, type Axis } from '../../src-shared/results/sweep.ts';
import { writeFile } from '../files.ts';
import { ask, NoAnswer } from '../jobs/analysis.ts';
import type { Source } from '../jobs/posing.ts';
import type { JobOptions } from '../jobs/runner.ts';
import { PLOT_FLAG, requirePlotFile, writePlots } from './plots.ts';
import { readSource } from './reading.ts';
import {
  answer,
  EXIT,
  FileRefusal,
  note,
  numberOption,
  perform,
  warn,
  withCommonOptions,
  withFlags,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

interface SweepOptions extends CommonOptions {
  readonly over: readonly string[];
  readonly input?: string;
  readonly upTo?: number;
  readonly each?: number;
  readonly csv?: string;
  readonly latex?: string;
  readonly plot?: string;
  readonly measure: MeasureName;
}

interface Sweep {
  readonly source: Source;
  readonly question: Question;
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

async function runPoint({ source, question, options }: Sweep, sweep: Valuation, job: JobOptions): Promise<Swept> {
  const left = options.timeout === undefined ? Infinity : options.timeout - (Date.now() - job.since!) / 1000;
  if (job.signal?.aborted || left <= 0) return { sweep, status: 'interrupted' };
  const deadline = AbortSignal.timeout(Math.min(LONGEST_TIMER, Math.ceil(left * 1000)));
  let outline: Outline | undefined;
  try {
    const signal = AbortSignal.any([job.signal!, deadline]);
    const { answer: result, unfinished } = await ask(
      { ...source, parameter: sweep, analysis: 'verify', request: question },
      { ...job, since: Date.now(), signal, seconds: options.each },
      ({ facts }) => (outline = facts),
    );
    if (!result) return { sweep, status: 'interrupted', error: unfinished!.reason };
    return { sweep, status: 'done', outline, result, ...digestOf(result) };
  } catch (error) {
    if (error instanceof Refusal) return { sweep, status: 'failed', outline, error: problemOf(error) };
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

function deliver(target: string, text: string): void {
  if (target === '-') process.stdout.write(text);
  else writeFile(target, text);
}

async function sweepFile(file: string, options: SweepOptions): Promise<void> {
  const { over, input, upTo, csv, latex, plot } = options;
  requirePlotFile(plot);
  if (over.length > 2) throw new Refusal('A sweep goes over one or two parameters. Fix the others with --param.');
  const printers = [csv === '-' && '--csv -', latex === '-' && '--latex -', options.json && '--json'].filter(Boolean);
  if (printers.length > 1)
    throw new Refusal(
      `${printers[0]} and ${printers[1]} both want standard output. Give ${csv === '-' ? '--csv' : '--latex'} a file.`,
    );
  const [first, second] = over.map(axisOf);
  const settings = settingsOf({ ...first, second });
  const names = valuationPairs(settings[0]).map(([name]) => name);
  const source = await readSource(file, options);
  const asked = questionGiven({ input, upTo });
  const question = await perform(options, 'sweepable', source, names, asked).catch((error: unknown) => {
    throw error instanceof Refusal && !(error instanceof NoAnswer) ? new FileRefusal(file, error) : error;
  });
  // A file that cannot be written is better known before the work than after it.
  for (const target of [csv, latex]) if (target !== undefined && target !== '-') writeFile(target, '');

  const points = await withProgress(options, (job) => runAll({ source, question, options }, settings, job));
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
  if (csv !== undefined) deliver(csv, writeCsv(sweepRows(points, question)));
  if (latex !== undefined) deliver(latex, sweepLatex(points, question));
  if (plot !== undefined) await writePlots(plot, [sweepPlot(gridOf(points), options.measure) ?? []].flat());
  if (csv === '-' || latex === '-') {
    process.exitCode = statusOf(points);
    return;
  }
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
    withFlags(program.command('sweep <file>'), [...SCOPE_FLAGS, PLOT_FLAG])
      .description('verify a protocol for many values of one or two parameters')
      .requiredOption(
        '--over <c=2..20>',
        'a parameter and its values, also as 2,3,5 or "3..15 step 2" or "1..64 times 2"; twice for a grid',
        (text: string, earlier: string[] = []) => [...earlier, text],
      )
      .option('--csv <file>', 'write the table as CSV too; with -, print only that')
      .option('--latex <file>', 'the same, as LaTeX')
      .addOption(new Option('--measure <name>', 'what --plot draws').choices(Object.keys(MEASURES)).default('time'))
      .option(
        '--each <seconds>',
        `give up on one run after this long (default: ${DEFAULT_SECONDS})`,
        numberOption(POSITIVE),
      ),
  ).action(sweepFile);
  command.options.find(({ long }) => long === '--timeout')!.description =
    'end the whole sweep after this long (default: never)';
}

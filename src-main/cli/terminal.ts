/** What every command shares: its options, warnings, progress on a terminal, and how it ends. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { runInNewContext } from 'node:vm';
import { wholeNumbers, type Flag, type NumberRange } from '../../src-shared/analyses/flags.ts';
import {
  COMMON_FLAGS,
  DEFAULT_SECONDS,
  type CommonOptions as AnalysisOptions,
} from '../../src-shared/analyses/options.ts';
import { unique } from '../../src-shared/basics/collections.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { rounded } from '../../src-shared/basics/wording.ts';
import { NoAnswer, resultOf } from '../jobs/analysis.ts';
import type { JobOptions } from '../jobs/runner.ts';
import type { TaskArguments, TaskName, TaskResult } from '../jobs/tasks.ts';

export const EXIT = { done: 0, correct: 0, incorrect: 1, refused: 2, unknown: 3, fault: 4 } as const;

export interface CommonOptions extends AnalysisOptions {
  readonly json?: boolean;
  /** The job's time counts from its own start, and not from that of the command. */
  readonly afresh?: boolean;
}

const LONGEST_TIMER = 2 ** 31 - 1;

/** A process runs one command. These are when it began, its time limit, and what it has warned of. */
const invocation = { since: Date.now(), seconds: DEFAULT_SECONDS, warnings: [] as string[] };

export function beginCommand({ timeout = DEFAULT_SECONDS }: CommonOptions): void {
  invocation.since = Date.now();
  invocation.seconds = timeout;
}

/** A refusal whose diagnostics point into a file. */
export class FileRefusal extends Refusal {
  readonly file: string;

  constructor(file: string, { message, diagnostics }: Refusal) {
    super(message, diagnostics);
    this.file = file;
  }
}

export function numberOption({ wanted, accepts }: NumberRange): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export function wholeNumber(least: number, most?: number): (text: string) => number {
  return numberOption(wholeNumbers(least, most));
}

/** An option that may be given several times. */
export function joined(text: string, earlier?: string): string {
  return earlier ? `${earlier},${text}` : text;
}

export function withFlags(command: Command, flags: readonly Flag[]): Command {
  for (const { usage, description, value, required, conflicts = [], ...flag } of flags) {
    const option = new Option(usage, description).default(flag.default).conflicts([...conflicts]);
    if (value === 'list') option.argParser(joined);
    else if (value) option.argParser(numberOption(value));
    command.addOption(option.makeOptionMandatory(required === true));
  }
  return command;
}

export function withCommonOptions(command: Command): Command {
  return withFlags(command, COMMON_FLAGS).option('--json', 'print one JSON value');
}

/** Control characters in a user's text must not reach the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function renderDiagnostic(
  file: string,
  { line, column, severity, message, hint, text, context }: Diagnostic,
): string {
  const excerpt = text ? [context.text, `${' '.repeat(context.offset)}${'^'.repeat(text.length)}`] : [];
  return printable(
    [`${file}:${line}:${column}: ${severity}: ${message}`, ...excerpt, ...(hint ? [hint] : [])].join('\n    '),
  );
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** The one way to warn: on standard error now, and in the `warnings` of the answer's JSON. */
export function warn(text: string): void {
  if (invocation.warnings.includes(text)) return;
  invocation.warnings.push(text);
  note(`warning: ${text}`);
}

/** For warnings that standard error has had in another form. */
export function warnedAlready(texts: readonly string[]): void {
  invocation.warnings.push(...texts);
}

/** The value with the warnings so far, if it is an object. Those that it brings itself are passed to `warn`. */
export function warned(value: unknown): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value;
  for (const text of (value as { warnings?: readonly string[] }).warnings ?? []) warn(text);
  return invocation.warnings.length > 0 ? { ...value, warnings: unique(invocation.warnings) } : value;
}

export function millisecondsLeft(): number {
  return Math.min(LONGEST_TIMER, Math.max(1, Math.ceil(invocation.since + invocation.seconds * 1000 - Date.now())));
}

export function outOfTime(doing: string): NoAnswer {
  const reason = `The time limit of ${rounded(invocation.seconds)} s was reached while ${doing}.`;
  return new NoAnswer({ limit: 'time', reason });
}

/** For work on this thread that a user's text can make long. V8 stops it at the command's deadline, wherever it is. */
export function inTime<T>(doing: string, work: () => T): T {
  try {
    return runInNewContext('work()', { work }, { timeout: millisecondsLeft() }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? outOfTime(doing) : error;
  }
}

/** Runs a job with a progress line on a terminal. Ctrl-C stops it, and what it has is still reported. */
export async function withProgress<T>(options: CommonOptions, job: (options: JobOptions) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const since = options.afresh ? Date.now() : invocation.since;
  const stop = new AbortController();
  let text = 'Working';
  const show = (): boolean =>
    stderr.write(
      `\r\x1b[K${`${((Date.now() - since) / 1000).toFixed(1)} s  ${text}`.slice(0, (stderr.columns || 80) - 1)}`,
    );
  const ticker = stderr.isTTY ? setInterval(show, 200) : undefined;
  const interrupt = (): void => stop.abort();
  process.on('SIGINT', interrupt);
  try {
    return await job({
      since,
      seconds: options.timeout,
      megabytes: options.memory,
      signal: stop.signal,
      onProgress: (progress) => (text = progress.text),
    });
  } finally {
    clearInterval(ticker);
    if (ticker) stderr.write('\r\x1b[K');
    if (!stop.signal.aborted) process.off('SIGINT', interrupt);
  }
}

export async function perform<N extends TaskName>(
  options: CommonOptions,
  task: N,
  ...taskArguments: TaskArguments<N>
): Promise<TaskResult<N>> {
  return withProgress(options, (job) => resultOf(job, task, ...taskArguments));
}

export function answer(
  options: Pick<CommonOptions, 'json'>,
  value: unknown,
  plain: () => readonly string[],
  status: number = EXIT.done,
): void {
  const whole = warned(value);
  process.stdout.write(`${options.json ? JSON.stringify(whole) : printable(plain().join('\n'))}\n`);
  process.exitCode = status;
}

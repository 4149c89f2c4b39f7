/** What every command shares: its options, reading its protocol, progress on a terminal, and how it ends. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { refuseEmpty } from '../../src-shared/formats/decoding.ts';
import { load, type Reading } from '../../src-shared/formats/reading.ts';
import { readAssignments } from '../../src-shared/language/arguments.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { readText } from '../files.ts';
import { DEFAULT_SECONDS, runTask, type JobOptions } from '../jobs/runner.ts';
import type { TaskArguments, TaskName, TaskResult } from '../jobs/tasks.ts';

export const EXIT = { done: 0, correct: 0, incorrect: 1, refused: 2, unknown: 3, fault: 4 } as const;

export interface CommonOptions {
  readonly json?: boolean;
  readonly param?: string;
  readonly predicate?: string;
  readonly true?: string;
  readonly timeout?: number;
  readonly memory?: number;
}

/** A refusal whose diagnostics point into a file. */
export class FileRefusal extends Refusal {
  readonly file: string;

  constructor(file: string, { message, diagnostics }: Refusal) {
    super(message, diagnostics);
    this.file = file;
  }
}

/** A job that ended without its answer. */
export class Unfinished extends Error {
  readonly status: number;

  constructor(reason: string, fault: boolean) {
    super(reason);
    this.status = fault ? EXIT.fault : EXIT.unknown;
  }
}

export function numberOption(wanted: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const wanted = `a whole number, ${most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `${least} or more`}`;
  return numberOption(wanted, (value) => Number.isInteger(value) && value >= least && value <= most);
}

/** An option that may be given several times. */
export function joined(text: string, earlier?: string): string {
  return earlier ? `${earlier},${text}` : text;
}

export function withCommonOptions(command: Command): Command {
  const positive = numberOption('a positive number', (value) => value > 0);
  return command
    .option('--param <c=5>', 'give parameters other values', joined)
    .option('--predicate <P>', 'use this predicate instead of the one in the file')
    .option('--true <a,b>', 'let these states give output 1, instead of those in the file', joined)
    .option('--timeout <seconds>', `give up after this long (default: ${DEFAULT_SECONDS})`, positive)
    .option('--memory <MB>', 'give up past this much memory (default: 2048, or half the machine)', positive)
    .option('--json', 'print one JSON value');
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

/** Reads a file with the given reader, so that its mistakes name the file. */
export async function readWith<T>(file: string, read: (text: string) => T): Promise<T> {
  const decoded = await readText(file);
  if (decoded.note) note(`${file}: ${decoded.note}`);
  try {
    refuseEmpty(decoded.text);
    return read(decoded.text);
  } catch (error) {
    throw error instanceof Refusal ? new FileRefusal(file, error) : error;
  }
}

export async function readProtocol(file: string, options: CommonOptions): Promise<Reading & { protocol: Protocol }> {
  const parameters = readAssignments(options.param ?? '', '--param');
  const reading = await readWith(file, (text) =>
    load(text, { parameters, predicate: options.predicate, trueStates: options.true }),
  );
  const answered = (warning: Diagnostic): boolean =>
    options.true !== undefined && Boolean(warning.hint?.includes('--true'));
  for (const warning of reading.diagnostics.filter((each) => !answered(each))) note(renderDiagnostic(file, warning));
  return reading;
}

/** Runs a job with a progress line on a terminal. Ctrl-C stops it, and what it has is still reported. */
export async function withProgress<T>(options: CommonOptions, job: (options: JobOptions) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const since = Date.now();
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
  const outcome = await withProgress(options, (job) => runTask(task, taskArguments, job));
  if ('value' in outcome) return outcome.value;
  throw new Unfinished(outcome.reason, outcome.fault);
}

export function answer(
  options: Pick<CommonOptions, 'json'>,
  value: unknown,
  plain: () => readonly string[],
  status: number = EXIT.done,
): void {
  process.stdout.write(`${options.json ? JSON.stringify(value) : printable(plain().join('\n'))}\n`);
  process.exitCode = status;
}

/** Lines with their columns aligned, two spaces apart. */
export function table(rows: readonly (readonly string[])[], indent = '  '): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column])).join('  ')).trimEnd());
}

/** A command's files. A protocol is evaluated in a worker, under the command's limits. */
import { overridesOf } from '../../src-shared/analyses/options.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { refuseEmpty } from '../../src-shared/formats/decoding.ts';
import { readText } from '../files.ts';
import { readProblem, TextRefusal } from '../jobs/analysis.ts';
import type { Read, Source } from '../jobs/posing.ts';
import {
  FileRefusal,
  inTime,
  millisecondsLeft,
  note,
  outOfTime,
  renderDiagnostic,
  warn,
  warnedAlready,
  withProgress,
  type CommonOptions,
} from './terminal.ts';

const reading = (file: string): string => `reading ${file === '-' ? 'standard input' : file}`;

export async function readFile(file: string): Promise<string> {
  const deadline = AbortSignal.timeout(millisecondsLeft());
  const decoded = await readText(file, deadline).catch((error: unknown) => {
    throw deadline.aborted ? outOfTime(reading(file)) : error;
  });
  if (decoded.note) warn(`${file}: ${decoded.note}`);
  try {
    refuseEmpty(decoded.text);
  } catch (error) {
    throw error instanceof Refusal ? new FileRefusal(file, error) : error;
  }
  return decoded.text;
}

/** Reads a file of data, such as a history, with the given reader, so that its mistakes name the file. */
export async function readWith<T>(file: string, read: (text: string) => T): Promise<T> {
  const text = await readFile(file);
  try {
    return inTime(reading(file), () => read(text));
  } catch (error) {
    throw error instanceof Refusal ? new FileRefusal(file, error) : error;
  }
}

export async function readSource(file: string, options: CommonOptions): Promise<Source> {
  return { source: await readFile(file), overrides: overridesOf(options) };
}

/** Runs work on a file's text, so that the mistakes of that text name the file. */
export function aboutFile<T>(file: string, work: () => Promise<T>): Promise<T> {
  return work().catch((error: unknown) => {
    throw error instanceof TextRefusal ? new FileRefusal(file, error) : error;
  });
}

/** On standard error a warning about a text shows its place. */
export function warnOfReading(file: string, { optionWarnings, diagnostics, warnings }: Read): void {
  optionWarnings.forEach(warn);
  for (const warning of diagnostics) note(renderDiagnostic(file, warning));
  warnedAlready(warnings);
}

export async function readProtocol(file: string, options: CommonOptions, source?: Source): Promise<Read> {
  const given = source ?? (await readSource(file, options));
  const read = await aboutFile(file, () => withProgress(options, (job) => readProblem(given, job)));
  warnOfReading(file, read);
  return read;
}

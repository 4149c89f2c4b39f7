/** Gathers the diagnostics of one text. */
import { distance } from 'fastest-levenshtein';
import type { Diagnostic, DiagnosticCode, Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { Refusal } from '../../basics/refusal.ts';
import { counted, grouped } from '../../basics/wording.ts';

/** A place that is costly to find is given as a function, and found only if something is wrong there. */
export type Where = Span | (() => Span);

export function spanOf(where: Where): Span {
  return typeof where === 'function' ? where() : where;
}

/** Takes the warnings of a short text, each as a sentence that names its place. */
export type Warn = (warning: string) => void;

/** Abandons the statement being read. `Reporter.attempt` turns it into a diagnostic. */
export class Mistake {
  readonly where: Where;
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly hint?: string;

  constructor(where: Where, code: DiagnosticCode, message: string, hint?: string) {
    this.where = where;
    this.code = code;
    this.message = message;
    this.hint = hint;
  }
}

/** Abandons a statement over a mistake that has been reported elsewhere. */
export class Abandonment extends Mistake {
  constructor() {
    super({ from: 0, to: 0 }, 'type', '');
  }
}

/** A message with every word or quotation that is longer than a line cut short. */
export function shortened(message: string): string {
  const cut = (text: string, most: number): string =>
    text.length > most ? `${text.slice(0, most - 12).toWellFormed()}…${text.slice(-8).toWellFormed()}` : text;
  return cut(
    message.replace(/"[^"]*"|[^\s"]+/g, (word) => cut(word, 80)),
    500,
  );
}

export const START: Span = { from: 0, to: 0 };
const CONTEXT = 70;
const SUGGESTIONS = 100;

export class Reporter {
  readonly #source: string;
  readonly #found = new Map<string, Diagnostic>();
  readonly #visited = new Set<Span>();
  #lineStarts?: number[];
  #suggestions = 0;
  #errors = 0;
  #warnings = 0;

  constructor(source: string) {
    this.#source = source;
  }

  get source(): string {
    return this.#source;
  }

  get failed(): boolean {
    return this.#errors > 0;
  }

  get diagnostics(): Diagnostic[] {
    return [...this.#found.values()].sort((a, b) => a.from - b.from);
  }

  error(where: Where, code: DiagnosticCode, message: string, hint?: string): void {
    if (this.#errors < LIMITS.diagnostics) {
      if (this.#add('error', where, code, message, hint)) this.#errors++;
    } else if (this.#errors++ === LIMITS.diagnostics) {
      this.#add('error', where, 'limit', `Errors after the first ${grouped(LIMITS.diagnostics)} are not listed.`);
    }
  }

  warn(where: Where, code: DiagnosticCode, message: string, hint?: string): void {
    if (this.#warnings < LIMITS.diagnostics && this.#add('warning', where, code, message, hint)) this.#warnings++;
  }

  /** True once for each part of a syntax tree, for a costly test that need not be made in every round. */
  isFirstAt(node: Span): boolean {
    return !this.#visited.has(node) && Boolean(this.#visited.add(node));
  }

  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Mistake)) throw thrown;
      if (!(thrown instanceof Abandonment)) this.error(thrown.where, thrown.code, thrown.message, thrown.hint);
      return undefined;
    }
  }

  /** The declared name nearest to a misspelt one. */
  nearest(name: string, declared: Iterable<string>): string | undefined {
    return this.#suggestions++ < SUGGESTIONS ? nearestName(name, declared) : undefined;
  }

  /** The value, unless an error was reported; `what` names the text that was read. */
  settle<T>(what: string, value: T | undefined, warn?: Warn): T {
    const causes = (wanted: Diagnostic['severity']): string[] =>
      this.diagnostics
        .filter(({ severity }) => severity === wanted)
        .map(({ column, message, hint }) => `column ${column}: ${message}${hint ? ` ${hint}` : ''}`);
    if (value === undefined || this.failed) throw new Refusal(`In ${what}, ${causes('error').join(' At ')}`);
    for (const cause of causes('warning')) warn?.(`In ${what}, ${cause}`);
    return value;
  }

  #add(severity: Diagnostic['severity'], where: Where, code: DiagnosticCode, message: string, hint?: string): boolean {
    const { from, to } = spanOf(where);
    // A `for` clause meets the same mistake in every round. Once is enough.
    const key = to > from ? `${severity} ${code} ${from} ${to}` : `${message} ${from}`;
    if (this.#found.has(key)) return false;
    const line = this.#lineOf(from);
    const lineStart = this.#lineStarts![line];
    const start = Math.max(lineStart, from - CONTEXT);
    const firstLine = (text: string): string => text.split(/[\r\n]/, 1)[0];
    this.#found.set(key, {
      severity,
      code,
      message: shortened(message),
      hint: hint && shortened(hint),
      from,
      to,
      line: line + 1,
      column: from - lineStart + 1,
      text: firstLine(this.#source.slice(from, Math.min(to, from + CONTEXT))),
      context: { text: firstLine(this.#source.slice(start, from + CONTEXT)), offset: from - start },
    });
    return true;
  }

  #lineOf(offset: number): number {
    const starts = (this.#lineStarts ??= [
      0,
      ...Array.from(this.#source.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
    ]);
    return lastAtMost(starts.length, (line) => starts[line], offset);
  }
}

/** Among `count` ascending starts, of which the first is not past `wanted`, the last that is not. */
export function lastAtMost(count: number, startOf: (position: number) => number, wanted: number): number {
  let low = 0;
  for (let high = count - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (startOf(middle) <= wanted) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Refuses a file for its diagnostics, of which at least one is an error. */
export function refusalOf(what: string, diagnostics: readonly Diagnostic[]): Refusal {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const { line, message, hint } = errors[0];
  const first = `${errors.length > 1 ? ', the first' : ''} in line ${line}: ${message}${hint ? ` ${hint}` : ''}`;
  return new Refusal(`The ${what} has ${counted(errors.length, 'error')}${first}`, diagnostics);
}

export function nearestName(name: string, declared: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of declared) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const apart = candidate.toLowerCase() === name.toLowerCase() ? 0 : distance(candidate, name);
    if (apart < least) [best, least] = [candidate, apart];
  }
  return best;
}

/** Reads JSON so that a complaint about any value can name its line and column. */
import { parse, printParseErrorCode, visit, type JSONPath } from 'jsonc-parser';
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { Mistake, refusalOf, Reporter, START, type Where } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';

/** Finding a value's place takes a pass over the file, so the passes are rationed by the characters they read. */
const SEARCH_ALLOWANCE = 30_000_000;
const TYPOGRAPHY = /[“”„\u00a0\u202f\u2007\ufeff\u200b−–]/;
const STRAIGHT_STOPS = /["\\\n]/g;
const CURLY_STOPS = /[“”"\\\n]/g;

export class JsonValue {
  readonly value: unknown;
  readonly #document: JsonDocument;
  readonly #parent?: JsonValue;
  readonly #key?: string | number;

  constructor(document: JsonDocument, value: unknown, parent?: JsonValue, key?: string | number) {
    this.#document = document;
    this.value = value;
    this.#parent = parent;
    this.#key = key;
  }

  get path(): JSONPath {
    return this.#parent ? [...this.#parent.path, this.#key!] : [];
  }

  get where(): Where {
    return () => this.#document.locate(this.path) ?? this.#document.locate(this.path.slice(0, -1)) ?? START;
  }

  get present(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  field(name: string): JsonValue {
    const object = this.#object();
    return new JsonValue(this.#document, Object.hasOwn(object, name) ? object[name] : undefined, this, name);
  }

  keys(): string[] {
    return Object.keys(this.#object());
  }

  items(): JsonValue[] {
    if (!Array.isArray(this.value)) throw this.wrong('a list');
    return this.value.map((item: unknown, index) => new JsonValue(this.#document, item, this, index));
  }

  /** One item of a list, for a list that is too long to wrap them all. */
  item(index: number): JsonValue {
    return new JsonValue(this.#document, (this.value as unknown[])[index], this, index);
  }

  /** The items of a list that may be left out. */
  optionalItems(): JsonValue[] {
    return this.present ? this.items() : [];
  }

  string(): string {
    if (typeof this.value !== 'string') throw this.wrong('a text in double quotes');
    return this.value;
  }

  /** A name. Other tools write some as numbers. */
  name(): string {
    return typeof this.value === 'number' ? String(this.value) : canonicalName(this.string());
  }

  integer(least = -Number.MAX_SAFE_INTEGER): number {
    if (Number.isSafeInteger(this.value) && (this.value as number) >= least) return this.value as number;
    throw this.wrong(least > -Number.MAX_SAFE_INTEGER ? `a whole number, ${least} or more` : 'a whole number');
  }

  wrong(wanted: string): Mistake {
    const name = this.path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at > 0 ? `.${key}` : key)).join('');
    if (this.value === undefined)
      return new Mistake(this.where, 'missing', `"${name}" is missing.`, `Add it, as ${wanted}.`);
    return new Mistake(this.where, 'format', `${name ? `"${name}"` : 'The file'} must be ${wanted}.`);
  }

  #object(): Record<string, unknown> {
    if (typeof this.value !== 'object' || !this.value || Array.isArray(this.value))
      throw this.wrong('an object in { }');
    return this.value as Record<string, unknown>;
  }
}

class JsonDocument {
  readonly text: string;
  #searched = 0;

  constructor(text: string) {
    this.text = text;
  }

  locate(path: JSONPath): Span | undefined {
    if (this.#searched > SEARCH_ALLOWANCE) return START;
    let found: Span | undefined;
    const look = (from: number, length: number, pathHere: () => JSONPath): void => {
      const here = found ? [] : pathHere();
      if (here.length === path.length && here.every((key, at) => key === path[at]))
        found ??= { from, to: from + length };
    };
    visit(this.text, {
      onObjectBegin: (from, length, _line, _column, here) => look(from, length, here),
      onArrayBegin: (from, length, _line, _column, here) => look(from, length, here),
      onLiteralValue: (_value, from, length, _line, _column, here) => look(from, length, here),
    });
    this.#searched += this.text.length;
    return found;
  }
}

/**
 * Where the string that opens at `from` stops: at its closing quote, or unclosed at the end of its line. One pattern
 * for the whole string would overflow the matcher's stack on a long one.
 */
function stringEnd(text: string, from: number): number {
  const stops = text[from] === '"' ? STRAIGHT_STOPS : CURLY_STOPS;
  for (stops.lastIndex = from + 1; stops.test(text); stops.lastIndex++)
    if (text[stops.lastIndex - 1] !== '\\') return stops.lastIndex - 1;
  return text.length;
}

/** What word processors do to JSON, undone outside its strings. Every character keeps its offset. */
function straighten(text: string): string {
  const signs = new RegExp(`"|${TYPOGRAPHY.source}`, 'g');
  const parts: string[] = [];
  let copied = 0;
  const replace = (at: number, sign: string): void => {
    parts.push(text.slice(copied, at), sign);
    copied = at + 1;
  };
  while (signs.test(text)) {
    const at = signs.lastIndex - 1;
    if (!'"“”„'.includes(text[at])) replace(at, '−–'.includes(text[at]) ? '-' : ' ');
    else {
      const end = stringEnd(text, at);
      signs.lastIndex = end + 1;
      if (text[at] !== '"' && end < text.length && text[end] !== '\n')
        for (const quote of [at, end]) replace(quote, '"');
    }
  }
  return parts.join('') + text.slice(copied);
}

/** Refuses deep nesting, and a key given twice, of which JSON.parse would silently keep the last. */
function checkStructure(text: string, reporter: Reporter): void {
  const signs = /["{}[\]:]/g;
  const open: (Set<string> | undefined)[] = [];
  let [from, to] = [0, 0];
  while (signs.test(text)) {
    const at = signs.lastIndex - 1;
    const sign = text[at];
    if (sign === '"') {
      from = at;
      to = signs.lastIndex = Math.min(stringEnd(text, at) + 1, text.length);
    } else if (sign === '}' || sign === ']') open.pop();
    else if (sign !== ':') {
      if (open.push(sign === '{' ? new Set() : undefined) <= LIMITS.nesting) continue;
      throw new Mistake({ from: at, to: at + 1 }, 'limit', `This is nested more than ${LIMITS.nesting} levels deep.`);
    } else if (from < to) {
      const written = text.slice(from, to);
      const key = written.includes('\\') ? String(parse(written)) : written.slice(1, -1);
      if (open.at(-1)?.has(key))
        reporter.error({ from, to }, 'duplicate', `"${key}" is given twice.`, 'Keep one of the two.');
      open.at(-1)?.add(key);
      from = to;
    }
  }
}

const [QUOTE, BACKSLASH, COLON, BRACKET, BRACKET_END, BRACE, BRACE_END] = [...'"\\:[]{}'].map((sign) =>
  sign.charCodeAt(0),
);

/** How many keys the text gives, and how deep it goes: enough to tell that `checkStructure` would find nothing. */
function survey(text: string): { keys: number; depth: number } {
  let [keys, depth, open] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const sign = text.charCodeAt(at);
    if (sign === QUOTE) {
      for (let inner; ++at < text.length && (inner = text.charCodeAt(at)) !== QUOTE;) if (inner === BACKSLASH) at++;
    } else if (sign === COLON) keys++;
    else if (sign === BRACKET || sign === BRACE) depth = Math.max(depth, ++open);
    else if (sign === BRACKET_END || sign === BRACE_END) open--;
  }
  return { keys, depth };
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || !value) return 0;
  let keys = 0;
  if (Array.isArray(value)) for (const item of value) keys += keysIn(item);
  else for (const key in value) keys += 1 + keysIn((value as Record<string, unknown>)[key]);
  return keys;
}

const HINTS = new Map([
  ['`', 'Remove the lines of backticks around it.'],
  ...[...'/#'].map((sign) => [sign, 'JSON has no comments.'] as const),
  ...[...']}'].map((sign) => [sign, 'Is there a comma too many just before it?'] as const),
]);

function syntaxMistake(text: string): Mistake {
  let first: Mistake | undefined;
  const onError = (code: number, from: number, length: number): void => {
    const cause = printParseErrorCode(code)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    first ??= new Mistake(
      { from, to: from + length },
      'syntax',
      `This is not valid JSON: ${cause}.`,
      HINTS.get(text[from]) ?? 'Check the commas, quotes and brackets just before it.',
    );
  };
  visit(text, { onError }, { disallowComments: true });
  return first ?? new Mistake(START, 'syntax', 'This is not valid JSON.');
}

export function parseJson(source: string, reporter: Reporter): JsonValue {
  const text = TYPOGRAPHY.test(source) ? straighten(source) : source;
  const { keys, depth } = survey(text);
  if (depth > LIMITS.nesting) checkStructure(text, reporter);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    checkStructure(text, reporter);
    throw syntaxMistake(text);
  }
  if (keysIn(value) !== keys) checkStructure(text, reporter);
  return new JsonValue(new JsonDocument(text), value);
}

/** Reads a JSON text with the given reader, and refuses it with all that the reader reports. `what` names its kind. */
export function readJson<T>(text: string, what: string, read: (root: JsonValue, reporter: Reporter) => T): T {
  const reporter = new Reporter(text);
  const value = reporter.attempt(() => read(parseJson(text, reporter), reporter));
  if (value === undefined || reporter.failed) throw refusalOf(what, reporter.diagnostics);
  return value;
}

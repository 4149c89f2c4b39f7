/** Splits one line into tokens. Typographic signs are read as the ASCII ones that they stand for. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';

export interface Token extends Span {
  readonly kind: 'word' | 'quoted' | 'sign' | 'comment' | 'stray' | 'unclosed';
  /** A name in its canonical form, or a sign in ASCII. */
  readonly text: string;
  /** A sign as it was typed, where that differs. */
  readonly typed?: string;
}

const SPELLINGS = new Map(
  Object.entries({
    '→': '->',
    '⟶': '->',
    '↦': '->',
    '↔': '<->',
    '⟷': '<->',
    '⇌': '<->',
    '⇄': '<->',
    '⇒': '=>',
    '⟹': '=>',
    '≥': '>=',
    '⩾': '>=',
    '≤': '<=',
    '⩽': '<=',
    '≠': '!=',
    '=': '==',
    '∧': '&&',
    '∩': '&&',
    '&': '&&',
    '∨': '||',
    '∪': '||',
    '|': '||',
    '¬': '!',
    '∈': 'in',
    '×': '*',
    '·': '*',
    '**': '^',
    '…': '..',
    '...': '..',
  }),
);

const SPACE = /[\s\u200b\u2060]*/y;
/** The bound is far past any name or number, and keeps the matcher's stack from overflowing. */
const WORD = /[\p{L}\p{M}\p{N}_'’‘′]{1,100000}/uy;
const SIGN = /<[-−–—‐‑]>|[-−–—‐‑]>?|\.\.\.?|[<>=!]=|=>|&&|\|\||\*\*|[→⟶↦⇒⟹↔⟷⇌⇄≥⩾≤⩽≠=∧∩&∨∪|¬∈×·…<>!+*/%^()[\]{},:?.@]/y;
const CLOSERS = new Map([
  ['"', '"'],
  ['“', '”“"'],
  ['”', '”"'],
  ['„', '“”"'],
]);

export function isName(token?: Token): boolean {
  return token?.kind === 'word' || token?.kind === 'quoted';
}

/** One spelling for names that look the same: composed accents and plain spaces. */
export function canonicalName(name: string): string {
  return /^[ -~]*$/.test(name) ? name : name.normalize('NFC').replace(/[\u00a0\u202f\u2007]/g, ' ');
}

function matchAt(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** Inside quotes, a doubled straight quote stands for one. Backslashes are ordinary, so TeX names stay whole. */
function quoted(line: string, start: number, closers: string): { end: number; text?: string } {
  for (let at = start + 1; at < line.length; at++) {
    if (line[at] === '"' && line[at + 1] === '"') at++;
    else if (closers.includes(line[at])) {
      return { end: at + 1, text: canonicalName(line.slice(start + 1, at).replaceAll('""', '"')) };
    }
  }
  return { end: line.length };
}

/** `offset` is where the line starts in its file. */
export function tokenize(line: string, offset = 0): Token[] {
  const tokens: Token[] = [];
  for (let at = matchAt(SPACE, line, 0); at < line.length;) {
    let kind: Token['kind'];
    let text: string;
    let end: number;
    if ((end = matchAt(WORD, line, at)) > at) {
      kind = 'word';
      text = canonicalName(line.slice(at, end).replace(/[’‘′]/g, "'"));
    } else if ((end = matchAt(SIGN, line, at)) > at) {
      kind = 'sign';
      const written = line.slice(at, end).replace(/[−–—‐‑]/, '-');
      text = SPELLINGS.get(written) ?? written;
    } else if (line[at] === '#') {
      [kind, text, end] = ['comment', line.slice(at), line.length];
    } else if (CLOSERS.has(line[at])) {
      const found = quoted(line, at, CLOSERS.get(line[at])!);
      [kind, text, end] = [found.text === undefined ? 'unclosed' : 'quoted', found.text ?? '', found.end];
    } else {
      text = String.fromCodePoint(line.codePointAt(at)!);
      [kind, end] = ['stray', at + text.length];
    }
    const token = { kind, text, from: offset + at, to: offset + end };
    tokens.push(kind === 'sign' && !line.startsWith(text, at) ? { ...token, typed: line.slice(at, end) } : token);
    at = matchAt(SPACE, line, end);
  }
  return tokens;
}

const BREAK = /\r\n?|\n/g;

/** The line that starts at `from`, and where the next does. That is past the text after the last. */
export function lineAt(source: string, from: number): { text: string; from: number; next: number } {
  BREAK.lastIndex = from;
  const found = BREAK.exec(source);
  return { text: source.slice(from, found?.index), from, next: found ? BREAK.lastIndex : source.length + 1 };
}

export function* linesOf(source: string): Generator<{ text: string; from: number }> {
  for (let line, from = 0; from <= source.length; from = line.next) yield (line = lineAt(source, from));
}

/** A stretch of a statement without its comments, its line breaks and its padding. */
export function onOneLine(text: string): string {
  const lines = Array.from(linesOf(text), ({ text: line }) => {
    const tokens = tokenize(line).filter(({ kind }) => kind !== 'comment');
    return tokens
      .map(({ from, to }, at) => (at > 0 && from > tokens[at - 1].to ? ' ' : '') + line.slice(from, to))
      .join('');
  });
  return lines.filter(Boolean).join(' ');
}

/** Where the word that ends at the offset starts. That is the offset if there is none. */
export function wordStart(text: string, offset: number): number {
  const before = text.slice(Math.max(0, offset - LIMITS.nameLength), offset);
  return offset - /(?<![\p{L}\p{M}\p{N}_'])[\p{L}\p{M}\p{N}_']*$/u.exec(before)![0].length;
}

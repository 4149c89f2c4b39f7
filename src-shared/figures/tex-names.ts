/** Names as a paper sets them: in italics, with their indices as subscripts. */
import { splitName } from '../language/syntax/families.ts';
import { escapeTex } from './tex-text.ts';

const WORD = String.raw`[\p{L}\p{M}\p{N}_']+`;
const NAME = new RegExp(String.raw`\d+\.\d+|${WORD}(?:\[[\p{L}\p{M}\p{N}_',-]+\])?`, 'gu');
const WHOLE_NAME = new RegExp(`^(?:${NAME.source})$`, 'u');

/** A name without indices, for math mode. */
export function wordMath(word: string): string {
  const [, stem, primes] = /^(.+?)('*)$/su.exec(word) ?? ['', '', ''];
  if (/^(-?\d+(\.\d+)?|[A-Za-z])$/.test(stem)) return stem + primes;
  if (/^[A-Za-z][A-Za-z\d]*$/.test(stem)) return `\\mathit{${stem}}${primes}`;
  const text = escapeTex(stem);
  const symbol = /^\$(\{[^$]*\})\$$/.exec(text)?.[1];
  return (symbol ?? `\\textit{${text}}`) + primes;
}

export function withSubscript(base: string, indices: readonly string[]): string {
  return indices.length > 0 ? `${base}_{${indices.join(',')}}` : base;
}

/** The name of a state, such as q[yes,0], for math mode. */
export function nameMath(name: string): string {
  if (!WHOLE_NAME.test(name)) return wordMath(name);
  const { base, indices } = splitName(name);
  return withSubscript(wordMath(base), indices.map(wordMath));
}

/** A label that lists names, such as "q[1], q[2] (+3)", for text mode. */
export function namesTex(label: string): string {
  const names = label.match(NAME) ?? [];
  return label
    .split(NAME)
    .map((between, at) => escapeTex(between) + (at < names.length ? `$${nameMath(names[at])}$` : ''))
    .join('');
}

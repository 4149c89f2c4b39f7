/**
 * Peregrine's predicates, which are rewritten into ours. `C[q]` is the initial count of the state q, and `a %=_m b`
 * says that a and b are congruent modulo m.
 */
import { messageOf, Refusal } from '../basics/refusal.ts';
import { readAssumption, readPredicate } from '../language/evaluation/arguments.ts';
import type { ProtocolBuilder } from '../language/evaluation/builder.ts';
import type { Reporter, Where } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';
import { printName, quote } from '../protocol/notation.ts';

const TOKEN = /\s*(C\s*\[|%=_(?:\d+|\{\d+\})|&&|\|\||[<>=!]=|"[^"]*"|[\p{L}\p{M}\p{N}_']{1,100000}|\S)/uy;
const CONNECTIVE = /^(&&?|\|\|?|[!∧∨¬]|and|or|not)$/i;

/** Where the bracket that is open at `from` closes. A name may hold brackets itself. */
function closingBracket(text: string, from: number): number {
  for (let [at, depth] = [from, 1]; at < text.length; at++) {
    depth += Number(text[at] === '[') - Number(text[at] === ']');
    if (depth === 0) return at;
  }
  throw new Refusal('A C[ is never closed.');
}

function tokensOf(text: string, states: ReadonlySet<string>, initial: ReadonlySet<string>): string[] {
  const count = (state: string): string => (initial.has(state) ? quote(state) : '0');
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let token; (token = TOKEN.exec(text)?.[1]) !== undefined;) {
    if (/^C\s*\[/.test(token)) {
      const end = closingBracket(text, TOKEN.lastIndex);
      const written = canonicalName(text.slice(TOKEN.lastIndex, end));
      const state = [written, written.trim(), written.trim().replace(/^(["'])(.*)\1$/, '$2')].find((name) =>
        states.has(name),
      );
      if (state === undefined) throw new Refusal(`${printName(written)} is not a declared state.`);
      tokens.push(count(state));
      TOKEN.lastIndex = end + 1;
    } else {
      const name = canonicalName(token.replace(/^"(.*)"$/, '$1'));
      // A # would start a comment in our syntax, and hide the rest.
      if (token === '#') throw new Refusal('The sign # has no meaning here.');
      tokens.push(states.has(name) && !/^(\d+|true|false|and|or|not)$/i.test(token) ? count(name) : token);
    }
  }
  return tokens;
}

/** The last token of the operand beside `at`: it reaches to a connective, or to a parenthesis that it did not open. */
function operandEnd(tokens: readonly string[], at: number, step: 1 | -1): number {
  for (let depth = 0; tokens[at + step] !== undefined; at += step) {
    const token = tokens[at + step];
    depth += step * (Number(token === '(') - Number(token === ')'));
    if (depth < 0 || (depth === 0 && CONNECTIVE.test(token))) break;
  }
  return at;
}

function translate(text: string, states: ReadonlySet<string>, initial: ReadonlySet<string>): string {
  const tokens = tokensOf(text, states, initial);
  const written = [...tokens];
  tokens.forEach((token, at) => {
    if (!token.startsWith('%=_')) return;
    const [first, last] = [operandEnd(tokens, at, -1), operandEnd(tokens, at, 1)];
    const remainder = `) % ${token.replace(/\D/g, '')}`;
    written[at] = `${remainder} == (`;
    written[first] = `(${written[first]}`;
    written[last] += remainder;
  });
  return written.join(' ');
}

/** One that cannot be read is reported and left out, so that the rest of the file can still be used. */
export function addPeregrineFormula(
  builder: ProtocolBuilder,
  key: 'predicate' | 'precondition',
  text: unknown,
  where: Where,
  reporter: Reporter,
): void {
  // The columns would be those of the rewritten text.
  const unplaced = (message: string): string => message.replace(/(^In the \w+, | At )column \d+: /g, ' ').trim();
  try {
    if (typeof text !== 'string' && typeof text !== 'boolean') throw new Refusal('It is no text.');
    if (!/\S/.test(String(text))) return;
    const { symbols } = builder;
    if (/\b(exists|forall)\b[^:]{0,200}:/i.test(String(text))) throw new Refusal('Dunlin has no quantifiers.');
    builder[key] = (key === 'predicate' ? readPredicate : readAssumption)(
      translate(String(text), new Set(builder.places.states), symbols),
      symbols,
      undefined,
      (warning) => reporter.warn(where, 'constant', unplaced(warning)),
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const [flag, line] = key === 'predicate' ? ['--predicate', 'a "predicate"'] : ['--assume', 'an "assume"'];
    const hint = `Give it again over the initial states, with ${flag} or ${line} line.`;
    reporter.warn(
      where,
      'dropped',
      `The ${key} is left out, as it cannot be read. ${unplaced(messageOf(error))} It is ${JSON.stringify(text)}.`,
      hint,
    );
  }
}

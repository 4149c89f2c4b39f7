/** Names, rules and configurations as they are written, in `.pop` and in every message. */
import type { Configuration, Counts } from './configuration.ts';
import { KEYWORDS } from './keywords.ts';
import { kindOf, type Rule } from './protocol.ts';

const BARE = /^([\p{L}\p{M}\p{N}_']+)(?:\[(?:0|-?[1-9]\d*)(?:,(?:0|-?[1-9]\d*))*\])?$/u;

export function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Means the same name in every text, and so is the form for declaring one. */
export function printLiteralName(name: string): string {
  const base = BARE.exec(name)?.[1];
  return base === undefined || KEYWORDS.has(base.toLowerCase()) ? quote(name) : name;
}

const INDEXED = /^([\p{L}\p{M}\p{N}_']+)\[([\p{L}\p{M}\p{N}_',-]+)\]$/u;
const INDEX = /^(?:0|-?[1-9]\d*|[\p{L}_][\p{L}\p{M}\p{N}_']*)$/u;

/** Leaves q[yes,0] without quotes. That reads back wherever the name is declared, unless yes is also a parameter. */
export function printName(name: string): string {
  const literal = printLiteralName(name);
  const [, base, indices] = (literal === name ? null : INDEXED.exec(name)) ?? [];
  const plain = (word: string): boolean => word === 'true' || word === 'false' || !KEYWORDS.has(word.toLowerCase());
  const bare =
    base && !KEYWORDS.has(base.toLowerCase()) && indices.split(',').every((index) => INDEX.test(index) && plain(index));
  return bare ? name : literal;
}

/** In a formula, bare digits would be a number. */
export function printCountedName(name: string, print = printLiteralName): string {
  return /^\d+(\[|$)/.test(name) ? quote(name) : print(name);
}

/** With `observing`, a pair rule that keeps its first agent is written with "observes". */
export function printRule(rule: Rule, observing = false, print = printName): string {
  const [pre, post] = [rule.pre, rule.post].map((side) => side.map((name) => print(name)));
  const [[a, b], [c, d]] = [pre, post];
  if (post.length === 0) return `${a} crashes`;
  switch (kindOf(rule)) {
    case 'send':
      return a === c ? `${a} sends ${d}` : `${a} sends ${d} -> ${c}`;
    case 'receive':
      return `${a} receives ${b} -> ${c}`;
    case 'pair':
      return observing && a === c ? `${b} observes ${a} -> ${d}` : `${a}, ${b} -> ${c}, ${d}`;
    case 'group':
      return `${pre.join(', ')} -> ${post.join(', ')}`;
  }
}

/** A short decimal, or else the fraction that the number is nearest to, if there is a small one. */
export function printProbability(probability: number): string {
  const decimal = String(probability);
  if (decimal.length <= 10) return decimal;
  // The denominators of the continued fraction's convergents.
  for (let [earlier, denominator, rest] = [0, 1, probability]; denominator < 1e7;) {
    const numerator = Math.round(probability * denominator);
    if (numerator / denominator === probability) return `${numerator}/${denominator}`;
    rest = 1 / (rest % 1);
    [earlier, denominator] = [denominator, Math.floor(rest) * denominator + earlier];
  }
  return decimal;
}

/** The whole statement: with the label and the probability. */
export function printLabelledRule(rule: Rule, observing: boolean, print = printName): string {
  const label = rule.name === undefined ? '' : `${printLiteralName(rule.name)}: `;
  const chance = rule.probability === undefined ? '' : ` @ ${printProbability(rule.probability)}`;
  return label + printRule(rule, observing, print) + chance;
}

/** "x = 2, y = 0". */
export function printInput(input: Counts): string {
  return Object.entries(input)
    .map(([symbol, count]) => `${printCountedName(symbol, printName)} = ${count}`)
    .join(', ');
}

/** "{a, 3×b}". */
export function printMultiset(counts: Counts): string {
  const entries = Object.entries(counts).map(([name, count]) => (count === 1 ? '' : `${count}×`) + printName(name));
  return `{${entries.join(', ')}}`;
}

export function printConfiguration({ agents, pool }: Configuration): string {
  return printMultiset(agents) + (Object.keys(pool).length > 0 ? ` with ${printMultiset(pool)} in the pool` : '');
}

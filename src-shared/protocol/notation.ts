/** Names, rules and configurations as they are written, in `.pop` and in every message. */
import type { Configuration, Counts } from './configuration.ts';
import { KEYWORDS } from './keywords.ts';
import { kindOf, type Rule } from './protocol.ts';

const BARE = /^([\p{L}\p{M}\p{N}_']+)(?:\[(?:0|-?[1-9]\d*)(?:,(?:0|-?[1-9]\d*))*\])?$/u;

export function quote(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function printName(name: string): string {
  const base = BARE.exec(name)?.[1];
  return base === undefined || KEYWORDS.has(base.toLowerCase()) ? quote(name) : name;
}

/** With `observing`, a pair rule that keeps its first agent is written with "observes". */
export function printRule(rule: Rule, observing = false): string {
  const [a, b] = rule.pre.map(printName);
  const [c, d] = rule.post.map(printName);
  switch (kindOf(rule)) {
    case 'send':
      return a === c ? `${a} sends ${d}` : `${a} sends ${d} -> ${c}`;
    case 'receive':
      return `${a} receives ${b} -> ${c}`;
    case 'pair':
      return observing && a === c ? `${b} observes ${a} -> ${d}` : `${a}, ${b} -> ${c}, ${d}`;
    case 'group':
      return [rule.pre, rule.post].map((side) => side.map(printName).join(', ')).join(' -> ');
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
export function printLabelledRule(rule: Rule, observing: boolean): string {
  const label = rule.name === undefined ? '' : `${printName(rule.name)}: `;
  const chance = rule.probability === undefined ? '' : ` @ ${printProbability(rule.probability)}`;
  return label + printRule(rule, observing) + chance;
}

/** "x = 2, y = 0". */
export function printInput(input: Counts): string {
  return Object.entries(input)
    .map(([symbol, count]) => `${printName(symbol)} = ${count}`)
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

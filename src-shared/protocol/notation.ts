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
  }
}

export function printLabelledRule(rule: Rule, observing: boolean): string {
  return (rule.name === undefined ? '' : `${printName(rule.name)}: `) + printRule(rule, observing);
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

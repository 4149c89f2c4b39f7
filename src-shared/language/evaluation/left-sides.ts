/** What can be wrong among the rules of one left side: probabilities that do not fit, and rules that are repeated. */
import { rounded } from '../../basics/wording.ts';
import { leftSideKey, outcomeKey, unclaimed } from '../../protocol/chances.ts';
import { printName, printRule } from '../../protocol/notation.ts';
import type { Rule } from '../../protocol/protocol.ts';
import type { Reporter, Where } from '../syntax/reporter.ts';

/** Where a rule is written, and whether that place makes several. */
export interface Origin {
  readonly whole: Where;
  readonly generated?: boolean;
}

/** The positions of rules that share a left side, for each left side that has several. */
function competitors(rules: readonly Rule[]): Iterable<number[]> {
  // Sorting numbers finds the few that repeat, in a fraction of the time and memory that a table of all would take.
  const numbers = new Map<string, number>();
  const numberOf = (name: string): number => numbers.get(name) ?? numbers.set(name, numbers.size + 1).size;
  const keys = new Float64Array(rules.length);
  rules.forEach(({ pre }, index) => {
    keys[index] = pre.length === 2 ? numberOf(pre[0]) * 2 ** 26 + numberOf(pre[1]) : numberOf(leftSideKey(pre));
  });
  const groups = new Map<number, number[]>();
  const sorted = keys.toSorted();
  for (let at = 1; at < sorted.length; at++) if (sorted[at] === sorted[at - 1]) groups.set(sorted[at], []);
  if (groups.size > 0) keys.forEach((key, index) => groups.get(key)?.push(index));
  return groups.values();
}

export function checkLeftSides(rules: readonly Rule[], originOf: (index: number) => Origin, reporter: Reporter): void {
  for (const indices of competitors(rules)) {
    const group = indices.map((index) => rules[index]);
    const sharing = indices.filter((index) => rules[index].probability === undefined);
    const rest = unclaimed(group);
    if (rest < 0) {
      const last = indices.findLast((index) => rules[index].probability !== undefined)!;
      const total = -rest < 1e-5 ? 'just over 1' : `${rounded(1 - rest, 6)}, which is more than 1`;
      const message = `The probabilities of the rules for ${group[0].pre.map(printName).join(', ')} add up to ${total}.`;
      reporter.error(originOf(last).whole, 'probability', message, 'Lower them. A third can be written 1/3.');
    } else if (rest === 0 && sharing.length > 0) {
      const message = `${printRule(rules[sharing[0]])} is left with probability 0, as the other rules of its left side take all.`;
      reporter.error(
        originOf(sharing[0]).whole,
        'probability',
        message,
        'Lower their probabilities, or remove this rule.',
      );
    }
    if (sharing.length < 2) continue;
    const equals = Map.groupBy(sharing, (index) => outcomeKey(rules[index]));
    for (const [first, second] of equals.values()) {
      if (second === undefined) continue;
      // Clauses often overlap. That is worth a word only where counting the copies would give other chances.
      if (equals.size === 1 && (originOf(first).generated || originOf(second).generated)) continue;
      const message = `${printRule(rules[second])} is given more than once, but equal rules count once.`;
      reporter.warn(
        originOf(second).whole,
        'duplicate',
        message,
        'To make it more likely than others, give it a probability with @.',
      );
    }
  }
}

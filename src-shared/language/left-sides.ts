/** What can be wrong among the rules of one left side: probabilities that do not fit, and rules that are repeated. */
import { rounded } from '../basics/wording.ts';
import { leftSideKey, outcomeKey, unclaimed } from '../protocol/chances.ts';
import { printName, printRule } from '../protocol/notation.ts';
import type { Rule } from '../protocol/protocol.ts';
import type { Reporter, Where } from './reporter.ts';

/** Where a rule is written, and whether that place makes several. */
export interface Origin {
  readonly whole: Where;
  readonly generated?: boolean;
}

/** The positions of rules that share a left side, for each left side that has several. */
function* competitors(rules: readonly Rule[]): Generator<number[]> {
  // One small table for each first name takes less time and memory than a key for each rule.
  const byFirst = Map.groupBy(rules.keys(), (index) => {
    const { pre } = rules[index];
    return pre.length > 2 ? leftSideKey(pre) : pre[0];
  });
  for (const indices of byFirst.values()) {
    const bySecond = Map.groupBy(indices, (index) => (rules[index].pre.length === 2 ? rules[index].pre[1] : ''));
    for (const group of bySecond.values()) if (group.length > 1) yield group;
  }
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

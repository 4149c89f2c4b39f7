/** The pair rules of an immediate model by ordered pair, which is what exports with rates and products go by. */
import { obtain } from '../basics/collections.ts';
import { chancesOf } from './chances.ts';
import { completedRules } from './completion.ts';
import { keyOf, kindOf, type Protocol, type Rule } from './protocol.ts';

export interface OrderedMeeting {
  readonly pre: readonly string[];
  /**
   * With what the probabilities leave of 1, nothing happens. Where a PP rule fires mirrored, `post` is mirrored and
   * `rule` is as written.
   */
  readonly outcomes: readonly { readonly post: readonly string[]; readonly rule: Rule; readonly probability: number }[];
}

/**
 * By `keyOf(pre)`. A pair that is missing does nothing, and a rule that is written twice counts once. Rules of one
 * agent, or of more than two, are not here: the caller must deal with them.
 */
export function meetings(protocol: Protocol): Map<string, OrderedMeeting> {
  const table = new Map<string, OrderedMeeting>();
  const pairs = completedRules(protocol).filter((rule) => kindOf(rule) === 'pair');
  for (const [key, rules] of Map.groupBy(pairs, ({ pre }) => keyOf(pre))) {
    const outcomes = chancesOf(rules).outcomes.map((outcome) => ({ ...outcome, post: outcome.rule.post }));
    table.set(key, { pre: rules[0].pre, outcomes });
  }
  for (const { pre, outcomes } of protocol.model === 'PP' ? [...table.values()] : []) {
    const mirrored = pre.toReversed();
    obtain(table, keyOf(mirrored), () => ({
      pre: mirrored,
      outcomes: outcomes.map((outcome) => ({ ...outcome, post: outcome.post.toReversed() })),
    }));
  }
  return table;
}

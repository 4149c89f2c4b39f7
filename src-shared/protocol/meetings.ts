/** The rules of an immediate model by ordered pair, which is what probabilities and products go by. */
import { obtain } from '../basics/collections.ts';
import { completedRules } from './completion.ts';
import { keyOf, ruleKey, type Protocol, type Rule } from './protocol.ts';

export interface OrderedMeeting {
  readonly pre: readonly string[];
  /** Equally likely. Where a PP rule fires mirrored, `post` is mirrored and `rule` is as written. */
  readonly outcomes: readonly { readonly post: readonly string[]; readonly rule: Rule }[];
}

/** By `keyOf(pre)`. A pair that is missing does nothing, and a rule that is written twice counts once. */
export function meetings(protocol: Protocol): Map<string, OrderedMeeting> {
  const table = new Map<string, { pre: readonly string[]; outcomes: OrderedMeeting['outcomes'][number][] }>();
  for (const rule of new Map(completedRules(protocol).map((each) => [ruleKey(each), each])).values()) {
    obtain(table, keyOf(rule.pre), () => ({ pre: rule.pre, outcomes: [] })).outcomes.push({ post: rule.post, rule });
  }
  for (const { pre, outcomes } of protocol.model === 'PP' ? [...table.values()] : []) {
    const mirrored = pre.toReversed();
    obtain(table, keyOf(mirrored), () => ({
      pre: mirrored,
      outcomes: outcomes.map(({ post, rule }) => ({ post: post.toReversed(), rule })),
    }));
  }
  return table;
}

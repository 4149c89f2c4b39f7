/**
 * The paper's test of whether DO agents can get back to a configuration: first let them send every message that
 * they can come to send, in any number; after that each agent is on its own, and the question is one of flow.
 */
import { closure, obtain, sum } from '../basics/collections.ts';
import { countOf, tally, type Counts } from '../protocol/configuration.ts';
import { kindOf, type Protocol } from '../protocol/protocol.ts';
import type { Transfer } from './history.ts';
import { sendsByState } from './sends.ts';

export interface Saturation {
  readonly agents: Counts;
  /** The pool holds plenty of each, and no other message can be sent any more. */
  readonly messages: readonly string[];
}

/** The states that one agent can get to from a state, nearest first. */
function reachWith(protocol: Protocol, messages: ReadonlySet<string>): (state: string) => Set<string> {
  const receipts = Map.groupBy(
    protocol.rules.filter((rule) => kindOf(rule) === 'receive' && messages.has(rule.pre[1])),
    ({ pre }) => pre[0],
  );
  return (state) => closure([state], (from) => (receipts.get(from) ?? []).map(({ post }) => post[0]));
}

export function saturate(protocol: Protocol, start: Counts): Saturation {
  const sends = sendsByState(protocol);
  const sentBy = (state: string): string[] => (sends.get(state) ?? []).map(({ post }) => post[1]);
  const messages = new Set(Object.keys(start).flatMap(sentBy));
  for (let agents = start; ;) {
    const reach = reachWith(protocol, messages);
    const errand = Object.keys(agents)
      .flatMap((from) => [...reach(from)].map((to) => ({ from, to })))
      .find(({ to }) => sentBy(to).some((message) => !messages.has(message)));
    if (!errand) return { agents, messages: [...messages] };
    agents = tally([...Object.entries(agents), [errand.from, -1], [errand.to, 1]]);
    for (const message of sentBy(errand.to)) messages.add(message);
  }
}

/** A maximum flow of agents from a saturation to the target. They can return exactly when it carries them all. */
export function returnFlow(protocol: Protocol, { agents, messages }: Saturation, target: Counts): Transfer[] {
  const reach = reachWith(protocol, new Set(messages));
  const options = new Map(
    Object.keys(agents).map((from) => [from, [...reach(from)].filter((to) => countOf(target, to) > 0)]),
  );
  /** For each target state, how many agents come from each source. */
  const arrivals = new Map(Object.keys(target).map((to) => [to, new Map<string, number>()]));
  const room = (to: string): number => countOf(target, to) - sum(arrivals.get(to)!.values());
  for (const [source, supply] of Object.entries(agents)) {
    for (let left = supply; left > 0;) {
      // A shortest augmenting path: an agent goes to a full state, one that was going there goes elsewhere, and so on.
      const cameBy = new Map<string, { from: string; instead?: string }>();
      const tried = new Map<string, string | undefined>([[source, undefined]]);
      for (const [from, instead] of tried) {
        for (const to of options.get(from)!) {
          obtain(cameBy, to, () => ({ from, instead }));
          for (const [other, count] of arrivals.get(to)!) if (count > 0 && !tried.has(other)) tried.set(other, to);
        }
      }
      const end = [...cameBy.keys()].find((to) => room(to) > 0);
      if (end === undefined) break;
      const path = [...closure([end], (to) => [cameBy.get(to)!.instead ?? to])].map((to) => ({
        to,
        ...cameBy.get(to)!,
      }));
      const amount = Math.min(
        left,
        room(end),
        ...path.map(({ from, instead }) => (instead === undefined ? Infinity : arrivals.get(instead)!.get(from)!)),
      );
      const shift = (to: string, from: string, change: number): unknown =>
        arrivals.get(to)!.set(from, (arrivals.get(to)!.get(from) ?? 0) + change);
      for (const { from, to, instead } of path) {
        shift(to, from, amount);
        if (instead !== undefined) shift(instead, from, -amount);
      }
      left -= amount;
    }
  }
  return [...arrivals].flatMap(([to, sources]) =>
    [...sources].filter(([, count]) => count > 0).map(([from, count]) => ({ from, to, count })),
  );
}

/** The rules of an IO or DO net, grouped by the states that they move an agent between. */
import { obtain, unique } from '../../../src-shared/basics/collections.ts';
import { messagesSent, type Net, type Place, type Transition } from '../model/net.ts';

export interface Flow {
  readonly from: Place;
  readonly to: Place;
  /** Each observed state or received message that allows the move, with its rule. */
  readonly causes: ReadonlyMap<Place, Transition>;
  /** The places of which one must be occupied. For DO: the messages, and the states that send them. */
  readonly guard: readonly Place[];
  /** For DO, the messages that an agent can have sent before it leaves. */
  readonly sent: readonly Place[];
}

export function flowsOf(net: Net): Flow[] {
  const sent = messagesSent(net);
  const senders = new Map<Place, Place[]>();
  sent.forEach((messages, state) => messages.forEach((message) => obtain(senders, message, () => []).push(state)));
  const groups = new Map<number, { from: Place; to: Place; causes: Map<Place, Transition> }>();
  for (const transition of net.transitions) {
    const { pre, post } = transition;
    if (pre.length === 1) continue;
    // The observed agent is on both sides. A message is on the left only, and comes second.
    const cause = post.length === 1 || post.includes(pre[1]) ? pre[1] : pre[0];
    const from = pre[0] === cause ? pre[1] : pre[0];
    const to = post[0] === cause ? post[1] : post[0];
    obtain(groups, from * net.states + to, () => ({ from, to, causes: new Map() })).causes.set(cause, transition);
  }
  return [...groups.values()].map((group) => ({
    ...group,
    guard: unique([...group.causes.keys()].flatMap((cause) => [cause, ...(senders.get(cause) ?? [])])),
    sent: sent[group.from],
  }));
}

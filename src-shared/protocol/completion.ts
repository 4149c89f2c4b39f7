/** What a model implies for the left sides that have no rule. */
import { obtain, sum } from '../basics/collections.ts';
import { LIMITS } from '../basics/limits.ts';
import { Refusal } from '../basics/refusal.ts';
import { grouped } from '../basics/wording.ts';
import { isImmediate, keyOf, kindOf, receives, type Protocol, type Rule } from './protocol.ts';

/** For each first agent of a pair rule and each partner that it has rules for, the states it may go to. */
export function senderMoves(rules: readonly Rule[]): Map<string, Map<string, Set<string>>> {
  const moves = new Map<string, Map<string, Set<string>>>();
  for (const { pre, post } of rules) {
    const byReceiver = obtain(moves, pre[0], () => new Map<string, Set<string>>());
    obtain(byReceiver, pre[1], () => new Set<string>()).add(post[0]);
  }
  return moves;
}

/** IT senders that move at all, with their targets and the receivers that they have rules for. */
function movingSenders(protocol: Protocol): { sender: string; targets: string[]; listed: Map<string, unknown> }[] {
  return [...senderMoves(protocol.rules)]
    .map(([sender, listed]) => ({ sender, listed, targets: [...listed.values().next().value!] }))
    .filter(({ sender, targets }) => targets.some((target) => target !== sender));
}

export function receivePairs(protocol: Protocol): Set<string> {
  return new Set(protocol.rules.filter((rule) => kindOf(rule) === 'receive').map((rule) => keyOf(rule.pre)));
}

/** The rules that the model adds, made one at a time: there may be far more of them than fit in memory. */
export function* impliedRules(protocol: Protocol): Generator<Rule> {
  const { model, states, messages } = protocol;
  if (model === 'IT') {
    for (const { sender, targets, listed } of movingSenders(protocol)) {
      for (const receiver of states) {
        if (listed.has(receiver)) continue;
        for (const target of targets) yield { pre: [sender, receiver], post: [target, receiver] };
      }
    }
  } else if (model === 'DT' || model === 'DO') {
    const listed = receivePairs(protocol);
    for (const state of states) {
      for (const message of messages) if (!listed.has(keyOf([state, message]))) yield receives(state, message, state);
    }
  }
}

export function impliedRuleCount(protocol: Protocol): number {
  const { model, states, messages } = protocol;
  if (model === 'DT' || model === 'DO') return states.length * messages.length - receivePairs(protocol).size;
  if (model !== 'IT') return 0;
  return sum(movingSenders(protocol).map(({ targets, listed }) => targets.length * (states.length - listed.size)));
}

function refuseOversized(rules: number): void {
  if (rules <= LIMITS.completedRules) return;
  throw new Refusal(
    `With the rules that its model implies this protocol has over ${grouped(LIMITS.completedRules)} rules, ` +
      'which is the limit.',
  );
}

export function completedRules(protocol: Protocol): Rule[] {
  refuseOversized(protocol.rules.length + impliedRuleCount(protocol));
  return [...protocol.rules, ...impliedRules(protocol)];
}

/** A state or a message, with the rules that need it. */
interface Waiting {
  reached: boolean;
  readonly rules: number[];
}

/**
 * The protocol without the states, messages and rules that no run from `start` can use. It has the same runs
 * from there, and may belong to a simpler model. An IT protocol comes back completed, as PP, since dropping a
 * rule would change what is implied. Checks and hints stay as they are, and may count what was dropped.
 */
export function reachablePart(
  protocol: Protocol,
  start: readonly string[] = protocol.inputs.map(({ state }) => state),
  pool: readonly string[] = [],
): Protocol {
  const source: Protocol =
    protocol.model === 'IT' ? { ...protocol, model: 'PP', rules: completedRules(protocol) } : protocol;
  // A state and a message may share a name.
  const [states, messages] = [new Map<string, Waiting>(), new Map<string, Waiting>()];
  const unseen = (): Waiting => ({ reached: false, rules: [] });
  const placeAt = (rule: Rule, side: readonly string[], position: number): Waiting =>
    obtain(position === 0 || isImmediate(rule) ? states : messages, side[position], unseen);
  const { rules } = source;
  const missing = new Uint8Array(rules.length);
  rules.forEach((rule, index) => {
    for (; missing[index] < rule.pre.length; missing[index]++)
      placeAt(rule, rule.pre, missing[index]).rules.push(index);
  });
  const queue: Waiting[] = [];
  const reach = (place: Waiting): void => {
    if (!place.reached) queue.push(place);
    place.reached = true;
  };
  for (const name of start) reach(obtain(states, name, unseen));
  for (const name of pool) reach(obtain(messages, name, unseen));
  for (const place of queue) {
    place.rules.forEach((index) => {
      if (--missing[index] > 0) return;
      const rule = rules[index];
      for (let position = 0; position < rule.post.length; position++) reach(placeAt(rule, rule.post, position));
    });
  }
  return {
    ...source,
    states: source.states.filter((name) => states.get(name)?.reached),
    messages: source.messages.filter((name) => messages.get(name)?.reached),
    trueStates: source.trueStates.filter((name) => states.get(name)?.reached),
    rules: rules.filter((_, index) => missing[index] === 0),
  };
}

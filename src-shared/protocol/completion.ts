/** What a model implies for the left sides that have no rule. */
import { closure, obtain, sum } from '../collections.ts';
import { LIMITS } from '../limits.ts';
import { Refusal } from '../refusal.ts';
import { grouped } from '../wording.ts';
import { keyOf, kindOf, receives, type Protocol, type Rule } from './protocol.ts';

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

/**
 * The protocol without the states, messages and rules that no run from `start` can use. It has the same runs
 * from there, and may belong to a simpler model. An IT protocol comes back completed, as PP, since dropping a
 * rule would change what is implied.
 */
export function reachablePart(
  protocol: Protocol,
  start: readonly string[] = protocol.inputs.map(({ state }) => state),
  pool: readonly string[] = [],
): Protocol {
  const source: Protocol =
    protocol.model === 'IT' ? { ...protocol, model: 'PP', rules: completedRules(protocol) } : protocol;
  const state = (name: string): string => `s${name}`;
  const message = (name: string): string => `m${name}`;
  const places = (names: readonly string[], pair: boolean): string[] =>
    names.map((name, position) => (pair || position === 0 ? state(name) : message(name)));
  const waiting = new Map<string, { missing: number; rule: Rule }[]>();
  for (const rule of source.rules) {
    const needs = new Set(places(rule.pre, kindOf(rule) === 'pair'));
    const entry = { missing: needs.size, rule };
    for (const place of needs) obtain(waiting, place, () => []).push(entry);
  }
  const usable = new Set<Rule>();
  const reached = closure([...start.map(state), ...pool.map(message)], function* (place) {
    for (const entry of waiting.get(place) ?? []) {
      if (--entry.missing > 0) continue;
      usable.add(entry.rule);
      yield* places(entry.rule.post, kindOf(entry.rule) === 'pair');
    }
  });
  return {
    ...source,
    states: source.states.filter((name) => reached.has(state(name))),
    messages: source.messages.filter((name) => reached.has(message(name))),
    trueStates: source.trueStates.filter((name) => reached.has(state(name))),
    rules: source.rules.filter((rule) => usable.has(rule)),
  };
}

/** What a model implies for the left sides that have no rule. */
import { obtain, sum } from '../basics/collections.ts';
import { LIMITS } from '../basics/limits.ts';
import { Refusal } from '../basics/refusal.ts';
import { grouped } from '../basics/wording.ts';
import { keyOf, kindOf, receives, type Protocol, type Rule } from './protocol.ts';
import { tabled, type RuleTable } from './rule-table.ts';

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

/** Marks the places that can be filled from those in `reached`, and returns the rules that can then fire, in order. */
function spread({ codes, bounds, places }: RuleTable, reached: Uint8Array): number[] {
  const count = bounds.length >> 1;
  // Each rule waits for one place of its left side at a time, in that place's linked list.
  const [first, next] = [new Int32Array(places.length).fill(-1), new Int32Array(count)];
  const enabled = new Uint8Array(count);
  const filled: number[] = [];
  const examine = (rule: number): void => {
    for (let at = bounds[2 * rule]; at < bounds[2 * rule + 1]; at++) {
      if (reached[codes[at]]) continue;
      next[rule] = first[codes[at]];
      first[codes[at]] = rule;
      return;
    }
    enabled[rule] = 1;
    for (let at = bounds[2 * rule + 1]; at < bounds[2 * rule + 2]; at++) {
      if (!reached[codes[at]]) filled.push(codes[at]);
      reached[codes[at]] = 1;
    }
  };
  for (let rule = 0; rule < count; rule++) examine(rule);
  for (const place of filled) {
    for (let rule = first[place], after; rule >= 0; rule = after) {
      after = next[rule];
      examine(rule);
    }
  }
  const rules: number[] = [];
  for (let rule = 0; rule < count; rule++) if (enabled[rule]) rules.push(rule);
  return rules;
}

/** The states in which an agent may start. */
export function startStates({ states, inputs, leaders = {}, setting }: Protocol): readonly string[] {
  return setting?.start ? states : [...inputs.map(({ state }) => state), ...Object.keys(leaders)];
}

/**
 * The protocol without the states, messages and rules that no run from `start` can use. It has the same runs
 * from there, and may belong to a simpler model. An IT protocol comes back completed, as PP, since dropping a
 * rule would change what is implied. Checks and hints stay as they are, and may count what was dropped.
 */
export function reachablePart(
  protocol: Protocol,
  start: readonly string[] = startStates(protocol),
  pool: readonly string[] = protocol.setting?.start ? protocol.messages : [],
): Protocol {
  const source: Protocol =
    protocol.model === 'IT' ? { ...protocol, model: 'PP', rules: completedRules(protocol) } : protocol;
  const { table, ruleAt, head } = tabled(source);
  const [states, messages] = [new Set(start), new Set(pool)];
  const namesLike = (place: number): Set<string> => (table.isMessage[place] ? messages : states);
  const reached = Uint8Array.from(table.places, (name, place) => Number(namesLike(place).has(name)));
  const rules = spread(table, reached).map(ruleAt);
  table.places.forEach((name, place) => reached[place] && namesLike(place).add(name));
  return {
    ...head,
    states: head.states.filter((name) => states.has(name)),
    messages: head.messages.filter((name) => messages.has(name)),
    trueStates: head.trueStates.filter((name) => states.has(name)),
    ...(head.outputs && {
      outputs: head.outputs.map((output) => ({ ...output, states: output.states.filter((name) => states.has(name)) })),
    }),
    rules,
  };
}

/** A protocol as a Petri net over dense indices: what every engine works on. Names come back only in answers. */
import { indexByValue } from '../../../src-shared/basics/collections.ts';
import { withSends } from '../../../src-shared/history/sends.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { completedRules, reachablePart } from '../../../src-shared/protocol/completion.ts';
import {
  appendStep,
  countOf,
  tally,
  type Configuration,
  type Counts,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import {
  isImmediate,
  isSilent,
  kindOf,
  type Model,
  type Protocol,
  type Rule,
} from '../../../src-shared/protocol/protocol.ts';

/** States come first, then messages. */
export type Place = number;
/** A count for each place. */
export type Marking = ArrayLike<number>;

export interface Transition {
  /** Both sides are sorted, so a state comes before a message. In PP they hold 1 to 64 places, with repeats. */
  readonly pre: readonly Place[];
  readonly post: readonly Place[];
  /** The places whose count changes, and by how much. */
  readonly effect: readonly (readonly [Place, number])[];
  readonly rule: Rule;
}

export interface Net {
  readonly protocol: Protocol;
  /** The whole protocol, where `protocol` is only the part in reach. */
  readonly written: Protocol;
  /** The simplest model that the rules fit. It decides the method. */
  readonly model: Model;
  readonly places: readonly string[];
  readonly states: number;
  readonly output: Uint8Array;
  /** The inputs whose state is in the net. */
  readonly inputs: readonly { readonly symbol: string; readonly place: Place }[];
  /** Without those that change nothing, and without repeats. For DO, also without receipts that move no agent. */
  readonly transitions: readonly Transition[];
}

export function effectOf(pre: readonly Place[], post: readonly Place[]): [Place, number][] {
  const places = pre.concat(post);
  const effect: [Place, number][] = [];
  for (let at = 0; at < places.length; at++) {
    const place = places[at];
    if (places.indexOf(place) < at) continue;
    let change = 0;
    for (let other = at; other < places.length; other++)
      if (places[other] === place) change += other < pre.length ? -1 : 1;
    if (change !== 0) effect.push([place, change]);
  }
  return effect;
}

export function netOf(protocol: Protocol, model = classify(protocol).model, written = protocol): Net {
  const states = indexByValue(protocol.states);
  const messages = indexByValue(protocol.messages);
  const placesOf = (side: readonly string[], immediate: boolean): Place[] => {
    if (side.length > 2) return side.map((state) => states.get(state)!).sort((a, b) => a - b);
    const first = states.get(side[0])!;
    if (side.length === 1) return [first];
    const second = immediate ? states.get(side[1])! : states.size + messages.get(side[1])!;
    return first < second ? [first, second] : [second, first];
  };
  const seen = new Set<string>();
  const transitions: Transition[] = [];
  for (const rule of model === 'DO' ? protocol.rules : completedRules(protocol)) {
    const kind = kindOf(rule);
    if (isSilent(rule) || (model === 'DO' && kind === 'receive' && rule.pre[0] === rule.post[0])) continue;
    const pre = placesOf(rule.pre, isImmediate(rule));
    const post = placesOf(rule.post, isImmediate(rule));
    const key = `${pre.join()} ${post.join()}`;
    if (!seen.has(key)) transitions.push({ pre, post, effect: effectOf(pre, post), rule });
    seen.add(key);
  }
  const output = new Uint8Array(states.size);
  for (const state of protocol.trueStates) output[states.get(state)!] = 1;
  const inputs = protocol.inputs.flatMap(({ symbol, state }) =>
    states.has(state) ? [{ symbol, place: states.get(state)! }] : [],
  );
  return {
    protocol,
    written,
    model,
    places: [...protocol.states, ...protocol.messages],
    states: states.size,
    output,
    inputs,
    transitions,
  };
}

/** The net of what some input, or the given one, can reach. */
export function reachableNet(protocol: Protocol, input?: Counts): Net {
  const used = protocol.inputs.filter(({ symbol }) => !input || countOf(input, symbol) > 0);
  const part = reachablePart(
    protocol,
    used.map(({ state }) => state),
  );
  return netOf(part, undefined, protocol);
}

/** For arguments that count messages. A DO net leaves out the receipts that only drop one, so DO is taken as DT. */
export function literalNet(protocol: Protocol): Net {
  const part = reachablePart(protocol);
  const { model } = classify(part);
  return netOf(part, model === 'DO' ? 'DT' : model, protocol);
}

export function initialMarking(net: Net, input: Counts): number[] {
  const marking = net.places.map(() => 0);
  for (const { symbol, place } of net.inputs) marking[place] += countOf(input, symbol);
  return marking;
}

export function configurationOf(net: Pick<Net, 'places' | 'states'>, marking: Marking): Configuration {
  const entries = net.places.map((name, place) => [name, marking[place]] as const);
  return { agents: tally(entries.slice(0, net.states)), pool: tally(entries.slice(net.states)) };
}

/** Firings as steps of the protocol. For DO they are receipts only, and the sends are put in. */
export function runOf(
  net: Net,
  start: Marking,
  firings: Iterable<readonly [Pick<Transition, 'rule'>, number]>,
): Step[] {
  const steps: Step[] = [];
  for (const [{ rule }, times] of firings) appendStep(steps, rule, times);
  return net.model === 'DO' ? withSends(net.protocol, configurationOf(net, start).agents, steps) : steps;
}

/** For each state of a DO net, the messages that it sends and some receipt needs. */
export function messagesSent(net: Net): Place[][] {
  const sent = Array.from({ length: net.states }, (): Place[] => []);
  const needed = new Set(net.transitions.map(({ pre }) => pre[1]));
  for (const { pre, post } of net.transitions) if (pre.length === 1 && needed.has(post[1])) sent[pre[0]].push(post[1]);
  return sent;
}

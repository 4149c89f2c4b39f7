/**
 * The checker's own reading of a protocol. It completes the rules by the model from their names, and accepts the
 * proof's lists of places and rules only if runs can use exactly those.
 */
import type { Proof } from '../../../../src-shared/answers/proof.ts';
import type { Protocol, Rule } from '../../../../src-shared/protocol/protocol.ts';
import { difference, type Bag } from './bags.ts';

/** A proof that is not even of the right form. */
export class Flaw extends Error {}

export function demand(condition: unknown, flaw: string): asserts condition {
  if (!condition) throw new Flaw(flaw);
}

export interface Move {
  readonly pre: Bag;
  readonly post: Bag;
  readonly change: ReadonlyMap<number, number>;
}

export function moveOf(pre: Bag, post: Bag): Move {
  return { pre, post, change: difference(pre, post) };
}

/** A crash can happen, but nothing forces it, so it is no step of any argument about what must follow. */
export const isCrash = ({ post }: Move): boolean => post.length === 0;

export interface System {
  readonly protocol: Protocol;
  /** The states, then the messages, that the proof speaks of. */
  readonly places: readonly number[];
  readonly states: number;
  /** The number of each state and message. Those that the proof leaves out come after `places`. */
  readonly numbers: Readonly<Record<'state' | 'message', ReadonlyMap<string, number>>>;
  readonly accepting: ReadonlySet<number>;
  /** The place of each input symbol. */
  readonly starts: readonly number[];
  readonly rules: readonly (Move & { readonly source: Rule })[];
  /** For each place, the rules that have it on either side. */
  readonly touching: readonly (readonly number[])[];
  /** The left sides of the rules that the proof leaves out. */
  readonly omitted: readonly Bag[];
  /** Whether every state takes every message. The pool can then always be emptied. */
  readonly receptive: boolean;
}

/** The written rules, and those that the model implies among the given states and messages. */
export function completed({ model, rules }: Protocol, states: readonly string[], messages: readonly string[]): Rule[] {
  const all = [...rules];
  const written = new Set(rules.map(({ pre }) => JSON.stringify(pre)));
  const unwritten = (first: string, seconds: readonly string[]): string[] =>
    seconds.filter((second) => !written.has(JSON.stringify([first, second])));
  if (model === 'DT' || model === 'DO') {
    for (const state of states)
      for (const message of unwritten(state, messages)) all.push({ pre: [state, message], post: [state] });
  } else if (model === 'IT') {
    const moves = new Map(rules.map(({ pre, post }) => [JSON.stringify([pre[0], post[0]]), [pre[0], post[0]]]));
    for (const [sender, target] of moves.values())
      if (sender !== target)
        for (const other of unwritten(sender, states)) all.push({ pre: [sender, other], post: [target, other] });
  }
  return all;
}

function numbered(
  kept: readonly string[],
  declared: readonly string[],
  first: number,
  rest: number,
): Map<string, number> {
  const numbers = new Map(kept.map((name, at) => [name, first + at]));
  demand(numbers.size === kept.length, 'it lists a place twice');
  for (const name of declared) if (!numbers.has(name)) numbers.set(name, rest++);
  demand(numbers.size === declared.length, 'it lists a place that the protocol does not have');
  return numbers;
}

export function systemOf(protocol: Protocol, proof: Pick<Proof, 'places' | 'states' | 'rules'>): System {
  const { states } = proof;
  const size = proof.places.length;
  demand(Number.isInteger(states) && states >= 0 && states <= size, 'it has more states than places');
  const [stateNames, messageNames] = [proof.places.slice(0, states), proof.places.slice(states)];
  const state = numbered(stateNames, protocol.states, 0, size);
  const message = numbered(messageNames, protocol.messages, states, size + state.size);
  const delayed = ['QT', 'DT', 'DO'].includes(protocol.model);
  const bagOf = (side: readonly string[]): Bag =>
    side.map((name, at) => (delayed && at === 1 ? message : state).get(name)!).sort((a, b) => a - b);

  const actual = new Map<string, Move & { source: Rule }>();
  const crashes = protocol.setting?.crashes ? stateNames.map((name) => ({ pre: [name], post: [] })) : [];
  for (const source of [...completed(protocol, stateNames, messageNames), ...crashes]) {
    const move = moveOf(bagOf(source.pre), bagOf(source.post));
    const key = `${move.pre}>${move.post}`;
    if (move.change.size > 0 && !actual.has(key)) actual.set(key, { ...move, source });
  }
  const rules = proof.rules.map(({ pre, post }, index) => {
    const rule = actual.get(`${pre}>${post}`);
    demand(
      rule && actual.delete(`${pre}>${post}`),
      `its rule ${index + 1} is none of the protocol's, or is listed twice`,
    );
    demand(Math.max(...rule.pre, ...rule.post) < size, `its rule ${index + 1} uses a place that it leaves out`);
    return rule;
  });
  const starts = protocol.inputs.map((input) => state.get(input.state)!);
  demand(
    starts.every((place) => place < size),
    'it leaves out an input state',
  );
  const touching = proof.places.map((): number[] => []);
  rules.forEach(({ pre, post }, index) => new Set([...pre, ...post]).forEach((place) => touching[place].push(index)));
  const receipts = new Set(
    rules.filter(({ pre, post }) => pre.length === 2 && post.length === 1).map(({ pre }) => pre.join()),
  );
  return {
    protocol,
    places: [...proof.places.keys()],
    states,
    numbers: { state, message },
    accepting: new Set(protocol.trueStates.map((name) => state.get(name)!)),
    starts,
    rules,
    touching,
    omitted: [...actual.values()].map(({ pre }) => pre),
    receptive: receipts.size === states * messageNames.length,
  };
}

export function crashesOf({ rules }: System): number[] {
  return [...rules.keys()].filter((rule) => isCrash(rules[rule]));
}

/** The rules that have one of the places on either side. */
export function rulesAt({ touching }: System, places: Iterable<number>): number[] {
  return [...new Set([...new Set(places)].flatMap((place) => touching[place]))];
}

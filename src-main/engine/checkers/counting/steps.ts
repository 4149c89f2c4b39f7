/**
 * The checker's own reading of an IO or DO protocol, and one step of it backwards.
 *
 * In DO a send changes no agent, so only receipts are steps, and a flag for each message stands in for the pool. A
 * receipt needs the message's flag, or an agent that sends it. An agent that leaves a state raises the flags of what
 * it sends there. Every real run is such a run. And every such run from lowered flags is a real one that ends with an
 * empty pool, if each agent sends just as many copies as will be received.
 */
import { obtain } from '../../../../src-shared/basics/collections.ts';
import { isDelayed, type Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { less } from '../stages/bags.ts';
import { completed, demand } from '../stages/system.ts';
import type { Place } from './evidence.ts';
import { ALL, NONE, type CountSet, type CountSets, type Rewrite } from './sets.ts';

/** The rules that take one agent from one level to another. */
export interface Move {
  readonly from: number;
  readonly to: number;
  /** Of one of these levels the count must be at least so high. */
  readonly needs: Map<number, number>;
  readonly raises: readonly number[];
}

export interface Reading {
  readonly levelOf: Readonly<Record<Place['role'], ReadonlyMap<string, number>>>;
  readonly moves: readonly Move[];
}

function levelsOf(places: readonly Place[], role: Place['role'], declared: readonly string[]): Map<string, number> {
  const names = new Set(declared);
  const levels = new Map<string, number>();
  for (const [level, place] of places.entries()) {
    if (place.role !== role) continue;
    demand(names.delete(place.name), 'it lists a place twice, or one that the protocol does not have');
    levels.set(place.name, level);
  }
  return levels;
}

/** It accepts the places only if no run fills another, and the rules among them only if they are IO or DO. */
export function readRules(protocol: Protocol, places: readonly Place[]): Reading {
  const state = levelsOf(places, 'state', protocol.states);
  const message = levelsOf(places, 'message', protocol.messages);
  demand(state.size + message.size === places.length, 'a place is neither a state nor a message');
  demand(
    protocol.inputs.every((input) => state.has(input.state)),
    'it leaves out an input state',
  );
  const delayed = isDelayed(protocol.model);
  const levels = (side: readonly string[]): (number | undefined)[] =>
    side.map((name, at) => (delayed && at === 1 ? message : state).get(name));
  // The receipts that DT and DO imply move no agent, so they need not be listed.
  const written = protocol.model === 'IT' ? completed(protocol, [...state.keys()], []) : protocol.rules;
  const rules = written.flatMap((rule) => {
    const pre = levels(rule.pre);
    if (!pre.every((level) => level !== undefined)) return [];
    const post = levels(rule.post);
    demand(
      post.every((level) => level !== undefined),
      'it leaves out a place that a run may fill',
    );
    return [{ pre, post }];
  });

  const sends = delayed ? rules.filter(({ pre }) => pre.length === 1) : [];
  const receipts = delayed ? rules.filter(({ pre }) => pre.length === 2) : [];
  demand(
    sends.every(({ pre, post }) => pre[0] === post[0]),
    'a send moves the sender',
  );
  demand(
    protocol.model !== 'QT' || new Set(receipts.map(({ pre }) => String(pre))).size === state.size * message.size,
    'some message cannot be received',
  );
  const moving = receipts.filter(({ pre, post }) => pre[0] !== post[0]);
  const heeded = new Set(moving.map(({ pre }) => pre[1]));
  const sendsIn = Map.groupBy(sends, ({ pre }) => pre[0]);
  const sendsOf = Map.groupBy(sends, ({ post }) => post[1]);

  const moves = new Map<number, Move>();
  const needsOf = (from: number, to: number): Move['needs'] =>
    obtain(moves, from * places.length + to, () => {
      const raises = (sendsIn.get(from) ?? []).map(({ post }) => post[1]).filter((flag) => heeded.has(flag));
      return { from, to, needs: new Map<number, number>(), raises };
    }).needs;
  for (const { pre, post } of moving) {
    const needs = needsOf(pre[0], post[0]).set(pre[1], 1);
    for (const send of sendsOf.get(pre[1]) ?? []) needs.set(send.pre[0], 1);
  }
  for (const rule of delayed ? [] : rules) {
    const [pre, post] = [rule.pre, rule.post].map((side) => side.toSorted((a, b) => a - b));
    const leaving = less(pre, post);
    if (leaving.length === 0) continue;
    demand(pre.length === 2 && leaving.length === 1, 'a rule is no observation');
    const [observed] = less(pre, leaving);
    needsOf(leaving[0], less(post, pre)[0]).set(observed, observed === leaving[0] ? 2 : 1);
  }
  return { levelOf: { state, message }, moves: [...moves.values()] };
}

export class Steps {
  readonly #sets: CountSets;
  readonly #rewrites = new Map<string, Rewrite>();

  constructor(sets: CountSets) {
    this.#sets = sets;
  }

  /** The configurations that are in the set once their flags are lowered. */
  lowered(set: CountSet, flags: Iterable<number>): CountSet {
    let result = set;
    for (const flag of flags) result = this.#at('lower', flag, (part) => this.#sets.zero(part, flag))(result);
    return result;
  }

  /**
   * Gives the configurations that get into a set by one of the moves, and with `orAreIn` those in it too. A move is
   * made at the first level that it touches, since all above that stays as it is.
   */
  before(moves: readonly Move[], orAreIn: boolean): Rewrite {
    const sets = this.#sets;
    const own = Array.from({ length: sets.levels }, (): Rewrite[] => []);
    for (const move of moves) {
      const touched = [move.from, move.to, ...move.needs.keys(), ...move.raises];
      own[touched.reduce((a, b) => Math.min(a, b))].push(this.#undo(move));
    }
    const nextBusy = new Array<number>(sets.levels + 1).fill(sets.levels);
    for (let level = sets.levels - 1; level >= 0; level--)
      nextBusy[level] = own[level].length > 0 ? level : nextBusy[level + 1];
    const results = own.map(() => new Map<number, CountSet>());
    const deeperResults = new Map<number, CountSet>();
    const from = (first: number, set: CountSet): CountSet => {
      if (set === NONE || nextBusy[first] === sets.levels) return orAreIn ? set : NONE;
      const level = Math.min(sets.levelOf(set), nextBusy[first]);
      const known = results[level].get(set);
      if (known !== undefined) return known;
      const deeper: Rewrite = (part) => from(level + 1, part);
      let result = sets.levelOf(set) === level ? sets.eachCount(set, deeperResults, deeper) : deeper(set);
      for (const undo of own[level]) if (result !== ALL) result = sets.or(result, undo(set));
      return sets.note(results[level], set, result);
    };
    return (set) => from(0, set);
  }

  #undo({ from, to, needs, raises }: Move): Rewrite {
    const sets = this.#sets;
    const enabled = [...needs]
      .sort(([a], [b]) => b - a)
      .reduce((others, [level, least]) => sets.stretch(level, least, others, ALL), NONE);
    const parts = [
      ...raises.map((flag) => this.#at('raise', flag, (set) => sets.zero(sets.more(set, flag), flag))),
      this.#at('arrive', to, (set) => sets.more(set, to)),
      this.#at('leave', from, (set) => sets.node(from, NONE, set)),
    ];
    return (set) => {
      const undone = parts.reduce((rest, part) => part(rest), set);
      return sets.and(enabled, undone);
    };
  }

  #at(name: string, level: number, rewrite: Rewrite): Rewrite {
    return obtain(this.#rewrites, `${name} ${level}`, () => this.#sets.at(level, rewrite));
  }
}

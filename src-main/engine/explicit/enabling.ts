/**
 * Which transitions a configuration enables. Each transition is filed under one state that it needs, and only those
 * of occupied states are looked at. The state is one that it takes an agent from, so transitions with the same
 * effect lie side by side: a clock that ticks on meeting any of eight partners has one successor, not eight.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import type { Net, Place, Transition } from '../model/net.ts';

/** In DO a receipt uses up no message, so only the agent's move counts. */
export function effectIn(net: Net, { effect }: Transition): Transition['effect'] {
  return net.model === 'DO' ? effect.filter(([place]) => place < net.states) : effect;
}

function homeOf({ states }: Net, { pre, effect }: Transition): Place {
  return effect.find(([place, change]) => change < 0 && place < states)?.[0] ?? pre[0];
}

/** A transition of over two agents, with how many it needs in each state. */
interface Group {
  readonly transition: number;
  readonly needs: readonly (readonly [Place, number])[];
}

/** In a mask of states, the bit that stands for needing no partner. */
const ALONE = 31;

/** For a net without messages whose states fit a word: each move, with the partners that allow it as one mask. */
class MaskedMoves {
  /** State q has the moves from `#first[q]` to `#first[q + 1]`. */
  readonly #first: Int32Array;
  readonly #partners: Int32Array;
  /** For each move and partner, by the number of bits above the partner's, the transition. */
  readonly #transition: Int32Array;

  constructor({ transitions }: Net, movesByState: readonly (readonly number[])[][]) {
    const size = movesByState.flat().length;
    this.#first = new Int32Array(movesByState.length + 1);
    this.#partners = new Int32Array(size);
    this.#transition = new Int32Array(32 * size + 1);
    let move = 0;
    movesByState.forEach((moves, state) => {
      for (const alike of moves) {
        for (const index of alike) {
          const { pre } = transitions[index];
          const partner = pre.length === 1 ? ALONE : pre[0] + pre[1] - state;
          this.#partners[move] |= 1 << partner;
          this.#transition[32 * move + 31 - partner] = index;
        }
        move++;
      }
      this.#first[state + 1] = move;
    });
  }

  find(counts: Int32Array, occupied: Int32Array, size: number, enabled: Int32Array): number {
    const first = this.#first;
    let present = 1 << ALONE;
    for (let at = 0; at < size; at++) present |= 1 << occupied[at];
    let found = 0;
    for (let at = 0; at < size; at++) {
      const state = occupied[at];
      const others = present ^ (((counts[state] - 2) >>> 31) << state);
      for (let move = first[state], end = first[state + 1]; move < end; move++) {
        const above = Math.clz32(this.#partners[move] & others);
        enabled[found] = this.#transition[32 * move + above];
        found += 1 - (above >> 5);
      }
    }
    return found;
  }
}

export class RuleIndex {
  /** The transitions that the last search found. */
  readonly enabled: Int32Array;
  /** For each transition, the first with its state and its effect. */
  readonly moveOf: Int32Array;
  /** State q has the entries from `#first[q]` to `#first[q + 1]`. */
  readonly #first: Int32Array;
  readonly #transition: Int32Array;
  readonly #partner: Int32Array;
  readonly #partnerNeeds: Int32Array;
  /** How many of the entries that follow have the same effect. Missing if none has. */
  readonly #alike?: Int32Array;
  readonly #masked?: MaskedMoves;
  readonly #groups?: Map<Place, Group[]>;

  constructor(net: Net) {
    const { transitions, states } = net;
    this.moveOf = Int32Array.from(transitions.keys());
    const groups = new Map<Place, Group[]>();
    const filed = Array.from({ length: states }, (): number[] => []);
    transitions.forEach((transition, index) => {
      const { pre } = transition;
      if (pre.length > 2) {
        const needs = [...Map.groupBy(pre, (place) => place)].map(([place, { length }]) => [place, length] as const);
        obtain(groups, homeOf(net, transition), () => []).push({ transition: index, needs });
      } else if (net.model !== 'DO' || pre.length === 2) filed[homeOf(net, transition)].push(index);
    });
    if (groups.size > 0) this.#groups = groups;
    this.enabled = new Int32Array(transitions.length + 1);
    this.#first = new Int32Array(states + 1);
    this.#transition = new Int32Array(transitions.length);
    this.#partner = new Int32Array(transitions.length);
    this.#partnerNeeds = new Int32Array(transitions.length);
    const alike = new Int32Array(transitions.length);
    let entry = 0;
    const movesByState = filed.map((indices) => [
      ...Map.groupBy(indices, (index) => effectKey(effectIn(net, transitions[index]))).values(),
    ]);
    movesByState.forEach((moves, state) => {
      for (const move of moves) {
        move.forEach((index, at) => {
          const { pre } = transitions[index];
          this.moveOf[index] = move[0];
          this.#transition[entry] = index;
          this.#partner[entry] = pre[0] === state ? pre.at(-1)! : pre[0];
          this.#partnerNeeds[entry] = pre[0] === pre[1] ? 2 : 1;
          alike[entry++] = move.length - 1 - at;
        });
      }
      this.#first[state + 1] = entry;
    });
    if (alike.some((count) => count > 0)) this.#alike = alike;
    if (this.#alike && net.places.length === states && states <= ALONE)
      this.#masked = new MaskedMoves(net, movesByState);
  }

  /**
   * Fills `enabled`, given the first `size` of the occupied states, and returns how many there are. With `distinct`,
   * one stands for all that have its effect. It does not branch on a rule, since the processor cannot guess which
   * are enabled.
   */
  find(counts: Int32Array, occupied: Int32Array, size: number, distinct: boolean): number {
    const { enabled } = this;
    const first = this.#first;
    const transition = this.#transition;
    const partner = this.#partner;
    const partnerNeeds = this.#partnerNeeds;
    const alike = distinct ? this.#alike : undefined;
    const masked = distinct ? this.#masked : undefined;
    let found = masked ? masked.find(counts, occupied, size, enabled) : 0;
    for (let at = 0; !masked && at < size; at++) {
      const end = first[occupied[at] + 1];
      if (alike) {
        for (let entry = first[occupied[at]]; entry < end; entry++) {
          const fires = ~(counts[partner[entry]] - partnerNeeds[entry]) >> 31;
          enabled[found] = transition[entry];
          found -= fires;
          entry += alike[entry] & fires;
        }
      } else {
        for (let entry = first[occupied[at]]; entry < end; entry++) {
          enabled[found] = transition[entry];
          found += ~(counts[partner[entry]] - partnerNeeds[entry]) >>> 31;
        }
      }
    }
    for (let at = 0; this.#groups && at < size; at++) {
      for (const group of this.#groups.get(occupied[at]) ?? [])
        if (group.needs.every(([place, count]) => counts[place] >= count)) enabled[found++] = group.transition;
    }
    return found;
  }
}

function effectKey(effect: Transition['effect']): string {
  return effect.toSorted(([a], [b]) => a - b).join();
}

/**
 * Spares the search for components most of its table look-ups, which are what it waits for.
 *
 * Say the search steps from P to P + t, and P + u lies in a finished component, with one kind of bottom component
 * in reach. If u leaves t enabled, then P + t + u follows P + u. So it is finished too, and that one kind is all
 * that it can reach: the step u from P + t needs no look-up, and is settled for the next step down in its turn.
 * This is a sleep set, kept only where it is exact. Every configuration is still visited, and gets the same kinds.
 *
 * A capped or flagged pool makes steps more than additions, so this is for nets without messages. Steps of over two
 * agents take no part: they are never settled, and nothing settled is carried across them.
 */
import { IntegerList, type Budget } from '../model/budget.ts';
import type { StateSpace } from './space.ts';

/** A settled step is the first transition with its effect, shifted by this, and its kind. */
const KIND_BITS = 3;
const KIND = 2 ** KIND_BITS - 1;

export class Diamonds {
  /** The kinds behind the steps that the last `enter` took out. */
  kinds = 0;
  readonly #space: StateSpace;
  /** The settled steps of each configuration on the search's path, and where each one's begin. */
  readonly #settled: IntegerList;
  readonly #starts: IntegerList;
  /** For each transition, two places that each lose an agent, or -1. */
  readonly #losses: Int32Array;
  /** For each transition, its first and last place, each with what the transition leaves there; -1 past two agents. */
  readonly #leaves: Int32Array;
  /** During `enter`, the kind behind each transition, or 0. */
  readonly #known: Uint8Array;

  constructor(space: StateSpace, budget: Budget) {
    const { transitions } = space.net;
    this.#space = space;
    this.#settled = new IntegerList(budget);
    this.#starts = new IntegerList(budget);
    this.#known = new Uint8Array(transitions.length);
    this.#losses = new Int32Array(2 * transitions.length).fill(-1);
    this.#leaves = new Int32Array(4 * transitions.length).fill(-1);
    transitions.forEach(({ pre, post, effect }, index) => {
      if (pre.length > 2) return;
      let lost = 2 * index;
      for (const [place, change] of effect) for (let left = change; left < 0; left++) this.#losses[lost++] = place;
      [pre[0], pre.at(-1)!].forEach((place, at) => {
        this.#leaves[4 * index + 2 * at] = place;
        this.#leaves[4 * index + 2 * at + 1] = Number(post[0] === place) + Number(post[1] === place);
      });
    });
  }

  /** Notes that a step from the last configuration on the path leads to a finished one with these kinds. */
  settle(transition: number, kinds: number): void {
    if ((kinds & (kinds - 1)) === 0 && this.#leaves[4 * transition] >= 0)
      this.#settled.push((this.#space.rules.moveOf[transition] << KIND_BITS) | kinds);
  }

  /**
   * Follows the step `via` to the configuration that the space has just decoded. Takes the settled steps out of
   * its `size` enabled ones, and returns how many are left.
   */
  enter(size: number, via: number): number {
    const settled = this.#settled;
    const starts = this.#starts;
    const end = settled.length;
    starts.push(end);
    this.kinds = 0;
    if (starts.length === 1) return size;
    const from = starts.items[starts.length - 2];
    if (from === end || this.#leaves[4 * via] < 0) return size;
    const { counts, enabled } = this.#space;
    const { moveOf } = this.#space.rules;
    const known = this.#known;
    const losses = this.#losses;
    const leaves = this.#leaves;
    settled.reserve(size);
    const { items } = settled;
    // What the two places of `via` held beyond its own needs, and so can lose without disabling it.
    const a = leaves[4 * via];
    const b = leaves[4 * via + 2];
    const spareA = counts[a] - leaves[4 * via + 1];
    const spareB = counts[b] - leaves[4 * via + 3];
    for (let at = from; at < end; at++) {
      const transition = items[at] >> KIND_BITS;
      const first = losses[2 * transition];
      const second = losses[2 * transition + 1];
      const lacking = (spareA - +(first === a) - +(second === a)) | (spareB - +(first === b) - +(second === b));
      known[transition] = items[at] & KIND & ~(lacking >> 31);
    }
    let left = 0;
    let top = end;
    let kinds = 0;
    // Each step is written to both lists and counted in one, since the processor cannot guess which.
    for (let at = 0; at < size; at++) {
      const transition = enabled[at];
      const move = moveOf[transition];
      const kind = known[move];
      const isSettled = -kind >>> 31;
      kinds |= kind;
      items[top] = (move << KIND_BITS) | kind;
      enabled[left] = transition;
      top += isSettled;
      left += 1 - isSettled;
    }
    for (let at = from; at < end; at++) known[items[at] >> KIND_BITS] = 0;
    settled.length = top;
    this.kinds = kinds;
    return left;
  }

  free(): void {
    this.#settled.free();
    this.#starts.free();
  }

  leave(): void {
    this.#settled.length = this.#starts.items[--this.#starts.length];
  }
}

/**
 * Which kinds of bottom component each configuration can reach, by Tarjan's algorithm with explicit stacks.
 * A fair run in a finite space ends in a bottom component and visits all of it, so an input converges to b exactly
 * when b-consensus components are the only kind in reach. The kinds do not depend on the input, so all inputs of
 * one size share a table and no configuration is expanded twice.
 */
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { IntegerList, type Budget } from '../model/budget.ts';
import { Diamonds } from './diamonds.ts';
import { HAS_FALSE, HAS_TRUE, type StateSpace } from './space.ts';
import type { ConfigurationTable } from './table.ts';

/** Kinds, as bits. The first two are `1 << output`. */
export const MIXED = 4;
/** The pool's cap hides a step. A component with such a step is never taken for a bottom one. */
export const CUT = 8;
const KINDS = 15;
const IN_BOTTOM = 16;

export function kindsOtherThan(output: Output): number {
  return MIXED | (1 << (1 - output));
}

/** A frame of the depth-first search. */
const [LOW, EXITS, OUTPUTS, PENDING, NODE, VIA, FRAME] = [0, 1, 2, 3, 4, 5, 6];

/**
 * A configuration's mark is 0 before it is visited, its position from 1 on the stack of open configurations while
 * its component is unfinished, and the complement of its kinds afterwards.
 */
export class Components {
  readonly space: StateSpace;
  /** The kinds that the present search has met. */
  found = 0;
  readonly #table: ConfigurationTable;
  readonly #budget: Budget;
  readonly #frames: IntegerList;
  /** The edges still to follow, each as its target and its transition. */
  readonly #pending: IntegerList;
  readonly #open: IntegerList;
  readonly #onComponent?: (members: Int32Array) => void;
  readonly #diamonds?: Diamonds;
  #expanded = 0;

  /** `onComponent` hears of each component after all those that it leads to. */
  constructor(space: StateSpace, budget: Budget, onComponent?: (members: Int32Array) => void) {
    this.#onComponent = onComponent;
    this.space = space;
    this.#table = space.table;
    this.#budget = budget;
    this.#frames = new IntegerList(budget);
    this.#pending = new IntegerList(budget);
    this.#open = new IntegerList(budget);
    this.#diamonds = space.net.places.length === space.net.states ? new Diamonds(space, budget) : undefined;
  }

  isVisited(id: number): boolean {
    return this.#table.markOf(id) !== 0;
  }

  /** The kind of the bottom component that the configuration is known to lie in, or 0. */
  bottomKind(id: number): number {
    const mark = this.#table.markOf(id);
    return mark < 0 && ~mark & IN_BOTTOM ? ~mark & KINDS : 0;
  }

  /** How many configurations belong to components that are not yet finished. */
  get unfinished(): number {
    return this.#open.length;
  }

  kindsFrom(start: number): number {
    return this.search(start, 0, 0, Infinity)!;
  }

  /**
   * The kinds in reach of a configuration. Once one of the kinds `enough` is found and the table has over `patience`
   * entries, the search is abandoned with the kinds found, and this object must not be asked again. After `most`
   * expansions it pauses with nothing, and the next call must be for the same start.
   */
  search(start: number, enough: number, patience: number, most: number): number | undefined {
    const frames = this.#frames;
    const pending = this.#pending;
    const pauseAt = this.#expanded + most;
    if (frames.length === 0) this.found = 0;
    if (!this.isVisited(start)) this.#enter(start, -1);
    while (frames.length > 0) {
      if (this.#expanded > pauseAt) return undefined;
      const frame = frames.length - FRAME;
      if (pending.length > frames.items[frame + PENDING]) {
        const via = pending.items[--pending.length];
        const next = pending.items[--pending.length];
        const mark = this.#table.markOf(next);
        if (mark === 0) this.#enter(next, via);
        else if (mark < 0) this.#exit(frame, via, ~mark & KINDS);
        else if (mark < frames.items[frame + LOW]) frames.items[frame + LOW] = mark;
      } else {
        this.found |= this.#leave(frame);
        if (this.found & enough && this.space.size > patience) return this.found;
      }
    }
    return ~this.#table.markOf(start) & KINDS;
  }

  /** This object and its space must not be used again. */
  free(): void {
    this.#table.free();
    this.#diamonds?.free();
    for (const list of [this.#frames, this.#pending, this.#open]) list.free();
  }

  #exit(frame: number, via: number, kinds: number): void {
    this.#frames.items[frame + EXITS] |= kinds;
    this.#diamonds?.settle(via, kinds);
  }

  #enter(id: number, via: number): void {
    if ((++this.#expanded & 255) === 0) this.#budget.check();
    const { space } = this;
    const pending = this.#pending;
    const frames = this.#frames;
    this.#open.push(id);
    let low = this.#open.length;
    this.#table.setMark(id, low);
    const frame = frames.length;
    frames.reserve(FRAME);
    frames.length += FRAME;
    const { items } = frames;
    const diamonds = this.#diamonds;
    const enabled = space.enable(id, true);
    const size = space.fire(id, diamonds ? diamonds.enter(enabled, via) : enabled);
    items[frame + EXITS] = (diamonds ? diamonds.kinds : 0) | (space.cut ? CUT : 0);
    items[frame + PENDING] = pending.length;
    pending.reserve(2 * size);
    for (let edge = 0; edge < size; edge++) {
      const mark = this.#table.markOf(space.successors[edge]);
      if (mark === 0) {
        pending.items[pending.length++] = space.successors[edge];
        pending.items[pending.length++] = space.via[edge];
      } else if (mark < 0) this.#exit(frame, space.via[edge], ~mark & KINDS);
      else if (mark < low) low = mark;
    }
    items[frame + LOW] = low;
    items[frame + OUTPUTS] = space.outputs;
    items[frame + NODE] = id;
    items[frame + VIA] = via;
  }

  /** Pops the top frame. Returns the kinds of the component that this finishes, if any. */
  #leave(frame: number): number {
    const { items } = this.#frames;
    const parent = frame - FRAME;
    const position = this.#table.markOf(items[frame + NODE]);
    const exits = items[frame + EXITS];
    const outputs = items[frame + OUTPUTS];
    this.#frames.length = frame;
    this.#diamonds?.leave();
    if (items[frame + LOW] < position) {
      items[parent + LOW] = Math.min(items[parent + LOW], items[frame + LOW]);
      items[parent + EXITS] |= exits;
      items[parent + OUTPUTS] |= outputs;
      return 0;
    }
    const kinds = exits || (outputs === (HAS_FALSE | HAS_TRUE) ? MIXED : outputs);
    const open = this.#open;
    this.#onComponent?.(open.items.subarray(position - 1, open.length));
    while (open.length >= position)
      this.#table.setMark(open.items[--open.length], ~(exits ? kinds : kinds | IN_BOTTOM));
    if (parent >= 0) this.#exit(parent, items[frame + VIA], kinds);
    return kinds;
  }
}

/**
 * Finds the output of an input with no hash table and no search for components, for nets without messages whose
 * configurations can all be ranked. Sets of them are then arrays of bits, which stay in the processor's cache, while
 * Tarjan's algorithm waits for memory on every edge of a large component.
 *
 * An input converges to b exactly when all that it reaches can reach a stable b-consensus. So one pass goes forwards,
 * a small one strikes the unstable consensus out, and one goes backwards from the rest. What an earlier input has
 * reached is known to converge, and is not visited again. A sweep gives no run: that is left to the components.
 */
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import { IntegerList, type Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import type { Marking } from '../model/net.ts';
import { Ranks, simplexSize } from './ranks.ts';
import { HAS_FALSE, HAS_TRUE, StateSpace } from './space.ts';

const MOST_RANKS = 2 ** 30;
const MOST_BINOMIALS = 2 ** 20;
const BIT_SETS = 4;

const has = (bits: Int32Array, rank: number): boolean => (bits[rank >> 5] & (1 << rank)) !== 0;
const flip = (bits: Int32Array, rank: number): void => void (bits[rank >> 5] ^= 1 << rank);

/** The steps in one direction, and a queue of configurations to take them from. */
class Direction {
  readonly queue: StateSpace;
  readonly ranks: Ranks;

  constructor(net: JudgedNet, agents: number, budget: Budget) {
    this.queue = new StateSpace(net, agents, budget);
    this.ranks = new Ranks(net, agents);
  }
}

export class Sweep {
  /** The configurations reached so far. */
  size = 0;
  readonly #budget: Budget;
  readonly #forwards: Direction;
  readonly #backwards: Direction;
  readonly #reached: Int32Array<ArrayBuffer>;
  /** Reached from the present input, and not yet known to lead to a stable consensus. */
  readonly #open: Int32Array<ArrayBuffer>;
  /** Known to converge to 1. */
  readonly #accepting: Int32Array<ArrayBuffer>;
  /** A consensus that is not yet known to be unstable. */
  readonly #calm: Int32Array<ArrayBuffer>;
  /** For each output, positions in the queue: of its consensus, and of what is known to lead to a stable one. */
  readonly #consensus: readonly IntegerList[];
  readonly #sure: readonly IntegerList[];
  readonly #leaving: IntegerList;
  readonly #slice: number;

  static suits(net: JudgedNet, agents: number, budget: Budget): boolean {
    if (net.places.length > net.states || net.states < 2 || net.states * agents > MOST_BINOMIALS) return false;
    const ranks = simplexSize(net.states, agents);
    return ranks <= MOST_RANKS && (BIT_SETS * ranks) / 8 <= budget.bytes / 4;
  }

  /** It pauses after each `slice` of expansions. */
  constructor(net: JudgedNet, agents: number, budget: Budget, slice: number) {
    const transitions = net.transitions.map(({ pre, post, effect, rule }) => ({
      pre: post,
      post: pre,
      effect: effect.map(([place, change]) => [place, -change] as const),
      rule,
    }));
    this.#budget = budget;
    this.#forwards = new Direction(net, agents, budget);
    this.#backwards = new Direction({ ...net, transitions, condition: undefined }, agents, budget);
    const bits = (): Int32Array<ArrayBuffer> => budget.integers(Math.ceil(simplexSize(net.states, agents) / 32));
    [this.#reached, this.#open, this.#accepting, this.#calm] = [bits(), bits(), bits(), bits()];
    const list = (): IntegerList => new IntegerList(budget);
    [this.#consensus, this.#sure, this.#leaving] = [[list(), list()], [list(), list()], list()];
    this.#slice = slice;
  }

  free(): void {
    for (const { queue } of [this.#forwards, this.#backwards]) queue.table.free();
    for (const bits of [this.#reached, this.#open, this.#accepting, this.#calm]) this.#budget.free(bits);
    for (const list of [...this.#consensus, ...this.#sure, this.#leaving]) list.free();
  }

  /** If it is abandoned, or finds no output, this object must not be asked again. */
  *outputFrom(start: Marking): Generator<void, Output | undefined> {
    const { queue, ranks } = this.#forwards;
    const first = ranks.take(start);
    if (has(this.#reached, first)) return has(this.#accepting, first) ? 1 : 0;
    queue.table.count = 0;
    queue.append(start);
    flip(this.#reached, first);
    flip(this.#open, first);
    const [consensus, sure] = [this.#consensus, this.#sure];
    for (const list of [...consensus, ...sure]) list.length = 0;
    const before = this.size;
    for (let next = 0; next < queue.size; yield) {
      next = this.#explore(next, consensus, before > 0 ? sure : undefined);
      this.size = before + queue.size;
    }
    for (const output of [0, 1]) yield* this.#keepStable(consensus[output], sure[output]);
    if (sure[0].length > 0 === sure[1].length > 0) return undefined;
    const output = sure[1].length > 0 ? 1 : 0;
    if ((yield* this.#strikeBackwards(sure[output], this.#open)) < queue.size) return undefined;
    if (output === 1) for (let at = 0; at < queue.size; at++) flip(this.#accepting, queue.table.markOf(at));
    return output;
  }

  /** Expands a slice of the queue, and returns where the next one begins. Each row's mark is set to its rank. */
  #explore(next: number, consensus: readonly IntegerList[], sure?: readonly IntegerList[]): number {
    const { queue, ranks } = this.#forwards;
    const { enabled, counts, table } = queue;
    const reached = this.#reached;
    const open = this.#open;
    this.#budget.check();
    for (const end = next + this.#slice; next < end && next < table.count; next++) {
      const size = queue.enable(next, true);
      const rank = ranks.take(counts);
      table.setMark(next, rank);
      if (queue.outputs !== (HAS_FALSE | HAS_TRUE)) consensus[Number(queue.outputs === HAS_TRUE)].push(next);
      for (let edge = 0; edge < size; edge++) {
        const target = rank + ranks.change(enabled[edge]);
        if (!has(reached, target)) {
          flip(reached, target);
          flip(open, target);
          queue.appendAfter(next, enabled[edge]);
        } else if (sure && !has(open, target)) sure[Number(has(this.#accepting, target))].push(next);
      }
    }
    return next;
  }

  /** Adds to `stable` those of a consensus that lead to nothing else. */
  *#keepStable(consensus: IntegerList, stable: IntegerList): Generator<void> {
    const { queue, ranks } = this.#forwards;
    const calm = this.#calm;
    const members = consensus.items.subarray(0, consensus.length);
    for (const member of members) flip(calm, queue.table.markOf(member));
    const leaving = this.#leaving;
    leaving.length = 0;
    for (let at = 0; at < members.length; at++) {
      if ((at + 1) % this.#slice === 0) yield this.#budget.check();
      let edge = queue.enable(members[at], true);
      const rank = ranks.take(queue.counts);
      while (edge > 0 && has(calm, rank + ranks.change(queue.enabled[edge - 1]))) edge--;
      if (edge > 0) leaving.push(members[at]);
    }
    yield* this.#strikeBackwards(leaving, calm);
    for (const member of members) {
      if (!has(calm, queue.table.markOf(member))) continue;
      flip(calm, queue.table.markOf(member));
      stable.push(member);
    }
  }

  /** Takes the seeds out of a set, and all that leads to them within it. Returns how many those are. */
  *#strikeBackwards(seeds: IntegerList, set: Int32Array): Generator<void, number> {
    const source = this.#forwards.queue.table;
    const { table } = this.#backwards.queue;
    table.count = 0;
    for (const seed of seeds.items.subarray(0, seeds.length)) {
      if (!has(set, source.markOf(seed))) continue;
      flip(set, source.markOf(seed));
      const row = table.addRow();
      for (let word = 0; word < table.words; word++) table.rows[row + word] = source.rows[seed * source.stride + word];
    }
    for (let next = 0; next < table.count; yield) next = this.#strikeSlice(next, set);
    return table.count;
  }

  #strikeSlice(next: number, set: Int32Array): number {
    const { queue, ranks } = this.#backwards;
    const { enabled, counts, table } = queue;
    this.#budget.check();
    for (const end = next + this.#slice; next < end && next < table.count; next++) {
      const size = queue.enable(next, true);
      const rank = ranks.take(counts);
      for (let edge = 0; edge < size; edge++) {
        const source = rank + ranks.change(enabled[edge]);
        if (!has(set, source)) continue;
        flip(set, source);
        queue.appendAfter(next, enabled[edge]);
      }
    }
    return next;
  }
}

/**
 * Sets of vectors of counts, in the checker's own form. A node asks only whether the count at its level is 0. If so
 * the answer lies with `zero`, which is deeper, and otherwise with `more`, for the count less one. That takes more
 * nodes than the engine's intervals do, but leaves no arithmetic to get wrong: one agent more or fewer is one edge.
 * Nodes are unique, so equal sets have equal numbers.
 */
import type { Budget } from '../../model/budget.ts';

export type CountSet = number;
export const NONE: CountSet = 0;
export const ALL: CountSet = 1;

export type Rewrite = (set: CountSet) => CountSet;

/** A Map holds no more entries than this, and two numbers up to it make one exact key. */
const MOST_ENTRIES = 2 ** 24 - 1;
const ENTRY_BYTES = 80;
const ENTRIES_BOOKED = 1024;

type Operation = 'and' | 'or' | 'minus';

const keyOf = (a: CountSet, b: CountSet): number => a * (MOST_ENTRIES + 1) + b;

function obvious(operation: Operation, a: CountSet, b: CountSet): CountSet | undefined {
  if (operation === 'minus') return a === b || a === NONE || b === ALL ? NONE : b === NONE ? a : undefined;
  const neutral = operation === 'and' ? ALL : NONE;
  if (a === b || b === neutral) return a;
  if (a === neutral) return b;
  return a <= ALL ? a : b <= ALL ? b : undefined;
}

export class CountSets {
  readonly levels: number;
  readonly #budget: Budget;
  readonly #level: number[];
  readonly #zero = [NONE, ALL];
  readonly #more = [NONE, ALL];
  readonly #unique: Map<number, CountSet>[];
  readonly #results: Record<Operation, Map<number, CountSet>> = { and: new Map(), or: new Map(), minus: new Map() };
  #entries = 0;

  constructor(levels: number, budget: Budget) {
    this.levels = levels;
    this.#budget = budget;
    this.#level = [levels, levels];
    this.#unique = Array.from({ length: levels }, () => new Map<number, CountSet>());
  }

  /** The first level that the set tests. */
  levelOf(set: CountSet): number {
    return this.#level[set];
  }

  /** The set where the count at `level` is 0. Here and in `more` it must test nothing above that level. */
  zero(set: CountSet, level: number): CountSet {
    return this.#level[set] === level ? this.#zero[set] : set;
  }

  /** The vectors that are in the set with one more at `level`. */
  more(set: CountSet, level: number): CountSet {
    return this.#level[set] === level ? this.#more[set] : set;
  }

  node(level: number, zero: CountSet, more: CountSet): CountSet {
    if (zero === more) return zero;
    const known = this.#unique[level].get(keyOf(zero, more));
    if (known !== undefined) return known;
    if (this.#level.length > MOST_ENTRIES) throw this.#budget.outOfMemory();
    this.#zero.push(zero);
    this.#more.push(more);
    return this.note(this.#unique[level], keyOf(zero, more), this.#level.push(level) - 1);
  }

  /** The set that is `below` for the first `length` counts at `level`, and then goes on as `rest` does from 0. */
  stretch(level: number, length: number, below: CountSet, rest: CountSet): CountSet {
    if (below === rest) return rest;
    if (length > MOST_ENTRIES) throw this.#budget.outOfMemory();
    let set = rest;
    for (let count = 0; count < length; count++) set = this.node(level, below, set);
    return set;
  }

  /** Files a result in a table, under the budget. */
  note(table: Map<number, CountSet>, key: number, result: CountSet): CountSet {
    if (table.size >= MOST_ENTRIES) throw this.#budget.outOfMemory();
    if (this.#entries++ % ENTRIES_BOOKED === 0) {
      this.#budget.check();
      this.#budget.claim(ENTRIES_BOOKED * ENTRY_BYTES);
    }
    table.set(key, result);
    return result;
  }

  and(a: CountSet, b: CountSet): CountSet {
    return this.#combine('and', a, b);
  }

  or(a: CountSet, b: CountSet): CountSet {
    return this.#combine('or', a, b);
  }

  minus(a: CountSet, b: CountSet): CountSet {
    return this.#combine('minus', a, b);
  }

  not(set: CountSet): CountSet {
    return this.minus(ALL, set);
  }

  has(set: CountSet, counts: readonly number[]): boolean {
    while (set > ALL) {
      const level = this.#level[set];
      for (let left = counts[level]; left > 0 && this.#level[set] === level; left--) set = this.#more[set];
      set = this.zero(set, level);
    }
    return set === ALL;
  }

  /** The sum of the counts, with a positive weight for some levels, is at least `bound`. */
  atLeast(weights: Iterable<readonly [level: number, weight: number]>, bound: number): CountSet {
    if (bound <= 0) return ALL;
    if (bound > MOST_ENTRIES) throw this.#budget.outOfMemory();
    // For each amount, the set in which the levels done so far add up to it.
    let sums = [ALL, ...new Array<CountSet>(bound).fill(NONE)];
    for (const [level, weight] of [...weights].sort(([a], [b]) => b - a)) {
      const deeper = sums;
      sums = [ALL];
      for (let amount = 1; amount <= bound; amount++)
        sums.push(this.node(level, deeper[amount], sums[Math.max(0, amount - weight)]));
    }
    return sums[bound];
  }

  /** Rewrites what follows each count of the node's level. `known` keeps the results of this one rewriting. */
  eachCount(node: CountSet, known: Map<number, CountSet>, rewrite: Rewrite): CountSet {
    const level = this.#level[node];
    const passed: CountSet[] = [];
    for (; this.#level[node] === level && !known.has(node); node = this.#more[node]) passed.push(node);
    let result = this.#level[node] === level ? known.get(node)! : rewrite(node);
    for (const each of passed.reverse())
      result = this.note(known, each, this.node(level, rewrite(this.#zero[each]), result));
    return result;
  }

  /** Rewrites each part of a set that begins at `level`, or deeper where it skips that level. */
  at(level: number, rewrite: Rewrite): Rewrite {
    const known = new Map<number, CountSet>();
    const walk: Rewrite = (set) => (this.#level[set] < level ? this.eachCount(set, known, walk) : rewrite(set));
    return walk;
  }

  #combine(operation: Operation, a: CountSet, b: CountSet): CountSet {
    const results = this.#results[operation];
    let result = obvious(operation, a, b) ?? results.get(keyOf(a, b));
    if (result !== undefined) return result;
    const level = Math.min(this.#level[a], this.#level[b]);
    // A level may have more counts than the stack has room for, so they are walked in a loop.
    const passed: CountSet[] = [];
    while (result === undefined) {
      passed.push(a, b);
      a = this.more(a, level);
      b = this.more(b, level);
      const deeper = this.#level[a] > level && this.#level[b] > level;
      result = deeper ? this.#combine(operation, a, b) : (obvious(operation, a, b) ?? results.get(keyOf(a, b)));
    }
    while (passed.length > 0) {
      b = passed.pop()!;
      a = passed.pop()!;
      const zero = this.#combine(operation, this.zero(a, level), this.zero(b, level));
      result = this.note(results, keyOf(a, b), this.node(level, zero, result));
    }
    return result;
  }
}

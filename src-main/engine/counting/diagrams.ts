/**
 * Counting sets as decision diagrams. Each level tests one count; a node's edges split the naturals into
 * intervals, the last one unbounded. Neighbouring edges have different children, a node with one edge is skipped,
 * and nodes are hash-consed, so two sets are equal exactly when their numbers are. Lists of cubes, the paper's
 * representation, grow exponentially already on the tower protocols.
 *
 * All tables are typed arrays under the job's budget, and may be reallocated by any call that makes a node.
 */
import { LimitReached, type Budget } from '../budget.ts';
import { spread } from '../explicit/table.ts';

/** A set, as the number of its root node. */
export type Diagram = number;
export const EMPTY: Diagram = 0;
export const FULL: Diagram = 1;
/** The highest count that an edge may start at. */
export const HIGHEST_BOUND = 2 ** 30;

const [AND, OR, NOT, INCLUDES] = [1, 2, 3, 4];
const NO_EDGE = 0x7fffffff;
const LARGEST_CACHE = 2 ** 23;

export class Diagrams {
  readonly levels: number;
  /** A node's edges are the pairs (lowest count, child) from `edges[start[node]]` up to `edges[start[node + 1]]`. */
  level: Int32Array<ArrayBuffer>;
  start: Int32Array<ArrayBuffer>;
  edges: Int32Array<ArrayBuffer>;
  nodes = 2;
  /** Where the next pushed edge goes. A caller notes it, pushes a node's edges, and hands it to `make`. */
  top = 0;

  readonly budget: Budget;
  #hashes: Int32Array<ArrayBuffer>;
  #unique: Int32Array<ArrayBuffer>;
  /** Entries (operation, a, b, result). A new entry overwrites an old one. */
  #cache: Int32Array<ArrayBuffer>;
  #stack: Int32Array<ArrayBuffer>;
  #operations = INCLUDES;
  #visits = 0;

  constructor(levels: number, budget: Budget) {
    this.levels = levels;
    this.budget = budget;
    this.level = budget.integers(1024).fill(levels, 0, 2);
    this.start = budget.integers(1024);
    this.#hashes = budget.integers(1024);
    this.edges = budget.integers(4096);
    this.#unique = budget.integers(2048);
    this.#cache = budget.integers(4 * 2048);
    this.#stack = budget.integers(1024);
  }

  /** A number under which another module may cache an operation of its own. */
  newOperation(): number {
    return ++this.#operations;
  }

  /** The cached result, or -1. */
  recall(operation: number, a: number, b: number): Diagram {
    const cache = this.#cache;
    const at = this.#cacheSlot(operation, a, b);
    return cache[at] === operation && cache[at + 1] === a && cache[at + 2] === b ? cache[at + 3] : -1;
  }

  remember(operation: number, a: number, b: number, result: Diagram): Diagram {
    const cache = this.#cache;
    const at = this.#cacheSlot(operation, a, b);
    cache[at] = operation;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    return result;
  }

  /** Adds an edge, for the counts from `low` on, to the node that began at `base`. */
  push(base: number, low: number, child: Diagram): void {
    const { top } = this;
    if (top > base && this.#stack[top - 1] === child) return;
    if (top + 2 > this.#stack.length) this.#stack = this.budget.grown(this.#stack, top + 2);
    this.#stack[top] = low;
    this.#stack[top + 1] = child;
    this.top = top + 2;
  }

  make(level: number, base: number): Diagram {
    const stack = this.#stack;
    const size = this.top - base;
    this.top = base;
    this.#visit();
    if (size === 2) return stack[base + 1];
    let hash = level;
    for (let at = base; at < base + size; at += 2)
      hash = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(stack[at], 0x9e3779b1) + stack[at + 1]) | 0;
    hash = spread(hash);
    const { edges, start } = this;
    const unique = this.#unique;
    const mask = unique.length - 1;
    let slot = hash & mask;
    for (let node; (node = unique[slot]) !== 0; slot = (slot + 1) & mask) {
      if (this.#hashes[node] !== hash || this.level[node] !== level || start[node + 1] - start[node] !== size) continue;
      let same = 0;
      for (const first = start[node]; same < size && edges[first + same] === stack[base + same];) same++;
      if (same === size) return node;
    }
    return this.#store(level, base, size, hash, slot);
  }

  /** Stands in for `make` where the edges pushed are known to be those of `node`. */
  keep(node: Diagram, base: number): Diagram {
    this.top = base;
    this.#visit();
    return node;
  }

  and(a: Diagram, b: Diagram): Diagram {
    return this.#combine(AND, a, b);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return this.#combine(OR, a, b);
  }

  not(set: Diagram): Diagram {
    if (set <= FULL) return FULL - set;
    const known = this.recall(NOT, set, 0);
    return known >= 0
      ? known
      : this.remember(
          NOT,
          set,
          0,
          this.mapChildren(set, (child) => this.not(child)),
        );
  }

  minus(a: Diagram, b: Diagram): Diagram {
    return this.and(a, this.not(b));
  }

  /** Makes no node, and stops at the first configuration that is missing. */
  includes(outer: Diagram, inner: Diagram): boolean {
    if (outer === inner || outer === FULL || inner === EMPTY) return true;
    if (outer === EMPTY || inner === FULL) return false;
    if (this.recall(INCLUDES, outer, inner) === FULL) return true;
    this.#visit();
    const { start, edges } = this;
    const level = Math.min(this.level[outer], this.level[inner]);
    // A set that skips the level has no edges here, and stands for itself throughout.
    let atOuter = start[outer];
    let atInner = start[inner];
    const endOuter = this.level[outer] === level ? start[outer + 1] : atOuter;
    const endInner = this.level[inner] === level ? start[inner + 1] : atInner;
    for (;;) {
      if (
        !this.includes(atOuter < endOuter ? edges[atOuter + 1] : outer, atInner < endInner ? edges[atInner + 1] : inner)
      )
        return false;
      const nextOuter = atOuter + 2 < endOuter ? edges[atOuter + 2] : NO_EDGE;
      const nextInner = atInner + 2 < endInner ? edges[atInner + 2] : NO_EDGE;
      if (nextOuter === NO_EDGE && nextInner === NO_EDGE) break;
      if (nextOuter <= nextInner) atOuter += 2;
      if (nextInner <= nextOuter) atInner += 2;
    }
    this.remember(INCLUDES, outer, inner, FULL);
    return true;
  }

  /** The sets are combined from the bottom level up, which makes the fewest nodes. */
  all(sets: Iterable<Diagram>): Diagram {
    return this.#deepestFirst(sets).reduce((result, set) => this.and(set, result), FULL);
  }

  any(sets: Iterable<Diagram>): Diagram {
    return this.#deepestFirst(sets).reduce((result, set) => this.or(set, result), EMPTY);
  }

  /** The count at `level` lies between `low` and `high`, both included. */
  between(level: number, low: number, high = Infinity): Diagram {
    if (low > high) return EMPTY;
    const base = this.top;
    if (low > 0) this.push(base, 0, EMPTY);
    this.push(base, checkedBound(Math.max(0, low)), FULL);
    if (high < Infinity) this.push(base, checkedBound(high + 1), EMPTY);
    return this.make(level, base);
  }

  /** Some of the levels has a count above 0. */
  occupied(levels: readonly number[]): Diagram {
    let set = EMPTY;
    for (const level of Int32Array.from(new Set(levels)).sort().reverse()) {
      const base = this.top;
      this.push(base, 0, set);
      this.push(base, 1, FULL);
      set = this.make(level, base);
    }
    return set;
  }

  /** The node with each child replaced by one that lies below it too. */
  mapChildren(node: Diagram, replace: (child: Diagram) => Diagram): Diagram {
    const base = this.top;
    for (let at = this.start[node], end = this.start[node + 1]; at < end; at += 2) {
      const child = replace(this.edges[at + 1]);
      this.push(base, this.edges[at], child);
    }
    return this.make(this.level[node], base);
  }

  /** The intervals at `level`, which the set may skip. */
  branches(set: Diagram, level = this.level[set]): { low: number; high: number; child: Diagram }[] {
    if (this.level[set] !== level) return [{ low: 0, high: Infinity, child: set }];
    const found = [];
    for (let at = this.start[set], end = this.start[set + 1]; at < end; at += 2) {
      found.push({
        low: this.edges[at],
        high: at + 2 < end ? this.edges[at + 2] - 1 : Infinity,
        child: this.edges[at + 1],
      });
    }
    return found;
  }

  childAt(node: Diagram, count: number): Diagram {
    let at = this.start[node + 1] - 2;
    while (this.edges[at] > count) at -= 2;
    return this.edges[at + 1];
  }

  has(set: Diagram, countAt: (level: number) => number): boolean {
    while (set > FULL) set = this.childAt(set, countAt(this.level[set]));
    return set === FULL;
  }

  /** Drops every node that the roots do not need, and returns the roots' new numbers. All others are void. */
  collect(roots: readonly Diagram[]): Diagram[] {
    const { level, start, edges, nodes } = this;
    const renumbered = this.budget.integers(nodes);
    for (const root of roots) renumbered[root] = 1;
    // A child is older than its parent, so one pass down marks and one pass up moves.
    for (let node = nodes - 1; node > FULL; node--) {
      if (renumbered[node]) for (let at = start[node]; at < start[node + 1]; at += 2) renumbered[edges[at + 1]] = 1;
    }
    renumbered.set([EMPTY, FULL]);
    this.nodes = 2;
    this.#unique.fill(0);
    this.#cache.fill(0);
    for (let node = 2, from = 0; node < nodes; node++) {
      const to = start[node + 1];
      if (renumbered[node]) {
        for (let at = from; at < to; at += 2) this.push(0, edges[at], renumbered[edges[at + 1]]);
        renumbered[node] = this.make(level[node], 0);
      }
      from = to;
    }
    const result = roots.map((root) => renumbered[root]);
    this.budget.free(renumbered);
    return result;
  }

  /** Every operation calls this once for each node that it works out. */
  #visit(): void {
    if ((++this.#visits & 1023) !== 0) return;
    this.budget.check();
    this.#growCache();
  }

  #deepestFirst(sets: Iterable<Diagram>): Diagram[] {
    return [...sets].sort((a, b) => this.level[b] - this.level[a]);
  }

  #cacheSlot(operation: number, a: number, b: number): number {
    const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(operation, 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 15)) << 2) & (this.#cache.length - 1);
  }

  #combine(operation: number, a: Diagram, b: Diagram): Diagram {
    if (a > b) return this.#combine(operation, b, a);
    if (a === b) return a;
    if (a <= FULL) return (a === FULL) === (operation === AND) ? b : a;
    const known = this.recall(operation, a, b);
    if (known >= 0) return known;
    const levelA = this.level[a];
    const levelB = this.level[b];
    const base = this.top;
    if (levelA === levelB) {
      const lastA = this.start[a + 1] - 2;
      const lastB = this.start[b + 1] - 2;
      for (let atA = this.start[a], atB = this.start[b], low = 0; ;) {
        const child = this.#combine(operation, this.edges[atA + 1], this.edges[atB + 1]);
        this.push(base, low, child);
        if (atA === lastA && atB === lastB) break;
        const nextA = atA < lastA ? this.edges[atA + 2] : NO_EDGE;
        const nextB = atB < lastB ? this.edges[atB + 2] : NO_EDGE;
        low = nextA < nextB ? nextA : nextB;
        if (nextA === low) atA += 2;
        if (nextB === low) atB += 2;
      }
    } else {
      const upper = levelA < levelB ? a : b;
      const lower = levelA < levelB ? b : a;
      for (let at = this.start[upper], end = this.start[upper + 1]; at < end; at += 2) {
        const child = this.#combine(operation, this.edges[at + 1], lower);
        this.push(base, this.edges[at], child);
      }
    }
    return this.remember(operation, a, b, this.make(levelA < levelB ? levelA : levelB, base));
  }

  #store(level: number, base: number, size: number, hash: number, slot: number): Diagram {
    const node = this.nodes++;
    const { budget } = this;
    if (node + 2 > this.start.length) this.start = budget.grown(this.start, node + 2);
    if (node >= this.level.length) this.level = budget.grown(this.level, node + 1);
    if (node >= this.#hashes.length) this.#hashes = budget.grown(this.#hashes, node + 1);
    const first = this.start[node];
    if (first + size > this.edges.length) this.edges = budget.grown(this.edges, first + size);
    for (let at = 0; at < size; at++) this.edges[first + at] = this.#stack[base + at];
    checkedBound(this.edges[first + size - 2]);
    this.start[node + 1] = first + size;
    this.level[node] = level;
    this.#hashes[node] = hash;
    this.#unique[slot] = node;
    if (2 * this.nodes > this.#unique.length) this.#growTables();
    return node;
  }

  #growTables(): void {
    const { budget } = this;
    const size = 2 * this.#unique.length;
    budget.free(this.#unique);
    const unique = (this.#unique = budget.integers(size));
    for (let node = 2; node < this.nodes; node++) {
      let slot = this.#hashes[node] & (size - 1);
      while (unique[slot] !== 0) slot = (slot + 1) & (size - 1);
      unique[slot] = node;
    }
  }

  /** The cache grows with the work done, and sooner when that work yields few new nodes, a sign of repetition. */
  #growCache(): void {
    const { budget } = this;
    const size = this.#cache.length / 2;
    const due = this.#visits > 4 * size || 2 * (this.#visits - 5 * this.nodes) > size;
    if (!due || size > LARGEST_CACHE || 16 * size > budget.bytes / 4) return;
    const old = this.#cache;
    const cache = (this.#cache = budget.integers(4 * size));
    // One more bit of the hash picks the half, so an entry is found again if both halves have it.
    cache.set(old);
    cache.set(old, old.length);
    budget.free(old);
  }
}

function checkedBound(count: number): number {
  if (count > HIGHEST_BOUND) throw new LimitReached('A counting set would need a bound above 2^30.');
  return count;
}

/**
 * The nodes of the decision diagrams, and the cache of what has been worked out about them.
 *
 * A node tests the count at its level. If that is below its `length`, the answer lies with its `child`, which is
 * deeper. Otherwise `length` is taken off the count and the answer lies with its `rest`: another node of the level,
 * or a deeper one for all that remains. So the intervals of a count form a chain, and since lengths are relative, a
 * set and the same set with one agent fewer share all of their chain but its head. With a list of absolute bounds in
 * each node, the tower of height c needs c³/6 edges; with chains it needs c²/2 nodes.
 *
 * Neighbouring intervals have different children and nodes are hash-consed, so two sets are equal exactly when
 * their numbers are. All tables are typed arrays under the job's budget.
 */
import { maximum } from '../../../src-shared/basics/collections.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { spread } from '../explicit/table.ts';

/** A set, as the number of its root node. */
export type Diagram = number;
export const EMPTY: Diagram = 0;
export const FULL: Diagram = 1;
/** The highest count that an interval may start at. */
export const HIGHEST_BOUND = 2 ** 30;

const [LEVEL, LENGTH, CHILD, REST] = [0, 1, 2, 3];
const LARGEST_CACHE = 2 ** 23;
/** Below this, memory matters less than how often all nodes are hashed anew. */
const SMALL_TABLE = 2 ** 22;

export function checkedBound(count: number): number {
  if (count > HIGHEST_BOUND) throw new LimitReached('A counting set would need a bound above 2^30.');
  return count;
}

function hashOf(level: number, length: number, child: Diagram, rest: Diagram): number {
  return spread(
    Math.imul(level, 0x2c1b3c6d) +
      Math.imul(length, 0x27d4eb2f) +
      Math.imul(child, 0x9e3779b1) +
      Math.imul(rest, 0x85ebca6b),
  );
}

export class Nodes {
  readonly levels: number;
  readonly budget: Budget;
  /** The budget whose time the operations watch. */
  clock: Budget;
  nodes = 2;
  #fields: Int32Array<ArrayBuffer>;
  #unique: Int32Array<ArrayBuffer>;
  /** Entries (operation, a, b, result). A new entry overwrites an old one. */
  #cache: Int32Array<ArrayBuffer>;
  #operations = 0;
  #visits = 0;

  constructor(levels: number, budget: Budget) {
    this.levels = levels;
    this.budget = budget;
    this.clock = budget;
    this.#fields = budget.integers(4 * 1024);
    this.#fields[4 * EMPTY + LEVEL] = this.#fields[4 * FULL + LEVEL] = levels;
    this.#unique = budget.integers(2048);
    this.#cache = budget.integers(4 * 2048);
  }

  levelOf(node: Diagram): number {
    return this.#fields[4 * node + LEVEL];
  }

  lengthOf(node: Diagram): number {
    return this.#fields[4 * node + LENGTH];
  }

  childOf(node: Diagram): Diagram {
    return this.#fields[4 * node + CHILD];
  }

  restOf(node: Diagram): Diagram {
    return this.#fields[4 * node + REST];
  }

  /** The set that is `child` for the first `length` counts at `level`, and goes on as `rest` does from 0. */
  node(level: number, length: number, child: Diagram, rest: Diagram): Diagram {
    if (rest === child) return child;
    const fields = this.#fields;
    if (fields[4 * rest + LEVEL] === level && fields[4 * rest + CHILD] === child) {
      length = checkedBound(length + fields[4 * rest + LENGTH]);
      rest = fields[4 * rest + REST];
    }
    const unique = this.#unique;
    const mask = unique.length - 1;
    let slot = hashOf(level, length, child, rest) & mask;
    for (let node; (node = unique[slot]) !== 0; slot = (slot + 1) & mask) {
      const at = 4 * node;
      if (
        fields[at + CHILD] === child &&
        fields[at + REST] === rest &&
        fields[at + LENGTH] === length &&
        fields[at + LEVEL] === level
      )
        return node;
    }
    const node = (unique[slot] = this.nodes++);
    if (4 * this.nodes > fields.length) this.#fields = this.budget.grown(fields, 4 * this.nodes);
    this.#fields[4 * node + LEVEL] = level;
    this.#fields[4 * node + LENGTH] = length;
    this.#fields[4 * node + CHILD] = child;
    this.#fields[4 * node + REST] = rest;
    if (2 * this.nodes > unique.length) this.#growUnique();
    this.#visit();
    return node;
  }

  /** A number under which to cache an operation. */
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
    this.#visit();
    const cache = this.#cache;
    const at = this.#cacheSlot(operation, a, b);
    cache[at] = operation;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    return result;
  }

  /** Drops every node that the roots do not need, and returns the roots' new numbers. All others are void. */
  collect(roots: readonly Diagram[]): Diagram[] {
    const { nodes } = this;
    const renumbered = this.budget.integers(nodes);
    for (const root of roots) renumbered[root] = 1;
    // A node is younger than those it points to, so one pass down marks and one pass up moves.
    for (let node = nodes - 1; node > FULL; node--)
      if (renumbered[node]) renumbered[this.childOf(node)] = renumbered[this.restOf(node)] = 1;
    renumbered.set([EMPTY, FULL]);
    this.nodes = 2;
    this.#unique.fill(0);
    this.#cache.fill(0);
    for (let node = 2; node < nodes; node++) {
      if (!renumbered[node]) continue;
      const [child, rest] = [renumbered[this.childOf(node)], renumbered[this.restOf(node)]];
      renumbered[node] = this.node(this.levelOf(node), this.lengthOf(node), child, rest);
    }
    const result = roots.map((root) => renumbered[root]);
    this.budget.free(renumbered);
    return result;
  }

  /** Does some work in the time of another budget. */
  timedBy<T>(clock: Budget, work: () => T): T {
    this.clock = clock;
    try {
      return work();
    } finally {
      this.clock = this.budget;
    }
  }

  /** The highest count that any set tells from the one before. */
  highestBound(): number {
    const bounds = new Float64Array(this.nodes);
    for (let node = 2; node < this.nodes; node++) {
      const rest = this.restOf(node);
      bounds[node] = this.lengthOf(node) + (this.levelOf(rest) === this.levelOf(node) ? bounds[rest] : 0);
    }
    return maximum(bounds);
  }

  #visit(): void {
    if ((++this.#visits & 1023) !== 0) return;
    this.clock.check();
    this.#growCache();
  }

  #cacheSlot(operation: number, a: number, b: number): number {
    const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(operation, 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 15)) << 2) & (this.#cache.length - 1);
  }

  #growUnique(): void {
    const { budget } = this;
    const size = (this.#unique.length < SMALL_TABLE ? 4 : 2) * this.#unique.length;
    budget.free(this.#unique);
    const unique = (this.#unique = budget.integers(size));
    for (let node = 2; node < this.nodes; node++) {
      let slot = hashOf(this.levelOf(node), this.lengthOf(node), this.childOf(node), this.restOf(node)) & (size - 1);
      while (unique[slot] !== 0) slot = (slot + 1) & (size - 1);
      unique[slot] = node;
    }
  }

  /** The cache grows with the work done, and sooner when that work yields few new nodes, a sign of repetition. */
  #growCache(): void {
    const { budget } = this;
    const size = this.#cache.length / 2;
    const due = this.#visits > 16 * size || this.#visits - 8 * this.nodes > 2 * size;
    if (!due || size > LARGEST_CACHE || 16 * size > budget.bytes / 4) return;
    const old = this.#cache;
    const cache = (this.#cache = budget.integers(4 * size));
    // One more bit of the hash picks the half, so an entry is found again if both halves have it.
    cache.set(old);
    cache.set(old, old.length);
    budget.free(old);
  }
}

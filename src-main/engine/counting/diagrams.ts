/**
 * Counting sets as decision diagrams with a level for each count: the Boolean operations, and ways to build and read
 * a set. Lists of cubes, the paper's representation, grow exponentially already on the tower protocols.
 *
 * An operation recurses from level to level, and loops along a chain, which may be long. It stops at the first part
 * of the chain whose result it knows, and notes the result of every part that it has passed.
 */
import type { Budget } from '../model/budget.ts';
import { checkedBound, EMPTY, FULL, Nodes, type Diagram } from './nodes.ts';

export { EMPTY, FULL, HIGHEST_BOUND, type Diagram } from './nodes.ts';

export interface Branch {
  readonly low: number;
  readonly high: number;
  readonly child: Diagram;
}

const ENDLESS = 0x7fffffff;
/** On the stack, a pair of operands that a result cannot be filed under, since it starts inside an interval. */
const UNALIGNED = -1;

export class Diagrams extends Nodes {
  /** Where the next pushed edge goes. A caller notes it, pushes a node's edges, and hands it to `make`. */
  top = 0;
  #stack: Int32Array<ArrayBuffer>;
  /** For each node, one set that it is known to include. Unlike the cache, this is not lost to a collision. */
  #subsets: Int32Array<ArrayBuffer>;
  readonly #and = this.newOperation();
  readonly #or = this.newOperation();
  readonly #not = this.newOperation();
  readonly #includes = this.newOperation();

  constructor(levels: number, budget: Budget) {
    super(levels, budget);
    this.#stack = budget.integers(1024);
    this.#subsets = budget.integers(64);
  }

  /** Adds an edge, for the counts from `low` on, to the set that began at `base`. The first has a `low` of 0. */
  push(base: number, low: number, child: Diagram): void {
    if (this.top === base || this.#stack[this.top - 3] !== child) this.#frame(checkedBound(low), child, 0, 0);
  }

  make(level: number, base: number): Diagram {
    const stack = this.#stack;
    let set = stack[this.top - 3];
    for (let at = this.top - 8; at >= base; at -= 4)
      set = this.node(level, stack[at + 4] - stack[at], stack[at + 1], set);
    this.top = base;
    return set;
  }

  and(a: Diagram, b: Diagram): Diagram {
    return this.#combine(this.#and, a, b);
  }

  or(a: Diagram, b: Diagram): Diagram {
    return this.#combine(this.#or, a, b);
  }

  readonly not = (set: Diagram): Diagram => (set <= FULL ? FULL - set : this.mapChildren(this.#not, 0, set, this.not));

  minus(a: Diagram, b: Diagram): Diagram {
    return this.and(a, this.not(b));
  }

  /** Makes no node, and stops at the first configuration that is missing. */
  includes(outer: Diagram, inner: Diagram): boolean {
    const level = Math.min(this.levelOf(outer), this.levelOf(inner));
    const base = this.top;
    let included = true;
    for (let usedOuter = 0, usedInner = 0; included;) {
      if (outer === FULL || inner === EMPTY) break;
      const aligned = (usedOuter | usedInner) === 0;
      if (aligned && (outer === inner || this.recall(this.#includes, outer, inner) === FULL)) break;
      const testsOuter = this.levelOf(outer) === level;
      const testsInner = this.levelOf(inner) === level;
      if (level === this.levels || !(testsOuter || testsInner)) {
        included = level < this.levels && this.includes(outer, inner);
        break;
      }
      if (aligned) this.#frame(0, 0, outer, inner);
      included = this.includes(testsOuter ? this.childOf(outer) : outer, testsInner ? this.childOf(inner) : inner);
      const leftOuter = testsOuter ? this.lengthOf(outer) - usedOuter : ENDLESS;
      const leftInner = testsInner ? this.lengthOf(inner) - usedInner : ENDLESS;
      const length = Math.min(leftOuter, leftInner);
      if (leftOuter === length) outer = this.restOf(outer);
      if (leftInner === length) inner = this.restOf(inner);
      usedOuter = testsOuter && leftOuter > length ? usedOuter + length : 0;
      usedInner = testsInner && leftInner > length ? usedInner + length : 0;
    }
    for (let at = base; included && at < this.top; at += 4)
      this.remember(this.#includes, this.#stack[at + 2], this.#stack[at + 3], FULL);
    this.top = base;
    return included;
  }

  /** Spares later operations on the two their work. The caller answers for it that `outer` includes `inner`. */
  noteInclusion(outer: Diagram, inner: Diagram): void {
    if (outer >= this.#subsets.length) this.#subsets = this.budget.grown(this.#subsets, outer + 1);
    this.#subsets[outer] = inner;
  }

  override collect(roots: readonly Diagram[]): Diagram[] {
    this.#subsets.fill(EMPTY);
    return super.collect(roots);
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
    const least = checkedBound(Math.max(0, low));
    if (least > high) return EMPTY;
    const from = high < Infinity ? this.node(level, checkedBound(high + 1) - least, FULL, EMPTY) : FULL;
    return least > 0 ? this.node(level, least, EMPTY, from) : from;
  }

  /** Some of the levels has a count above 0. */
  occupied(levels: readonly number[]): Diagram {
    return Int32Array.from(new Set(levels))
      .sort()
      .reduceRight((set, level) => this.node(level, 1, set, FULL), EMPTY);
  }

  /** The configurations that are in the set with one more at `level`. The set must test nothing above it. */
  shifted(set: Diagram, level: number): Diagram {
    if (this.levelOf(set) !== level) return set;
    const length = this.lengthOf(set);
    return length === 1 ? this.restOf(set) : this.node(level, length - 1, this.childOf(set), this.restOf(set));
  }

  /**
   * The node with each child replaced by one that lies below it too. The results for the node and for the later parts
   * of its chain are cached under `operation` and `key`, which `replace` gets too.
   */
  mapChildren(
    operation: number,
    key: number,
    node: Diagram,
    replace: (child: Diagram, key: number) => Diagram,
  ): Diagram {
    const level = this.levelOf(node);
    const base = this.top;
    let result;
    while ((result = this.recall(operation, node, key)) < 0) {
      this.#frame(this.lengthOf(node), replace(this.childOf(node), key), node, key);
      node = this.restOf(node);
      if (this.levelOf(node) !== level) return this.#unwind(operation, level, base, replace(node, key));
    }
    return this.#unwind(operation, level, base, result);
  }

  /** The intervals at `level`, which the set may skip. */
  branches(set: Diagram, level = this.levelOf(set)): Branch[] {
    const found: Branch[] = [];
    let low = 0;
    for (; set > FULL && this.levelOf(set) === level; set = this.restOf(set))
      found.push({ low, high: (low += this.lengthOf(set)) - 1, child: this.childOf(set) });
    found.push({ low, high: Infinity, child: set });
    return found;
  }

  childAt(node: Diagram, count: number): Diagram {
    for (const level = this.levelOf(node); this.levelOf(node) === level; node = this.restOf(node))
      if ((count -= this.lengthOf(node)) < 0) return this.childOf(node);
    return node;
  }

  has(set: Diagram, countAt: (level: number) => number): boolean {
    while (set > FULL) set = this.childAt(set, countAt(this.levelOf(set)));
    return set === FULL;
  }

  #deepestFirst(sets: Iterable<Diagram>): Diagram[] {
    return [...sets].sort((a, b) => this.levelOf(b) - this.levelOf(a));
  }

  /** Puts an interval on the stack, with the operands whose result begins with it. */
  #frame(length: number, child: Diagram, a: number, b: number): void {
    const { top } = this;
    if (top + 4 > this.#stack.length) this.#stack = this.budget.grown(this.#stack, top + 4);
    const stack = this.#stack;
    stack[top] = length;
    stack[top + 1] = child;
    stack[top + 2] = a;
    stack[top + 3] = b;
    this.top = top + 4;
  }

  /** Puts the intervals from `base` on in front of `result`. Most steps change nothing, and then need no look-up. */
  #unwind(operation: number, level: number, base: number, result: Diagram): Diagram {
    const stack = this.#stack;
    for (let at = this.top - 4; at >= base; at -= 4) {
      const length = stack[at];
      const child = stack[at + 1];
      const a = stack[at + 2];
      const same =
        a > FULL &&
        this.restOf(a) === result &&
        this.childOf(a) === child &&
        this.lengthOf(a) === length &&
        this.levelOf(a) === level;
      result = same ? a : this.node(level, length, child, result);
      if (a !== UNALIGNED) this.remember(operation, a, stack[at + 3], result);
    }
    this.top = base;
    return result;
  }

  /** The result where it is plain or cached, or -1. */
  #known(operation: number, a: Diagram, b: Diagram): Diagram {
    if (a === b) return a;
    if (a <= FULL) return (a === FULL) === (operation === this.#and) ? b : a;
    if (b <= FULL) return (b === FULL) === (operation === this.#and) ? a : b;
    return a < b ? this.recall(operation, a, b) : this.recall(operation, b, a);
  }

  #combine(operation: number, a: Diagram, b: Diagram): Diagram {
    let result = this.#known(operation, a, b);
    if (result >= 0) return result;
    const subsets = this.#subsets;
    if (a < subsets.length && subsets[a] === b) return operation === this.#or ? a : b;
    if (b < subsets.length && subsets[b] === a) return operation === this.#or ? b : a;
    const level = Math.min(this.levelOf(a), this.levelOf(b));
    const base = this.top;
    // A set that skips the level stands for itself throughout.
    let testsA = this.levelOf(a) === level;
    let testsB = this.levelOf(b) === level;
    for (let usedA = 0, usedB = 0; result < 0;) {
      const leftA = testsA ? this.lengthOf(a) - usedA : ENDLESS;
      const leftB = testsB ? this.lengthOf(b) - usedB : ENDLESS;
      const length = leftA < leftB ? leftA : leftB;
      const child = this.#combine(operation, testsA ? this.childOf(a) : a, testsB ? this.childOf(b) : b);
      this.#frame(length, child, (usedA | usedB) !== 0 ? UNALIGNED : a < b ? a : b, a < b ? b : a);
      usedA = testsA && leftA > length ? usedA + length : 0;
      usedB = testsB && leftB > length ? usedB + length : 0;
      if (leftA === length) testsA = this.levelOf((a = this.restOf(a))) === level;
      if (leftB === length) testsB = this.levelOf((b = this.restOf(b))) === level;
      if (!testsA && !testsB) result = this.#combine(operation, a, b);
      else if ((usedA | usedB) === 0) result = this.#known(operation, a, b);
    }
    return this.#unwind(operation, level, base, result);
  }
}

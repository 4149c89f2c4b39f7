/**
 * Finds the ways in which a protocol may be two that run side by side, from its rules alone. Forgetting one half of each
 * state sorts the states into classes that the rules respect: a congruence. The least congruence that puts two given
 * states together is found by merging what their meetings lead to, as for Hopcroft and Karp's test of automata. A
 * product has two congruences such that a class of each names a state.
 *
 * All of this is guessing. A meeting with several outcomes forces no merger, so a result need not be a congruence.
 */
import { indexByValue, range } from '../../../src-shared/basics/collections.ts';
import { meetings } from '../../../src-shared/protocol/meetings.ts';
import type { Budget } from '../model/budget.ts';
import type { Net, Place } from '../model/net.ts';

export interface Partition {
  /** For each state, its class. Classes are numbered in the order of their first states. */
  readonly classOf: readonly number[];
  readonly classes: number;
}

/** A meeting whose outcome is not known for sure. */
const OPEN = -1;
/** In meetings that are compared. */
const MOST_WORK = 2e8;
const MOST_GENERATORS = 300;
const MOST_PAIRS = 12;

function areApart(first: Partition, second: Partition): boolean {
  const cells = new Set(first.classOf.map((own, state) => own * second.classes + second.classOf[state]));
  return cells.size === first.classOf.length;
}

class Congruences {
  readonly #states: number;
  readonly #budget: Budget;
  /** For each state, and each partner in either role, the state that it goes to and then the one that the partner does. */
  readonly #rows: Int32Array[];
  #work = 0;

  /** A rule that only swaps two agents is often left out. With `swapping`, a pair with no rule may be such a one. */
  constructor(net: Net, swapping: boolean, budget: Budget) {
    const { states } = net;
    this.#states = states;
    this.#budget = budget;
    this.#rows = net.places.map((_, state) =>
      Int32Array.from({ length: 4 * states }, (_, at) => (swapping ? OPEN : at % 2 === 0 ? state : at >> 2)),
    );
    const places = indexByValue(net.places);
    for (const { pre, outcomes } of meetings(net.protocol).values()) {
      const [first, second] = pre.map((name) => places.get(name)!);
      const after = outcomes[0].post.map((name) => (outcomes.length === 1 ? places.get(name)! : OPEN));
      this.#rows[first].set(after, 4 * second);
      this.#rows[second].set(after.toReversed(), 4 * first + 2);
    }
  }

  get exhausted(): boolean {
    return this.#work > MOST_WORK;
  }

  /** The least partition above `base` that has both states in a class, unless `isHopeless` says so on the way. */
  joining(
    base: Partition,
    pair: readonly [Place, Place],
    isHopeless: (find: (state: Place) => Place) => boolean,
  ): Partition | undefined {
    this.#budget.check();
    const firsts: Place[] = [];
    const parent = base.classOf.map((own, state) => (firsts[own] ??= state));
    const find = (state: Place): Place => {
      while (parent[state] !== state) state = parent[state] = parent[parent[state]];
      return state;
    };
    const merged: (readonly [Place, Place])[] = [];
    const merge = (one: Place, other: Place): void => {
      if (find(one) === find(other)) return;
      parent[find(one)] = find(other);
      merged.push([one, other]);
    };
    merge(...pair);
    for (const [one, other] of merged) {
      if (merged.length === base.classes - 1 || isHopeless(find)) return undefined;
      const own = this.#rows[one];
      const theirs = this.#rows[other];
      for (let at = 0; at < own.length; at++) if (own[at] !== OPEN && theirs[at] !== OPEN) merge(own[at], theirs[at]);
      this.#work += own.length;
    }
    const roots = indexByValue([...new Set(parent.map((_, state) => find(state)))]);
    return { classOf: parent.map((_, state) => roots.get(find(state))!), classes: roots.size };
  }

  /** The least congruences that put one of the seeds beside another state, but for the one that has a single class. */
  generators(seeds: readonly Place[]): Partition[] {
    const singles = { classOf: range(0, this.#states - 1), classes: this.#states };
    const found = new Map<string, Partition>();
    for (const seed of seeds) {
      const collapsing: Place[] = [];
      for (const other of singles.classOf.filter((state) => state !== seed)) {
        if (this.exhausted) break;
        const partition = this.joining(singles, [seed, other], (find) =>
          collapsing.some((state) => find(state) === find(seed)),
        );
        if (partition) found.set(String(partition.classOf), partition);
        else collapsing.push(other);
      }
    }
    return [...found.values()].sort((a, b) => a.classes - b.classes).slice(0, MOST_GENERATORS);
  }

  /** Merges classes for as long as the two partitions still tell all states apart. */
  coarsened(start: Partition, other: Partition): Partition {
    let partition = start;
    const firsts = range(0, start.classes - 1).map((own) => start.classOf.indexOf(own));
    const isHopeless = (find: (state: Place) => Place): boolean => {
      this.#work += this.#states;
      return new Set(other.classOf.map((theirs, state) => theirs * this.#states + find(state))).size < this.#states;
    };
    for (const [at, one] of firsts.entries()) {
      for (const second of firsts.slice(0, at)) {
        if (this.exhausted || partition.classOf[one] === partition.classOf[second]) continue;
        partition = this.joining(partition, [one, second], isHopeless) ?? partition;
      }
    }
    return partition;
  }
}

/** A product may lack some pairs of states, so several are tried: an input's, the most often made, and a middling one. */
function seedsOf(net: Net): Place[] {
  const makers = net.places.map(() => 0);
  for (const { post } of net.transitions) for (const place of post) makers[place]++;
  const byMakers = [...net.places.keys()].sort((a, b) => makers[b] - makers[a]);
  return [...new Set([net.inputs[0].place, byMakers[0], byMakers[byMakers.length >> 1]])];
}

/** Pairs of partitions that tell all states apart and that `suits` accepts, those with the fewest classes first. */
export function* splittings(
  net: Net,
  suits: (first: Partition, second: Partition) => boolean,
  budget: Budget,
): Generator<readonly [Partition, Partition]> {
  for (const swapping of [false, true]) {
    const congruences = new Congruences(net, swapping, budget);
    const generators = congruences.generators(seedsOf(net));
    const pairs = generators
      .flatMap((first, at) => generators.slice(0, at).map((second) => [first, second] as const))
      .filter(([first, second]) => first.classes * second.classes >= net.states)
      .sort(([a, b], [c, d]) => a.classes + b.classes - c.classes - d.classes);
    let tried = 0;
    for (const [first, second] of pairs) {
      budget.check();
      if (!areApart(first, second) || !suits(first, second)) continue;
      const coarse = congruences.coarsened(first, second);
      const coarser = congruences.coarsened(second, coarse);
      yield [coarse, coarser];
      if (coarse !== first || coarser !== second) yield [first, second];
      if (++tried === MOST_PAIRS) break;
    }
  }
}

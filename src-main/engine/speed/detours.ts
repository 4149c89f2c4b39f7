/**
 * Stages in which no enabled rule moves the tally, so that other rules must prepare each move.
 *
 * Call a state *plentiful* if it is large, or rules make it of large states alone. Within εn interactions, with a
 * constant chance, every plentiful state gets a share of the agents and keeps it. Now let a few given agents be able to
 * fire rules in turn, the last of which moves the tally, with rᵢ of them in the i-th rule and the rest of its agents in
 * plentiful states. Just that happens to them in such a time with a chance of order n⁻ᶜ, where c = Σ(rᵢ − 1): there are
 * about n ways to time a step, it has a chance of order n^−rᵢ, and the other interactions all miss these agents with a
 * constant chance. Whatever the others do cannot move the tally back. So a level takes O(nᶜ⁺¹), and all O(nᶜ⁺²).
 *
 * If one of two or more given agents is in an ample state, any of its agents will do, and the chance at level f is f
 * times as high. All levels then take O(nᶜ⁺¹ log n).
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import { compareBounds, type Bound } from '../../../src-shared/answers/speed.ts';
import { range, unique } from '../../../src-shared/basics/collections.ts';
import type { Net, Place, Transition } from '../model/net.ts';
import { PatternSet, shows, showsText } from '../reachability/patterns.ts';
import { and, or } from '../smt/terms.ts';
import type { Approach, Future } from './future.ts';
import { holdsShare, shareText } from './pace.ts';
import type { Tallies, Tally } from './tallies.ts';

export interface Detour {
  readonly large: readonly Place[];
  /** Each comes after the one that it goes on with. */
  readonly ways: readonly Approach[];
}

/** A stage, but for the patterns that keep its tally from moving back. */
export interface Unbarred {
  readonly bound: Bound;
  readonly tally: Tally;
  /** The moving rules, those that the stage was made for first. */
  readonly moving: readonly Transition[];
  readonly detour?: Detour;
}

/** The bound on all moves by a way, from any agents and from an ample one. */
const plainBound = ({ cost }: Approach): Bound => ({ power: cost + 2, log: 0 });
const ampleBound = (way: Approach): Bound =>
  way.pattern.length > 1 ? { power: way.cost + 1, log: 1 } : plainBound(way);

function plentifulFrom(net: Net, large: readonly Place[]): Set<Place> {
  const plentiful = new Set(large);
  for (let size = 0; size < plentiful.size;) {
    size = plentiful.size;
    for (const { pre, post } of net.transitions)
      if (pre.every((state) => plentiful.has(state))) for (const state of post) plentiful.add(state);
  }
  return plentiful;
}

/** The configurations in which the detour keeps within the bound. The last two terms are as for `paceText`. */
export function detourText(
  { large, ways }: Detour,
  bound: Bound,
  counts: readonly string[],
  fullest: string,
  fullestCounted: () => string,
): string {
  const within = (boundOf: (way: Approach) => Bound): Pattern[] =>
    ways.filter((way) => compareBounds(boundOf(way), bound) <= 0).map(({ pattern }) => pattern);
  const plain = new PatternSet(within(plainBound));
  const ample = within(ampleBound)
    .filter((pattern) => !plain.covers(pattern))
    .map((pattern) =>
      and([
        showsText(counts, [pattern]),
        or(unique(pattern).map((state) => shareText(counts[state], fullestCounted()))),
      ]),
    );
  return and([
    ...large.map((state) => shareText(counts[state], fullest)),
    or([showsText(counts, plain.minimal), ...ample]),
  ]);
}

/** The detours from one configuration. */
export class Detours {
  readonly #net: Net;
  readonly #counts: readonly bigint[];
  readonly #future: Future;

  constructor(net: Net, counts: readonly bigint[], future: Future) {
    this.#net = net;
    this.#counts = counts;
    this.#future = future;
  }

  /** The quickest way to a move of the tally, with the help of the large states. */
  towards(tally: Tally, large: readonly Place[] = []): Unbarred | 'impossible' | 'too far' {
    const counts = this.#counts;
    const moving = tally.moving.filter(({ pre }) => this.#future.allows(pre));
    const ways = this.#future.approach(moving, plentifulFrom(this.#net, large));
    if (typeof ways === 'string') return ways;
    const marking = counts.map(Number);
    const isAmple = (state: Place): boolean => tally.states.every((other) => holdsShare(counts[state], counts[other]));
    const [bound] = ways
      .filter(({ pattern }) => shows(marking, pattern))
      .map((way) => (way.pattern.some(isAmple) ? ampleBound(way) : plainBound(way)))
      .sort(compareBounds);
    return { bound, tally, moving, detour: { large, ways } };
  }

  /**
   * Tries the help of large states, and then tallies of fewer states, among which more are ample. Each narrows the
   * stage, so the search ends at the first that is `goodEnough`.
   */
  async quickened(
    tally: Tally,
    first: Unbarred | undefined,
    goodEnough: Bound,
    narrower: (states: readonly Place[]) => ReturnType<Tallies['widest']>,
  ): Promise<Unbarred | undefined> {
    const counts = this.#counts;
    const states = range(0, counts.length - 1);
    const byCount = states.filter((state) => counts[state] > 0n).sort((a, b) => Number(counts[b] - counts[a]));
    const allLarge = byCount.filter((state) => holdsShare(counts[state], counts[byCount[0]]));
    const helpers = allLarge.length > 1 ? [allLarge.slice(0, 1), allLarge] : [allLarge];
    let best = first;
    const done = (): boolean => best !== undefined && compareBounds(best.bound, goodEnough) <= 0;
    const consider = (candidate: Tally): void => {
      for (const large of helpers) {
        const found = done() ? 'too far' : this.towards(candidate, large);
        if (typeof found !== 'string' && (!best || compareBounds(found.bound, best.bound) < 0)) best = found;
      }
    };
    consider(tally);
    const tried = new Set([states.length]);
    for (const ample of byCount) {
      const counted = states.filter((state) => holdsShare(counts[ample], counts[state]));
      if (done() || tried.has(counted.length)) continue;
      tried.add(counted.length);
      const narrow = await narrower(counted);
      if (narrow) consider(narrow);
    }
    return best;
  }
}

/**
 * A batch for pair rules whose length is left to chance, exact in distribution. It can be far longer than one of
 * collisions.ts, because the commonest collisions are drawn in bulk too.
 *
 * Let every agent be picked a Poisson number of times. Given their total, the picks in a random order are independent
 * and uniform, so paired up they are interactions, once those of an agent with itself are struck out. As a graph on
 * the agents, the interactions fall into parts that do not affect each other:
 * - single pairs, of two agents that are picked once;
 * - chains, in which one agent of a pair goes on to meet a third, and no other is picked twice;
 * - a tangle of all that is left, which is played out singly.
 * With λ picks for each of n agents there are about nλ/2 pairs, nλ²/2 chains, and nλ³ agents at the tangle's knots.
 * So a batch can take n^⅔ interactions at a constant cost, where collisions allow n^½.
 */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../model/net.ts';
import type { Population } from './population.ts';
import { below, binomial, hypergeometric } from './samplers.ts';
import type { EncounterTable } from './table.ts';
import { Results, Urn, type Batcher, type OnResult } from './urn.ts';

/** The kinds of results. In a chain, the mark is the state in which its middle agent is between the two. */
const [SINGLE, CHAIN_START, CHAIN_END, TANGLE] = [0, 1, 2, 3];
/** In the tangle, an agent that is picked once. */
const LEAF = -1;

/** That a Poisson number with this mean is above `least`, given that it is not below. */
function chanceOfMore(mean: number, least: number): number {
  let more = 0;
  for (let k = least + 1, term = mean / k; more + term > more; term *= mean / ++k) more += term;
  return more / (1 + more);
}

export class PoissonBatcher implements Batcher {
  readonly results = new Results();
  readonly #table: EncounterTable;
  readonly #population: Population;
  readonly #agents: number;
  readonly #urn: Urn;
  #random: Random = Math.random;
  #interactions = 0;
  /** By number of picks, the agents that have at least so many. */
  readonly #atLeast: number[] = [];
  /** By state, the middle agents of the chains. */
  readonly #middles: Float64Array;
  #middle = 0;
  /** The knots, which are the agents of the tangle with several picks: their states, and for each pick its knot. */
  readonly #knots: Place[] = [];
  readonly #picks: number[] = [];
  /** The interactions of the tangle. */
  readonly #firsts: number[] = [];
  readonly #seconds: number[] = [];

  constructor(table: EncounterTable, population: Population, agents: number) {
    this.#table = table;
    this.#population = population;
    this.#agents = agents;
    this.#urn = new Urn(table, population);
    this.#middles = new Float64Array(population.counts.length);
  }

  run(length: number, most: number, random: Random): number {
    this.#random = random;
    this.results.length = 0;
    this.#urn.fill(this.#agents);
    // Trying again looks only at the total, so the picks stay uniform.
    let picks: number;
    do picks = this.#drawPicks((2 * Math.min(length, most / 2)) / this.#agents);
    while (picks % 2 === 1 || picks > 2 * most);
    const pairs = (this.#interactions = picks / 2);
    const atLeast = this.#atLeast;
    const repeated = picks - (atLeast[1] - atLeast[2]);
    const comingFirst = hypergeometric(picks, repeated, pairs, random);
    const links = hypergeometric(pairs, comingFirst, repeated - comingFirst, random);
    const chains = this.#playTangle(links);
    this.#playChains(chains);
    this.#urn.meetPairs(pairs - (repeated - links), false, random, this.#onSingle);
    this.#urn.empty();
    return this.#interactions;
  }

  /** Any order of the parts' interactions is as likely as any other that keeps the order within each part. */
  order(random: Random): Int32Array {
    const { length, times, kinds, marks } = this.results;
    const order = new Int32Array(this.#interactions).fill(-1);
    const free = order.map((_, time) => time);
    let left = free.length;
    const anyTime = (): number => {
      const chosen = below(left--, random);
      const time = free[chosen];
      free[chosen] = free[left];
      return time;
    };
    const tangle = kinds.slice(0, length).flatMap((kind, at) => (kind === TANGLE ? at : []));
    Int32Array.from(tangle, anyTime)
      .sort()
      .forEach((time, at) => (order[time] = tangle[at]));
    const starts = new Map<Place, number[]>();
    for (let at = tangle.length; at < length; at++) {
      const waiting = starts.get(marks[at]) ?? [];
      starts.set(marks[at], waiting);
      for (let round = 0; round < times[at]; round++) {
        if (kinds[at] === SINGLE) order[anyTime()] = at;
        else if (kinds[at] === CHAIN_START) waiting.push(at);
        else {
          const chosen = below(waiting.length, random);
          const one = anyTime();
          const other = anyTime();
          order[Math.min(one, other)] = waiting[chosen];
          order[Math.max(one, other)] = at;
          waiting[chosen] = waiting[waiting.length - 1];
          waiting.pop();
        }
      }
    }
    return order;
  }

  /** Returns their total. */
  #drawPicks(mean: number): number {
    const atLeast = this.#atLeast;
    let total = 0;
    atLeast[0] = this.#agents;
    for (let picks = 1; picks <= 3 || atLeast[picks - 1] > 0; picks++)
      total += atLeast[picks] = binomial(atLeast[picks - 1], chanceOfMore(mean, picks - 1), this.#random);
    return total;
  }

  /**
   * `links` interactions are between two agents with several picks. Those agents, and all with three picks or more,
   * are the knots. Returns how many agents with two picks are left, each the middle of a chain.
   */
  #playTangle(links: number): number {
    const random = this.#random;
    const atLeast = this.#atLeast;
    const knots = this.#knots;
    const picks = this.#picks;
    const firsts = this.#firsts;
    const seconds = this.#seconds;
    let known = 0;
    let open = 0;
    for (let count = 3; atLeast[count] > 0; count++) {
      for (let agents = atLeast[count] - atLeast[count + 1]; agents > 0; agents--, known++)
        for (let pick = 0; pick < count; pick++) picks[open++] = known;
    }
    let chains = atLeast[2] - atLeast[3];
    for (let end = 0; end < 2 * links; end++) {
      const chosen = below(open + 2 * chains, random);
      const knot = chosen < open ? picks[chosen] : known++;
      if (chosen < open) picks[chosen] = picks[--open];
      else {
        picks[open++] = knot;
        chains--;
      }
      (end % 2 === 0 ? firsts : seconds)[end >> 1] = knot;
    }
    for (let at = 0; at < open; at++) {
      const leads = random() < 0.5;
      firsts[links + at] = leads ? picks[at] : LEAF;
      seconds[links + at] = leads ? LEAF : picks[at];
    }
    for (let knot = 0; knot < known; knot++) knots[knot] = this.#urn.take(random);

    for (let left = links + open; left > 0;) {
      const chosen = below(left--, random);
      const one = firsts[chosen];
      const other = seconds[chosen];
      firsts[chosen] = firsts[left];
      seconds[chosen] = seconds[left];
      if (one === other) {
        this.#interactions--;
        continue;
      }
      const first = one === LEAF ? this.#urn.take(random) : knots[one];
      const second = other === LEAF ? this.#urn.take(random) : knots[other];
      const move = this.#table.pair(first, second)?.outcome(random);
      this.results.add(move, 1, TANGLE, 0);
      if (!move) continue;
      this.#population.shift(move, 1);
      // Which agent gets which state makes no difference to the counts of a run, so a mirrored rule needs no care.
      if (one !== LEAF) knots[one] = move.post[0];
      if (other !== LEAF) knots[other] = move.post[1];
    }
    return chains;
  }

  #playChains(chains: number): void {
    const random = this.#random;
    const middles = this.#middles;
    const { list } = this.#population;
    this.#urn.meetPairs(chains, true, random, this.#onChainStart);
    for (let at = this.#population.listed - 1; at >= 0; at--) {
      const state = (this.#middle = list[at]);
      const leading = binomial(middles[state], 0.5, random);
      this.#urn.meetPartners(state, leading, true, random, this.#onChainEnd);
      this.#urn.meetPartners(state, middles[state] - leading, false, random, this.#onChainEnd);
      middles[state] = 0;
    }
  }

  readonly #onSingle: OnResult = (move, times) => move && this.results.add(move, times, SINGLE, 0);

  readonly #onChainStart: OnResult = (move, times, first, second) => {
    const one = move ? move.post[0] : first;
    const other = move ? move.post[1] : second;
    const ones = one === other ? times : binomial(times, 0.5, this.#random);
    this.#middles[one] += ones;
    this.#middles[other] += times - ones;
    if (ones > 0) this.results.add(move, ones, CHAIN_START, one);
    if (ones < times) this.results.add(move, times - ones, CHAIN_START, other);
  };

  readonly #onChainEnd: OnResult = (move, times) => this.results.add(move, times, CHAIN_END, this.#middle);
}

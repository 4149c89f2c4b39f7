/** What the two ways of batching share: the agents whose state has not been drawn yet, and the list of results. */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../model/net.ts';
import type { Encounter } from './encounter.ts';
import type { Move, Population } from './population.ts';
import { below, binomial, hypergeometric } from './samplers.ts';
import type { EncounterTable } from './table.ts';

/** What a batch has done, in an order in which it can be replayed. A result that changes nothing has no move. */
export class Results {
  length = 0;
  readonly moves: (Move | undefined)[] = [];
  readonly times: number[] = [];
  /** Two numbers for each, by which the batcher can place it in time. */
  readonly kinds: number[] = [];
  readonly marks: number[] = [];

  add(move: Move | undefined, times: number, kind: number, mark: number): void {
    const at = this.length++;
    this.moves[at] = move;
    this.times[at] = times;
    this.kinds[at] = kind;
    this.marks[at] = mark;
  }
}

export interface Batcher {
  readonly results: Results;
  /** Plays about `length` interactions on the population, and at most `most`. Returns how many. */
  run(length: number, most: number, random: Random): number;
  /**
   * Draws the order of the last batch, exactly in distribution given its results. For each interaction it gives the
   * index of its result, or −1 if it is only known to change nothing.
   */
  order(random: Random): Int32Array;
}

/** Hears how many groups came to one result. */
export type OnResult = (move: Move | undefined, times: number, first: Place, second: Place) => void;

export class Urn {
  /** By state. Drawing an agent leaves the population's counts alone. */
  readonly counts: Float64Array;
  size = 0;
  readonly #table: EncounterTable;
  readonly #population: Population;
  #listed = 0;
  readonly #firsts: Float64Array;
  readonly #seconds: Float64Array;

  constructor(table: EncounterTable, population: Population) {
    this.#table = table;
    this.#population = population;
    this.counts = new Float64Array(population.counts.length);
    this.#firsts = new Float64Array(population.counts.length);
    this.#seconds = new Float64Array(population.counts.length);
  }

  fill(agents: number): void {
    const { counts, list, listed } = this.#population;
    for (let at = 0; at < listed; at++) this.counts[list[at]] = counts[list[at]];
    this.#listed = listed;
    this.size = agents;
  }

  empty(): void {
    for (let at = 0; at < this.#listed; at++) this.counts[this.#population.list[at]] = 0;
  }

  take(random: Random): Place {
    const { counts } = this;
    const { list } = this.#population;
    let at = 0;
    for (let left = below(this.size--, random); (left -= counts[list[at]]) >= 0;) at++;
    counts[list[at]]--;
    return list[at];
  }

  /** Takes many. Their numbers go into an array by position in the population's list; returns how far it is filled. */
  draw(draws: number, into: Float64Array, random: Random): number {
    const { counts } = this;
    const { list } = this.#population;
    let total = this.size;
    this.size -= draws;
    let at = 0;
    for (; draws > 0; at++) {
      const present = counts[list[at]];
      const count = present === total ? draws : present > 0 ? hypergeometric(total, present, draws, random) : 0;
      total -= present;
      draws -= count;
      counts[list[at]] -= count;
      into[at] = count;
    }
    return at;
  }

  /**
   * So many pairs of agents from the urn meet. Unless `whole`, the partner of one that can lead to no change is not
   * drawn, nor heard of: to all later draws it is as good as untouched.
   */
  meetPairs(pairs: number, whole: boolean, random: Random, onResult: OnResult): void {
    const firsts = this.#firsts;
    const { list } = this.#population;
    for (let at = this.draw(pairs, firsts, random) - 1; at >= 0; at--)
      if (whole || this.#table.of(list[at]).leads) this.meetPartners(list[at], firsts[at], true, random, onResult);
  }

  /** So many agents of one state each meet one from the urn, and come first or second. */
  meetPartners(state: Place, agents: number, leading: boolean, random: Random, onResult: OnResult): void {
    const partners = this.#seconds;
    for (let at = this.draw(agents, partners, random) - 1; at >= 0; at--) {
      if (partners[at] === 0) continue;
      const partner = this.#population.list[at];
      const first = leading ? state : partner;
      const second = leading ? partner : state;
      const idle = this.meet(this.#table.pair(first, second), partners[at], random, onResult);
      if (idle > 0) onResult(undefined, idle, first, second);
    }
  }

  /** So many groups of these states meet. Returns how many of them change nothing. */
  meet(encounter: Encounter | null, groups: number, random: Random, onResult: OnResult): number {
    if (!encounter) return groups;
    const { agents, moves, activity } = encounter;
    for (let at = 0, rest = 1; at < moves.length && groups > 0; rest -= moves[at++].probability) {
      const { probability } = moves[at];
      const all = (at === moves.length - 1 && activity === 1) || probability >= rest;
      const times = all ? groups : binomial(groups, probability / rest, random);
      if (times === 0) continue;
      groups -= times;
      this.#population.shift(moves[at], times);
      onResult(moves[at], times, agents[0], agents[agents.length - 1]);
    }
    return groups;
  }
}

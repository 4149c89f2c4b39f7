/**
 * Many interactions at once, exact in distribution, after Berenbrink, Hammer, Kaaser, Meyer, Penschuck and Tran.
 *
 * While an interaction picks only agents that the batch has not touched, their states need not be drawn yet: they
 * stay in the urn as a pending group. Only a collision, which picks a touched agent, is played out singly. At the
 * end all pending groups are drawn together. The gaps between collisions come from thinning a geometric stream at
 * the batch's highest collision rate, which needs no gamma function.
 */
import { randomBinomial } from 'd3-random';
import { obtain } from '../../../src-shared/basics/collections.ts';
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../net.ts';
import { BatchLog } from './batch-log.ts';
import type { Encounter } from './encounter.ts';
import type { Move, Population } from './population.ts';
import { hypergeometric } from './samplers.ts';
import type { EncounterTable } from './table.ts';

/** Pending groups of which the same agents have been drawn, and the encounters that they may yet turn out to be. */
interface Partial {
  readonly agents: readonly Place[];
  readonly candidates: readonly Encounter[];
  groups: number;
}

export class Batcher {
  readonly log = new BatchLog();
  readonly #table: EncounterTable;
  readonly #population: Population;
  readonly #agents: number;
  #random: Random = Math.random;
  #binomial = randomBinomial;
  /** The agents whose state has not been drawn: untouched or pending. The others of a state are `done`. */
  readonly #urn: Float64Array;
  #inUrn = 0;
  #done = 0;
  /** The pending groups by size, and the agents in them. */
  readonly #groups: Float64Array;
  #pending = 0;
  #clock = 0;
  /** What the last `#draw` found, by position in the population's list. */
  readonly #drawn: Float64Array;
  readonly #firsts: Float64Array;

  constructor(table: EncounterTable, population: Population, agents: number) {
    this.#table = table;
    this.#population = population;
    this.#agents = agents;
    [this.#urn, this.#drawn, this.#firsts] = [0, 1, 2].map(() => new Float64Array(population.counts.length));
    this.#groups = new Float64Array(table.sizes.at(-1)! + 1);
  }

  /** The most interactions that one batch can have. */
  get longest(): number {
    return Math.floor(this.#agents / this.#table.sizes.at(-1)!);
  }

  begin(random: Random): void {
    this.#random = random;
    this.#binomial = randomBinomial.source(random);
  }

  /** Plays that many interactions on the population, and leaves them in the log. */
  run(length: number): void {
    const [random, { sizes }, { counts, list, listed }] = [this.#random, this.#table, this.#population];
    for (let at = 0; at < listed; at++) this.#urn[list[at]] = counts[list[at]];
    this.#inUrn = this.#agents;
    this.#done = this.#clock = 0;
    this.log.clear();
    const largest = sizes[sizes.length - 1];
    // The union bound: each agent of an interaction is a touched one with at most this probability.
    const highest = Math.min(1, (largest * largest * length) / this.#agents);
    const scale = 1 / Math.log1p(-highest);
    for (;;) {
      this.#postpone(Math.min(length - this.#clock, Math.floor(Math.log(1 - random()) * scale)));
      if (this.#clock === length) break;
      this.#attempt(pick(sizes, random), random() * highest);
    }
    for (const size of sizes) {
      if (size === 2) this.#settlePairs();
      else this.#settleGroups(size);
      this.#groups[size] = 0;
    }
    this.#pending = 0;
    for (let at = 0; at < listed; at++) this.#urn[list[at]] = 0;
  }

  /** Interactions that are known to be no collisions. */
  #postpone(interactions: number): void {
    const { sizes } = this.#table;
    for (let at = 0, left = interactions; left > 0; at++) {
      const groups = at === sizes.length - 1 ? left : this.#binomial(left, 1 / (sizes.length - at))();
      this.#addPending(sizes[at], groups);
      left -= groups;
    }
    this.#clock += interactions;
  }

  #addPending(size: number, groups: number): void {
    this.#groups[size] += groups;
    this.#pending += size * groups;
    if (this.#table.sizes.length > 1) this.log.addStretch(this.#clock, size, groups);
  }

  /** An interaction that may be a collision. The uniform `point` says which of its agents is the first touched one. */
  #attempt(size: number, point: number): void {
    const touched = this.#pending + this.#done;
    let first = 0;
    for (let missed = 1; first < size; first++) {
      const hit = (missed * touched) / (this.#agents - first);
      if ((point -= hit) < 0) break;
      missed -= hit;
    }
    if (first === size) this.#addPending(size, 1);
    else if (size === 2) this.#collidePair(first, touched);
    else this.#collideGroup(size, first, touched);
    this.#clock++;
  }

  #collidePair(first: number, touched: number): void {
    const one = this.#takeTouched();
    const both = first === 0 && this.#random() * (this.#agents - 1) < touched - 1;
    const other = both ? this.#takeTouched() : this.#takeFromUrn();
    this.#putBack(one);
    this.#putBack(other);
    this.#meet(first === 0 ? this.#table.pair(one, other) : this.#table.pair(other, one), 0);
  }

  #collideGroup(size: number, first: number, touched: number): void {
    const agents: Place[] = [];
    for (let at = 0; at < size; at++) {
      const again = at === first || (at > first && this.#random() * (this.#agents - at) < touched);
      agents.push(again ? this.#takeTouched() : this.#takeFromUrn());
      if (again) touched--;
    }
    for (const state of agents) this.#putBack(state);
    this.#meet(this.#table.meeting(agents), 0);
  }

  /** An agent that is taken is out of the population until it is put back, as done. */
  #takeFromUrn(): Place {
    const [urn, { counts, list }] = [this.#urn, this.#population];
    let at = 0;
    for (let left = Math.floor(this.#random() * this.#inUrn--); (left -= urn[list[at]]) >= 0;) at++;
    urn[list[at]]--;
    counts[list[at]]--;
    return list[at];
  }

  #putBack(state: Place): void {
    this.#population.counts[state]++;
    this.#done++;
  }

  #takeTouched(): Place {
    const [urn, { counts, list }] = [this.#urn, this.#population];
    let agent = Math.floor(this.#random() * (this.#pending + this.#done));
    let state: Place;
    if (agent < this.#pending) {
      const { sizes } = this.#table;
      let at = 0;
      for (; agent >= sizes[at] * this.#groups[sizes[at]]; at++) agent -= sizes[at] * this.#groups[sizes[at]];
      state = this.#reveal(sizes[at], agent % sizes[at]);
    } else {
      let at = 0;
      for (agent -= this.#pending; (agent -= counts[list[at]] - urn[list[at]]) >= 0;) at++;
      state = list[at];
    }
    counts[state]--;
    this.#done--;
    return state;
  }

  /** Plays out one pending group, and gives the state of one of its members afterwards. */
  #reveal(size: number, member: number): Place {
    this.#groups[size]--;
    this.#pending -= size;
    if (size === 2) {
      const first = this.#takeFromUrn();
      const second = this.#takeFromUrn();
      this.#putBack(first);
      this.#putBack(second);
      return this.#meet(this.#table.pair(first, second), 2)?.post[member] ?? (member === 0 ? first : second);
    }
    const agents = Array.from({ length: size }, () => this.#takeFromUrn());
    for (const state of agents) this.#putBack(state);
    return (this.#meet(this.#table.meeting(agents), size)?.post ?? agents)[member];
  }

  #meet(encounter: Encounter | null, pendingSize: number): Move | undefined {
    const move = encounter?.outcome(this.#random);
    if (move) this.#population.shift(move, 1);
    this.log.add(move, 1, pendingSize, this.#clock);
    return move;
  }

  #meetMany({ agents, moves, activity }: Encounter, groups: number): void {
    let rest = 1;
    for (let at = 0; at < moves.length && groups > 0; at++) {
      const { probability } = moves[at];
      const all = at === moves.length - 1 && activity === 1;
      const times = all || probability >= rest ? groups : this.#binomial(groups, probability / rest)();
      rest -= probability;
      groups -= times;
      if (times === 0) continue;
      this.#population.shift(moves[at], times);
      this.log.add(moves[at], times, agents.length, this.#clock);
    }
  }

  /** Draws from the urn without replacement. Returns how many entries of `into` it has filled. */
  #draw(draws: number, into: Float64Array): number {
    const [urn, { list }] = [this.#urn, this.#population];
    let total = this.#inUrn;
    this.#inUrn -= draws;
    let at = 0;
    for (; draws > 0; at++) {
      const present = urn[list[at]];
      const count = present === total ? draws : present > 0 ? hypergeometric(total, present, draws, this.#random) : 0;
      total -= present;
      draws -= count;
      urn[list[at]] -= count;
      into[at] = count;
    }
    return at;
  }

  /** The rest of a group that cannot change anything is not drawn: to all later draws it is as good as untouched. */
  #settlePairs(): void {
    const [firsts, seconds, { list }] = [this.#firsts, this.#drawn, this.#population];
    for (let at = this.#draw(this.#groups[2], firsts) - 1; at >= 0; at--) {
      if (firsts[at] === 0 || !this.#table.of(list[at]).leads) continue;
      for (let other = this.#draw(firsts[at], seconds) - 1; other >= 0; other--) {
        const encounter = seconds[other] > 0 && this.#table.pair(list[at], list[other]);
        if (encounter) this.#meetMany(encounter, seconds[other]);
      }
    }
  }

  /** Draws one more agent of every group in each round, and merges the groups that differ only in their order. */
  #settleGroups(size: number): void {
    const { list } = this.#population;
    let partials: Iterable<Partial> = [{ agents: [], candidates: [], groups: this.#groups[size] }];
    for (let round = 0; round < size; round++) {
      const next = new Map<string, Partial>();
      for (const partial of partials) {
        for (let at = this.#draw(partial.groups, this.#drawn) - 1; at >= 0; at--) {
          if (this.#drawn[at] === 0) continue;
          const state = list[at];
          const agents = [...partial.agents, state].sort((a, b) => a - b);
          const needed = agents.lastIndexOf(state) - agents.indexOf(state);
          const fits = ({ agents: side }: Encounter): boolean =>
            side.length === size && side.includes(state) && side[side.indexOf(state) + needed] === state;
          obtain(next, agents.join(), () => ({
            agents,
            candidates: (round === 0 ? this.#table.of(state).groups : partial.candidates).filter(fits),
            groups: 0,
          })).groups += this.#drawn[at];
        }
      }
      partials = [...next.values()].filter(({ candidates }) => candidates.length > 0);
    }
    for (const { candidates, groups } of partials) this.#meetMany(candidates[0], groups);
  }
}

/**
 * A batch of a given length, for rules of any size, exact in distribution. It follows Berenbrink, Hammer, Kaaser,
 * Meyer, Penschuck and Tran.
 *
 * While an interaction picks only agents that the batch has not touched, their states need not be drawn yet: they
 * stay in the urn as a pending group. Only a collision, which picks a touched agent, is played out singly. At the
 * end all pending groups are drawn together. The gaps between collisions come from thinning a geometric stream at
 * the batch's highest collision rate, which needs no gamma function.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../model/net.ts';
import type { Move, Population } from './population.ts';
import { below, binomial } from './samplers.ts';
import type { EncounterTable, Part } from './table.ts';
import { Results, Urn, type Batcher, type OnResult } from './urn.ts';

/** The kind of a result is this, or the size of its pending groups. Its mark is the clock when it was drawn. */
const COLLISION = 0;

export class CollisionBatcher implements Batcher {
  readonly results = new Results();
  readonly #table: EncounterTable;
  readonly #population: Population;
  readonly #agents: number;
  /** It holds the untouched agents and the pending ones. The others are done. */
  readonly #urn: Urn;
  #done = 0;
  /** The pending groups by size, and the agents in them. */
  readonly #groups: Float64Array;
  #pending = 0;
  #clock = 0;
  /** Where sizes differ: stretches of pending groups, as their first interaction, a size and how many have it. */
  #stretches: number[] = [];
  readonly #drawn: Float64Array;

  constructor(table: EncounterTable, population: Population, agents: number) {
    this.#table = table;
    this.#population = population;
    this.#agents = agents;
    this.#urn = new Urn(table, population);
    this.#drawn = new Float64Array(population.counts.length);
    this.#groups = new Float64Array(table.sizes.at(-1)! + 1);
  }

  /** There must be agents enough for all the interactions to be disjoint. */
  run(wanted: number, most: number, random: Random): number {
    const length = Math.min(wanted, most);
    const { sizes } = this.#table;
    this.#urn.fill(this.#agents);
    this.#done = this.#pending = this.#clock = this.results.length = 0;
    this.#stretches = [];
    // The union bound, for the largest size and for as many touched agents as there can be.
    const highest = Math.min(1, (sizes[sizes.length - 1] ** 2 * length) / this.#agents);
    const scale = 1 / Math.log1p(-highest);
    for (;;) {
      this.#postpone(Math.min(length - this.#clock, Math.floor(Math.log(1 - random()) * scale)), random);
      if (this.#clock === length) break;
      this.#attempt(pick(sizes, random), random() * highest, random);
    }
    for (const size of sizes) {
      const onResult: OnResult = (move, times) => move && this.results.add(move, times, size, length);
      if (size === 2) this.#urn.meetPairs(this.#groups[2], false, random, onResult);
      else this.#settleGroups(size, random, onResult);
      this.#groups[size] = 0;
    }
    this.#urn.empty();
    return length;
  }

  /**
   * Pending groups of one size are exchangeable. So the one that a collision revealed, or that got a given result at
   * the end, is any of those that were pending then, with equal probability.
   */
  order(random: Random): Int32Array {
    const { length, times, kinds, marks } = this.results;
    const sizeAt = this.#sizesInOrder(random);
    const order = new Int32Array(this.#clock).fill(-1);
    const pending = Array.from(this.#groups, (): number[] => []);
    for (let at = 0, clock = 0; at < length; at++) {
      for (; clock < marks[at]; clock++) pending[sizeAt[clock]].push(clock);
      if (kinds[at] === COLLISION) {
        order[clock++] = at;
        continue;
      }
      const groups = pending[kinds[at]];
      for (let left = times[at]; left > 0; left--) {
        const chosen = below(groups.length, random);
        order[groups[chosen]] = at;
        groups[chosen] = groups[groups.length - 1];
        groups.pop();
      }
    }
    return order;
  }

  /** Within a stretch every order of the sizes is equally likely. */
  #sizesInOrder(random: Random): Uint8Array {
    const sizeAt = new Uint8Array(this.#clock).fill(this.#table.sizes[0]);
    for (let at = 0, filled = 0; at < this.#stretches.length; at += 3) {
      const [first, size, groups] = this.#stretches.slice(at, at + 3);
      filled = Math.max(filled, first);
      for (const end = filled + groups; filled < end; filled++) {
        const other = first + below(filled - first + 1, random);
        sizeAt[filled] = sizeAt[other];
        sizeAt[other] = size;
      }
    }
    return sizeAt;
  }

  /** Interactions that are known to be no collisions. */
  #postpone(interactions: number, random: Random): void {
    const { sizes } = this.#table;
    for (let at = 0, left = interactions; left > 0; at++) {
      const groups = at === sizes.length - 1 ? left : binomial(left, 1 / (sizes.length - at), random);
      this.#addPending(sizes[at], groups);
      left -= groups;
    }
    this.#clock += interactions;
  }

  #addPending(size: number, groups: number): void {
    this.#groups[size] += groups;
    this.#pending += size * groups;
    if (this.#table.sizes.length > 1) this.#stretches.push(this.#clock, size, groups);
  }

  /** An interaction that may be a collision. The uniform `point` says which of its agents is the first touched one. */
  #attempt(size: number, point: number, random: Random): void {
    const touched = this.#pending + this.#done;
    let first = 0;
    for (let missed = 1; first < size; first++) {
      const hit = (missed * touched) / (this.#agents - first);
      if ((point -= hit) < 0) break;
      missed -= hit;
    }
    if (first === size) this.#addPending(size, 1);
    else this.#collide(size, first, touched, random);
    this.#clock++;
  }

  /** Its agents are out of the population while the next are drawn. */
  #collide(size: number, first: number, touched: number, random: Random): void {
    const { counts } = this.#population;
    const agents: Place[] = [];
    for (let at = 0; at < size; at++) {
      const again = at === first || (at > first && random() * (this.#agents - at) < touched);
      const state = again ? this.#takeTouched(random) : this.#urn.take(random);
      if (again) touched--;
      counts[state]--;
      agents.push(state);
    }
    for (const state of agents) counts[state]++;
    this.#meet(agents, COLLISION, random);
  }

  #takeTouched(random: Random): Place {
    let agent = below(this.#pending + this.#done, random);
    let at = 0;
    if (agent >= this.#pending) {
      const { counts, list } = this.#population;
      for (agent -= this.#pending; (agent -= counts[list[at]] - this.#urn.counts[list[at]]) >= 0;) at++;
      this.#done--;
      return list[at];
    }
    const { sizes } = this.#table;
    for (; agent >= sizes[at] * this.#groups[sizes[at]]; at++) agent -= sizes[at] * this.#groups[sizes[at]];
    const size = sizes[at];
    this.#groups[size]--;
    this.#pending -= size;
    const agents: Place[] = [];
    while (agents.length < size) agents.push(this.#urn.take(random));
    const after = this.#meet(agents, size, random)?.post ?? agents;
    this.#done--;
    return after[agent % size];
  }

  #meet(agents: readonly Place[], kind: number, random: Random): Move | undefined {
    const move = this.#table.meeting(agents)?.outcome(random);
    if (move) this.#population.shift(move, 1);
    this.#done += agents.length;
    this.results.add(move, 1, kind, this.#clock);
    return move;
  }

  /**
   * Draws one more agent of every group in each round, and merges the groups that differ only in their order. The
   * rest of a group that cannot change anything is not drawn.
   */
  #settleGroups(size: number, random: Random, onResult: OnResult): void {
    const { list } = this.#population;
    let pending: Iterable<{ part: Part; groups: number }> = [
      { part: this.#table.noPart(size), groups: this.#groups[size] },
    ];
    for (let round = 0; round < size; round++) {
      const next = new Map<string, { part: Part; groups: number }>();
      for (const { part: before, groups } of pending) {
        for (let at = this.#urn.draw(groups, this.#drawn, random) - 1; at >= 0; at--) {
          const part = this.#drawn[at] > 0 && this.#table.grown(before, list[at]);
          if (part) obtain(next, part.key, () => ({ part, groups: 0 })).groups += this.#drawn[at];
        }
      }
      pending = next.values();
    }
    for (const { part, groups } of pending) this.#urn.meet(part.candidates[0], groups, random, onResult);
  }
}

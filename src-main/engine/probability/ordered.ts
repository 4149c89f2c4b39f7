/**
 * One change at a time, for pair rules without probabilities, by draws whose meaning is fixed by the protocol's text:
 * the wait, the first state in the order of declaration, its partner in the order of the rules, and one of their rules.
 * Users keep seeds, so these draws, and the point at which a run leaves them for faster ways, must never change.
 *
 * As in skipping.ts, only encounters among admitted states are kept, so empty states cost nothing.
 */
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../model/net.ts';
import type { Course } from './course.ts';
import { below, geometric } from './samplers.ts';
import type { Company, EncounterTable } from './table.ts';

/** In steps. */
const RECONSIDER = 65;

interface Admitted {
  /** The second states of the encounters that it comes first in, and their ranks, which ascend. */
  readonly seconds: Place[];
  readonly ranks: number[];
  /** The first states of those that it comes second in. */
  readonly leaders: Place[];
}

export class OrderedStepper implements Company {
  readonly #table: EncounterTable;
  readonly #course: Course;
  readonly #agents: number;
  readonly #entries: (Admitted | undefined)[];
  #admitted: Place[] = [];
  /** For each admitted state, the other agents with which one of its agents, coming first, has an encounter. */
  readonly #partners: Float64Array;
  /** The ordered pairs of agents that have one. */
  #pairs = 0;
  #steps = 0;

  constructor(table: EncounterTable, course: Course, agents: number) {
    this.#table = table;
    this.#course = course;
    this.#agents = agents;
    this.#entries = new Array(table.index.size).fill(undefined);
    this.#partners = new Float64Array(table.index.size);
  }

  get size(): number {
    return this.#admitted.length;
  }

  has(state: Place): boolean {
    return this.#entries[state] !== undefined;
  }

  states(): readonly Place[] {
    return this.#admitted;
  }

  get isSilent(): boolean {
    return this.#pairs === 0;
  }

  begin(): void {
    const { counts } = this.#course.population;
    for (const state of this.#admitted) {
      this.#partners[state] = 0;
      for (const second of this.#entries[state]!.seconds)
        this.#partners[state] += counts[second] - Number(second === state);
    }
    this.#steps = 0;
    this.#reweigh();
  }

  /** Whether a batch that cannot end in silence would hold many more changes than it costs. */
  isOutgrown(limit: number): boolean {
    if (this.#steps % RECONSIDER !== 0) return false;
    const { counts, list, listed } = this.#course.population;
    const cost = listed * (listed + 1) + this.#table.mostPairs / 16;
    const worthwhile = (length: number): boolean => Math.floor(length) * this.#share() > 8 * cost;
    if (!worthwhile(Math.min(limit - this.#course.interactions, Math.sqrt((this.#agents * cost) / 2)))) return false;
    return list
      .subarray(0, listed)
      .some((first) =>
        this.#entries[first]!.seconds.some((second) =>
          worthwhile((Math.min(counts[first], counts[second] - Number(first === second)) - 1) / 2),
        ),
      );
  }

  step(limit: number, random: Random): void {
    const course = this.#course;
    const { counts, list, listed } = course.population;
    const partners = this.#partners;
    const next = course.interactions + geometric(this.#share(), random) + 1;
    this.#steps++;
    course.interactions = Math.min(next, limit);
    if (next > limit) return;
    let first = 0;
    for (let at = 0, left = random() * this.#pairs; at < listed && left >= 0; at++) {
      if (partners[list[at]] === 0) continue;
      first = list[at];
      left -= counts[first] * partners[first];
    }
    const { seconds } = this.#entries[first]!;
    let at = 0;
    for (let left = below(partners[first], random); ; at++)
      if ((left -= counts[seconds[at]] - Number(seconds[at] === first)) < 0) break;
    const move = pick(this.#table.pair(first, seconds[at])!.outcomes, random);
    if (!move) return;
    course.play(move);
    for (let at = 0; at < move.places.length; at++) {
      const leaders = this.#entries[move.places[at]]?.leaders;
      const change = move.changes[at];
      if (leaders) for (let each = 0; each < leaders.length; each++) partners[leaders[each]] += change;
    }
    this.#reweigh();
  }

  #share(): number {
    return this.#pairs / (this.#agents * (this.#agents - 1));
  }

  #reweigh(): void {
    const { population } = this.#course;
    population.sort();
    const { counts, list, listed } = population;
    if (this.#admitted.length > 2 * listed + 16) {
      for (const state of this.#admitted) this.#entries[state] = undefined;
      this.#admitted = [];
    }
    for (let at = 0; at < listed; at++) if (!this.has(list[at])) this.#admit(list[at]);
    let pairs = 0;
    for (let at = 0; at < listed; at++) pairs += counts[list[at]] * this.#partners[list[at]];
    this.#pairs = pairs;
  }

  #admit(state: Place): void {
    const { counts } = this.#course.population;
    this.#admitted.push(state);
    this.#entries[state] = { seconds: [], ranks: [], leaders: [] };
    this.#partners[state] = 0;
    for (const encounter of this.#table.within(state, this)) {
      const [first, second] = encounter.agents;
      const { seconds, ranks } = this.#entries[first]!;
      const rank = this.#table.rankOf(first, second);
      const at = ranks.findLastIndex((other) => other < rank) + 1;
      ranks.splice(at, 0, rank);
      seconds.splice(at, 0, second);
      this.#entries[second]!.leaders.push(first);
      this.#partners[first] += counts[second] - Number(first === second);
    }
  }
}

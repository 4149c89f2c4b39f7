/**
 * One change at a time. The interactions before it, which change nothing, are skipped with one geometric draw, and
 * the change is drawn by the chances of the encounters. Only encounters among admitted states are kept. A state is
 * admitted when it is first occupied, and the empty ones are dropped together once they are the majority.
 */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Place } from '../model/net.ts';
import type { Course } from './course.ts';
import type { Encounter } from './encounter.ts';
import { geometric } from './samplers.ts';
import { SumTree } from './sum-tree.ts';
import type { Company, EncounterTable } from './table.ts';

export class Skipper implements Company {
  readonly #table: EncounterTable;
  readonly #course: Course;
  readonly #agents: number;
  readonly #chances = new SumTree();
  #live: Encounter[] = [];
  #admitted: Place[] = [];
  /** For each admitted state, the indices of the live encounters that have it. */
  readonly #liveWith: (number[] | undefined)[];

  constructor(table: EncounterTable, course: Course, agents: number) {
    this.#table = table;
    this.#course = course;
    this.#agents = agents;
    this.#liveWith = new Array(table.index.size).fill(undefined);
  }

  get size(): number {
    return this.#admitted.length;
  }

  has(state: Place): boolean {
    return this.#liveWith[state] !== undefined;
  }

  states(): readonly Place[] {
    return this.#admitted;
  }

  /** The probability that the next interaction changes something. It is 0 only in silence. */
  get share(): number {
    return this.#chances.total / this.#table.sizes.length;
  }

  /** How many live encounters a state has, on average. */
  get degree(): number {
    return (2 * this.#live.length) / this.#admitted.length;
  }

  forget(): void {
    for (const state of this.#admitted) this.#liveWith[state] = undefined;
    [this.#live, this.#admitted] = [[], []];
  }

  /** Catches up with whatever has happened to the counts. */
  refresh(): void {
    const { population } = this.#course;
    population.tidy();
    if (this.#admitted.length > 2 * population.listed + 16) this.forget();
    for (let at = 0; at < population.listed; at++) if (!this.has(population.list[at])) this.#admit(population.list[at]);
    this.#chances.clear(this.#live.length);
    this.#reweigh();
  }

  step(limit: number, random: Random): void {
    const course = this.#course;
    const chances = this.#chances;
    const next = course.interactions + geometric(this.share, random) + 1;
    course.interactions = Math.min(next, limit);
    if (next > limit) return;
    const move = this.#live[chances.find(random() * chances.total)].someMove(random);
    course.play(move);

    const { places } = move;
    let affected = 0;
    for (let at = 0; at < places.length; at++) affected += this.#liveWith[places[at]]?.length ?? Infinity;
    if (affected === Infinity) return this.refresh();
    if (2 * affected > this.#live.length) return this.#reweigh();
    const { counts } = course.population;
    for (let at = 0; at < places.length; at++)
      for (const index of this.#liveWith[places[at]]!)
        chances.set(index, this.#live[index].chance(counts, this.#agents));
  }

  #reweigh(): void {
    const live = this.#live;
    const { counts } = this.#course.population;
    for (let index = 0; index < live.length; index++)
      this.#chances.put(index, live[index].chance(counts, this.#agents));
    this.#chances.addUp();
  }

  #admit(state: Place): void {
    this.#admitted.push(state);
    this.#liveWith[state] = [];
    for (const encounter of this.#table.within(state, this)) {
      const index = this.#live.push(encounter) - 1;
      for (const member of encounter.agents)
        if (this.#liveWith[member]!.at(-1) !== index) this.#liveWith[member]!.push(index);
    }
  }
}

/**
 * Every interaction in turn, by drawing its agents. Where many states are occupied and many interactions change
 * something, this beats both keeping the chance of each encounter and drawing a table of pairs for each batch.
 */
import { pick, type Random } from '../../../src-shared/basics/random.ts';
import type { Course } from './course.ts';
import type { Encounter } from './encounter.ts';
import { below } from './samplers.ts';
import { SumTree } from './sum-tree.ts';
import type { EncounterTable } from './table.ts';

export class Drawer {
  /** When the last change was, in interactions. */
  lastChange = 0;
  readonly #table: EncounterTable;
  readonly #course: Course;
  readonly #agents: number;
  /** The counts, by position in the population's list. The agents are numbered in that order. */
  readonly #counts = new SumTree();

  constructor(table: EncounterTable, course: Course, agents: number) {
    this.#table = table;
    this.#course = course;
    this.#agents = agents;
  }

  /** Plays that many interactions, unless the course stops or has `mostChanges` first. Returns how many it played. */
  run(length: number, mostChanges: number, random: Random): number {
    const course = this.#course;
    const { population } = course;
    const { counts, position } = population;
    const { sizes } = this.#table;
    const began = course.interactions;
    this.#recount();
    let played = 0;
    while (played < length) {
      played++;
      const size = pick(sizes, random);
      const encounter = size === 2 ? this.#pair(random) : this.#group(size, random);
      const move = encounter?.outcome(random);
      if (!move) continue;
      course.interactions = this.lastChange = began + played;
      course.play(move);
      if (course.stopped || course.changes >= mostChanges) break;
      if (population.listed > this.#counts.capacity) this.#recount();
      else for (const place of move.places) this.#counts.set(position[place], counts[place]);
    }
    course.interactions = began + played;
    return played;
  }

  #recount(): void {
    const { population } = this.#course;
    population.tidy();
    this.#counts.clear(1.5 * population.listed + 1);
    for (let at = 0; at < population.listed; at++) this.#counts.put(at, population.counts[population.list[at]]);
    this.#counts.addUp();
  }

  #stateOf(agent: number): number {
    return this.#course.population.list[this.#counts.find(agent)];
  }

  #pair(random: Random): Encounter | null {
    const first = below(this.#agents, random);
    const second = below(this.#agents - 1, random);
    return this.#table.pair(this.#stateOf(first), this.#stateOf(second + Number(second >= first)));
  }

  /** Floyd's way to draw a set. */
  #group(size: number, random: Random): Encounter | null {
    if (size > this.#agents) return null;
    const chosen: number[] = [];
    for (let last = this.#agents - size; last < this.#agents; last++) {
      const agent = below(last + 1, random);
      chosen.push(chosen.includes(agent) ? last : agent);
    }
    return this.#table.meeting(chosen.map((agent) => this.#stateOf(agent)));
  }
}

/** A random run in progress, in either family of models: its counts, its clock, and what has held since when. */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Place } from '../model/net.ts';
import { Population, type Move } from './population.ts';
import type { Watch } from './watch.ts';

/** Hears of each change, in an order in which the changes can be replayed. */
export type Recorder = (rule: Rule, times: number) => void;

/** How a family of models moves a course on. One serves for many runs, and keeps nothing of one for the next. */
export interface Process {
  begin(random: Random, limit: number): void;
  /** Whether no rule can change the configuration. */
  isSilent(): boolean;
  /**
   * Goes on by a bounded amount of work, but never past `limit` interactions, and no further than to silence or to
   * the course's stop. It must not be silent. It ends soon after the course has `mostChanges`. Returns a rough cost of
   * the work, in nanoseconds.
   */
  advance(limit: number, mostChanges: number): number;
}

export class Course {
  readonly population: Population;
  readonly watch: Watch;
  interactions = 0;
  /** The interactions so far that changed the configuration. */
  changes = 0;
  stopped = false;
  record: Recorder | undefined = undefined;
  /** For each condition of the watch: whether it holds, since when that has been so, and when it first failed. */
  holds: boolean[] = [];
  since: number[] = [];
  failedAt: (number | undefined)[] = [];
  #stops: ReadonlyMap<number, boolean> = new Map();

  constructor(places: number, watch: Watch) {
    this.population = new Population(places);
    this.watch = watch;
  }

  /** The run stops as soon as one of the conditions in `stops` has the truth given there. */
  begin(start: ReadonlyMap<Place, number>, stops: ReadonlyMap<number, boolean>): void {
    this.population.reset(start);
    [this.interactions, this.changes, this.stopped] = [0, 0, false];
    [this.holds, this.since, this.failedAt, this.#stops] = [[], [], [], stops];
    this.review();
  }

  /** The interaction that `interactions` has just counted makes this move. */
  play(move: Move): void {
    this.population.shift(move, 1);
    this.changes++;
    this.record?.(move.rule, 1);
    if (!this.watch.survives(move)) this.review();
  }

  review(): void {
    const { counts, list, listed } = this.population;
    this.watch.evaluate(counts, list.subarray(0, listed)).forEach((truth, condition) => {
      if (truth !== this.holds[condition]) this.since[condition] = this.interactions;
      this.holds[condition] = truth;
      if (!truth) this.failedAt[condition] ??= this.interactions;
      this.stopped ||= this.#stops.get(condition) === truth;
    });
  }
}

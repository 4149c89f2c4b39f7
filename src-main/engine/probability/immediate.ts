/**
 * The immediate models: each interaction picks one of the protocol's rule sizes, and then so many distinct agents,
 * uniformly. There are three exact ways to play that, and the run takes whichever its rough costs favour. The choice
 * looks only at the past, so it leaves the distribution alone.
 */
import { sum } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { Batcher } from './batch.ts';
import type { Course, Process } from './course.ts';
import { Drawer } from './direct.ts';
import type { Encounter } from './encounter.ts';
import { Skipper } from './skipping.ts';
import type { Company, EncounterTable } from './table.ts';

/** 'plain' skips from change to change. With 'batched', every batch is as long as it can be. */
export type Path = 'auto' | 'plain' | 'direct' | 'batched';

/** Rough costs in nanoseconds. Only their ratios matter. */
const COST = { skip: 90, chance: 12, agent: 22, change: 45, batch: 400, draw: 70, groupDraw: 700, collision: 60 };
/** A path is kept for so many changes or interactions, whichever come first on it. */
const STINT = { changes: 64, interactions: 512 };
/** The order of a batch may have to be held in memory. */
const LONGEST_BATCH = 2 ** 23;
const LONGEST_DIRECT = 4096;

export class ImmediateProcess implements Process {
  readonly #table: EncounterTable;
  readonly #course: Course;
  readonly #agents: number;
  readonly #wanted: Path;
  readonly #skipper: Skipper;
  readonly #drawer: Drawer;
  readonly #batcher: Batcher;
  readonly #meanSize: number;
  readonly #occupied: Company;
  #random: Random = Math.random;
  #path: Path = 'plain';
  #batchLength = 0;
  /** Of one advance. */
  #cost = 0;
  /** Where the course stood when the path was chosen. */
  #chosenAt = 0;
  #changesThen = 0;
  #silent = false;
  /** An encounter that was enabled when we last looked, and most likely still is. */
  #witness: Encounter | undefined;

  constructor(table: EncounterTable, course: Course, agents: number, path: Path = 'auto') {
    const { population } = course;
    this.#table = table;
    this.#course = course;
    this.#agents = agents;
    this.#wanted = path;
    this.#skipper = new Skipper(table, course, agents);
    this.#drawer = new Drawer(table, course, agents);
    this.#batcher = new Batcher(table, population, agents);
    this.#meanSize = sum(table.sizes) / table.sizes.length;
    this.#occupied = {
      get size() {
        return population.listed;
      },
      has: (state) => population.counts[state] > 0,
      states: () => population.list.subarray(0, population.listed),
    };
  }

  begin(random: Random): void {
    this.#random = random;
    this.#batcher.begin(random);
    this.#skipper.forget();
    this.#skipper.refresh();
    this.#path = 'plain';
    this.#silent = this.#skipper.share === 0;
    this.#choose(this.#skipper.share);
  }

  isSilent(): boolean {
    return this.#silent;
  }

  advance(limit: number, mostChanges: number): number {
    const course = this.#course;
    if (this.#path === 'plain') {
      this.#skipper.step(limit, this.#random);
      this.#silent = this.#skipper.share === 0;
      if (course.changes - this.#changesThen >= STINT.changes) this.#choose(this.#skipper.share);
      return this.#cost;
    }
    const cost = this.#cost;
    const left = limit - course.interactions;
    if (this.#path === 'batched') this.#batch(Math.min(left, this.#batchLength));
    else {
      // Short enough for a trace of the run to be smooth, and long enough to be worth setting up.
      const length = Math.max(
        course.population.listed,
        Math.min(LONGEST_DIRECT, Math.max(this.#agents, course.interactions) / 64),
      );
      this.#drawer.run(Math.min(left, Math.ceil(length)), mostChanges, this.#random);
      if ((this.#silent = !this.#canChange())) course.interactions = this.#drawer.lastChange;
    }
    const played = course.interactions - this.#chosenAt;
    // Past 2⁵³ the clock no longer ticks for a few interactions.
    if (played >= STINT.interactions || played === 0)
      this.#choose((course.changes - this.#changesThen) / (played || 1));
    return cost;
  }

  /** `share` is that of the interactions that change something. */
  #choose(share: number): void {
    const { population } = this.#course;
    const [agents, size] = [this.#agents, this.#meanSize];
    population.tidy();
    const states = population.listed;
    // A batch costs its draws, and about (size · length)² / 2·agents collisions. Its length balances the two.
    const [draws, collision] = [this.#costOfDraws(), size * (COST.collision + states)];
    const balanced = Math.sqrt((2 * agents * draws) / collision) / size;
    const length = Math.floor(Math.min(this.#wanted === 'batched' ? Infinity : balanced, LONGEST_BATCH));
    this.#batchLength = Math.min(length, this.#batcher.longest);
    const batched = draws / this.#batchLength + (collision * size * size * this.#batchLength) / (2 * agents);
    const direct = size * COST.agent * (size === 2 ? 1 : 3) + share * COST.change;
    const step = COST.skip + 2 * COST.chance * Math.min(states, this.#skipper.degree);
    const plain = share * step;
    const best = plain <= Math.min(direct, batched) ? 'plain' : direct <= batched ? 'direct' : 'batched';
    const path = this.#wanted === 'auto' ? best : this.#wanted;
    if (path === 'plain' && this.#path !== 'plain') this.#skipper.refresh();
    this.#path = path === 'batched' && this.#batchLength === 0 ? 'direct' : path;
    this.#cost = this.#path === 'plain' ? step : this.#path === 'direct' ? direct * LONGEST_DIRECT : 2 * draws;
    this.#chosenAt = this.#course.interactions;
    this.#changesThen = this.#course.changes;
  }

  /** A draw for each pair of states, and one for each state and each part of a larger left side. */
  #costOfDraws(): number {
    const { list, listed } = this.#course.population;
    const { sizes } = this.#table;
    const pairs = sizes.includes(2);
    let parts = sizes.length - Number(pairs);
    if (parts > 0) for (let at = 0; at < listed; at++) parts += this.#table.of(list[at]).parts;
    return COST.batch + listed * ((pairs ? listed * COST.draw : 0) + parts * COST.groupDraw);
  }

  #canChange(): boolean {
    const { counts } = this.#course.population;
    if (this.#witness?.isEnabled(counts)) return true;
    for (const state of this.#occupied.states()) {
      if (counts[state] === 0) continue;
      for (const encounter of this.#table.within(state, this.#occupied)) {
        this.#witness = encounter;
        if (encounter.isEnabled(counts)) return true;
      }
    }
    return false;
  }

  /**
   * The order within a batch matters only if the run falls silent in it, or a watched condition may turn. Then the
   * batch is taken back, and played again move by move in an order drawn for it.
   */
  #batch(length: number): void {
    const course = this.#course;
    const { log } = this.#batcher;
    const { moves, times } = log;
    const began = course.interactions;
    this.#batcher.run(length);
    let changes = 0;
    for (let at = 0; at < log.length; at++) {
      const move = moves[at];
      if (!move) continue;
      course.watch.note(move, times[at]);
      changes += times[at];
    }
    if (course.watch.survivesNoted() && this.#canChange()) {
      if (course.record)
        for (let at = 0; at < log.length; at++) if (moves[at]) course.record?.(moves[at]!.rule, times[at]);
      course.changes += changes;
      course.interactions += length;
      return;
    }
    for (let at = log.length - 1; at >= 0; at--) if (moves[at]) course.population.shift(moves[at]!, -times[at]);
    course.review();
    const order = log.order(length, this.#table.sizes, this.#random);
    for (let at = 0; at < length && !course.stopped; at++) {
      const move = order[at] >= 0 && moves[order[at]];
      if (!move) continue;
      course.interactions = began + at + 1;
      course.play(move);
    }
    this.#silent = !this.#canChange();
    if (!this.#silent && !course.stopped) course.interactions = began + length;
  }
}

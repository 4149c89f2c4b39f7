/**
 * The immediate models: each interaction picks one of the protocol's rule sizes, and then so many distinct agents,
 * uniformly. There are four exact ways to play that, and the run takes whichever its rough costs favour. The choice
 * looks only at the past, so it leaves the distribution alone. Where ordered.ts applies, a run begins there, and
 * makes that choice only once it has outgrown single steps.
 */
import { sum } from '../../../src-shared/basics/collections.ts';
import type { Random } from '../../../src-shared/basics/random.ts';
import { CollisionBatcher } from './collisions.ts';
import { byCollisions, byPoisson, COST } from './costs.ts';
import type { Course, Process } from './course.ts';
import { Drawer } from './direct.ts';
import type { Encounter } from './encounter.ts';
import { OrderedStepper } from './ordered.ts';
import { PoissonBatcher } from './poisson.ts';
import { Skipper } from './skipping.ts';
import type { Company, EncounterTable } from './table.ts';
import type { Batcher } from './urn.ts';

/** 'plain' skips from change to change, and 'batched' goes by collisions. A batch that is asked for is a long one. */
export type Path = 'auto' | 'plain' | 'direct' | 'batched' | 'poisson';

/** A path is kept for so many changes or interactions. */
const STINT = { changes: 64, interactions: 512 };
/** The order of a batch may have to be held in memory. */
const LONGEST_BATCH = 2 ** 23;
const LONGEST_DIRECT = 4096;
/** Near the turn of a watched condition batches get shorter, down to this. */
const SHORTEST_BATCH = 256;

export class ImmediateProcess implements Process {
  readonly #table: EncounterTable;
  readonly #course: Course;
  readonly #agents: number;
  readonly #wanted: Path;
  readonly #skipper: Skipper;
  readonly #ordered: OrderedStepper | undefined;
  readonly #drawer: Drawer;
  readonly #collisions: CollisionBatcher;
  readonly #poisson: PoissonBatcher | undefined;
  readonly #meanSize: number;
  readonly #occupied: Company;
  #random: Random = Math.random;
  #path: Path | 'ordered' = 'plain';
  #batchLength = 0;
  #longestBatch = LONGEST_BATCH;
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
    this.#ordered = path === 'auto' && table.isUniform ? new OrderedStepper(table, course, agents) : undefined;
    this.#drawer = new Drawer(table, course, agents);
    this.#collisions = new CollisionBatcher(table, population, agents);
    this.#poisson = table.sizes.every((size) => size === 2) ? new PoissonBatcher(table, population, agents) : undefined;
    this.#meanSize = sum(table.sizes) / table.sizes.length;
    this.#occupied = {
      get size() {
        return population.listed;
      },
      has: (state) => population.counts[state] > 0,
      states: () => population.list.subarray(0, population.listed),
    };
  }

  begin(random: Random, limit: number): void {
    this.#random = random;
    if (!this.#ordered) return this.#beginChoosing(limit);
    this.#path = 'ordered';
    this.#ordered.begin();
    this.#silent = this.#ordered.isSilent;
  }

  #beginChoosing(limit: number): void {
    this.#skipper.forget();
    this.#skipper.refresh();
    this.#path = 'plain';
    this.#longestBatch = LONGEST_BATCH;
    this.#silent = this.#skipper.share === 0;
    this.#choose(this.#skipper.share, limit);
  }

  isSilent(): boolean {
    return this.#silent;
  }

  advance(limit: number, mostChanges: number): number {
    const course = this.#course;
    if (this.#path === 'ordered') {
      const ordered = this.#ordered!;
      if (ordered.isOutgrown(limit)) this.#beginChoosing(limit);
      else {
        ordered.step(limit, this.#random);
        this.#silent = ordered.isSilent;
        return COST.skip + COST.chance * course.population.listed;
      }
    }
    const cost = this.#cost;
    if (this.#path === 'plain') {
      this.#skipper.step(limit, this.#random);
      this.#silent = this.#skipper.share === 0;
      if (course.changes - this.#changesThen >= STINT.changes) this.#choose(this.#skipper.share, limit);
      return cost;
    }
    const left = limit - course.interactions;
    let reordered = 0;
    if (this.#path === 'direct') {
      // Short enough for a trace of the run to be smooth, and long enough to be worth setting up.
      const smooth = Math.min(LONGEST_DIRECT, Math.max(this.#agents, course.interactions) / 64);
      const length = Math.ceil(Math.max(course.population.listed, smooth));
      this.#drawer.run(Math.min(left, length), mostChanges, this.#random);
      if ((this.#silent = !this.#canChange())) course.interactions = this.#drawer.lastChange;
    } else reordered = this.#batch(this.#path === 'poisson' ? this.#poisson! : this.#collisions, left);
    const played = course.interactions - this.#chosenAt;
    // Past 2⁵³ the clock no longer ticks for a few interactions.
    if (played >= STINT.interactions || played === 0)
      this.#choose((course.changes - this.#changesThen) / (played || 1), limit);
    return cost + reordered * COST.change;
  }

  /** `share` is that of the interactions that change something. */
  #choose(share: number, limit: number): void {
    const { population, interactions, changes } = this.#course;
    const { sizes } = this.#table;
    const agents = this.#agents;
    const size = this.#meanSize;
    population.tidy();
    const states = population.listed;
    const pairs = sizes.includes(2);
    let parts = sizes.length - Number(pairs);
    if (parts > 0) for (let at = 0; at < states; at++) parts += this.#table.of(population.list[at]).parts;
    const most = Math.min(this.#longestBatch, Math.floor(agents / sizes[sizes.length - 1]));
    const batched = byCollisions(agents, states, size, pairs, parts, most);
    const poisson = this.#poisson && byPoisson(agents, states, Math.min(most, (limit - interactions) / 2));
    const step = COST.skip + 2 * COST.chance * Math.min(states, this.#skipper.degree);
    const direct = size * COST.agent * (size === 2 ? 1 : 2) + share * COST.change;

    let path: Path = share * step <= direct ? 'plain' : 'direct';
    let batch = batched;
    if (poisson && poisson.cost / poisson.length < batched.cost / batched.length) batch = poisson;
    if (batch.cost / batch.length < Math.min(share * step, direct)) path = batch === poisson ? 'poisson' : 'batched';
    if (this.#wanted !== 'auto') path = this.#wanted === 'poisson' && !poisson ? 'batched' : this.#wanted;
    if (path === 'batched' && most === 0) path = 'direct';

    if (path === 'plain' && this.#path !== 'plain') this.#skipper.refresh();
    this.#path = path;
    this.#batchLength = this.#wanted === 'auto' ? batch.length : most;
    this.#cost = path === 'plain' ? step : path === 'direct' ? direct * LONGEST_DIRECT : batch.cost;
    this.#longestBatch = Math.min(LONGEST_BATCH, 2 * this.#longestBatch);
    this.#chosenAt = interactions;
    this.#changesThen = changes;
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
   * batch is taken back, and played again move by move in an order drawn for it. Returns how many interactions were.
   */
  #batch(batcher: Batcher, left: number): number {
    const course = this.#course;
    const began = course.interactions;
    const length = batcher.run(this.#batchLength, left, this.#random);
    const { moves, times, length: results } = batcher.results;
    let changes = 0;
    for (let at = 0; at < results; at++) {
      const move = moves[at];
      if (!move) continue;
      course.watch.note(move, times[at]);
      changes += times[at];
    }
    const room = course.watch.roomAfterNoted();
    this.#longestBatch = Math.min(this.#longestBatch, Math.max(SHORTEST_BATCH, Math.floor((room * length) / 2) || 0));
    if (room >= 0 && this.#canChange()) {
      for (let at = 0; at < results && course.record; at++) if (moves[at]) course.record(moves[at]!.rule, times[at]);
      course.changes += changes;
      course.interactions += length;
      return 0;
    }
    for (let at = results - 1; at >= 0; at--) if (moves[at]) course.population.shift(moves[at]!, -times[at]);
    course.review();
    const order = batcher.order(this.#random);
    for (let at = 0; at < length && !course.stopped; at++) {
      const move = order[at] >= 0 && moves[order[at]];
      if (!move) continue;
      course.interactions = began + at + 1;
      course.play(move);
    }
    this.#silent = !this.#canChange();
    if (!this.#silent && !course.stopped) course.interactions = began + length;
    return length;
  }
}

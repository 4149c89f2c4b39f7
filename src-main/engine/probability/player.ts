/** Plays the runs of one input. Each has a stream of random numbers of its own, so a seed replays identically. */
import type { RunCheck, SimulatedRun, SimulationRequest, Until } from '../../../src-shared/answers/probability.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { countVariable } from '../../../src-shared/protocol/condition.ts';
import {
  appendStep,
  initialConfiguration,
  sizeOf,
  type Counts,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import { compare, constantTerm } from '../../../src-shared/protocol/predicate.ts';
import { isDelayed, type Check, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import type { Place } from '../model/net.ts';
import { Course, type Process } from './course.ts';
import { DelayedProcess } from './delayed.ts';
import { ImmediateProcess, type Path } from './immediate.ts';
import { EncounterTable } from './table.ts';
import type { Tracer } from './tracer.ts';
import { Watch, type Layout } from './watch.ts';

export interface Request extends Omit<SimulationRequest, 'until'> {
  readonly until?: Until;
}

export interface Played {
  readonly run: SimulatedRun;
  /** If they were asked for, and are few. */
  readonly steps?: Step[];
  /** Why the run was cut short by the job's limits, if it was. */
  readonly unfinished?: LimitReached;
}

/** At the time, in rough nanoseconds. */
const WORK_BETWEEN_LOOKS = 1e6;
const MOST_RECORDED = 20_000;
const LEAST_DEFAULT_LIMIT = 1_000_000;
const DEFAULT_LIMIT_PER_AGENT = 200;
/** With no limit given, the clock ends here, far short of the wait for the least chance that is told apart. */
export const HORIZON = 1e200;
/** The conditions of the watch. Those of the checks follow, and then that of `until`. */
const [ALL_FALSE, ALL_TRUE, CHECKS] = [0, 1, 2];

export class Player {
  readonly layout: Layout;
  readonly course: Course;
  /** With no limit given, a run ends after this many changes. */
  readonly defaultLimit: number | undefined;
  readonly #request: Request;
  readonly #checks: readonly Check[];
  readonly #delayed: boolean;
  readonly #process: Process;
  readonly #start: ReadonlyMap<Place, number>;
  readonly #budget: Budget;

  /** The request's input must be complete. */
  constructor(protocol: Protocol, request: Request, budget: Budget, path: Path) {
    const { states, messages, trueStates, checks = [] } = protocol;
    const { input, until, sendProbability = 0.5 } = request;
    const agents = sizeOf(input);
    const accepting = {
      constant: 0n,
      parts: trueStates.map((state) => ({ coefficient: 1n, atom: countVariable('state', state) })),
    };
    const conditions = [
      ...[0, agents].map((count) => compare(accepting, '==', constantTerm(count))),
      ...[...checks, ...(until ? [until] : [])].map(({ condition }) => condition),
    ];
    this.layout = { places: [...states, ...messages], states: states.length };
    this.course = new Course(this.layout.places.length, new Watch(conditions, this.layout, input));
    this.defaultLimit =
      request.interactions === undefined ? Math.max(LEAST_DEFAULT_LIMIT, DEFAULT_LIMIT_PER_AGENT * agents) : undefined;
    this.#request = request;
    this.#checks = checks;
    this.#delayed = isDelayed(protocol.model);
    this.#process = this.#delayed
      ? new DelayedProcess(protocol, this.course, agents, sendProbability)
      : new ImmediateProcess(new EncounterTable(protocol), this.course, agents, path);
    const initial = initialConfiguration(protocol, input).agents;
    this.#start = new Map(
      states.flatMap((name, place) => (Object.hasOwn(initial, name) ? [[place, initial[name]]] : [])),
    );
    this.#budget = budget;
  }

  /**
   * With `breaking`, the run ends where the condition of that check first fails, and is the same until then. One that
   * is recorded and not traced is played for its steps alone, and given up when they are too many.
   */
  play(
    index: number,
    { recording, tracer, breaking }: { recording?: boolean; tracer?: Tracer; breaking?: number },
  ): Played {
    const [{ course }, process] = [this, this.#process];
    const { seed, until, interactions: limit = HORIZON } = this.#request;
    const mostChanges = this.defaultLimit ?? Infinity;
    const stops = new Map<number, boolean>();
    if (until) stops.set(CHECKS + this.#checks.length, true);
    if (breaking !== undefined) stops.set(CHECKS + breaking, false);
    let steps: Step[] | undefined = recording ? [] : undefined;
    course.record =
      steps &&
      ((rule, times) => {
        if (steps && steps.length < MOST_RECORDED) return appendStep(steps, rule, times);
        steps = course.record = undefined;
        course.stopped ||= !tracer;
      });
    course.begin(this.#start, stops);
    process.begin(seededRandom(seed, index), limit);
    let unfinished: LimitReached | undefined;
    try {
      for (let work = 0; !course.stopped && !process.isSilent();) {
        if (course.interactions >= limit || course.changes >= mostChanges) break;
        if (work > WORK_BETWEEN_LOOKS) {
          this.#budget.check();
          work = 0;
        }
        tracer?.note(course);
        work += process.advance(limit, mostChanges);
      }
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      unfinished = error;
    }
    tracer?.mark(course);
    return { run: this.#outcome(unfinished), steps, unfinished };
  }

  #outcome(cut?: LimitReached): SimulatedRun {
    const { interactions, holds, since, failedAt, population } = this.course;
    const { places, states } = this.layout;
    const silent = this.#process.isSilent();
    const occupied = population.occupied();
    const countsOf = (chosen: Place[]): Counts =>
      Object.fromEntries(chosen.map((place) => [places[place], population.counts[place]]));
    const reached = this.#request.until && holds.at(-1)!;
    const consensus = [ALL_FALSE, ALL_TRUE].find((condition) => holds[condition]);
    const checks = this.#checks.map(({ when }, at): RunCheck => {
      const failed = when === 'always' ? failedAt[CHECKS + at] : undefined;
      const wrong = failed !== undefined || (silent && !holds[CHECKS + at]);
      return {
        verdict: wrong ? 'incorrect' : silent ? 'correct' : 'open',
        ...(failed !== undefined && { failedAt: failed }),
        ...(holds[CHECKS + at] && { holdsSince: since[CHECKS + at] }),
      };
    });
    const ownLimit = this.defaultLimit ? 'default' : 'interactions';
    const limit = cut ? (cut.limit === 'stopped' ? 'stopped' : 'time') : ownLimit;
    return {
      interactions,
      silent,
      final: countsOf(occupied.filter((place) => place < states)),
      ...(this.#delayed && { pool: countsOf(occupied.filter((place) => place >= states)) }),
      ...(reached !== undefined && { reached }),
      ...(!silent && !reached && { limit }),
      ...(consensus !== undefined && { output: consensus === ALL_TRUE ? 1 : 0, consensusSince: since[consensus] }),
      ...(checks.length > 0 && { checks }),
    };
  }
}

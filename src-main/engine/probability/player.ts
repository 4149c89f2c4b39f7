/** Plays the runs of one input. Each has a stream of random numbers of its own, so a seed replays identically. */
import type {
  Injection,
  RunCheck,
  SimulatedRun,
  SimulationRequest,
  Until,
} from '../../../src-shared/answers/probability.ts';
import type { AnyOutput } from '../../../src-shared/answers/verification.ts';
import { seededRandom, type Random } from '../../../src-shared/basics/random.ts';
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
import { consensusesOf, type Consensus } from './consensus.ts';
import { Course, type Process } from './course.ts';
import { crash, drawWaves, injectionOf } from './crashes.ts';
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

/** The released runs of a seed depend on the sums that are watched, so these keep their first form where they can. */
function watchedConsensuses(protocol: Protocol, agents: number, crashing: boolean): Consensus[] {
  if (protocol.outputs || crashing) return consensusesOf(protocol);
  const accepting = {
    constant: 0n,
    parts: protocol.trueStates.map((state) => ({ coefficient: 1n, atom: countVariable('state', state) })),
  };
  return [0, 1].map((output) => ({
    output: output as AnyOutput,
    condition: compare(accepting, '==', constantTerm(output * agents)),
  }));
}

export class Player {
  readonly layout: Layout;
  readonly course: Course;
  /** With no limit given, a run ends after this many changes. */
  readonly defaultLimit: number | undefined;
  /** At the start, leaders included. */
  readonly agents: number;
  readonly injection: Injection | undefined;
  readonly #request: Request;
  /** The watch has the conditions of these first, then those of the checks, and then that of `until`. */
  readonly #outputs: readonly AnyOutput[];
  readonly #checks: readonly Check[];
  readonly #delayed: boolean;
  readonly #processFor: (agents: number) => Process;
  /** For all the agents. */
  readonly #process: Process;
  readonly #start: ReadonlyMap<Place, number>;
  readonly #budget: Budget;

  /** The request's input must be complete. */
  constructor(protocol: Protocol, request: Request, budget: Budget, path: Path) {
    const { states, messages, checks = [] } = protocol;
    const { input, until, sendProbability = 0.5 } = request;
    const initial = initialConfiguration(protocol, input).agents;
    const agents = (this.agents = sizeOf(initial));
    this.injection = injectionOf(protocol, request);
    const consensuses = watchedConsensuses(protocol, agents, Boolean(this.injection?.count));
    const conditions = [...consensuses, ...checks, ...(until ? [until] : [])].map(({ condition }) => condition);
    this.#outputs = consensuses.map(({ output }) => output);
    this.layout = { places: [...states, ...messages], states: states.length };
    this.course = new Course(this.layout.places.length, new Watch(conditions, this.layout, input));
    this.defaultLimit =
      request.interactions === undefined ? Math.max(LEAST_DEFAULT_LIMIT, DEFAULT_LIMIT_PER_AGENT * agents) : undefined;
    this.#request = request;
    this.#checks = checks;
    this.#delayed = isDelayed(protocol.model);
    const table = this.#delayed ? undefined : new EncounterTable(protocol);
    this.#processFor = (alive) =>
      table
        ? new ImmediateProcess(table, this.course, alive, path)
        : new DelayedProcess(protocol, this.course, alive, sendProbability);
    this.#process = this.#processFor(agents);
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
    const { course, injection, agents } = this;
    const { seed, until, interactions: limit = HORIZON } = this.#request;
    const stops = new Map<number, boolean>();
    if (until) stops.set(this.#outputs.length + this.#checks.length, true);
    if (breaking !== undefined) stops.set(this.#outputs.length + breaking, false);
    let steps: Step[] | undefined = recording ? [] : undefined;
    course.record =
      steps &&
      ((rule, times) => {
        if (steps && steps.length < MOST_RECORDED) return appendStep(steps, rule, times);
        steps = course.record = undefined;
        course.stopped ||= !tracer;
      });
    course.begin(this.#start, stops);
    const random = seededRandom(seed, index);
    const waves = injection ? drawWaves(injection, agents, random).filter(({ at }) => at <= limit) : [];
    let process = this.#process;
    let crashed = 0;
    let unfinished: LimitReached | undefined;
    try {
      this.#playUntil(waves.at(0)?.at ?? limit, process, random, tracer);
      for (const [wave, { at, count }] of waves.entries()) {
        if (course.stopped || course.changes >= (this.defaultLimit ?? Infinity)) break;
        course.interactions = at;
        crash(course, this.layout, agents - crashed, count, random);
        crashed += count;
        process = this.#processFor(agents - crashed);
        this.#playUntil(waves.at(wave + 1)?.at ?? limit, process, random, tracer);
      }
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      unfinished = error;
    }
    tracer?.mark(course);
    return { run: { ...this.#outcome(process, unfinished), ...(injection && { crashed }) }, steps, unfinished };
  }

  #playUntil(limit: number, process: Process, random: Random, tracer?: Tracer): void {
    const { course } = this;
    const mostChanges = this.defaultLimit ?? Infinity;
    process.begin(random, limit);
    for (let work = 0; !course.stopped && !process.isSilent();) {
      if (course.interactions >= limit || course.changes >= mostChanges) break;
      if (work > WORK_BETWEEN_LOOKS) {
        this.#budget.check();
        work = 0;
      }
      tracer?.note(course);
      work += process.advance(limit, mostChanges);
    }
  }

  #outcome(process: Process, cut?: LimitReached): SimulatedRun {
    const { interactions, holds, since, failedAt, population } = this.course;
    const { places, states } = this.layout;
    const silent = process.isSilent();
    const occupied = population.occupied();
    const countsOf = (chosen: Place[]): Counts =>
      Object.fromEntries(chosen.map((place) => [places[place], population.counts[place]]));
    const reached = this.#request.until && holds.at(-1)!;
    const consensus = this.#outputs.findIndex((_, condition) => holds[condition]);
    const checks = this.#checks.map(({ when }, at): RunCheck => {
      const condition = this.#outputs.length + at;
      const failed = when === 'always' ? failedAt[condition] : undefined;
      const wrong = failed !== undefined || (silent && !holds[condition]);
      return {
        verdict: wrong ? 'incorrect' : silent ? 'correct' : 'open',
        ...(failed !== undefined && { failedAt: failed }),
        ...(holds[condition] && { holdsSince: since[condition] }),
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
      ...(consensus >= 0 && { output: this.#outputs[consensus], consensusSince: since[consensus] }),
      ...(checks.length > 0 && { checks }),
    };
  }
}

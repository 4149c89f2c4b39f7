/**
 * Measures the time on growing populations, to stand beside the bound. Small sizes are solved exactly on every input.
 * For larger ones the slowest small input is extended in a few ways, which may miss the slowest input of that size.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Expectation, SimulatedRun } from '../../../src-shared/answers/probability.ts';
import { slowestTiming, type Growth, type Timing } from '../../../src-shared/answers/speed.ts';
import { maximum, range, sum } from '../../../src-shared/basics/collections.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { assumedInputs, isAssumed } from '../model/inputs.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { hasChecksOnly } from '../model/asked.ts';
import { expectation } from '../probability/expectation.ts';
import { simulate } from '../probability/simulation.ts';

/** Effort is counted in configurations, and an input costs one for each rule besides, so the table is the same on every machine. */
const EXHAUSTIVE = { agents: 12, effort: 15_000, seconds: 10 };
const EXTENDED = { sizes: [16, 24, 32, 64, 128, 256, 512, 1024, 2048, 4096], exactUpTo: 32, runs: 24, seconds: 5 };
const MOST_EXTENSIONS = 4;
const BYTES = 2 ** 28;

function exactTime({ expectedInteractions, checksOnly, checks = [] }: Expectation): number {
  return checksOnly ? maximum(checks.map((check) => check.expectedInteractions ?? 0)) : expectedInteractions;
}

/** A run shows when its last consensus began. That is no later than when it became stable. */
function sampledTime(protocol: Protocol, { interactions, consensusSince, checks = [] }: SimulatedRun): number {
  if (hasChecksOnly(protocol)) return maximum(checks.map(({ holdsSince }) => holdsSince ?? 0));
  return consensusSince ?? interactions;
}

/** Inputs of about that many agents, all of the same size: more of one symbol, or equally more of those present. */
function extensions(input: Counts, agents: number): Counts[] {
  const entries = Object.entries(input).sort(([, a], [, b]) => b - a);
  const present = entries.filter(([, count]) => count > 0).map(([symbol]) => symbol);
  const each = Math.ceil((agents - sizeOf(input)) / present.length);
  const adding = (symbols: readonly string[], more: number): Counts =>
    Object.fromEntries(
      Object.entries(input).map(([symbol, count]) => [symbol, count + (symbols.includes(symbol) ? more : 0)]),
    );
  return [
    ...(present.length > 1 ? [adding(present, each)] : []),
    ...entries.slice(0, MOST_EXTENSIONS).map(([symbol]) => adding([symbol], each * present.length)),
  ];
}

/** The times so far stay readable when a limit ends the work. */
export class Stopwatch {
  readonly #problem: Problem;
  readonly #budget: Budget;
  readonly #timings: Timing[] = [];
  #undecided: Counts | undefined;
  #effort = 0;

  constructor(problem: Problem, budget: Budget) {
    this.#problem = problem;
    this.#budget = budget;
  }

  get growth(): Growth {
    return { timings: [...this.#timings], ...(this.#undecided && { undecided: this.#undecided }) };
  }

  /** Solves every input of a few agents, in no more than the given time. */
  measureSmall(seconds = Infinity): Promise<void> {
    return this.#within(Math.min(seconds, EXHAUSTIVE.seconds), async (part) => {
      for (const agents of range(2, EXHAUSTIVE.agents)) {
        const all: Timing[] = [];
        for (const input of assumedInputs(this.#problem.protocol, agents, part)) {
          if (this.#effort > EXHAUSTIVE.effort) return;
          all.push(await this.#solve(input, 'worst', part));
        }
        this.#note(all);
      }
    });
  }

  async measureLarger(): Promise<void> {
    const last = slowestTiming(this.#timings)?.input;
    if (!last) return;
    await this.#within(EXTENDED.seconds, async (part) => {
      let exact = this.#effort < EXHAUSTIVE.effort;
      for (const agents of EXTENDED.sizes) {
        if (agents <= this.#timings.at(-1)!.agents) continue;
        const all: Timing[] = [];
        this.#effort = 0;
        for (const input of extensions(last, agents)) {
          if (!isAssumed(this.#problem.protocol, input)) continue;
          all.push(exact ? await this.#solve(input, 'exact', part) : this.#sample(input, part));
        }
        exact &&= agents < EXTENDED.exactUpTo && 5 * this.#effort < EXHAUSTIVE.effort;
        this.#note(all);
      }
    });
  }

  async #within(seconds: number, work: (part: Budget) => Promise<void>): Promise<void> {
    this.#budget.status = () => `Measuring the time beyond ${counted(this.#timings.at(-1)?.agents ?? 0, 'agent')}`;
    await this.#budget.attempt({ seconds, bytes: BYTES }, work);
  }

  #note(ofOneSize: readonly Timing[]): void {
    this.#timings.push(...ofOneSize.toSorted((a, b) => b.interactions - a.interactions).slice(0, 1));
    this.#budget.keep();
  }

  #solve(input: Counts, method: Timing['method'], part: Budget): Promise<Timing> {
    const { protocol } = this.#problem;
    return part.scoped(() => {
      const solved = expectation(this.#problem, input, part);
      this.#effort += solved.configurations + protocol.rules.length;
      if (solved.probability.none > 0 && !solved.checksOnly) this.#undecided ??= input;
      this.#budget.pulse();
      return { agents: sizeOf(input), input, method, interactions: exactTime(solved) };
    });
  }

  #sample(input: Counts, part: Budget): Timing {
    const { protocol } = this.#problem;
    const { runs, unfinished } = simulate(this.#problem, { input, runs: EXTENDED.runs, seed: 1 }, part);
    if (unfinished || runs.some(({ silent }) => !silent)) throw new LimitReached('The runs do not end.');
    this.#budget.pulse();
    const interactions = sum(runs.map((run) => sampledTime(protocol, run))) / runs.length;
    return { agents: sizeOf(input), input, method: 'sampled', interactions };
  }
}

/**
 * Tries protocols on small inputs. An input that has caught one is likely to catch the next, so those go first.
 * Inputs are those of the lowered protocol.
 */
import type { Failure } from '../../../src-shared/answers/verification.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { sizeOf, type Counts, type Step } from '../../../src-shared/protocol/configuration.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { assumedInputs, expectedOutput } from '../model/inputs.ts';
import type { Budget } from '../model/budget.ts';
import { answersCheck, lowered } from '../model/lowering.ts';
import { crashesOf } from '../model/tolerance.ts';
import { checkExaminers } from '../explicit/examiners.ts';
import { hastyRun } from '../inference/hasty-run.ts';
import { stepsOf } from '../inference/proving.ts';
import { deciderFor } from '../verify/inputs.ts';
import { initialMarking, reachableNet, runOf } from '../model/net.ts';
import { hasChecksOnly } from '../model/asked.ts';

/** An input that fails, and the runs that show it. A repair must break one of them, or change what follows it. */
export interface Fault {
  readonly input: Counts;
  runs(): Promise<(readonly Step[])[]>;
}

/** A fault whose runs have been found. */
export interface Shown {
  readonly input: Counts;
  readonly runs: readonly (readonly Step[])[];
}

/** In configurations, where an input counts for a few. */
const EFFORT = { sizes: 12_000, input: 40, pool: 3000 };
const MOST_AGENTS = 16;
const MOST_TRAPS = 12;
const LARGE = { seconds: 1, bytes: 2 ** 20 };

/** Judges inputs of one size. */
export interface Judge {
  faultOn(input: Counts): Promise<Fault | 'right' | 'open'>;
  readonly effort: number;
}

export function judgesOf(protocol: Protocol, budget: Budget): (agents: number) => Judge {
  const answers = answersCheck(protocol);
  const net = reachableNet(protocol);
  const examiners = [...(answers ? [answers] : []), ...(protocol.checks ?? [])].map((check) =>
    checkExaminers(deciderFor, protocol, check),
  );
  return (agents) => {
    const decider = answers || hasChecksOnly(protocol) ? undefined : deciderFor(net, agents, budget, EFFORT.pool);
    const checks = examiners.map((examinerFor) => examinerFor(agents, budget, EFFORT.pool));
    let inputs = 0;
    const faultOn = async (input: Counts): ReturnType<Judge['faultOn']> => {
      inputs++;
      const expected = expectedOutput(protocol, input);
      const outputs = expected === undefined ? ([1, 0] as const) : [expected];
      const failures: (() => Failure)[] = [];
      let open = false;
      for (const output of decider ? outputs : []) {
        const fate = await decider!.decide(initialMarking(net, input), output, false, crashesOf(protocol, input));
        if (fate.kind === 'fails') failures.push(fate.failure);
        open ||= fate.kind === 'open';
      }
      if (failures.length === outputs.length)
        return { input, runs: () => Promise.resolve(failures.map((failure) => stepsOf(failure()))) };
      for (const check of checks) {
        const verdict = await check.verdictOn(input);
        if (verdict === 'incorrect')
          return { input, runs: async () => [stepsOf((await check.judge(input)).counterexample!)] };
        open ||= verdict === 'unknown';
      }
      return open ? 'open' : 'right';
    };
    return {
      faultOn,
      get effort() {
        return [decider, ...checks].reduce((total, each) => total + (each?.configurations ?? 0), EFFORT.input * inputs);
      },
    };
  };
}

/** Every assumed input with its judgement, the smallest first, for as long as the effort lasts. */
export async function* smallInputs(
  protocol: Protocol,
  budget: Budget,
  judges = judgesOf(protocol, budget),
): AsyncGenerator<[Counts, Awaited<ReturnType<Judge['faultOn']>>]> {
  for (let [agents, left] = [2, EFFORT.sizes]; agents <= MOST_AGENTS; agents++) {
    const judge = judges(agents);
    for (const input of assumedInputs(protocol, agents, budget)) {
      if (judge.effort > left) return;
      yield [input, await judge.faultOn(input)];
    }
    left -= judge.effort;
  }
}

export class Trials {
  count = 0;
  readonly #budget: Budget;
  readonly #random = seededRandom(1);
  #traps: Counts[] = [];

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  remember(input: Counts): void {
    this.#traps = [input, ...this.#traps.filter((other) => other !== input)].slice(0, MOST_TRAPS);
  }

  /** The fault's runs are found only if `explain` is set. */
  faultOf(protocol: Protocol, explain: boolean): Promise<Shown | undefined> {
    this.count++;
    this.#budget.check();
    return this.#budget.scoped(async () => {
      const fault = await this.#search(lowered(protocol));
      if (fault) this.remember(fault.input);
      return fault && { input: fault.input, runs: explain ? await fault.runs() : [] };
    });
  }

  async #search(protocol: Protocol): Promise<Fault | undefined> {
    const judges = judgesOf(protocol, this.#budget);
    for (const input of this.#traps) {
      const agents = sizeOf(input);
      const fault = agents > MOST_AGENTS ? await this.#onLarge(protocol, input) : await judges(agents).faultOn(input);
      if (typeof fault === 'object') return fault;
    }
    for await (const [, fault] of smallInputs(protocol, this.#budget, judges))
      if (typeof fault === 'object') return fault;
    return undefined;
  }

  /** A large input is tried by one run, and searched only as far as a little memory goes. */
  async #onLarge(protocol: Protocol, input: Counts): Promise<Fault | undefined> {
    const net = reachableNet(protocol, input);
    const start = initialMarking(net, input);
    const run =
      isDelayed(net.model) || protocol.outputs || hasChecksOnly(protocol)
        ? undefined
        : hastyRun(net, start, this.#random);
    if (run && (run.output === 'none' || run.output !== (expectedOutput(protocol, input) ?? run.output)))
      return { input, runs: () => Promise.resolve([runOf(net, start, run.firings)]) };
    return this.#budget.attempt(LARGE, async (part) => {
      const fault = await judgesOf(protocol, part)(sizeOf(input)).faultOn(input);
      const runs = typeof fault === 'object' ? await fault.runs() : undefined;
      return runs && { input, runs: () => Promise.resolve(runs) };
    });
  }
}

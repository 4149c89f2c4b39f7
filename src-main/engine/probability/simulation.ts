/** Random runs of one input. Each run has a stream of random numbers of its own, so a seed replays identically. */
import type { SimulatedRun, Simulation, SimulationRequest } from '../../../src-shared/answers/probability.ts';
import type { Trace } from '../../../src-shared/answers/trace.ts';
import type { Counterexample } from '../../../src-shared/answers/verification.ts';
import { seededRandom, type Random } from '../../../src-shared/basics/random.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted, grouped } from '../../../src-shared/basics/wording.ts';
import { completeInput } from '../../../src-shared/language/arguments.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import {
  appendStep,
  countOf,
  initialConfiguration,
  satisfies,
  sizeOf,
  type Output,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../budget.ts';
import { expectedOutput } from '../inputs.ts';
import { configurationOf } from '../net.ts';
import { checkedCounterexample } from '../replay/counterexample.ts';
import { ActionTable, DelayedProcess } from './delayed.ts';
import { ImmediateProcess, type Path } from './immediate.ts';
import { PairTable } from './pairs.ts';
import type { Process, Recorder } from './process.ts';

const MOST_POINTS = 600;
const MOST_RECORDED = 20_000;
const LEAST_DEFAULT_LIMIT = 1_000_000;
const DEFAULT_LIMIT_PER_AGENT = 200;

/** Keeps a bounded number of points, by dropping every other one whenever there are too many. */
class Tracer {
  #points: { interactions: number; counts: Float64Array }[] = [];
  #spacing = 1;

  note({ interactions, counts }: Process, last = false): void {
    const previous = this.#points.at(-1)?.interactions ?? -Infinity;
    if (interactions < previous + (last ? 1 : this.#spacing)) return;
    if (this.#points.length === MOST_POINTS) {
      this.#points = this.#points.filter((_, index) => index % 2 === 0);
      this.#spacing = Math.max(2 * this.#spacing, (2 * interactions) / MOST_POINTS);
    }
    this.#points.push({ interactions, counts: counts.slice() });
  }

  trace(names: readonly string[], states: number): Trace {
    return {
      names,
      states,
      interactions: this.#points.map((point) => point.interactions),
      counts: names.map((_, place) => this.#points.map((point) => point.counts[place])),
    };
  }
}

function meaningOf(protocol: Protocol, sendProbability: number): string {
  if (classify(protocol).model === 'QT')
    return 'For QT, correctness under fairness and correctness with probability 1 are unrelated: a verdict says nothing about these runs, whatever the send probability.';
  return sendProbability <= 0.5
    ? `With send probability ${sendProbability}, at most 1/2, the pool keeps emptying, and a protocol is correct under fairness exactly when it is right with probability 1.`
    : `With send probability ${sendProbability}, above 1/2, the pool can grow for ever, and what happens with probability 1 may differ from the verdict under fairness.`;
}

function prepare(
  protocol: Protocol,
  occupied: readonly string[],
  sendProbability: number,
  path: Path,
): { places: readonly string[]; states: number; begin(start: number[], random: Random, record: Recorder): Process } {
  if (!isDelayed(protocol.model)) {
    const pairs = new PairTable(protocol, occupied);
    return {
      places: pairs.states,
      states: pairs.states.length,
      begin: (start, random, record) => new ImmediateProcess(pairs, start, random, record, path),
    };
  }
  const part = reachablePart(protocol, occupied);
  const actions = new ActionTable(part);
  return {
    places: [...part.states, ...part.messages],
    states: part.states.length,
    begin: (start, random, record) => new DelayedProcess(actions, start, sendProbability, random, record),
  };
}

export function simulate(
  protocol: Protocol,
  request: SimulationRequest,
  budget: Budget,
  path: Path = 'auto',
): Simulation {
  const { seed, sendProbability = 0.5, interactions: limit = Number.MAX_VALUE } = request;
  const delayed = isDelayed(protocol.model);
  if (!delayed && request.sendProbability !== undefined)
    throw new Refusal(`A send probability belongs to the delayed models, and this protocol is ${protocol.model}.`);
  const input = completeInput(protocol, request.input);
  const { agents } = initialConfiguration(protocol, input);
  const layout = prepare(protocol, Object.keys(agents), sendProbability, path);
  const { places, states } = layout;
  const start = places.map((name, place) => (place < states ? countOf(agents, name) : 0));
  const accepting = new Set(protocol.trueStates);
  const outputBits = Uint8Array.from(places.slice(0, states), (state) => (accepting.has(state) ? 2 : 1));
  const consensus = (counts: Float64Array): Output | undefined => {
    let bits = 0;
    for (let state = 0; state < states && bits !== 3; state++) if (counts[state] > 0) bits |= outputBits[state];
    return bits === 3 ? undefined : ((bits - 1) as Output);
  };
  const defaultLimit =
    request.interactions === undefined
      ? Math.max(LEAST_DEFAULT_LIMIT, DEFAULT_LIMIT_PER_AGENT * sizeOf(input))
      : undefined;
  const expected = expectedOutput(protocol, input);
  const tracer = new Tracer();
  const runs: SimulatedRun[] = [];

  const play = (index: number, recording: boolean): { run: SimulatedRun; steps?: Step[] } => {
    let steps: Step[] | undefined = recording ? [] : undefined;
    const process = layout.begin(start, seededRandom(seed, index), (rule, times) => {
      if (steps && steps.length < MOST_RECORDED) appendStep(steps, rule, times);
      else steps = undefined;
    });
    const tracing = runs.length === 0;
    budget.status = () =>
      `Run ${grouped(index + 1)} of ${grouped(request.runs)}: ${counted(Math.round(process.interactions), 'interaction')}`;
    budget.detail = tracing ? () => tracer.trace(places, states) : undefined;
    let output = consensus(process.counts);
    let since = 0;
    for (
      let round = 0;
      !process.isSilent() && process.interactions < limit && process.changes < (defaultLimit ?? Infinity);
      round++
    ) {
      if ((round & 255) === 0) budget.check();
      if (tracing) tracer.note(process);
      process.advance(limit);
      const now = consensus(process.counts);
      if (now !== output) [output, since] = [now, process.interactions];
    }
    if (tracing) tracer.note(process, true);
    const [silent, end] = [process.isSilent(), configurationOf(layout, process.counts)];
    const cause = defaultLimit === undefined ? 'interactions' : 'default';
    return {
      steps,
      run: {
        interactions: process.interactions,
        silent,
        final: end.agents,
        ...(delayed && { pool: end.pool }),
        ...(!silent && { limit: cause }),
        ...(output !== undefined && { output, consensusSince: since }),
      },
    };
  };

  let firstSteps: Step[] | undefined;
  let counterexample: Counterexample | undefined;
  let unfinished: string | undefined;
  const assumed = !protocol.precondition || satisfies(input, protocol.precondition);
  const isWrong = ({ silent, output }: SimulatedRun): boolean =>
    assumed && silent && (output === undefined || (expected !== undefined && output !== expected));
  try {
    while (runs.length < request.runs) {
      budget.check();
      const { run, steps } = play(runs.length, runs.length === 0);
      if (runs.push(run) === 1) firstSteps = steps;
    }
    const wrong = runs.findIndex(isWrong);
    const steps = wrong < 0 ? undefined : play(wrong, true).steps;
    const outputs = expected === undefined ? ([1, 0] as const) : [expected];
    counterexample =
      steps &&
      checkedCounterexample(
        protocol,
        input,
        outputs.map((output) => ({ expected: output, steps })),
        false,
      );
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    unfinished = error.message;
  }
  const notes = [
    'A simulation shows what is likely. It never shows that a protocol is correct.',
    ...(delayed ? [meaningOf(protocol, sendProbability)] : []),
    ...(runs.some((run) => run.limit === 'default')
      ? [
          `Runs that did not fall silent ended at the default limit of ${grouped(defaultLimit!)} interactions that change something.`,
        ]
      : []),
    ...(runs.some(isWrong)
      ? [
          `${counted(runs.filter(isWrong).length, 'run')} ended silent and wrong, so the protocol is incorrect on this input.${counterexample ? '' : ' The run is too long to list.'}`,
        ]
      : []),
  ];
  return {
    seed,
    runs,
    input,
    expected,
    ...(delayed && { sendProbability }),
    defaultLimit,
    notes,
    trace: tracer.trace(places, states),
    steps: firstSteps,
    counterexample,
    unfinished,
  };
}

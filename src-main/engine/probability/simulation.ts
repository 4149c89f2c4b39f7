/**
 * Random runs of one input, and what they show. A finite run can show a protocol incorrect, by breaking an `always`
 * check or by falling silent where it should not. It never shows one correct.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { SampledCheck, SimulatedRun, Simulation } from '../../../src-shared/answers/probability.ts';
import { endsWrong } from '../../../src-shared/answers/simulation-caveats.ts';
import { tallyEnds } from '../../../src-shared/answers/statistics.ts';
import { checkTitle } from '../../../src-shared/answers/summary.ts';
import type { AnyOutput, Counterexample } from '../../../src-shared/answers/verification.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { counted, grouped } from '../../../src-shared/basics/wording.ts';
import { ruleSizes } from '../../../src-shared/protocol/chances.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import {
  initialConfiguration,
  type Counts,
  type Output,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import { isDelayed, type Protocol } from '../../../src-shared/protocol/protocol.ts';
import { featuresOf, outputOf } from '../../../src-shared/protocol/setting.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { assumedInput } from '../model/inputs.ts';
import type { Place } from '../model/net.ts';
import { checkedCounterexample, replay } from '../checkers/runs/counterexample.ts';
import { hasChecksOnly, namedChecks } from '../model/asked.ts';
import { beginningOf } from '../model/lowering.ts';
import { askedOutput } from './consensus.ts';
import type { Path } from './immediate.ts';
import { HORIZON, Player, type Request } from './player.ts';
import { Tracer } from './tracer.ts';

/** The series of a trace: while the run goes on, and at its end. */
const MOST_SERIES = { live: 200, final: 2000 };

/**
 * Handing in a run takes about so many milliseconds, which are set aside from a time limit. A stop leaves time only
 * for a few, so from that number on they are also handed in whenever they have doubled.
 */
const HANDING_IN = { milliseconds: 0.015, quickly: 8192 };

function meaningOf(protocol: Protocol, sendProbability: number): string {
  if (classify(protocol).model === 'QT')
    return 'For QT, correctness under fairness and correctness with probability 1 are unrelated: a verdict says nothing about these runs, whatever the send probability.';
  if (protocol.rules.some(({ probability }) => probability !== undefined))
    return 'Where rules have probabilities, the pool may grow for ever at any send probability, and what happens with probability 1 may differ from the verdict under fairness.';
  return sendProbability <= 0.5
    ? `With send probability ${sendProbability}, at most 1/2, the pool keeps emptying, and a protocol is correct under fairness exactly when it is right with probability 1.`
    : `With send probability ${sendProbability}, above 1/2, the pool can grow for ever, and what happens with probability 1 may differ from the verdict under fairness.`;
}

/** In a small protocol every place in reach has a series from the start, so that a live plot keeps its colours. */
function placesToTrace(protocol: Protocol, input: Counts): Place[] {
  const { states, messages } = protocol;
  if (states.length + messages.length > MOST_SERIES.live) return [];
  const part = reachablePart(protocol, Object.keys(initialConfiguration(protocol, input).agents));
  return [
    ...part.states.map((state) => states.indexOf(state)),
    ...part.messages.map((message) => states.length + messages.indexOf(message)),
  ];
}

/** Plays a run that fails a check again, with its steps, and has the independent checker follow them. */
function violation(
  protocol: Protocol,
  input: Counts,
  player: Player,
  run: number,
  check: number,
): SampledCheck['counterexample'] {
  const { when, condition } = protocol.checks![check];
  const { steps, unfinished } = player.play(run, { recording: true, breaking: when === 'always' ? check : undefined });
  if (!steps || unfinished) return undefined;
  const start = initialConfiguration(protocol, input);
  if (meets(condition, input, replay(protocol, start, steps).at(-1) ?? start))
    throw new Error('A simulated run that fails a check meets it when it is replayed.');
  return { input, steps };
}

function wrongConsensus(protocol: Protocol, input: Counts, player: Player, run: number): Counterexample | undefined {
  const { steps, unfinished } = player.play(run, { recording: true });
  if (!steps || unfinished) return undefined;
  const expected = askedOutput(protocol, input);
  if (featuresOf(protocol).length > 0) return replayedToWrongEnd(protocol, input, steps, expected);
  const failures = (expected === undefined ? ([1, 0] as const) : [expected as Output]).map((each) => ({
    expected: each,
    steps,
  }));
  return checkedCounterexample(protocol, input, failures, false);
}

/** The checker follows the steps, and the end is judged by its names. That the end is silent rests on the player. */
function replayedToWrongEnd(
  protocol: Protocol,
  input: Counts,
  steps: readonly Step[],
  expected?: AnyOutput,
): Counterexample {
  const start = initialConfiguration(protocol, input);
  const end = replay(protocol, start, steps).at(-1) ?? start;
  const [output, ...others] = new Set(Object.keys(end.agents).map(outputOf(protocol)));
  if (output !== undefined && others.length === 0 && output === String(expected ?? output))
    throw new Error('A simulated run that ends wrong ends right when it is replayed.');
  const missed = expected ?? protocol.outputs?.[0].name ?? 1;
  return {
    ...beginningOf(protocol, input),
    expected: missed,
    steps,
    end,
    stuck: true,
    endChecked: false,
    smallest: false,
  };
}

/** The runs so far, and what it takes to play one of them again. */
interface Series {
  readonly protocol: Protocol;
  readonly request: Request;
  readonly input: Counts;
  readonly expected?: AnyOutput;
  readonly player: Player;
  readonly tracer: Tracer;
  readonly runs: readonly SimulatedRun[];
  /** Those of the first run. */
  readonly steps: Simulation['steps'];
}

/** With a budget, runs that went wrong are played again to list their steps. */
function summary(series: Series, budget?: Budget): Simulation {
  const { protocol, request, input, expected, player, tracer, runs, steps } = series;
  const { seed, until, sendProbability = 0.5 } = request;
  const delayed = isDelayed(protocol.model);
  const { injection, agents } = player;
  const checksOnly = hasChecksOnly(protocol);
  const tolerated = !injection || injection.count <= injection.allowed;
  const unanswered = protocol.answers !== undefined && expected === undefined;
  const unasked = !tolerated || unanswered;
  const isWrong = (run: SimulatedRun): boolean => !checksOnly && !unasked && endsWrong(run, expected);
  const wrong = runs.filter(isWrong).length;
  const counterexample =
    budget && wrong > 0 ? wrongConsensus(protocol, input, player, runs.findIndex(isWrong)) : undefined;
  const checks = namedChecks(protocol).map((check, at): SampledCheck => {
    const verdicts = runs.map((run) => run.checks![at].verdict);
    const [correct, incorrect, open] = ['correct', 'incorrect', 'open'].map(
      (verdict) => verdicts.filter((each) => each === verdict).length,
    );
    const found =
      budget && tolerated && incorrect > 0
        ? violation(protocol, input, player, verdicts.indexOf('incorrect'), at)
        : undefined;
    return { ...check, correct, incorrect, open, counterexample: found };
  });

  const notes = ['A simulation shows what is likely. It never shows that a protocol is correct.'];
  const unlisted = (listed: unknown): string =>
    listed
      ? ''
      : !budget || budget.millisecondsLeft < 0
        ? ' No time was left to list the run.'
        : ' The run is too long to list.';
  if (delayed) notes.push(meaningOf(protocol, sendProbability));
  else if (ruleSizes(protocol).at(-1)! > agents)
    notes.push('Some rules need more agents than there are. An interaction of their size counts, and does nothing.');
  if (runs.some((run) => run.limit === 'default' && run.interactions < HORIZON))
    notes.push(
      `Runs that did not fall silent ended at the default limit of ${grouped(player.defaultLimit!)} interactions that change something.`,
    );
  if (runs.some((run) => run.limit === 'default' && run.interactions === HORIZON))
    notes.push(`Runs whose next change is too unlikely to wait for ended at ${HORIZON} interactions.`);
  if (unanswered) notes.push('This input meets no answer, so no output is asked of it.');
  if (!tolerated)
    notes.push(
      `The setting and the tolerance allow this input ${counted(injection.allowed, 'crash', 'crashes')}, so no run with more shows the protocol incorrect.`,
    );
  if (wrong > 0)
    notes.push(
      expected === undefined
        ? `${counted(wrong, 'run')} ended silent without a consensus, so the protocol is not well specified on this input.${unlisted(counterexample)} If its agents are not meant to agree, say what they should do in a check.`
        : `${counted(wrong, 'run')} ended silent and wrong, so the protocol is incorrect on this input.${unlisted(counterexample)}`,
    );
  for (const check of checks.filter(({ incorrect }) => tolerated && incorrect > 0))
    notes.push(
      `${counted(check.incorrect, 'run')} failed ${checkTitle(check)}, so the protocol is incorrect on this input.${unlisted(check.counterexample)}`,
    );
  const trace = tracer.trace(MOST_SERIES.final);
  const traced = new Set(trace.names.slice(0, trace.states));
  return {
    seed,
    runs,
    input,
    ...(protocol.leaders && { agents }),
    expected,
    outputs: protocol.outputs?.map(({ name, states }) => ({
      name,
      states: states.filter((state) => traced.has(state)),
    })),
    ...(unasked && { unasked }),
    crashes: injection,
    ...(delayed && { sendProbability }),
    until: until?.text,
    defaultLimit: player.defaultLimit,
    ends: tallyEnds(runs),
    ...(checks.length > 0 && { checks }),
    ...(checksOnly && { checksOnly }),
    notes,
    trace,
    steps,
    counterexample,
  };
}

/** About what a finished run takes on the heap, by the counts that it holds. */
function bytesOf({ final, pool = {}, checks = [] }: SimulatedRun): number {
  return 160 + 40 * (Object.keys(final).length + Object.keys(pool).length + checks.length);
}

export function simulate({ protocol }: Problem, request: Request, budget: Budget, path: Path = 'auto'): Simulation {
  if (!isDelayed(protocol.model) && request.sendProbability !== undefined)
    throw new Refusal(`A send probability belongs to the delayed models, and this protocol is ${protocol.model}.`);
  const input = assumedInput(protocol, request.input);
  const expected = askedOutput(protocol, input);
  const player = new Player(protocol, { ...request, input }, budget, path);
  const tracer = new Tracer(player.layout, placesToTrace(protocol, input));
  const runs: SimulatedRun[] = [];
  budget.status = () =>
    runs.length === request.runs
      ? 'Replaying a run that went wrong'
      : `Run ${grouped(runs.length + 1)} of ${grouped(request.runs)}: ${counted(Math.round(player.course.interactions), 'interaction')}`;
  budget.detail = () => (runs.length === 0 ? tracer.trace(MOST_SERIES.live) : undefined);

  const first = player.play(0, { recording: true, tracer });
  const series = { protocol, request, input, expected, player, tracer, runs, steps: first.steps };
  budget.soFar = () => ({ ...summary(series), unfinished: 'Later runs were not handed in.' });
  let { unfinished } = first;
  runs.push(first.run);
  try {
    for (let keepAt = HANDING_IN.quickly; runs.length < request.runs && !unfinished;) {
      budget.check(HANDING_IN.milliseconds * runs.length);
      if (runs.length === keepAt) {
        budget.keep();
        keepAt *= 2;
      }
      const played = player.play(runs.length, {});
      budget.claim(bytesOf(played.run));
      runs.push(played.run);
      unfinished = played.unfinished;
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    unfinished = error;
  }
  // After a stop there is only a moment left, which checking a run could take.
  const replaying = unfinished?.limit !== 'stopped';
  return {
    ...summary(series, replaying ? budget : undefined),
    unfinished: unfinished?.message,
    limit: unfinished?.limit,
  };
}

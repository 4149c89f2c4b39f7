/**
 * Answers one claim with several workers side by side. Each is sound alone, so the first verdict wins; only a
 * counterexample that may not be the smallest waits for the lanes that can tell.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type { Stuck } from '../../src-shared/answers/proof.ts';
import { agentsAt, type Unrefuted } from '../../src-shared/answers/verification.ts';
import { minimum, sum, unique } from '../../src-shared/basics/collections.ts';
import type { Limit } from '../../src-shared/basics/limits.ts';
import { beginningWords } from '../../src-shared/answers/summary.ts';
import type { LaneAnswer } from '../engine/verify/lanes.ts';
import type { Goal, Lane, Race } from '../engine/verify/plan.ts';
import { runTask, type Ending, type JobOptions } from './runner.ts';
import type { TaskArguments } from './tasks.ts';

/** This thread only hands it to the workers, so it may be sealed. */
export type PassedProblem = TaskArguments<'prove'>[0];

export type Starter = (lane: Lane, options: JobOptions) => Promise<Ending<LaneAnswer>>;

export interface Finish {
  readonly answer: LaneAnswer;
  readonly bytes: number;
}

/** A lane, and what it has said so far. */
interface Runner extends Lane {
  /** Set on a lane that searches by size. */
  readonly firstSize?: number;
  text: string;
  /** How far its own sizes are right. */
  checkedUpTo?: number;
  stuck?: Stuck;
  warnings?: readonly string[];
  answer?: LaneAnswer;
}

interface Standing {
  readonly answer: LaneAnswer;
  /** Whether waiting could not better it. */
  readonly final: boolean;
}

/** How long the search by size goes on after the prover has found a counterexample, or has given up. */
const PATIENCE = { farAway: 1500, inReach: 15_000, unproved: 10_000, hints: 5000 };

function searchedUpTo(runners: readonly Runner[]): number | undefined {
  const searches = runners.flatMap(({ checkedUpTo }) => checkedUpTo ?? []);
  return searches.length > 0 ? minimum(searches) : undefined;
}

function smallestFailure(runners: readonly Runner[], split: boolean): LaneAnswer | undefined {
  const checkedUpTo = searchedUpTo(runners);
  const [failed] = runners
    .flatMap(({ answer }) => (answer?.counterexample ? [{ answer: answer, found: answer.counterexample }] : []))
    .sort((a, b) => agentsAt(a.found) - agentsAt(b.found) || Number(b.found.smallest) - Number(a.found.smallest));
  if (!failed) return undefined;
  const size = agentsAt(failed.found);
  const smallest = (failed.found.smallest && !split) || size - 1 <= (checkedUpTo ?? 1);
  return {
    ...failed.answer,
    checkedUpTo: smallest && checkedUpTo !== undefined ? size - 1 : checkedUpTo,
    counterexample: { ...failed.found, smallest },
  };
}

/** Up to a size, a counterexample has the fewest agents. So one past an undecided input is only mentioned. */
function splitStanding(runners: readonly Runner[]): Standing {
  const checkedUpTo = searchedUpTo(runners)!;
  const failed = smallestFailure(runners, true);
  if (failed?.counterexample!.smallest) return { answer: failed, final: true };
  const answers = runners.flatMap(({ answer }) => answer ?? []);
  if (answers.length === runners.length && answers.every(({ verdict }) => verdict === 'correct')) {
    const answer = {
      ...(answers.find(({ method }) => method !== 'exhaustive') ?? answers[0]),
      checkedUpTo,
      configurations: sum(answers.map(({ configurations }) => configurations!)),
      vacuous: answers.every(({ vacuous }) => vacuous) || undefined,
    };
    return { answer, final: true };
  }
  const open = runners.find((runner) => runner.answer?.verdict === 'unknown' && runner.checkedUpTo === checkedUpTo);
  const larger = failed ? ` It fails ${beginningWords(failed.counterexample!)}, which may not be the smallest.` : '';
  const { method = 'exhaustive', reason, limit } = open?.answer ?? {};
  return {
    answer: { verdict: 'unknown', method, reason: reason + larger, limit, checkedUpTo },
    final: open !== undefined,
  };
}

/** A search that has no end always meets a limit, which says nothing about whether more time would give a proof. */
function limitOf(runners: readonly Runner[], speakers: readonly Runner[]): Limit | undefined {
  if (runners.some(({ answer }) => answer?.limit === 'stopped')) return 'stopped';
  const limits = speakers.flatMap(({ answer }) => answer?.limit ?? []);
  return limits.includes('time') ? 'time' : limits[0];
}

function standing(runners: readonly Runner[]): Standing {
  const ended = runners.every(({ answer }) => answer);
  const checkedUpTo = searchedUpTo(runners);
  const failed = smallestFailure(runners, false);
  if (failed) {
    // At the same size, the search by size gives a shorter run than the prover, and is about to.
    const best = failed.counterexample!.smallest && failed.method !== 'stages';
    return { answer: failed, final: ended || checkedUpTo === undefined || best };
  }
  const correct = runners.find(({ answer }) => answer?.verdict === 'correct');
  if (correct) return { answer: correct.answer!, final: true };
  const prover = runners.find(({ method }) => method === 'stages');
  const speakers = prover ? runners.filter(({ firstSize }) => firstSize === undefined) : [runners[0]];
  const { method, answer } = prover ?? runners[0];
  const stuck = answer?.stuck ?? prover?.stuck;
  const reason = unique(speakers.flatMap((runner) => runner.answer?.reason ?? [])).join(' ');
  return {
    answer: {
      ...(answer as Unrefuted),
      method: answer?.method ?? method,
      verdict: 'unknown',
      reason,
      limit: limitOf(runners, speakers),
      checkedUpTo,
      ...(stuck && { stuck }),
    },
    final: ended,
  };
}

export function inWorkers(problem: PassedProblem, goal: Goal): Starter {
  return ({ work }, options) => runTask(work.task, [problem, goal, work], options);
}

/** `patient` lets an endless search use all the time that there is. */
export async function race(
  { lanes, split, endless, hinted }: Race,
  start: Starter,
  options: JobOptions,
  patient: boolean,
): Promise<Finish> {
  const began = Date.now();
  const runners = lanes.map((lane): Runner => {
    const firstSize = lane.work.task === 'search' ? lane.work.sizes.first : undefined;
    return { ...lane, firstSize, text: '', checkedUpTo: firstSize && firstSize - 1 };
  });
  const [enough, firstEnded] = [new AbortController(), new AbortController()];
  const signal = options.signal ? AbortSignal.any([enough.signal, options.signal]) : enough.signal;
  let searchAloneSince = Infinity;
  let settled: LaneAnswer | undefined;
  let bytes = 0;
  /** Every lane gets three quarters of a short limit. */
  const latestStart = (1000 * (options.seconds ?? Infinity)) / 4;

  const patienceWith = ({ counterexample, checkedUpTo = 0 }: LaneAnswer): number => {
    if (!counterexample) return endless && !patient ? PATIENCE.unproved : Infinity;
    return agentsAt(counterexample) > 2 * checkedUpTo + 20 ? PATIENCE.farAway : PATIENCE.inReach;
  };
  const review = (): void => {
    const { answer, final } = split ? splitStanding(runners) : standing(runners);
    if (settled || !(final || Date.now() - searchAloneSince > patienceWith(answer))) return;
    const judging = runners.some((runner) => runner.method === 'stages' && !runner.warnings && !runner.answer);
    if (hinted && judging && Date.now() - began < PATIENCE.hints) return;
    const warnings = unique(runners.flatMap((runner) => runner.answer?.warnings ?? runner.warnings ?? []));
    settled = { ...answer, ...(warnings.length > 0 && { warnings }) };
    enough.abort();
  };
  const work = async (runner: Runner): Promise<void> => {
    await pause(Math.min(runner.delay, latestStart), AbortSignal.any([signal, firstEnded.signal]));
    const ending = await start(runner, {
      ...options,
      signal,
      gentle: false,
      share: runner.share,
      onProgress: ({ text, checkedUpTo, stuck, warnings }) => {
        runner.text = text;
        runner.checkedUpTo = checkedUpTo ?? runner.checkedUpTo;
        runner.stuck = stuck ?? runner.stuck;
        runner.warnings = warnings ?? runner.warnings;
        const texts = runners.map((each) => each.text).filter(Boolean);
        options.onProgress?.({ text: texts.join(' · '), checkedUpTo: searchedUpTo(runners) });
        review();
      },
    });
    bytes += ending.bytes;
    runner.text = '';
    runner.answer =
      'value' in ending
        ? ending.value
        : { verdict: 'unknown', method: runner.method, reason: ending.reason, limit: ending.limit };
    if (runner.firstSize) runner.checkedUpTo = runner.answer.checkedUpTo ?? runner.checkedUpTo;
    const proving = runners.filter(({ firstSize }) => firstSize === undefined);
    if (proving.some(({ method }) => method === 'stages') && proving.every(({ answer }) => answer))
      searchAloneSince = Math.min(searchAloneSince, Date.now());
    review();
    if (runner === runners[0] && runner.answer.verdict !== 'correct') firstEnded.abort();
  };
  const reviewer = setInterval(review, 250);
  try {
    await Promise.all(runners.map(work));
  } finally {
    clearInterval(reviewer);
    enough.abort();
  }
  return { answer: settled!, bytes };
}

/** Ends early, without an error, when the signal fires. */
async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  if (milliseconds > 0) await delay(milliseconds, undefined, { signal }).catch(() => undefined);
}

/**
 * Answers one claim with several workers side by side. Each is sound alone, so the first verdict wins; only a
 * counterexample that may not be the smallest waits for the lanes that can tell.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type { Stuck } from '../../src-shared/answers/proof.ts';
import type { CheckOutcome, Method, Unrefuted } from '../../src-shared/answers/verification.ts';
import { minimum, sum, unique } from '../../src-shared/basics/collections.ts';
import { sizeOf } from '../../src-shared/protocol/configuration.ts';
import { printInput } from '../../src-shared/protocol/notation.ts';
import type { JobOptions, Ending } from './runner.ts';

export interface Lane<A> {
  readonly method: Method;
  /** A later lane starts after this long, so that small jobs never pay for it; sooner under a short limit, or once the first has ended. */
  readonly delay: number;
  readonly share: number;
  /** Set on a lane that searches by size. */
  readonly firstSize?: number;
  run(options: JobOptions): Promise<Ending<A>>;
}

export interface Plan<A> {
  /** The first is the one that is expected to answer. */
  readonly lanes: readonly Lane<A>[];
  /** The lanes each take some of the sizes, and all must finish. */
  readonly split?: boolean;
  /** The search by size has no end. Unless a time is given, it stops a while after the other lanes have given up. */
  readonly endless?: boolean;
  /** The prover has hints to judge, and what it says of them is worth a short wait. */
  readonly hinted?: boolean;
}

/** A lane, and what it has said so far. */
interface Runner<A> extends Lane<A> {
  text: string;
  /** How far its own sizes are right. */
  checkedUpTo?: number;
  stuck?: Stuck;
  warnings?: readonly string[];
  answer?: A | Unrefuted;
}

interface Standing<A> {
  readonly answer: A | Unrefuted;
  /** Whether waiting could not better it. */
  readonly final: boolean;
}

/** How long the search by size goes on after the prover has found a counterexample, or has given up. */
const PATIENCE = { farAway: 1500, inReach: 15_000, unproved: 10_000, hints: 5000 };

function checkedBy<A>(runners: readonly Runner<A>[]): number | undefined {
  const searches = runners.flatMap(({ checkedUpTo }) => checkedUpTo ?? []);
  return searches.length > 0 ? minimum(searches) : undefined;
}

function smallestFailure<A extends CheckOutcome>(runners: readonly Runner<A>[], split: boolean): A | undefined {
  const checkedUpTo = checkedBy(runners);
  const [failed] = runners
    .flatMap(({ answer }) => (answer?.counterexample ? [{ answer: answer as A, found: answer.counterexample }] : []))
    .sort(
      (a, b) => sizeOf(a.found.input) - sizeOf(b.found.input) || Number(b.found.smallest) - Number(a.found.smallest),
    );
  if (!failed) return undefined;
  const size = sizeOf(failed.found.input);
  const smallest = (failed.found.smallest && !split) || size - 1 <= (checkedUpTo ?? 1);
  return {
    ...failed.answer,
    checkedUpTo: smallest && checkedUpTo !== undefined ? size - 1 : checkedUpTo,
    counterexample: { ...failed.found, smallest },
  };
}

/** Up to a size, a counterexample has the fewest agents. So one past an undecided input is only mentioned. */
function splitStanding<A extends CheckOutcome>(runners: readonly Runner<A>[]): Standing<A> {
  const checkedUpTo = checkedBy(runners)!;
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
  const larger = failed
    ? ` The input ${printInput(failed.counterexample!.input)} fails, but may not be the smallest.`
    : '';
  const { method = 'exhaustive', reason } = open?.answer ?? {};
  return { answer: { verdict: 'unknown', method, reason: reason + larger, checkedUpTo }, final: open !== undefined };
}

function standing<A extends CheckOutcome>(runners: readonly Runner<A>[]): Standing<A> {
  const ended = runners.every(({ answer }) => answer);
  const checkedUpTo = checkedBy(runners);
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
      checkedUpTo,
      ...(stuck && { stuck }),
    },
    final: ended,
  };
}

/** `patient` lets an endless search use all the time that there is. */
export async function race<A extends CheckOutcome>(
  { lanes, split, endless, hinted }: Plan<A>,
  options: JobOptions,
  patient: boolean,
): Promise<{ answer: A | Unrefuted; bytes: number }> {
  const began = Date.now();
  const runners = lanes.map((lane): Runner<A> => ({
    ...lane,
    text: '',
    checkedUpTo: lane.firstSize && lane.firstSize - 1,
  }));
  const [enough, firstEnded] = [new AbortController(), new AbortController()];
  const signal = options.signal ? AbortSignal.any([enough.signal, options.signal]) : enough.signal;
  let searchAloneSince = Infinity;
  let settled: A | Unrefuted | undefined;
  let bytes = 0;
  /** Every lane gets three quarters of a short limit. */
  const latestStart = (1000 * (options.seconds ?? Infinity)) / 4;

  const patienceWith = ({ counterexample, checkedUpTo = 0 }: CheckOutcome): number => {
    if (!counterexample) return endless && !patient ? PATIENCE.unproved : Infinity;
    return sizeOf(counterexample.input) > 2 * checkedUpTo + 20 ? PATIENCE.farAway : PATIENCE.inReach;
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
  const work = async (runner: Runner<A>): Promise<void> => {
    await pause(Math.min(runner.delay, latestStart), AbortSignal.any([signal, firstEnded.signal]));
    const outcome = await runner.run({
      ...options,
      signal,
      share: runner.share,
      onProgress: ({ text, checkedUpTo, stuck, warnings }) => {
        runner.text = text;
        runner.checkedUpTo = checkedUpTo ?? runner.checkedUpTo;
        runner.stuck = stuck ?? runner.stuck;
        runner.warnings = warnings ?? runner.warnings;
        const texts = runners.map((each) => each.text).filter(Boolean);
        options.onProgress?.({ text: texts.join(' · '), checkedUpTo: checkedBy(runners) });
        review();
      },
    });
    bytes += outcome.bytes;
    runner.text = '';
    runner.answer =
      'value' in outcome ? outcome.value : { verdict: 'unknown', method: runner.method, reason: outcome.reason };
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

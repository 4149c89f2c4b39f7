/**
 * Answers a question about correctness with up to two workers side by side. Each is sound alone, so the first
 * verdict wins; only a counterexample that may not be the smallest waits a little for the search by size.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type { Answer, Method, Question, Verification } from '../../src-shared/answers/verification.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { completeInput, requireAssumed } from '../../src-shared/language/arguments.ts';
import { printFormula } from '../../src-shared/language/printer.ts';
import { classify, notObserving } from '../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../src-shared/protocol/completion.ts';
import { sizeOf } from '../../src-shared/protocol/configuration.ts';
import { isObservation, type Protocol } from '../../src-shared/protocol/protocol.ts';
import { runTask, type JobOptions, type Outcome } from './runner.ts';

interface Lane {
  readonly method: Method;
  /** A second lane starts late, so that small jobs never pay for it. */
  readonly delay: number;
  readonly share: number;
  /** Set on a lane that searches by size: how far its own sizes are right. */
  checkedUpTo?: number;
  answer?: Answer;
  run(options: JobOptions): Promise<Outcome<Answer>>;
}

/** How long the search by size goes on after the prover has found a counterexample, or has given up. */
const PATIENCE = { farAway: 1500, inReach: 15_000, unproved: 10_000 };

export function requireInputs(protocol: Protocol): void {
  if (protocol.inputs.length === 0) throw new Refusal('The protocol has no input symbol. Add one, as in: input x -> q');
}

/** Refuses a question that makes no sense for the protocol, and lists every symbol in an input. */
export function checkedQuestion(protocol: Protocol, question: Question): Question {
  requireInputs(protocol);
  if (question.scope === 'up-to' && !(Number.isSafeInteger(question.upTo) && question.upTo >= 2)) {
    throw new Refusal(
      'A population has at least two agents, so the size to go up to must be a whole number, 2 or more.',
    );
  }
  if (question.scope !== 'input') return question;
  const input = completeInput(protocol, question.input);
  requireAssumed(protocol, input);
  return { scope: 'input', input };
}

/** Whether the complete decision procedure applies. */
function observesOnly(protocol: Protocol): boolean {
  return isObservation(classify(protocol).model) || isObservation(classify(reachablePart(protocol)).model);
}

/** `what` opens the refusal, as in "A predicate can be inferred". */
export function requireObservation(protocol: Protocol, what: string): void {
  if (!observesOnly(protocol)) throw notObserving(protocol, what);
}

/** With `split`, the lanes each take half of the sizes, and both must finish. */
function plan(protocol: Protocol, question: Question): { lanes: Lane[]; split: boolean } {
  const last = question.scope === 'up-to' ? question.upTo : Infinity;
  const search = (first: number, stride: number, share: number, delay = 0): Lane => ({
    method: 'exhaustive',
    delay,
    share,
    checkedUpTo: first - 1,
    run: (options) => runTask('search', [protocol, { first, last, stride }], options),
  });
  const decide = (share: number, delay: number): Lane => ({
    method: 'counting-sets',
    delay,
    share,
    run: (options) => runTask('decide', [protocol, question], options),
  });
  const observing = observesOnly(protocol);
  if (question.scope === 'input') {
    const exhaust: Lane = {
      method: 'exhaustive',
      delay: 0,
      share: observing ? 0.5 : 1,
      run: (options) => runTask('input', [protocol, question.input], options),
    };
    return { lanes: observing ? [exhaust, decide(0.5, 300)] : [exhaust], split: false };
  }
  if (question.scope === 'up-to') {
    return observing
      ? { lanes: [search(2, 1, 0.5), decide(0.5, 300)], split: false }
      : { lanes: [search(2, 2, 0.5), search(3, 2, 0.5)], split: true };
  }
  if (observing) return { lanes: [decide(0.875, 0), search(2, 1, 0.125, 2000)], split: false };
  const prove: Lane = {
    method: 'stages',
    delay: 0,
    share: 0.6,
    run: (options) => runTask('prove', [protocol], options),
  };
  return { lanes: [prove, search(2, 1, 0.4)], split: false };
}

/** The best answer so far, and whether waiting could better it. */
function standing(lanes: readonly Lane[], split: boolean): { answer: Answer; final: boolean } {
  const answers = lanes.flatMap(({ answer }) => answer ?? []);
  const ended = answers.length === lanes.length;
  const searches = lanes.flatMap(({ checkedUpTo }) => checkedUpTo ?? []);
  const checkedUpTo = searches.length > 0 ? Math.min(...searches) : undefined;
  const failed = answers
    .flatMap((answer) =>
      answer.counterexample
        ? [{ answer, found: answer.counterexample, size: sizeOf(answer.counterexample.input) }]
        : [],
    )
    .sort((a, b) => a.size - b.size || Number(b.found.smallest) - Number(a.found.smallest))[0];
  if (failed) {
    const smallest = (failed.found.smallest && !split) || failed.size - 1 <= (checkedUpTo ?? 1);
    const answer = {
      ...failed.answer,
      checkedUpTo: smallest && checkedUpTo !== undefined ? failed.size - 1 : checkedUpTo,
      counterexample: { ...failed.found, smallest },
    };
    // At the same size, the search by size gives the shorter run, and is about to.
    return { answer, final: ended || checkedUpTo === undefined || (smallest && failed.answer.method !== 'stages') };
  }
  const correct = answers.filter(({ verdict }) => verdict === 'correct');
  if (!split && correct.length > 0) return { answer: correct[0], final: true };
  if (correct.length === lanes.length) {
    const [even, odd] = correct;
    const configurations = even.configurations! + odd.configurations!;
    return {
      answer: {
        ...(even.method === 'exhaustive' ? odd : even),
        checkedUpTo,
        configurations,
        vacuous: even.vacuous && odd.vacuous,
      },
      final: true,
    };
  }
  const open = answers.find(({ verdict }) => verdict === 'unknown');
  return { answer: { verdict: 'unknown', method: lanes[0].method, ...open, checkedUpTo }, final: ended };
}

export async function verify(protocol: Protocol, asked: Question, options: JobOptions = {}): Promise<Verification> {
  const since = options.since ?? Date.now();
  const question = checkedQuestion(protocol, asked);
  if (protocol.checks?.length) throw new Refusal('Checks cannot be verified yet.');
  const { lanes, split } = plan(protocol, question);
  const enough = new AbortController();
  const signal = options.signal ? AbortSignal.any([enough.signal, options.signal]) : enough.signal;
  const texts = lanes.map(() => '');
  let proverEnded = Infinity;
  let settled: Answer | undefined;
  let bytes = 0;

  const review = (): void => {
    const { answer, final } = standing(lanes, split);
    const found = answer.counterexample && sizeOf(answer.counterexample.input);
    const unproved = options.seconds === undefined ? PATIENCE.unproved : Infinity;
    const patience =
      found === undefined ? unproved : found > 2 * (answer.checkedUpTo ?? 0) + 20 ? PATIENCE.farAway : PATIENCE.inReach;
    if (settled || !(final || Date.now() - proverEnded > patience)) return;
    settled = answer;
    enough.abort();
  };
  const reviewer = setInterval(review, 250);
  const work = async (lane: Lane, index: number): Promise<void> => {
    await pause(lane.delay, signal);
    const outcome = await lane.run({
      ...options,
      since,
      signal,
      share: lane.share,
      onProgress: ({ text, checkedUpTo }) => {
        lane.checkedUpTo = checkedUpTo ?? lane.checkedUpTo;
        texts[index] = text;
        options.onProgress?.({
          text: texts.filter(Boolean).join(' · '),
          checkedUpTo: standing(lanes, split).answer.checkedUpTo,
        });
        review();
      },
    });
    bytes += outcome.bytes;
    texts[index] = '';
    lane.answer =
      'value' in outcome ? outcome.value : { verdict: 'unknown', method: lane.method, reason: outcome.reason };
    if (lane.checkedUpTo !== undefined) lane.checkedUpTo = lane.answer.checkedUpTo ?? lane.checkedUpTo;
    if (lane.method === 'stages') proverEnded = Date.now();
    review();
  };
  try {
    await Promise.all(lanes.map(work));
  } finally {
    clearInterval(reviewer);
    enough.abort();
  }
  const { verdict, method, ...details } = settled!;
  const { predicate, precondition } = protocol;
  return {
    verdict,
    ...question,
    method,
    ...details,
    predicate: predicate && printFormula(predicate),
    precondition: precondition && printFormula(precondition),
    cost: { milliseconds: Date.now() - since, bytes },
  };
}

/** Ends early, without an error, when the signal fires. */
async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  if (milliseconds > 0) await delay(milliseconds, undefined, { signal }).catch(() => undefined);
}

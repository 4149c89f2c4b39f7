/** The window's questions about a text, each as a job. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { loadSubject, withWarnings } from '../../src-shared/formats/reading.ts';
import { checkCounts, completeInput, readCondition } from '../../src-shared/language/evaluation/arguments.ts';
import { readSetExpression } from '../../src-shared/language/evaluation/set-expression.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import { symbolsOf } from '../../src-shared/protocol/protocol.ts';
import type { Analyses } from '../../src-shared/questions.ts';
import type { Until } from '../engine/probability/asked.ts';
import { reach } from './reach.ts';
import { runTask, type JobOptions } from './runner.ts';
import type { TaskArguments, TaskName, TaskResult } from './tasks.ts';
import { requireInputs, requireObservation, verify } from './verification.ts';

/** For work that has no "unknown" of its own to give. */
export async function resultOf<N extends TaskName>(
  options: JobOptions,
  task: N,
  ...taskArguments: TaskArguments<N>
): Promise<TaskResult<N>> {
  const outcome = await runTask(task, taskArguments, options);
  if ('reason' in outcome) throw new Refusal(outcome.reason);
  return outcome.value;
}

export function analyse<K extends keyof Analyses>(
  subject: Subject,
  kind: K,
  request: Analyses[K][0],
  options: JobOptions,
): Promise<Analyses[K][1]> {
  const reading = loadSubject(subject);
  const { protocol, parameters } = reading;
  const set = (text: string, what: string): ReturnType<typeof readSetExpression> =>
    readSetExpression(text, protocol, what, parameters);
  const stopAt = (text: string): Until => ({ text, condition: readCondition(text, protocol, parameters) });
  const withInputs = (): typeof protocol => {
    requireInputs(protocol);
    return protocol;
  };
  const analyses: { [N in keyof Analyses]: (request: Analyses[N][0]) => Promise<Analyses[N][1]> } = {
    check: async (question) => withWarnings(await verify(protocol, question, options), reading),
    infer: () => {
      requireInputs(protocol);
      requireObservation(protocol, 'A predicate can be inferred');
      return resultOf(options, 'infer', protocol);
    },
    inference: () => resultOf(options, 'inference', withInputs()),
    mend: () => resultOf(options, 'mend', withInputs()),
    speed: () => resultOf(options, 'speed', withInputs(), true),
    certificate: (proof) => resultOf(options, 'certificate', protocol, proof),
    recurrence: async ({ start, expected }) =>
      (await resultOf(options, 'recurrence', protocol, start, expected)) ?? null,
    configurations: (input) => resultOf(options, 'configurations', protocol, completeInput(protocol, input)),
    map: ({ symbols, most }) => {
      checkCounts(Object.fromEntries(symbols.map((symbol) => [symbol, 0])), symbolsOf(protocol), 'input symbol');
      return resultOf(options, 'map', protocol, [...new Set(symbols)], most);
    },
    set: ({ expression, page }) => resultOf(options, 'set', protocol, set(expression, 'the set'), page),
    simulate: ({ until, ...rest }) =>
      resultOf(options, 'simulate', protocol, { ...rest, until: until === undefined ? undefined : stopAt(until) }),
    reach: ({ from, to }) => reach(protocol, set(from, 'the first set'), set(to, 'the target'), options),
    expect: (input) => resultOf(options, 'expect', protocol, input),
    expectUntil: ({ input, until }) => resultOf(options, 'expect', protocol, input, stopAt(until)),
    convert: ({ format, ...rest }) => resultOf(options, 'convert', protocol, format, rest),
  };
  return analyses[kind](request);
}

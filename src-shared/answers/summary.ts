/** Verdicts in words, the same on the command line and in the window. */
import { counted, grouped, listed } from '../basics/wording.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printConfiguration, printInput, printMultiset, printName } from '../protocol/notation.ts';
import { aboutOf, aboutWords } from './about.ts';
import type { Recurrence } from './analyses.ts';
import type {
  CheckAnswer,
  CheckedFailure,
  Counterexample,
  Method,
  Question,
  Verification,
  Violation,
} from './verification.ts';

export const METHOD_NAMES: Record<Method, string> = {
  exhaustive: 'exhaustive search',
  'counting-sets': 'counting sets',
  stages: 'stage proof',
  squeeze: 'pool squeeze',
  runaway: 'runaway loop',
};

export function describeQuestion(question: Question): string {
  return aboutWords(question).scope;
}

function inputsMeant(result: Verification): string {
  return aboutWords(aboutOf(result)).inputs;
}

function fate({ end, stuck, loop, steps }: CheckedFailure): string {
  const where = printConfiguration(end);
  if (loop) return `can fill the pool for ever from ${where}`;
  if (stuck) return `${steps.length === 0 ? 'are' : 'can get'} stuck in ${where}`;
  return `${steps.length === 0 ? 'start in' : 'can reach'} ${where}, from where they never settle on it`;
}

function soFar(result: Verification, checkedUpTo = 0, what: string): string {
  const { restriction } = aboutWords(aboutOf(result));
  return checkedUpTo >= 2 ? ` All inputs of up to ${counted(checkedUpTo, 'agent')}${restriction} ${what}.` : '';
}

function vacuousWords(result: Verification): string {
  return `Correct, but only because ${aboutWords({ ...aboutOf(result), vacuous: true }).vacuity}.`;
}

function failureWords(counterexample: Counterexample): string {
  const { input, expected, alternative } = counterexample;
  if (!alternative)
    return `with ${printInput(input)} the agents should agree on ${expected}, but ${fate(counterexample)}`;
  const against = (failure: CheckedFailure): string => fate(failure).replace(/ it$/, ` ${failure.expected}`);
  const same = printConfiguration(counterexample.end) === printConfiguration(alternative.end);
  const ways = same
    ? fate(counterexample).replace(/ on it$/, '')
    : `${against(counterexample)}, and they ${against(alternative)}`;
  return `the input ${printInput(input)} has no output. The agents ${ways}`;
}

function successWords(result: Verification): string {
  if (result.scope === 'input')
    return `with ${printInput(result.input)} the agents always come to agree on ${result.output}`;
  return result.predicate
    ? `computes ${result.predicate} for ${inputsMeant(result)}`
    : `well specified, with one output for ${inputsMeant(result)}`;
}

function violationWords({ when, condition }: CheckAnswer, { input, end, steps, stuck, loop }: Violation): string {
  const [agents, where] = [`with ${printInput(input)} the agents`, printConfiguration(end)];
  const arrive = steps.length === 0 ? 'start in' : 'can reach';
  if (when === 'always') return `${agents} ${arrive} ${where}, where ${condition} is false`;
  if (loop) return `${agents} can fill the pool for ever from ${where}, and break ${condition} again and again`;
  return stuck
    ? `${agents} ${steps.length === 0 ? 'are' : 'can get'} stuck in ${where}, and ${condition} never holds for good`
    : `${agents} ${arrive} ${where}, from where ${condition} never holds for good`;
}

/** A check as a sentence names it: "the check one_leader", or "check 2" if it has no label. */
export function checkTitle({ name }: Pick<CheckAnswer, 'name'>): string {
  return /^check \d+$/.test(name) ? name : `the check ${printName(name)}`;
}

/** One check of a result, in a sentence that starts with Correct, Incorrect or Unknown. */
export function checkHeadline(check: CheckAnswer, result: Verification): string {
  if (check.counterexample) return `Incorrect: ${violationWords(check, check.counterexample)}.`;
  if (check.verdict === 'unknown') return `Unknown: ${check.reason}${soFar(result, check.checkedUpTo, 'meet it')}`;
  if (check.vacuous) return vacuousWords(result);
  const holds = check.when === 'always' ? 'always holds' : 'comes to hold for good';
  return `Correct: ${check.condition} ${holds}, for ${inputsMeant(result)}.`;
}

/** The same for the predicate alone, or for being well specified. Nothing if only checks were asked. */
export function predicateHeadline(result: Verification): string | undefined {
  const verdict = result.checks ? result.predicateVerdict : result.verdict;
  if (verdict === undefined) return undefined;
  if (result.counterexample) return `Incorrect: ${failureWords(result.counterexample)}.`;
  if (verdict === 'unknown') return `Unknown: ${result.reason}${soFar(result, result.checkedUpTo, 'are right')}`;
  return result.vacuous ? vacuousWords(result) : `Correct: ${successWords(result)}.`;
}

/** The whole result in a sentence that starts with Correct, Incorrect or Unknown. */
export function headline(result: Verification): string {
  const { checks, verdict, predicateVerdict } = result;
  if (!checks || (verdict !== 'correct' && verdict === predicateVerdict)) return predicateHeadline(result)!;
  if (verdict === 'correct') {
    if (result.vacuous) return vacuousWords(result);
    const all =
      checks.length === 1 ? checkTitle(checks[0]) : checks.length === 2 ? 'both checks' : `all ${checks.length} checks`;
    const hold = `${all} ${checks.length === 1 ? 'holds' : 'hold'}`;
    return `Correct: ${predicateVerdict ? `${successWords(result)}, and ${hold}` : `${hold} for ${inputsMeant(result)}`}.`;
  }
  const alike = checks.filter((check) => check.verdict === verdict);
  const [first] = alike;
  const titles = listed(alike.map(checkTitle), 3);
  if (!first.counterexample)
    return `Unknown: ${titles} ${alike.length > 1 ? 'are' : 'is'} undecided. ${first.reason}${soFar(result, result.checkedUpTo, 'are right')}`;
  const others = alike.length > 1 ? ` ${counted(alike.length - 1, 'more check fails', 'more checks fail')}.` : '';
  return `Incorrect: ${checkTitle(first)} fails: ${violationWords(first, first.counterexample)}.${others}`;
}

function minimality({ input, smallest }: Pick<Violation, 'input' | 'smallest'>, checkedUpTo = 0): string {
  const size = counted(sizeOf(input), 'agent');
  if (smallest)
    return sizeOf(input) === 2 ? 'No population is smaller than this one.' : `No input with fewer than ${size} fails.`;
  const smaller =
    checkedUpTo >= 2
      ? `None with up to ${grouped(checkedUpTo)} does, but one in between may.`
      : 'A smaller one may too.';
  return `This input of ${size} fails. ${smaller}`;
}

const CANNOT_RECOVER = 'An independent checker replayed the run and confirmed that it cannot recover.';
const REPLAYED_ONLY =
  'An independent checker replayed the run. What can follow it was too much for that checker, and rests on the engine.';

/** How far a counterexample is known to be the smallest, and what the checker made sure of. */
export function assurances({ counterexample, scope, checkedUpTo }: Verification): string[] {
  if (!counterexample) return [];
  return [
    ...(scope === 'input' ? [] : [minimality(counterexample, checkedUpTo)]),
    counterexample.endChecked && counterexample.alternative?.endChecked !== false ? CANNOT_RECOVER : REPLAYED_ONLY,
  ];
}

/** The same for a check's counterexample. */
export function checkAssurances({ counterexample, when, checkedUpTo }: CheckAnswer, { scope }: Question): string[] {
  if (!counterexample) return [];
  const confirmed = when === 'always' ? 'An independent checker replayed the run to the violation.' : CANNOT_RECOVER;
  return [
    ...(scope === 'input' ? [] : [minimality(counterexample, checkedUpTo)]),
    counterexample.endChecked ? confirmed : REPLAYED_ONLY,
  ];
}

export function recurrenceWords({ home, tested, dissent, saturation, flow }: Recurrence): string[] {
  const moves = flow
    .filter(({ from, to }) => from !== to)
    .map(({ from, to, count }) => `${count} from ${printName(from)} to ${printName(to)}`);
  return [
    `The agents can get to ${printMultiset(home)}. From there ${counted(tested, 'configuration is', 'configurations are')} in reach, and from each they can return, so a fair run keeps visiting all of them.`,
    `One is ${printMultiset(dissent)}, where some agent has the wrong output.`,
    `Saturated, that becomes ${printMultiset(saturation.agents)} with ${saturation.messages.length > 0 ? `plenty of ${listed(saturation.messages.map(printName))}` : 'nothing'} in the pool.`,
    `A maximum flow takes every agent back: ${moves.length > 0 ? listed(moves) : 'none needs to move'}.`,
  ];
}

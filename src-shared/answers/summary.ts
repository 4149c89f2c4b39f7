/** Verdicts in words, the same on the command line and in the window. */
import { sum } from '../basics/collections.ts';
import { counted, grouped, listed } from '../basics/wording.ts';
import { printConfiguration, printInput, printMultiset, printName } from '../protocol/notation.ts';
import { aboutOf, aboutWords, asInstance } from './about.ts';
import type { Recurrence } from './analyses.ts';
import { printValues, valuesInWords } from './family.ts';
import { agentsAt } from './verification.ts';
import type {
  AnyOutput,
  Beginning,
  CheckAnswer,
  CheckedFailure,
  Counterexample,
  Method,
  NamedCheck,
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
  family: 'sums over agents',
};

const HOLDING: Record<CheckAnswer['when'], string> = {
  always: 'always holds',
  'eventually always': 'comes to hold for good',
  'always eventually': 'holds again and again',
};
const MOST_ANSWERS = 4;

export function describeQuestion(question: Question): string {
  return aboutWords(question).scope;
}

function inputsMeant(result: Verification): string {
  return aboutWords(aboutOf(result)).inputs;
}

/** "with x = 3, y = 2", or "from {a, 2×b}" where runs start anywhere. */
export function beginningWords({ input, from }: Beginning): string {
  return from && Object.keys(input).length === 0 ? `from ${printMultiset(from)}` : `with ${printInput(input)}`;
}

function outputWords(output: AnyOutput): string {
  return typeof output === 'string' ? printName(output) : String(output);
}

/** Where a run ends, and how many crashes it takes. */
function endWords({ end, steps }: Pick<CheckedFailure, 'end' | 'steps'>): string {
  const crashes = sum(steps.map(({ crash, times }) => (crash ? times : 0)));
  return printConfiguration(end) + (crashes > 0 ? ` after ${counted(crashes, 'crash', 'crashes')}` : '');
}

function fate(failure: CheckedFailure): string {
  const { stuck, loop, named, steps } = failure;
  const where = endWords(failure);
  if (named) return `can keep returning to ${where} in a run in which every pair keeps meeting`;
  if (loop) return `can fill the pool for ever from ${where}`;
  if (stuck) return `${steps.length === 0 ? 'are' : 'can get'} stuck in ${where}`;
  return `${steps.length === 0 ? 'start in' : 'can reach'} ${where}, from where they never settle on it`;
}

function soFar(result: Verification, checkedUpTo = 0, what: string): string {
  const { restriction } = aboutWords(aboutOf(result));
  return checkedUpTo >= 2
    ? ` All ${result.setting?.start ? 'starts' : 'inputs'} of up to ${counted(checkedUpTo, 'agent')}${restriction} ${what}.`
    : '';
}

function vacuousWords(result: Verification): string {
  return `Correct, but only because ${aboutWords({ ...aboutOf(result), vacuous: true }).vacuity}.`;
}

function failureWords(counterexample: Counterexample): string {
  const { input, expected, alternative } = counterexample;
  if (!alternative)
    return `with ${printInput(input)} the agents should agree on ${outputWords(expected)}, but ${fate(counterexample)}`;
  const against = (failure: CheckedFailure): string => fate(failure).replace(/ it$/, ` ${failure.expected}`);
  const same = printConfiguration(counterexample.end) === printConfiguration(alternative.end);
  const ways = same
    ? fate(counterexample).replace(/ on it$/, '')
    : `${against(counterexample)}, and they ${against(alternative)}`;
  return `the input ${printInput(input)} has no output. The agents ${ways}`;
}

function successWords(result: Verification): string {
  const { answers, output } = result;
  if (result.scope === 'input')
    return output === undefined
      ? `nothing is asked of the outputs with ${printInput(result.input)}, which meets no answer`
      : `with ${inputsMeant(result)} the agents always come to agree on ${outputWords(output)}`;
  if (answers) {
    const each = answers.map(({ output: name, condition }) => `${printName(name)} if ${condition}`);
    return `answers ${listed(each, MOST_ANSWERS)}, for ${inputsMeant(result)}`;
  }
  return result.predicate
    ? `computes ${result.predicate} for ${inputsMeant(result)}`
    : `well specified, with one output for ${inputsMeant(result)}`;
}

/** What keeps a correct verdict from saying more than was shown, as sentences that each begin with a space. */
function caveats({ tolerance, unanswered, scope }: Verification): string {
  const subject = scope === 'input' ? 'This input tolerates no crash' : 'No input tolerates a crash';
  const crashes = tolerance?.none
    ? ` ${subject}, so nothing was shown about crashes.`
    : tolerance && ` It survives ${tolerance.words}.`;
  const rest =
    unanswered && scope !== 'input' && ' Some inputs meet no answer, and nothing was asked of their outputs.';
  const exempt =
    tolerance?.exempt &&
    ` No input with ${tolerance.exempt} tolerates a crash, so for those nothing was shown about crashes.`;
  return [crashes, exempt, rest].filter(Boolean).join('');
}

/** The condition as the user wrote it, with the values of its `for` clause. */
export function conditionWords({ condition, text, values = {} }: NamedCheck): string {
  const round = Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return text === undefined ? condition : text + (round.length > 0 ? ` (for ${round.join(', ')})` : '');
}

function violationWords(check: CheckAnswer, violation: Violation): string {
  const { steps, stuck, loop, named } = violation;
  const { when } = check;
  const condition = conditionWords(check);
  // A start that is itself the end is named once.
  const unmoved = steps.length === 0 && Object.keys(violation.input).length === 0;
  const agents = unmoved ? 'the agents' : `${beginningWords(violation)} the agents`;
  const where = endWords(violation);
  const arrive = steps.length > 0 ? 'can reach' : unmoved ? 'can start in' : 'start in';
  if (when === 'always') return `${agents} ${arrive} ${where}, where ${condition} is false`;
  const never = `${condition} never holds ${when === 'eventually always' ? 'for good' : 'again'}`;
  if (named) return `${agents} can keep returning to ${where} in a run in which every pair keeps meeting, and ${never}`;
  if (loop) return `${agents} can fill the pool for ever from ${where}, and break ${condition} again and again`;
  return stuck
    ? `${agents} ${steps.length > 0 ? 'can get' : unmoved ? 'can start' : 'are'} stuck in ${where}, and ${never}`
    : `${agents} ${arrive} ${where}, from where ${never}`;
}

/** The part of a check that is false where its counterexample ends, with its values. */
export function failingWords({ failing }: Violation): string[] {
  if (!failing) return [];
  const round = Object.entries(failing.values).map(([name, value]) => `${name} = ${value}`);
  return [`There ${failing.part} fails${round.length > 0 ? ` for ${round.join(', ')}` : ''}: ${failing.evaluated}.`];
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
  return `Correct: ${conditionWords(check)} ${HOLDING[check.when]}, for ${inputsMeant(result)}.`;
}

/** The same for the predicate alone, or for being well specified. Nothing if only checks were asked. */
export function predicateHeadline(result: Verification): string | undefined {
  const verdict = result.checks ? result.predicateVerdict : result.verdict;
  if (verdict === undefined) return undefined;
  if (result.counterexample) return `Incorrect: ${failureWords(result.counterexample)}.`;
  if (verdict === 'unknown') return `Unknown: ${result.reason}${soFar(result, result.checkedUpTo, 'are right')}`;
  return result.vacuous ? vacuousWords(result) : `Correct: ${successWords(result)}.${caveats(result)}`;
}

/** The whole result in a sentence that starts with Correct, Incorrect or Unknown. */
export function headline(result: Verification): string {
  const { family, parameters } = result;
  if (parameters)
    return instanceHeadline(asInstance(result)).replace('Incorrect:', () => `Incorrect at ${printValues(parameters)}:`);
  if (!family) return instanceHeadline(result);
  if (result.verdict === 'unknown') return [`Unknown: ${result.reason}`, ...valuesInWords(family)].join(' ');
  if (result.scope === 'all-parameters' && !family.proof && family.proved.length === 0)
    return `Correct, but only because no value meets ${result.every}.`;
  const others = printValues(family.others);
  return instanceHeadline(result) + (others && ` That is with ${others}.`);
}

/** What follows the headline of a family. */
export function familyLines({ family, verdict }: Verification): string[] {
  return family && verdict !== 'unknown' ? valuesInWords(family) : [];
}

function instanceHeadline(result: Verification): string {
  const { checks, verdict, predicateVerdict } = result;
  if (!checks || (verdict !== 'correct' && verdict === predicateVerdict)) return predicateHeadline(result)!;
  if (verdict === 'correct') {
    if (result.vacuous) return vacuousWords(result);
    const all =
      checks.length === 1 ? checkTitle(checks[0]) : checks.length === 2 ? 'both checks' : `all ${checks.length} checks`;
    const hold = `${all} ${checks.length === 1 ? 'holds' : 'hold'}`;
    return `Correct: ${predicateVerdict ? `${successWords(result)}, and ${hold}` : `${hold} for ${inputsMeant(result)}`}.${caveats(result)}`;
  }
  const alike = checks.filter((check) => check.verdict === verdict);
  const [first] = alike;
  const titles = listed(alike.map(checkTitle), 3);
  if (!first.counterexample)
    return `Unknown: ${titles} ${alike.length > 1 ? 'are' : 'is'} undecided. ${first.reason}${soFar(result, result.checkedUpTo, 'are right')}`;
  const others = alike.length > 1 ? ` ${counted(alike.length - 1, 'more check fails', 'more checks fail')}.` : '';
  return `Incorrect: ${checkTitle(first)} fails: ${violationWords(first, first.counterexample)}.${others}`;
}

function minimality(run: Beginning & Pick<Violation, 'smallest'>, checkedUpTo = 0): string {
  const size = counted(agentsAt(run), 'agent');
  const noun = Object.keys(run.input).length === 0 ? 'start' : 'input';
  if (run.smallest)
    return agentsAt(run) === 2
      ? 'No population is smaller than this one.'
      : `No ${noun} with fewer than ${size} fails.`;
  const smaller =
    checkedUpTo >= 2
      ? `None with up to ${grouped(checkedUpTo)} does, but one in between may.`
      : 'A smaller one may too.';
  return `This ${noun} of ${size} fails. ${smaller}`;
}

const ALL_PAIRS_MEET = 'An independent checker replayed the run and its loop, and saw every ordered pair meet.';
const CANNOT_RECOVER = 'An independent checker replayed the run and confirmed that it cannot recover.';
const REPLAYED_ONLY =
  'An independent checker replayed the run. What can follow it was too much for that checker, and rests on the engine.';

function confirmation({ named }: Pick<CheckedFailure, 'named'>): string {
  return named ? ALL_PAIRS_MEET : CANNOT_RECOVER;
}

/** How far a counterexample is known to be the smallest, and what the checker made sure of. */
export function assurances({ counterexample, scope, checkedUpTo }: Verification): string[] {
  if (!counterexample) return [];
  return [
    ...(scope === 'input' ? [] : [minimality(counterexample, checkedUpTo)]),
    counterexample.endChecked && counterexample.alternative?.endChecked !== false
      ? confirmation(counterexample)
      : REPLAYED_ONLY,
  ];
}

/** The same for a check's counterexample. */
export function checkAssurances({ counterexample, when, checkedUpTo }: CheckAnswer, { scope }: Question): string[] {
  if (!counterexample) return [];
  const confirmed =
    when === 'always' ? 'An independent checker replayed the run to the violation.' : confirmation(counterexample);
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

/** Verdicts in words, the same on the command line and in the window. */
import { counted, grouped, listed } from '../basics/wording.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printConfiguration, printInput, printMultiset, printName } from '../protocol/notation.ts';
import type { Recurrence } from './analyses.ts';
import type { CheckedFailure, Method, Question, Verification } from './verification.ts';

export const METHOD_NAMES: Record<Method, string> = {
  exhaustive: 'exhaustive search',
  'counting-sets': 'counting sets',
  stages: 'stage proof',
  squeeze: 'pool squeeze',
  runaway: 'runaway loop',
};

export function describeQuestion(question: Question): string {
  if (question.scope === 'input') return printInput(question.input);
  return question.scope === 'up-to' ? `up to ${counted(question.upTo, 'agent')}` : 'all inputs';
}

function fate({ end, stuck, loop, steps }: CheckedFailure): string {
  const where = printConfiguration(end);
  if (loop) return `can fill the pool for ever from ${where}`;
  if (stuck) return `${steps.length === 0 ? 'are' : 'can get'} stuck in ${where}`;
  return `${steps.length === 0 ? 'start in' : 'can reach'} ${where}, from where they never settle on it`;
}

/** One sentence that starts with Correct, Incorrect or Unknown. */
export function headline(result: Verification): string {
  const { verdict, counterexample, predicate, precondition, checkedUpTo = 0 } = result;
  if (counterexample) {
    const { input, expected, alternative } = counterexample;
    if (!alternative)
      return `Incorrect: with ${printInput(input)} the agents should agree on ${expected}, but ${fate(counterexample)}.`;
    const against = (failure: CheckedFailure): string => fate(failure).replace(/ it$/, ` ${failure.expected}`);
    const same = printConfiguration(counterexample.end) === printConfiguration(alternative.end);
    const ways = same
      ? fate(counterexample).replace(/ on it$/, '')
      : `${against(counterexample)}, and they ${against(alternative)}`;
    return `Incorrect: the input ${printInput(input)} has no output. The agents ${ways}.`;
  }
  if (verdict === 'unknown') {
    return `Unknown: ${result.reason}${checkedUpTo >= 2 ? ` All inputs of up to ${counted(checkedUpTo, 'agent')} are right.` : ''}`;
  }
  if (result.vacuous)
    return `Correct, but only because no input${result.scope === 'up-to' ? ' of these sizes' : ''} meets the assumption ${precondition}.`;
  if (result.scope === 'input')
    return `Correct: with ${printInput(result.input)} the agents always come to agree on ${result.output}.`;
  const scope = `every input${result.scope === 'up-to' ? ` of up to ${counted(result.upTo, 'agent')}` : ''}${precondition ? ` with ${precondition}` : ''}`;
  return predicate
    ? `Correct: computes ${predicate} for ${scope}.`
    : `Correct: well specified, with one output for ${scope}.`;
}

/** How far a counterexample is known to be the smallest, and what the checker made sure of. */
export function assurances({ counterexample, scope, checkedUpTo = 0 }: Verification): string[] {
  if (!counterexample) return [];
  const size = counted(sizeOf(counterexample.input), 'agent');
  const minimal =
    sizeOf(counterexample.input) === 2
      ? 'No population is smaller than this one.'
      : `No input with fewer than ${size} fails.`;
  const smaller =
    checkedUpTo >= 2
      ? `None with up to ${grouped(checkedUpTo)} does, but one in between may.`
      : 'A smaller one may too.';
  return [
    ...(scope === 'input' ? [] : [counterexample.smallest ? minimal : `This input of ${size} fails. ${smaller}`]),
    counterexample.endChecked && counterexample.alternative?.endChecked !== false
      ? 'An independent checker replayed the run and confirmed that it cannot recover.'
      : 'An independent checker replayed the run. What can follow it was too much for that checker, and rests on the engine.',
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

/** Verdicts and proofs in words, the same on the command line and in the window. */
import type { Recurrence } from './analyses.ts';
import { printConfiguration, printInput, printMultiset, printName } from './language/printer.ts';
import type { Lemma, Pattern, Proof, Stage, Stuck, Weights } from './proof.ts';
import { sizeOf } from './protocol/configuration.ts';
import type { CheckedFailure, Method, Question, Verification } from './verification.ts';
import { counted, grouped, listed } from './wording.ts';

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

function patternWords(proof: Proof, patterns: readonly Pattern[]): string {
  const shown = patterns.map((pattern) => pattern.map((place) => printName(proof.places[place])));
  return listed(shown.map((names) => (names.length === 1 ? names[0] : `{${names.join(', ')}}`)));
}

function weightWords(proof: Proof, weights: Weights): string {
  const terms = weights
    .slice(0, 8)
    .map(
      ([place, weight]) => `${weight.replace(/^(-?)1$/, '$1').replace(/\d$/, '$&·')}#${printName(proof.places[place])}`,
    );
  return terms.join(' + ').replaceAll('+ -', '− ').replace(/^-/, '−') + (weights.length > 8 ? ' + …' : '');
}

export function proofRule(proof: Proof, rule: number): string {
  const side = (pattern: Pattern): string => pattern.map((place) => printName(proof.places[place])).join(', ');
  return `${side(proof.rules[rule].pre)} -> ${side(proof.rules[rule].post)}`;
}

export function stageTitle({ reason, dead }: Stage): string {
  switch (reason.kind) {
    case 'start':
      return 'Any fair run';
    case 'ranking':
      return `${counted(dead.length, 'rule dies', 'rules die')}`;
    case 'foresight':
      return 'Looking ahead';
    case 'value':
      return `Predicate ${reason.value ? 'true' : 'false'}`;
    case 'drain':
      return 'Drained';
    default:
      return reason.kind === 'never' ? 'Case: gone' : 'Case: present';
  }
}

/** Why the stage before is left for this one, and for a last stage, why it is right. */
export function stageWords(proof: Proof, { reason, consensus }: Stage): string {
  const ending =
    consensus === undefined
      ? ''
      : ` No state of output ${1 - consensus} is left, so the agents agree on ${consensus} for good.`;
  switch (reason.kind) {
    case 'start':
      return `Every fair run ends among configurations that all reach each other. Each later stage says more about those.${ending}`;
    case 'ranking': {
      const later =
        reason.measures.length > 1
          ? ` The same then holds of ${listed(
              reason.measures.slice(1).map((measure) => weightWords(proof, measure)),
              3,
            )}, in turn.`
          : '';
      return `No live rule raises ${weightWords(proof, reason.measures[0])}, so the rules that lower it are at last disabled for good.${later}${ending}`;
    }
    case 'foresight':
      return `From ${patternWords(
        proof,
        reason.steps.map(({ pattern }) => pattern),
      )} the agents could get to something that is ruled out, so these never occur either.${ending}`;
    case 'value':
      return `Take the inputs on which the predicate is ${reason.value ? 'true' : 'false'}.${ending}`;
    case 'drain': {
      const how =
        reason.measure.length > 0
          ? `The agents can lower ${weightWords(proof, reason.measure)} until nothing lowers it further. There, the`
          : 'The';
      const basis = reason.precision === 'invariants' ? 'lemmas leave' : 'state equation and the lemmas leave';
      return `${how} ${basis} no room for any of ${patternWords(proof, reason.patterns)}, and no live rule brings them back.${ending}`;
    }
    default:
      return reason.patterns.length === 0
        ? `${reason.kind === 'never' ? 'Nothing is left to rule out.' : 'This case cannot arise.'}${ending}`
        : `No live rule brings back ${patternWords(proof, reason.patterns)} once all are gone. Take the case where ${reason.kind === 'never' ? 'they are gone' : 'one of them always occurs'}.${ending}`;
  }
}

export function lemmaWords(proof: Proof, lemma: Lemma): string {
  if (lemma.kind === 'modular') return `No rule changes ${weightWords(proof, lemma.weights)} modulo ${lemma.modulus}.`;
  if (lemma.kind === 'barrier')
    return `${patternWords(proof, lemma.patterns)} can only occur if one of them does at the start.`;
  const places = `{${listed(
    lemma.places.map((place) => printName(proof.places[place])),
    10,
  )}}`;
  return lemma.kind === 'trap'
    ? `Trap: once occupied, ${places} is only emptied by a rule that puts nothing back.`
    : `Siphon: if empty at the start, ${places} is first entered by a rule that does not need it.`;
}

export function stuckWords({ stage, partial, input, configuration }: Stuck): string {
  const where = `Stage ${stage + 1} (${stageTitle(partial.stages[stage])}, ${counted(partial.stages[stage].live, 'live rule')})`;
  if (!input || !configuration) return `${where} was being worked on.`;
  return `${where} could not rule out that ${printInput(input)} keeps returning to ${printConfiguration(configuration)}. No run was found that does.`;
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

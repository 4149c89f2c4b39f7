/** A stage proof in words, the same on the command line and in the window. */
import { counted, listed } from '../basics/wording.ts';
import { printConfiguration, printInput, printName } from '../protocol/notation.ts';
import type { Lemma, Pattern, Proof, Stage, Stuck, Weights } from './proof.ts';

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

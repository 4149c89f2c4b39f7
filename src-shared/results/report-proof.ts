/** The part of a report that says why a verdict holds: a counterexample, a stage proof, or the method. */
import {
  factorsOf,
  lemmaWords,
  proofOverview,
  stageTitle,
  stageWords,
  stuckWords,
  termsIn,
} from '../answers/proof-words.ts';
import type { Proof } from '../answers/proof.ts';
import type { Method, Verification } from '../answers/verification.ts';
import { counted } from '../basics/wording.ts';
import { findingsOf, type Finding } from './findings.ts';
import { element, markup, table, type Content } from './html.ts';

const MOST = { steps: 200, stages: 300, lemmas: 100 };

/** Why a correct verdict that has no stage proof holds. */
const GROUNDS: Partial<Record<Method, string>> = {
  exhaustive:
    'The configurations that the inputs in question can reach were searched exhaustively, and every way in which a fair run can end is right.',
  'counting-sets':
    'It was decided with counting sets, which describe all populations at once: the set of initial configurations from which a fair run can go wrong was computed exactly, and no input in question lies in it.',
  squeeze:
    'The pool of messages has no bound, so the reachable configurations were bounded from below and from above until the two bounds gave the same answer.',
};

function rest(all: readonly unknown[], most: number, noun: string): Content {
  return all.length > most && element('p', `The proof has ${counted(all.length - most, `more ${noun}`)}.`, 'muted');
}

function proofMarkup(proof: Proof): Content {
  const overview = proofOverview(proof);
  const stages = proof.stages.slice(0, MOST.stages).map((stage, index) => ({
    title: `${stageTitle(stage)}${stage.parent === undefined || stage.parent === index - 1 ? '' : ` (after ${stage.parent + 1})`}.`,
    words: stageWords(proof, stage),
  }));
  const lemmas = proof.lemmas.slice(0, MOST.lemmas).map((lemma) => lemmaWords(proof, lemma));
  const terms = termsIn([...overview, ...stages.map(({ words }) => words), ...lemmas].join('\n'));
  return [
    overview.map((paragraph) => element('p', paragraph)),
    element('h3', 'Stages'),
    element('p', 'A stage follows the one above it, unless it names another.', 'muted'),
    element(
      'ol',
      stages.map(({ title, words }) => markup`<li><b>${title}</b> ${words}</li>\n`),
    ),
    rest(proof.stages, MOST.stages, 'stage'),
    lemmas.length > 0 && [
      element('h3', 'Lemmas'),
      element(
        'ul',
        lemmas.map((lemma) => element('li', lemma)),
      ),
    ],
    rest(proof.lemmas, MOST.lemmas, 'lemma'),
    terms.length > 0 && [
      element('h3', 'Terms'),
      element(
        'dl',
        terms.map(({ term, meaning }) => [element('dt', `${term}:`), element('dd', meaning)]),
      ),
    ],
    factorsOf(proof).map((factor) => [
      element('h2', `Proof that a factor computes ${factor.predicate}`),
      proofMarkup(factor.proof),
    ]),
  ];
}

function findingMarkup(finding: Finding, alone: boolean, observing: boolean): Content {
  const { title, verdict, headline, assurances, proof, stuck, method, vacuous } = finding;
  const walks = finding.walks(MOST.steps, observing);
  const heading = {
    correct: proof ? 'Proof' : 'Why it is correct',
    incorrect: 'Counterexample',
    unknown: 'Where it stopped',
  }[verdict];
  const body = [
    ...walks.map((walk) => [
      walks.length > 1 && element('h3', walk.title),
      table(
        ['', 'Rule', 'Configuration'],
        walk.rows.map(({ number, rule, configuration }) => [number, rule, configuration]),
        'run',
      ),
    ]),
    assurances.length > 0 && element('p', assurances.join(' '), 'muted'),
    verdict === 'correct' &&
      !vacuous &&
      (proof ? proofMarkup(proof) : GROUNDS[method] && element('p', GROUNDS[method])),
    verdict === 'unknown' && stuck && element('p', stuckWords(stuck)),
  ];
  if (!body.some(Boolean)) return false;
  return alone
    ? [element('h2', heading), body]
    : [element('h2', `${title}: ${heading.toLowerCase()}`), element('p', headline), body];
}

export function evidenceMarkup(result: Verification, observing: boolean): Content {
  const proof = result.family?.proof;
  if (proof)
    return [
      element('h2', 'Proof for every value'),
      element('p', proof.notation.join(' ')),
      proof.parts.map(({ title, steps }) => [
        element('h3', title),
        element(
          'ol',
          steps.map((step) => element('li', step)),
        ),
      ]),
    ];
  return findingsOf(result).map((finding) => findingMarkup(finding, !result.checks, observing));
}

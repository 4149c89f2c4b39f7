/**
 * What can be reached, over-approximated for the solver: the state equation, and lemmas that hold along every
 * run. The prover and the certificate both state reachability through this file, so they state the same.
 */
import type { Lemma, Precision, Weights } from '../../../src-shared/answers/proof.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import type { Net, Place, Transition } from '../net.ts';
import {
  and,
  assert,
  declareNonNegative,
  formulaText,
  implies,
  linear,
  not,
  or,
  plus,
  variables,
} from '../smt/terms.ts';
import { showsText } from './patterns.ts';

/** The solver's terms for one run: the counts at its start and at its end, and how often each rule fired. */
export interface RunTerms {
  readonly start: readonly string[];
  readonly counts: readonly string[];
  readonly firings: readonly string[];
}

export function runTerms(net: Net, counts = 'c', firings = 'y'): RunTerms {
  return {
    start: startTerms(net),
    counts: variables(counts, net.places.length),
    firings: variables(firings, net.transitions.length),
  };
}

export function inputTerms(net: Net): string[] {
  return variables('x', net.inputs.length);
}

export function inputFormula(net: Net, formula = TRUE): string {
  const index = new Map(net.inputs.map(({ symbol }, at) => [symbol, `x${at}`]));
  return formulaText(formula, (symbol) => index.get(symbol)!);
}

/** Declares the input: a population that meets the assumption. */
export function declareInput(net: Net): string {
  const inputs = inputTerms(net);
  return (
    declareNonNegative(inputs) + assert(and([`(>= ${plus(inputs)} 2)`, inputFormula(net, net.protocol.precondition)]))
  );
}

function startTerms(net: Net): string[] {
  const symbols = net.places.map((): string[] => []);
  net.inputs.forEach(({ place }, at) => symbols[place].push(`x${at}`));
  return symbols.map(plus);
}

export function weighted(counts: readonly string[], weights: Weights): string {
  return linear(weights.map(([place, weight]) => [counts[place], BigInt(weight)]));
}

/** For each place, the sum of what the rules add to it when each fires as often as its term says. */
export function flowSums(net: Net, firings: readonly string[]): string[] {
  const parts = net.places.map((): [string, number][] => []);
  net.transitions.forEach(({ effect }, index) =>
    effect.forEach(([place, change]) => parts[place].push([firings[index], change])),
  );
  return parts.map(linear);
}

export function equationText(net: Net, { start, counts, firings }: RunTerms): string {
  return and(flowSums(net, firings).map((change, place) => `(= ${counts[place]} (+ ${start[place]} ${change}))`));
}

export function touches(side: readonly Place[], places: ReadonlySet<Place>): boolean {
  return side.some((place) => places.has(place));
}

function isTrap(net: Net, places: readonly Place[]): boolean {
  const set = new Set(places);
  return net.transitions.every(({ pre, post }) => !touches(pre, set) || touches(post, set));
}

export function lemmaText(net: Net, lemma: Lemma, { start, counts, firings }: RunTerms): string {
  if (lemma.kind === 'barrier') return implies(showsText(counts, lemma.patterns), showsText(start, lemma.patterns));
  if (lemma.kind === 'modular') {
    return `(= (mod ${weighted(counts, lemma.weights)} ${lemma.modulus}) (mod ${weighted(
      start,
      lemma.weights.filter(([place]) => start[place] !== '0'),
    )} ${lemma.modulus}))`;
  }
  if (!('places' in lemma)) return 'true';
  const places = new Set(lemma.places);
  const occupied = (terms: readonly string[]): string => `(>= ${plus(lemma.places.map((place) => terms[place]))} 1)`;
  const fired = (test: (transition: Transition) => boolean): string =>
    plus(firings.filter((_, rule) => test(net.transitions[rule])));
  if (lemma.kind === 'trap') {
    // Once occupied, the places can only be emptied by a rule that takes from them and gives nothing back.
    const wasOccupied = or([occupied(start), `(> ${fired(({ post }) => touches(post, places))} 0)`]);
    const exits = fired(({ pre, post }) => touches(pre, places) && !touches(post, places));
    return implies(and([wasOccupied, not(occupied(counts))]), `(>= ${exits} 1)`);
  }
  // Empty at first, the places can only be entered by a rule that does not need them.
  const used = or([occupied(counts), `(> ${fired(({ pre }) => touches(pre, places))} 0)`]);
  const entries = fired(({ pre, post }) => touches(post, places) && !touches(pre, places));
  return implies(and([used, not(occupied(start))]), `(>= ${entries} 1)`);
}

/** Declares a run from the input. Rational firing counts relax the equation, and are much faster to solve. */
export function declareRun(net: Net, lemmas: readonly Lemma[], run: RunTerms, precision: Precision): string {
  if (precision === 'invariants') {
    const sameSize = `(= ${plus(run.counts.slice(0, net.states))} ${plus(inputTerms(net))})`;
    const traps = lemmas.flatMap((lemma) =>
      lemma.kind === 'trap' && isTrap(net, lemma.places) ? [lemma.places.map((place) => [place])] : [],
    );
    const kept = traps.map((patterns) => implies(showsText(run.start, patterns), showsText(run.counts, patterns)));
    const others = lemmas
      .filter(({ kind }) => kind === 'modular' || kind === 'barrier')
      .map((lemma) => lemmaText(net, lemma, run));
    return declareNonNegative(run.counts) + [sameSize, ...kept, ...others].map(assert).join('');
  }
  return (
    declareNonNegative(run.counts) +
    declareNonNegative(run.firings, precision === 'integral' ? 'Int' : 'Real') +
    [equationText(net, run), ...lemmas.map((lemma) => lemmaText(net, lemma, run))].map(assert).join('')
  );
}

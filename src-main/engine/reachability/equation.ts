/**
 * What can be reached, over-approximated for the solver: the state equation, and lemmas that hold along every
 * run. The checker states the same in its own code.
 */
import type { Lemma, Pattern, Precision, Weights } from '../../../src-shared/answers/proof.ts';
import { TRUE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { countedPlaces } from '../model/conditions.ts';
import { assumptionOf } from '../model/inputs.ts';
import type { Net, Place } from '../model/net.ts';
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
import { dense, weigh } from '../smt/weights.ts';
import { crashesIn, isCrash, lostText, survivalFacts, toleranceText } from './crashes.ts';
import { PatternSet, showsText, successor } from './patterns.ts';

/** The solver's terms for one run: the counts at its start and at its end, and how often each rule fired. */
export interface RunTerms {
  readonly start: readonly string[];
  readonly counts: readonly string[];
  readonly firings: readonly string[];
}

export function runTerms(net: Net, counts = 'c', firings = 'y', unused?: ReadonlySet<number>): RunTerms {
  return {
    start: startTerms(net),
    counts: variables(counts, net.places.length),
    firings: variables(firings, net.transitions.length).map((name, rule) => (unused?.has(rule) ? '0' : name)),
  };
}

export function inputTerms(net: Net): string[] {
  return variables('x', net.inputs.length);
}

/** A predicate, or a condition on the configuration whose counts are the given terms. */
export function conditionText(net: Net, formula: Formula, counts: readonly string[]): string {
  const symbols = new Map(net.inputs.map(({ symbol }, at) => [symbol, `x${at}`]));
  const places = countedPlaces(net);
  return formulaText(formula, (variable) => symbols.get(variable) ?? counts[places.get(variable) ?? -1] ?? '0');
}

export function inputFormula(net: Net, formula = TRUE): string {
  return conditionText(net, formula, []);
}

/** Declares the input: a population that meets the assumption. */
export function declareInput(net: Net): string {
  const inputs = inputTerms(net);
  return (
    declareNonNegative(inputs) + assert(and([`(>= ${plus(inputs)} 2)`, inputFormula(net, assumptionOf(net.protocol))]))
  );
}

export function startTerms(net: Net): string[] {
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
    effect.forEach(([place, change]) => firings[index] === '0' || parts[place].push([firings[index], change])),
  );
  return parts.map(linear);
}

export function equationText(net: Net, { start, counts, firings }: RunTerms): string {
  return and(flowSums(net, firings).map((change, place) => `(= ${counts[place]} (+ ${start[place]} ${change}))`));
}

export function touches(side: readonly Place[], places: ReadonlySet<Place>): boolean {
  return side.some((place) => places.has(place));
}

export type Side = 'pre' | 'post';
/** A siphon is a trap of the reversed net. */
export const SIDES: Record<'trap' | 'siphon', readonly [taken: Side, given: Side]> = {
  trap: ['pre', 'post'],
  siphon: ['post', 'pre'],
};

type Guard = Exclude<Lemma, { kind: 'conserved' | 'modular' | 'hint' | 'support' | 'tolerance' }>;

/** The rules after which a trap shows, and those that can leave it. For a siphon, the same backwards. */
function borders(
  net: Net,
  patterns: readonly Pattern[],
  kind: 'trap' | 'siphon',
): { feeders: number[]; exits: number[] } {
  const [taken, given] = SIDES[kind];
  const [set, places] = [new PatternSet(patterns), new Set(patterns.flat())];
  const [feeders, exits]: number[][] = [[], []];
  net.transitions.forEach((rule, index) => {
    if (touches(rule[given], places) && set.covers(rule[given])) feeders.push(index);
    else if (
      touches(rule[taken], places) &&
      patterns.some((pattern) => !set.covers(successor(pattern, rule[taken], rule[given])))
    )
      exits.push(index);
  });
  return { feeders, exits };
}

const BORDERS = new WeakMap<Guard, ReturnType<typeof borders>>();

/** Once a trap has shown, only an exit can end that. */
function guardText(net: Net, lemma: Guard, { start, counts, firings }: RunTerms): string {
  const kind = lemma.kind.endsWith('trap') ? 'trap' : 'siphon';
  const patterns = 'places' in lemma ? lemma.places.map((place) => [place]) : lemma.patterns;
  const shown = (terms: readonly string[]): string =>
    'places' in lemma ? `(>= ${plus(lemma.places.map((place) => terms[place]))} 1)` : showsText(terms, patterns);
  const [early, late] = kind === 'trap' ? [start, counts] : [counts, start];
  if (lemma.kind === 'barrier') return implies(shown(early), shown(late));
  if (!BORDERS.has(lemma)) BORDERS.set(lemma, borders(net, patterns, kind));
  const [feeders, exits] = Object.values(BORDERS.get(lemma)!).map((rules) =>
    rules.map((rule) => firings[rule]).filter((term) => term !== '0'),
  );
  const once = or([shown(early), `(> ${plus(feeders)} 0)`]);
  // Crashes can leave every trap. One sum says the same as two cases, whose choices the solver would try for them all.
  if ('places' in lemma && net.transitions.some(isCrash))
    return implies(once, `(>= ${plus([...lemma.places.map((place) => late[place]), ...exits])} 1)`);
  return implies(and([once, not(shown(late))]), `(>= ${plus(exits)} 1)`);
}

/** Only a rule that empties the base can end a support, or one that fills what rests on it out of nothing. */
function supportText(
  net: Net,
  lemma: Extract<Lemma, { kind: 'support' }>,
  { start, counts, firings }: RunTerms,
): string {
  const base = new Set(lemma.base);
  const resting = new Set(lemma.resting);
  const exits = firings.filter((term, rule) => {
    const { pre, post } = net.transitions[rule];
    if (term === '0' || touches(post, base)) return false;
    return touches(pre, base) || (touches(post, resting) && !touches(pre, resting));
  });
  const holds = (terms: readonly string[]): string => {
    const occupied = (places: readonly Place[]): string => `(>= ${plus(places.map((place) => terms[place]))} 1)`;
    return implies(occupied(lemma.resting), occupied(lemma.base));
  };
  return implies(and([holds(start), not(holds(counts))]), `(>= ${plus(exits)} 1)`);
}

export function lemmaText(net: Net, lemma: Lemma, run: RunTerms): string {
  if (lemma.kind === 'hint') return conditionText(net, net.protocol.hints![lemma.hint], run.counts);
  if (lemma.kind === 'support') return supportText(net, lemma, run);
  if (lemma.kind === 'tolerance') return toleranceText(net, lemma.removals, run.counts);
  if (!('weights' in lemma)) return guardText(net, lemma, run);
  const initial = lemma.weights.filter(([place]) => run.start[place] !== '0');
  const [now, first] = [weighted(run.counts, lemma.weights), weighted(run.start, initial)];
  if (lemma.kind === 'modular') {
    const same = `(= (mod ${now} ${lemma.modulus}) (mod ${first} ${lemma.modulus}))`;
    return net.transitions.some(isCrash) ? implies(`(= ${lostText(net, run.counts)} 0)`, same) : same;
  }
  const measure = dense(net, lemma.weights);
  const flows = net.transitions.flatMap(({ effect }, rule) =>
    run.firings[rule] === '0' ? [] : [[run.firings[rule], weigh(measure, effect)] as const],
  );
  return `(= ${now} (+ ${first} ${linear(flows)}))`;
}

/**
 * Declares a run from the input. Rational firing counts relax the equation, and are much faster to solve. Faster still
 * is to leave the equation out, and keep only the number of agents and the lemmas.
 */
export function declareRun(net: Net, lemmas: readonly Lemma[], run: RunTerms, precision: Precision): string {
  const crashed = crashesIn(net).map((rule) => run.firings[rule]);
  const sameSize = `(= ${plus([...run.counts.slice(0, net.states), ...crashed])} ${plus(inputTerms(net))})`;
  const firings = run.firings.filter((term) => term !== '0');
  const facts = [
    precision === 'invariants' ? sameSize : equationText(net, run),
    ...survivalFacts(net, run.counts),
    ...lemmas.map((lemma) => lemmaText(net, lemma, run)),
  ];
  return (
    declareNonNegative(run.counts) +
    declareNonNegative(firings, precision === 'integral' ? 'Int' : 'Real') +
    facts.map(assert).join('')
  );
}

/** Declares that one of the rules fires. Its variable `e` is then 1, and `next` gives the counts after it. */
export function declareStep(
  net: Net,
  rules: readonly number[],
  counts: readonly string[],
): { script: string; next: string[] } {
  const chosen = net.transitions.map(() => '0');
  for (const rule of rules) chosen[rule] = `e${rule}`;
  const names = rules.map((rule) => chosen[rule]);
  const enabled = rules.map((rule) => implies(`(> ${chosen[rule]} 0)`, showsText(counts, [net.transitions[rule].pre])));
  return {
    script:
      declareNonNegative(names) +
      assert(and([`(= ${plus(names)} 1)`, or(names.map((name) => `(> ${name} 0)`)), ...enabled])),
    next: flowSums(net, chosen).map((change, place) => `(+ ${counts[place]} ${change})`),
  };
}

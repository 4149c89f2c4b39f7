/** Finds lemmas: a few from the structure beforehand, and others that refute a solution which no run realises. */
import type { Lemma } from '../../../src-shared/answers/proof.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import {
  absolute,
  comparisonsIn,
  gcd,
  modulo,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { assumptionOf } from '../model/inputs.ts';
import type { Marking, Net, Place, Transition } from '../model/net.ts';
import { sparse, together, weigh, type Effect } from '../smt/weights.ts';
import { isCrash } from './crashes.ts';
import { SIDES, touches, type Side } from './equation.ts';
import { exactBarrier, shows } from './patterns.ts';
import { loweringWeights } from './simplex.ts';

/** A solution of the state equation. */
export interface Solution {
  readonly start: Marking;
  readonly end: Marking;
  readonly firings: readonly number[];
}

const MOST_ELIMINATION = 2e7;
const LARGEST_TABLEAU = 100_000;

/** The largest part of `places` such that each rule which touches it on one side touches it on the other. */
function largest(
  places: readonly Place[],
  rules: readonly Transition[],
  [given, needed]: readonly [Side, Side],
): Set<Place> {
  const kept = new Set(places);
  for (let size = Infinity; kept.size < size;) {
    size = kept.size;
    for (const rule of rules) if (!touches(rule[needed], kept)) for (const place of rule[given]) kept.delete(place);
  }
  return kept;
}

export function usable(net: Net, unused?: ReadonlySet<number>): readonly Transition[] {
  return unused?.size ? net.transitions.filter((_, rule) => !unused.has(rule)) : net.transitions;
}

/** A lemma that holds but for crashes is worth having, since it names them as its exceptions. */
function rulesOf(net: Net, unused?: ReadonlySet<number>): readonly Transition[] {
  return usable(net, unused).filter((transition) => !isCrash(transition));
}

/** The single places that no rule empties, apart from the unused ones. */
export function lastingPlaces(net: Net, unused?: ReadonlySet<number>): Place[] {
  const drained = new Set(
    rulesOf(net, unused).flatMap(({ pre, post }) => pre.filter((place) => !post.includes(place))),
  );
  return range(0, net.places.length - 1).filter((place) => !drained.has(place));
}

/** Lasting places, and the remainders that the question speaks of, where the rules keep them. */
export function seedLemmas(net: Net, condition?: Formula): Lemma[] {
  const selfFed = new Set(
    net.transitions.flatMap(({ pre, effect }) =>
      effect.filter(([place, change]) => change > 0 && pre.includes(place)).map(([place]) => place),
    ),
  );
  const traps = lastingPlaces(net);
  const remainders = (term: Term): { term: Term; modulus: bigint }[] =>
    term.parts.flatMap(({ atom }) => (typeof atom === 'string' ? [] : [atom]));
  const formulas = [condition ?? net.protocol.predicate, assumptionOf(net.protocol)].filter(
    (formula) => formula !== undefined,
  );
  const atoms = formulas
    .flatMap(comparisonsIn)
    .flatMap(({ left, right }) => [...remainders(left), ...remainders(right)]);
  const modular = atoms.flatMap(({ term, modulus }) => modularLemma(net, term, modulus) ?? []);
  return [
    ...traps.map((place): Lemma => ({ kind: 'trap', places: [place] })),
    ...traps.filter((place) => selfFed.has(place)).map((place): Lemma => ({ kind: 'siphon', places: [place] })),
    ...new Map(modular.map((lemma) => [JSON.stringify(lemma), lemma])).values(),
  ];
}

/**
 * A basis of the weighted counts that only unused rules change, without the number of agents itself. It is found by
 * elimination, and is empty if that takes too long.
 */
export function conservedLemmas(net: Net, unused?: ReadonlySet<number>): Lemma[] {
  const basis = new Set(net.places.map((_, place) => new Map([[place, 1n]])));
  let work = 0;
  for (const { effect } of rulesOf(net, unused)) {
    const changed: { weights: Map<Place, bigint>; change: bigint }[] = [];
    for (const weights of basis) {
      let change = 0n;
      for (const [place, amount] of effect) if (weights.has(place)) change += weights.get(place)! * BigInt(amount);
      if (change !== 0n) changed.push({ weights, change });
    }
    changed.sort((a, b) => Number(absolute(a.change) - absolute(b.change)) || a.weights.size - b.weights.size);
    const [pivot, ...others] = changed;
    basis.delete(pivot?.weights);
    for (const { weights, change } of others) {
      const factor = absolute(pivot.change) / gcd(pivot.change, change);
      if (factor > 1n) for (const [place, weight] of weights) weights.set(place, weight * factor);
      const multiple = (change * factor) / pivot.change;
      for (const [place, weight] of pivot.weights) weights.set(place, (weights.get(place) ?? 0n) - multiple * weight);
      work += pivot.weights.size;
    }
    if ((work += basis.size) > MOST_ELIMINATION) return [];
  }
  return [...basis]
    .map((weights) => net.places.map((_, place) => weights.get(place) ?? 0n))
    .filter((weights) => weights.some((weight, place) => weight !== BigInt(place < net.states)))
    .map((weights) => ({ kind: 'conserved', weights: sparse(weights) }));
}

/** A weighted count that no usable rule raises, and that the target lowers. */
function boundLemma(net: Net, target: Effect, budget: Budget, unused?: ReadonlySet<number>): Lemma | undefined {
  const effects = usable(net, unused).map(({ effect }) => effect);
  if (effects.length * net.places.length > LARGEST_TABLEAU) return undefined;
  const weights = loweringWeights(net.places.length, effects, target, budget);
  return weights && { kind: 'conserved', weights: sparse(weights) };
}

/** A weighted count that some rules lower and none raises. */
export function fallingCount(net: Net, budget: Budget, unused?: ReadonlySet<number>): Lemma | undefined {
  return boundLemma(net, together(usable(net, unused).map(({ effect }) => effect)), budget, unused);
}

/**
 * A weighted count that no rule raises, and that is greater at the end than at the start. By Farkas' lemma there is
 * one exactly if no rational firing counts lead there, so a few of these can stand in for the state equation.
 */
export function brokenBound(
  net: Net,
  { start, end }: Solution,
  budget: Budget,
  unused?: ReadonlySet<number>,
): Lemma | undefined {
  const back = net.places.map((_, place) => [place, start[place] - end[place]] as const);
  return back.every(([, change]) => Number.isSafeInteger(change)) ? boundLemma(net, back, budget, unused) : undefined;
}

/** Spreads the term's coefficients from the input states along the rules, and keeps the result if every rule agrees. */
function modularLemma(net: Net, term: Term, modulus: bigint): Lemma | undefined {
  const rules = rulesOf(net);
  const coefficients = new Map(term.parts.map(({ atom, coefficient }) => [atom, coefficient]));
  const known = new Map(net.inputs.map(({ symbol, place }) => [place, coefficients.get(symbol) ?? 0n]));
  const weights = (): bigint[] => net.places.map((_, place) => known.get(place) ?? 0n);
  while (known.size < net.places.length) {
    const size = known.size;
    for (const { effect } of rules) {
      const open = effect.filter(([place]) => !known.has(place));
      if (open.length === 1 && Math.abs(open[0][1]) === 1)
        known.set(open[0][0], modulo(-BigInt(open[0][1]) * weigh(weights(), effect), modulus));
    }
    // Where the rules leave a choice, the likeliest is that the place counts for nothing.
    if (known.size === size)
      known.set(
        net.places.findLastIndex((_, place) => !known.has(place)),
        0n,
      );
  }
  const all = weights();
  if (all.every((weight) => weight === 0n) || rules.some(({ effect }) => weigh(all, effect) % modulus !== 0n))
    return undefined;
  return {
    kind: 'modular',
    modulus: String(modulus),
    weights: sparse(all),
  };
}

/** Traps and siphons that the solution breaks. Those of the whole net come first, since they rule out the most. */
export function brokenLemmas(
  net: Net,
  { start, end, firings }: Solution,
  wholeOnly: boolean,
  unused?: ReadonlySet<number>,
): Lemma[] {
  const whole = net.transitions.filter((each, rule) => !unused?.has(rule) && (!isCrash(each) || firings[rule] > 0));
  const fired = net.transitions.filter((_, rule) => firings[rule] > 0);
  return (['trap', 'siphon'] as const).flatMap((kind) => {
    const [empty, other] = kind === 'trap' ? [end, start] : [start, end];
    const sides = SIDES[kind];
    const breaks = (places: ReadonlySet<Place>): boolean =>
      [...places].some((place) => other[place] > 0) || fired.some((rule) => touches(rule[sides[1]], places));
    const candidates = range(0, net.places.length - 1).filter((place) => empty[place] === 0);
    for (const rules of wholeOnly ? [whole] : [whole, fired]) {
      let places = largest(candidates, rules, sides);
      if (!breaks(places)) continue;
      // A smaller set says more.
      for (const place of [...places]) {
        if (!places.has(place)) continue;
        const smaller = largest(
          [...places].filter((each) => each !== place),
          rules,
          sides,
        );
        if (breaks(smaller)) places = smaller;
      }
      return [{ kind, places: [...places] }];
    }
    return [];
  });
}

/** Looks for one or two of the end's agents and messages, or all of them, that the start can never produce. */
export function brokenBarrier(net: Net, { start, end }: Solution): Lemma | undefined {
  const rules = range(0, net.transitions.length - 1);
  const present = range(0, net.places.length - 1)
    .filter((place) => end[place] > 0)
    .slice(0, 8);
  const whole = present.flatMap((place) => new Array<Place>(Math.min(3, end[place])).fill(place));
  const goals = [
    ...present.map((place) => [place]),
    ...present.flatMap((a, at) => present.slice(at).map((b) => [a, b])),
    whole,
  ];
  for (const goal of goals.filter((pattern) => shows(end, pattern) && !shows(start, pattern))) {
    const patterns = exactBarrier(net, rules, [goal]);
    if (patterns?.every((pattern) => !shows(start, pattern))) return { kind: 'barrier', patterns };
  }
  return undefined;
}

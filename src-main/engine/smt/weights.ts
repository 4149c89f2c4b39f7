/** Linear functions of a configuration, and the search for one under linear conditions. */
import type { Weights } from '../../../src-shared/answers/proof.ts';
import { gcd } from '../../../src-shared/protocol/predicate.ts';
import type { Net, Place } from '../model/net.ts';
import type { Model } from './solver.ts';
import { linear } from './terms.ts';

export type Effect = readonly (readonly [Place, number])[];

export type Measure = readonly bigint[];

export function sparse(measure: Measure): Weights {
  return measure.flatMap((weight, place) => (weight === 0n ? [] : [[place, String(weight)] as const]));
}

export function dense(net: Net, weights: Weights): Measure {
  const measure = net.places.map(() => 0n);
  for (const [place, weight] of weights) measure[place] = BigInt(weight);
  return measure;
}

export function weigh(weights: readonly bigint[], effect: Effect): bigint {
  return effect.reduce((total, [place, change]) => total + weights[place] * BigInt(change), 0n);
}

export function together(effects: readonly Effect[]): Effect {
  const total = new Map<Place, number>();
  for (const [place, change] of effects.flat()) total.set(place, (total.get(place) ?? 0) + change);
  return [...total];
}

/** How the effect changes the count whose weights are the given variables. */
export function changeText(weights: readonly string[], effect: Effect): string {
  return linear(effect.map(([place, change]) => [weights[place], change]));
}

/** The model's rational weights, scaled to the smallest whole numbers. */
export function wholeWeights(model: Model, names: readonly string[]): bigint[] {
  const values = names.map((name) => model.rational(name));
  const common = values.reduce(
    (multiple, { denominator }) => (multiple * denominator) / gcd(multiple, denominator),
    1n,
  );
  const whole = values.map(({ numerator, denominator }) => (numerator * common) / denominator);
  const divisor = whole.reduce(gcd, 0n) || 1n;
  return whole.map((weight) => weight / divisor);
}

/** Reads the numbers in a proof. It may come from a file, so nothing about it is taken for granted. */
import type { Bag } from './bags.ts';
import { demand, type Move, type System } from './system.ts';

export type Measure = ReadonlyMap<number, bigint>;

export function listOf<T>(value: readonly T[]): readonly T[] {
  demand(Array.isArray(value), 'a list is missing');
  return value as readonly T[];
}

export function indexOf(value: number, length: number): number {
  demand(Number.isInteger(value) && value >= 0 && value < length, 'it refers to something that is not there');
  return value;
}

export function wholeOf(text: string): bigint {
  demand(typeof text === 'string' && /^-?\d+$/.test(text), 'a weight is no whole number');
  return BigInt(text);
}

export function bagOf({ places }: System, pattern: Bag): Bag {
  return listOf(pattern)
    .map((place) => indexOf(place, places.length))
    .sort((a, b) => a - b);
}

export function bagsOf(system: System, patterns: readonly Bag[]): Bag[] {
  return listOf(patterns).map((pattern) => bagOf(system, pattern));
}

export function measureOf({ places }: System, weights: readonly (readonly [number, string])[]): Measure {
  const measure = new Map(
    listOf(weights).map((entry) => [indexOf(listOf(entry)[0] as number, places.length), wholeOf(entry[1])]),
  );
  demand(measure.size === weights.length, 'a measure lists a place twice');
  return measure;
}

/** By how much the move changes the measure. */
export function gain(measure: Measure, { change }: Move): bigint {
  let total = 0n;
  for (const [place, amount] of change) total += (measure.get(place) ?? 0n) * BigInt(amount);
  return total;
}

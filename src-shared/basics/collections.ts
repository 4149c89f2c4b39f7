/** The integers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, offset) => first + offset);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Unlike `Math.max(...values)`, this takes lists of any length. */
export function maximum(values: Iterable<number>, least = 0): number {
  for (const value of values) if (value > least) least = value;
  return least;
}

export function minimum(values: Iterable<number>, most = Infinity): number {
  for (const value of values) if (value < most) most = value;
  return most;
}

export function unique<T>(values: Iterable<T>): T[] {
  return [...new Set(values)];
}

export function indexByValue<T>(values: readonly T[]): Map<T, number> {
  return new Map(values.map((value, index) => [value, index]));
}

/** The value under `key`, made and stored first if there is none. */
export function obtain<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Everything that `next` leads to from `start`, in breadth-first order. */
export function closure<T>(start: Iterable<T>, next: (value: T) => Iterable<T>): Set<T> {
  const found = new Set(start);
  for (const value of found) for (const successor of next(value)) found.add(successor);
  return found;
}

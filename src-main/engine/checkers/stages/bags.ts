/** Multisets of places as sorted lists, and the sets of configurations that lie above some of them. */

export type Bag = readonly number[];

/** What is left of `bag` when as much of `taken` is removed as it has. */
export function less(bag: Bag, taken: Bag): number[] {
  let at = 0;
  return bag.filter((place) => {
    while (taken[at] < place) at++;
    if (taken[at] !== place) return true;
    at++;
    return false;
  });
}

export function within(small: Bag, large: Bag): boolean {
  return small.length <= large.length && less(small, large).length === 0;
}

/** `bag` with `given` in the place of `taken`. Read backwards, it is the least bag from which a step leads above `bag`. */
export function exchanged(bag: Bag, taken: Bag, given: Bag): Bag {
  return [...less(bag, taken), ...given].sort((a, b) => a - b);
}

/** How many more of each place `after` has than `before`, where that is not 0. */
export function difference(before: Bag, after: Bag): Map<number, number> {
  const change = new Map<number, number>();
  for (const place of less(after, before)) change.set(place, (change.get(place) ?? 0) + 1);
  for (const place of less(before, after)) change.set(place, (change.get(place) ?? 0) - 1);
  return change;
}

/** All bags that hold one of its members. */
export class Upset {
  readonly members: Bag[] = [];
  /** Members by their first two places. */
  readonly #index = new Map<string, Bag[]>();

  constructor(bags: readonly Bag[] = []) {
    for (const bag of bags.toSorted((a, b) => a.length - b.length)) this.add(bag);
  }

  add(bag: Bag): void {
    if (this.has(bag)) return;
    this.members.push(bag);
    const key = bag.slice(0, 2).join();
    if (!this.#index.get(key)?.push(bag)) this.#index.set(key, [bag]);
  }

  /** A member that the bag holds. */
  witness(bag: Bag): Bag | undefined {
    const places = [...new Set(bag)];
    const keys = places.flatMap((first, at) => [`${first}`, ...places.slice(at).map((second) => `${first},${second}`)]);
    for (const key of ['', ...keys]) {
      const found = this.#index.get(key)?.find((member) => within(member, bag));
      if (found) return found;
    }
    return undefined;
  }

  has(bag: Bag): boolean {
    return this.witness(bag) !== undefined;
  }
}

/** Most of a large protocol's memory is the sides of its rules, and many of those are equal, so they can be one list. */

const SLOTS = 1 << 14;

/** Remembers the sides of two names that it has seen lately, in a table of a fixed size. */
export class RecentSides {
  readonly #slots = new Map<number, readonly string[]>();

  /** `first` and `second` are any numbers that go with the two names. */
  share(side: readonly string[], first: number, second: number): readonly string[] {
    const slot = (Math.imul(first, 0x9e3779b1) + second) & (SLOTS - 1);
    const seen = this.#slots.get(slot);
    if (seen?.[0] === side[0] && seen[1] === side[1]) return seen;
    this.#slots.set(slot, side);
    return side;
  }
}

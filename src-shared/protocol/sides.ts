/** Most of a large protocol's memory is the sides of its rules, and many of those are equal, so they can be one list. */

const SLOTS = 1 << 14;
/** A small protocol does not repay the table. */
const UNSHARED = 1000;

/** Remembers the sides of two names that it has seen lately, in a table of a fixed size. */
export class RecentSides {
  #slots?: (readonly string[] | undefined)[];
  #numbers = new Float64Array(0);
  #seen = 0;

  /** `first` and `second` are the numbers of the two names, below 2²⁶. */
  share(side: readonly string[], first: number, second: number): readonly string[] {
    if (!this.#slots) {
      if (++this.#seen < UNSHARED) return side;
      [this.#slots, this.#numbers] = [new Array<undefined>(SLOTS), new Float64Array(SLOTS).fill(-1)];
    }
    const slot = (Math.imul(first, 0x9e3779b1) + second) & (SLOTS - 1);
    const number = first * 2 ** 26 + second;
    if (this.#numbers[slot] === number) return this.#slots[slot]!;
    this.#numbers[slot] = number;
    return (this.#slots[slot] = side);
  }
}

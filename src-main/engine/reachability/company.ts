/** Which two places can be filled at the same time, over-approximated. It tells, say, that there is only one leader. */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import { range } from '../../../src-shared/basics/collections.ts';

interface Move {
  readonly from: Pattern;
  readonly to: Pattern;
}

export class Company {
  readonly #places: number;
  readonly #rules: readonly Move[];
  readonly #together: Uint8Array;
  #pairs = 0;

  constructor(places: number, rules: readonly Move[]) {
    this.#places = places;
    this.#rules = rules;
    this.#together = new Uint8Array(places * places);
  }

  allows(pattern: Pattern): boolean {
    for (let i = 1; i < pattern.length; i++)
      for (let j = 0; j < i; j++) if (!this.#together[pattern[i] * this.#places + pattern[j]]) return false;
    return true;
  }

  /** Allows the pattern, and what the rules make of it. Returns whether that is anything new. */
  admit(pattern: Pattern): boolean {
    if (this.allows(pattern)) return false;
    const everyPlace = range(0, this.#places - 1);
    this.#join(pattern);
    for (let pairs = 0; pairs < this.#pairs;) {
      pairs = this.#pairs;
      for (const { from, to } of this.#rules.filter((rule) => this.allows(rule.from))) {
        this.#join(to);
        for (const other of everyPlace)
          if (from.every((place) => this.#together[place * this.#places + other]))
            for (const place of to) this.#pair(place, other);
      }
    }
    return true;
  }

  #join(pattern: Pattern): void {
    pattern.forEach((place, at) => pattern.slice(0, at).forEach((other) => this.#pair(place, other)));
  }

  #pair(a: number, b: number): void {
    this.#pairs += 1 - this.#together[a * this.#places + b];
    this.#together[a * this.#places + b] = this.#together[b * this.#places + a] = 1;
  }
}

/**
 * Which places can be filled, and which two at the same time, over-approximated. It tells, say, that there is only one
 * leader. The invariant is that what is allowed is closed under the rules, bystanders included.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import type { Budget } from '../model/budget.ts';
import type { Place, Transition } from '../model/net.ts';

export class Company {
  readonly #rules: readonly Transition[];
  readonly #budget: Budget;
  /** For each place that can be filled, those that can be filled beside it. */
  readonly #partners: (Set<Place> | undefined)[];
  #grown = false;

  constructor(places: number, rules: readonly Transition[], budget: Budget) {
    this.#rules = rules;
    this.#budget = budget;
    this.#partners = new Array<undefined>(places).fill(undefined);
  }

  /** False only if no run from what was admitted shows the pattern. */
  allows(pattern: Pattern): boolean {
    for (let at = 0; at < pattern.length; at++) {
      const partners = this.#partners[pattern[at]];
      if (!partners) return false;
      for (let before = 0; before < at; before++) if (!partners.has(pattern[before])) return false;
    }
    return true;
  }

  /** Allows the pattern, and what the rules make of it. Returns whether that is anything new. */
  admit(pattern: Pattern): boolean {
    if (this.allows(pattern)) return false;
    this.#join(pattern);
    while (this.#grown) {
      this.#grown = false;
      this.#budget.check();
      for (const { pre, post } of this.#rules) {
        if (!this.allows(pre)) continue;
        const [first, ...others] = pre.map((place) => this.#partners[place]!);
        const bystanders = [...first].filter((place) => others.every((partners) => partners.has(place)));
        this.#join(post);
        for (const place of post) for (const other of bystanders) this.#pair(place, other);
      }
    }
    return true;
  }

  #join(pattern: Pattern): void {
    pattern.forEach((place, at) => {
      this.#grown ||= !this.#partners[place];
      this.#partners[place] ??= new Set();
      for (const other of pattern.slice(0, at)) this.#pair(place, other);
    });
  }

  #pair(first: Place, second: Place): void {
    if (this.#partners[first]!.has(second)) return;
    this.#partners[first]!.add(second);
    this.#partners[second]!.add(first);
    this.#grown = true;
  }
}

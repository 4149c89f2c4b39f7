/**
 * Numbers all configurations of one size from 0, by the combinatorial number system. With p(i) the agents in the states
 * up to i, the rank is the sum of C(p(i) + i, i + 1). A step changes p only between the states that it touches.
 */
import type { Marking, Net } from '../model/net.ts';

/** How many configurations of that size there are, or Infinity past 2^53. */
export function simplexSize(states: number, agents: number): number {
  let size = 1;
  for (let state = 1; state < states; state++) {
    size = Math.round((size * (agents + state)) / state);
    if (size > Number.MAX_SAFE_INTEGER) return Infinity;
  }
  return size;
}

/** There must be fewer than 2^31 configurations. */
export class Ranks {
  readonly #width: number;
  readonly #binomials: Int32Array;
  /** For the configuration in hand, where each state's term stands among the binomials. */
  readonly #terms: Int32Array;
  /** For each transition, from `#firstShift[transition]` on, pairs of a state and what is added to its p. */
  readonly #firstShift: Int32Array;
  readonly #shifts: Int32Array;

  constructor({ states, transitions }: Net, agents: number) {
    const width = (this.#width = agents + 1);
    const binomials = (this.#binomials = new Int32Array((states - 1) * width));
    for (let at = 0; at < binomials.length; at++)
      if (at % width > 0) binomials[at] = binomials[at - 1] + (at < width ? 1 : binomials[at - width]);
    this.#terms = new Int32Array(states - 1);
    this.#firstShift = new Int32Array(transitions.length + 1);
    const shifts: number[] = [];
    transitions.forEach(({ effect }, index) => {
      const changes = new Map(effect);
      for (let state = 0, shift = 0; state < states - 1; state++)
        if ((shift += changes.get(state) ?? 0) !== 0) shifts.push(state, shift);
      while (shifts.length < this.#firstShift[index] + 4) shifts.push(0, 0);
      this.#firstShift[index + 1] = shifts.length;
    });
    this.#shifts = Int32Array.from(shifts);
  }

  /** Takes a configuration in hand, and gives its rank. */
  take(counts: Marking): number {
    const terms = this.#terms;
    const binomials = this.#binomials;
    let rank = 0;
    for (let state = 0, at = 0; state < terms.length; state++, at += this.#width) {
      terms[state] = at += counts[state];
      rank += binomials[at];
    }
    return rank;
  }

  /** What an enabled transition adds to the rank of the configuration in hand. */
  change(transition: number): number {
    const binomials = this.#binomials;
    const shifts = this.#shifts;
    // Every transition has two pairs at least, and most no more, which spares the processor a guess.
    const first = this.#firstShift[transition];
    const a = this.#terms[shifts[first]];
    const b = this.#terms[shifts[first + 2]];
    let change = binomials[a + shifts[first + 1]] - binomials[a] + (binomials[b + shifts[first + 3]] - binomials[b]);
    for (let at = first + 4, end = this.#firstShift[transition + 1]; at < end; at += 2) {
      const term = this.#terms[shifts[at]];
      change += binomials[term + shifts[at + 1]] - binomials[term];
    }
    return change;
  }
}

/**
 * Follows the truth of some conditions along a run, at the cost of a few additions for each step. Every comparison
 * is a weighted sum of counts, and keeps its truth while that sum keeps its sign. So only the drift of each sum is
 * followed, and the conditions are evaluated again, in integers of any size, when one drifts out of its range.
 */
import { countedBy } from '../../../src-shared/protocol/condition.ts';
import { countOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import {
  absolute,
  atomTerm,
  constantTerm,
  holds,
  subtract,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Place } from '../model/net.ts';
import type { Move } from './population.ts';

export interface Layout {
  /** The states, then the messages. */
  readonly places: readonly string[];
  readonly states: number;
}

interface Sum {
  readonly constant: bigint;
  readonly weights: ReadonlyMap<Place, bigint>;
  /** Set where more than its sign matters: its remainder by this, or with 0 its whole value. */
  readonly modulus?: bigint;
}

/** Drifts up to this are exact in floating point, with room for one more step. */
const FARTHEST = 2n ** 52n;

export class Watch {
  /** Of each condition, at the last `evaluate`. */
  readonly truths: boolean[];
  readonly #formulas: readonly Formula[];
  readonly #sums: Sum[] = [];
  /** How far each sum may still fall and rise. */
  readonly #below: Float64Array;
  readonly #above: Float64Array;
  readonly #falls: Float64Array;
  readonly #rises: Float64Array;

  /** A name that is not in the layout counts 0. */
  constructor(conditions: readonly Formula[], { places, states }: Layout, input: Counts) {
    const index = { state: new Map<string, Place>(), message: new Map<string, Place>() };
    places.forEach((name, place) => index[place < states ? 'state' : 'message'].set(name, place));
    // In the rewritten formulas, a variable is the number of a sum.
    const overSums = ({ constant, parts }: Term, modulus?: bigint): Term => {
      const weights = new Map<Place, bigint>();
      const remainders: Term['parts'][number][] = [];
      for (const { coefficient, atom } of parts) {
        if (typeof atom !== 'string') {
          remainders.push({ coefficient, atom: { ...atom, term: overSums(atom.term, atom.modulus) } });
          continue;
        }
        const { role, name } = countedBy(atom);
        const place = role === 'symbol' ? undefined : index[role].get(name);
        if (role === 'symbol') constant += coefficient * BigInt(countOf(input, name));
        else if (place !== undefined) weights.set(place, (weights.get(place) ?? 0n) + coefficient);
      }
      const sum = { constant, weights, modulus: modulus ?? (remainders.length > 0 ? 0n : undefined) };
      return { constant: 0n, parts: [...atomTerm(String(this.#sums.push(sum) - 1)).parts, ...remainders] };
    };
    const rewrite = (formula: Formula): Formula => {
      switch (formula.kind) {
        case 'constant':
          return formula;
        case 'compare':
          return { ...formula, left: overSums(subtract(formula.left, formula.right)), right: constantTerm(0) };
        case 'not':
          return { ...formula, operand: rewrite(formula.operand) };
        case 'iff':
          return { ...formula, left: rewrite(formula.left), right: rewrite(formula.right) };
        default:
          return { ...formula, operands: formula.operands.map(rewrite) };
      }
    };
    this.#formulas = conditions.map(rewrite);
    this.truths = conditions.map(() => false);
    [this.#below, this.#above, this.#falls, this.#rises] = [0, 1, 2, 3].map(() => new Float64Array(this.#sums.length));
  }

  /** `occupied` must have every place whose count is not 0. */
  evaluate(counts: ArrayLike<number>, occupied: Iterable<Place>): readonly boolean[] {
    const values = this.#sums.map(({ constant, weights, modulus }, at) => {
      let value = constant;
      for (const place of occupied) {
        const weight = weights.get(place);
        if (weight !== undefined) value += weight * BigInt(counts[place]);
      }
      const tied = modulus !== undefined || value === 0n;
      const room = Number(absolute(value) > FARTHEST ? FARTHEST : absolute(value)) - 1;
      this.#below[at] = tied ? 0 : value > 0n ? room : Number(FARTHEST);
      this.#above[at] = tied ? 0 : value < 0n ? room : Number(FARTHEST);
      return value;
    });
    this.#formulas.forEach((formula, at) => (this.truths[at] = holds(formula, (sum) => values[Number(sum)])));
    return this.truths;
  }

  /** Follows one move. False means that a truth may have changed, and that `evaluate` must come next. */
  survives(move: Move): boolean {
    const drift = move.drift ?? this.#driftOf(move);
    for (let at = 0; at < drift.length; at++)
      if ((this.#below[at] += drift[at]) < 0 || (this.#above[at] -= drift[at]) < 0) return false;
    return true;
  }

  /** Notes some moves of a batch, whose order is not known. */
  note(move: Move, times: number): void {
    const drift = move.drift ?? this.#driftOf(move);
    for (let at = 0; at < drift.length; at++) {
      if (drift[at] < 0) this.#falls[at] -= drift[at] * times;
      else this.#rises[at] += drift[at] * times;
    }
  }

  /**
   * Follows the moves noted, if no order of them can change a truth, and says how many times as many would still fit
   * after them. Otherwise it forgets them, and gives −1.
   */
  roomAfterNoted(): number {
    const falls = this.#falls;
    const rises = this.#rises;
    let safe = true;
    for (let at = 0; at < falls.length; at++) safe &&= falls[at] <= this.#below[at] && rises[at] <= this.#above[at];
    let room = safe ? Infinity : -1;
    for (let at = 0; at < falls.length; at++) {
      if (safe) {
        this.#below[at] += rises[at] - falls[at];
        this.#above[at] -= rises[at] - falls[at];
        if (falls[at] > 0) room = Math.min(room, this.#below[at] / falls[at]);
        if (rises[at] > 0) room = Math.min(room, this.#above[at] / rises[at]);
      }
      falls[at] = rises[at] = 0;
    }
    return room;
  }

  #driftOf(move: Move): readonly number[] {
    const drift = this.#sums.map(({ weights, modulus }) => {
      const change = move.places.reduce(
        (total, place, at) => total + (weights.get(place) ?? 0n) * BigInt(move.changes[at]),
        0n,
      );
      const felt = modulus ? change % modulus : change;
      return absolute(felt) > FARTHEST ? Infinity : Number(felt);
    });
    return (move.drift = drift);
  }
}

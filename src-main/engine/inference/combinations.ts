/**
 * The cheapest Boolean combination of literals that was found to fit the samples. It is a decision list: a literal
 * that holds on true samples only is joined to the rest by "or", and one that fails on false samples only by "and".
 */
import { connect, FALSE, iff, not, TRUE } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import type { Literal } from './atoms.ts';

/** For each length of the list, how many literals are tried at each place but the last. */
const WIDTHS = [0, 0, 60, 8, 3, 2, 1, 1, 1];
const PAIRED = 70;
const CONNECTIVE = 1;

function bitCount(bits: bigint): number {
  return bits.toString(2).replaceAll('0', '').length;
}

function joined(kind: 'and' | 'or', first: Literal, second: Literal): Literal {
  return {
    holds: kind === 'and' ? first.holds & second.holds : first.holds | second.holds,
    price: first.price + second.price + CONNECTIVE,
    formula: () => connect(kind, [first.formula(), second.formula()]),
  };
}

/** The cheapest of each kind, in order of price. */
function distinct(literals: readonly Literal[]): Map<string, Literal> {
  const byBits = new Map<string, Literal>();
  for (const literal of literals.toSorted((a, b) => a.price - b.price)) {
    // A map hashes only the lowest word of a big integer.
    const key = literal.holds.toString(32);
    if (!byBits.has(key)) byBits.set(key, literal);
  }
  return byBits;
}

export class Combinations {
  best: Literal | undefined;
  readonly #target: bigint;
  readonly #everywhere: bigint;
  readonly #budget: Budget;

  constructor(values: readonly boolean[], budget: Budget) {
    this.#target = values.reduce((bits, value, at) => (value ? bits | (1n << BigInt(at)) : bits), 0n);
    this.#everywhere = (1n << BigInt(values.length)) - 1n;
    this.#budget = budget;
    if (this.#target === 0n || this.#target === this.#everywhere)
      this.best = { holds: this.#target, price: 0, formula: () => (this.#target ? TRUE : FALSE) };
  }

  get price(): number {
    return this.best?.price ?? Infinity;
  }

  /** One literal or two. */
  tryShort(literals: readonly Literal[]): void {
    const byBits = distinct(literals);
    this.#tryLists([...byBits.values()], [2]);
    for (const first of byBits.values()) {
      if (2 * first.price >= this.price) break;
      for (const differ of [true, false]) {
        const second = byBits.get((first.holds ^ this.#target ^ (differ ? 0n : this.#everywhere)).toString(32));
        const price = first.price + (second?.price ?? Infinity) + 3 * CONNECTIVE;
        const same = (): ReturnType<typeof iff> => iff(first.formula(), second!.formula());
        if (price < this.price)
          this.best = { holds: this.#target, price, formula: () => (differ ? not(same()) : same()) };
      }
    }
  }

  /** Longer lists, and lists whose members may be pairs of the cheapest literals. */
  tryLong(literals: readonly Literal[]): void {
    const singles = [...distinct(literals).values()];
    const cheap = singles.slice(0, PAIRED);
    const pairs = cheap.flatMap((first, at) =>
      cheap.slice(at + 1).flatMap((second) => [joined('and', first, second), joined('or', first, second)]),
    );
    const all = [...distinct([...singles, ...pairs]).values()];
    this.#tryLists(singles, [3]);
    this.#tryLists(all, [2]);
    for (const length of [3, 4, 8]) if (!this.best) this.#tryLists(all, [length]);
  }

  #tryLists(literals: readonly Literal[], lengths: readonly number[]): void {
    for (const length of lengths)
      this.best = this.#fit(literals, this.#everywhere, length, WIDTHS[length], this.price) ?? this.best;
  }

  /** Agrees with the target on the samples of `care`, and costs less than `limit`. */
  #fit(literals: readonly Literal[], care: bigint, length: number, width: number, limit: number): Literal | undefined {
    this.#budget.check();
    const [yes, no] = [care & this.#target, care & ~this.#target];
    const heads: { kind: 'and' | 'or'; literal: Literal; rest: bigint }[] = [];
    let best: Literal | undefined;
    for (const literal of literals) {
      if (literal.price >= limit) break;
      const holds = literal.holds & care;
      if (holds === yes) [best, limit] = [literal, literal.price];
      else if (length === 1 || holds === 0n || holds === care) continue;
      else if ((holds & no) === 0n) heads.push({ kind: 'or', literal, rest: care ^ holds });
      else if ((holds & yes) === yes) heads.push({ kind: 'and', literal, rest: holds });
    }
    const total = bitCount(care);
    const promising = [...new Map(heads.toReversed().map((head) => [head.rest.toString(32), head])).values()]
      .map((head) => ({ ...head, worth: (total - bitCount(head.rest)) / head.literal.price }))
      .sort((a, b) => b.worth - a.worth);
    for (const kind of ['or', 'and'] as const) {
      for (const { literal, rest } of promising.filter((head) => head.kind === kind).slice(0, width)) {
        const tail = this.#fit(literals, rest, length - 1, width, limit - literal.price - CONNECTIVE);
        if (tail) [best, limit] = [joined(kind, literal, tail), literal.price + tail.price + CONNECTIVE];
      }
    }
    return best;
  }
}

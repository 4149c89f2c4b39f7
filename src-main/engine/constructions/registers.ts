/**
 * The few bounded numbers that a predicate depends on. Each is a weighted sum of counts, kept modulo a number, or
 * else clamped to a range outside which no comparison changes any more.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import { printTerm } from '../../../src-shared/language/syntax/printer.ts';
import {
  compares,
  comparisonsIn,
  floorDivide,
  gcd,
  modulo,
  subtract,
  type Atom,
  type ComparisonFormula,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';

export type Values = readonly bigint[];
type Reader = (values: Values) => bigint;

export interface Register {
  readonly index: number;
  readonly sum: Term;
  readonly weights: ReadonlyMap<Atom, bigint>;
  readonly modulus?: bigint;
  /** Whether the weights have both signs. Otherwise they are positive. */
  readonly signed: boolean;
  /** Where a comparison may turn: it tells the values below a cut from the others. With remainders, the outermost. */
  readonly cuts: Set<bigint>;
  low: bigint;
  high: bigint;
}

const countsIn = ({ parts }: Term): Term['parts'] => parts.filter(({ atom }) => typeof atom === 'string');

/** Whether a comparison sets counts against each other, outside its remainders. */
export function isSigned({ left, right }: ComparisonFormula): boolean {
  const counts = countsIn(subtract(left, right));
  return counts.some(({ coefficient }) => coefficient > 0n !== counts[0].coefficient > 0n);
}

export function hasRemainder({ left, right }: ComparisonFormula): boolean {
  return subtract(left, right).parts.some(({ atom }) => typeof atom !== 'string');
}

/** The truth of a formula, given that of its comparisons. */
function truthOf(formula: Formula, isTrue: (comparison: ComparisonFormula) => boolean): boolean {
  const truth = (operand: Formula): boolean => truthOf(operand, isTrue);
  if (formula.kind === 'compare') return isTrue(formula);
  if (formula.kind === 'constant') return formula.value;
  if (formula.kind === 'not') return !truth(formula.operand);
  if (formula.kind === 'iff') return truth(formula.left) === truth(formula.right);
  return formula.kind === 'and' ? formula.operands.every(truth) : formula.operands.some(truth);
}

export class Registers {
  readonly all: readonly Register[];
  readonly #predicate: Formula;
  readonly #byKey = new Map<string, Register>();
  readonly #differences: Map<ComparisonFormula, Reader>;

  constructor(predicate: Formula) {
    this.#predicate = predicate;
    this.#differences = new Map(comparisonsIn(predicate).map((each) => [each, this.#difference(each)]));
    this.all = [...this.#byKey.values()];
  }

  answer(values: Values): boolean {
    return truthOf(this.#predicate, (each) => compares(each.operator, this.#differences.get(each)!(values), 0n));
  }

  /** What one agent with that symbol contributes. */
  of(symbol: string): Values {
    return this.#fitted(this.all.map(({ weights }) => weights.get(symbol) ?? 0n));
  }

  /** The sums, as far as they fit. */
  add(first: Values, second: Values): Values {
    return this.#fitted(first.map((value, at) => value + second[at]));
  }

  /** What does not fit, and may yet be cancelled by the other sign. */
  excess(first: Values, second: Values): Values {
    return this.add(first, second).map((kept, at) => (this.all[at].signed ? first[at] + second[at] - kept : 0n));
  }

  /** "x + 2*y up to 5". */
  get meanings(): string[] {
    return this.all.map(({ sum, modulus, signed, low, high }) => {
      const range = modulus ? `modulo ${modulus}` : signed ? `from ${low} to ${high}` : `up to ${high}`;
      return `${printTerm(sum)} ${range}`;
    });
  }

  #fitted(totals: Values): Values {
    return this.all.map(({ modulus, low, high }, at) =>
      modulus ? modulo(totals[at], modulus) : totals[at] > high ? high : totals[at] < low ? low : totals[at],
    );
  }

  /** The term's counts are `factor` times the register, which its multiples share. */
  #registerFor(term: Term, modulus?: bigint): { register: Register; factor: bigint } | undefined {
    const counts = countsIn(term)
      .filter(({ coefficient }) => !modulus || coefficient % modulus !== 0n)
      .sort((a, b) => (a.atom < b.atom ? -1 : 1));
    if (counts.length === 0) return undefined;
    const common = counts.reduce((divisor, { coefficient }) => gcd(divisor, coefficient), 0n);
    const factor = counts[0].coefficient < 0n ? -common : common;
    const parts = counts.map(({ atom, coefficient }) => ({ atom, coefficient: coefficient / factor }));
    const sum = { constant: 0n, parts };
    const register = obtain(this.#byKey, `${printTerm(sum)} ${modulus}`, () => ({
      index: this.#byKey.size,
      sum,
      weights: new Map(parts.map(({ atom, coefficient }) => [atom, coefficient])),
      modulus,
      signed: !modulus && parts.some(({ coefficient }) => coefficient < 0n),
      cuts: new Set<bigint>(),
      low: 0n,
      high: 0n,
    }));
    return { register, factor };
  }

  #reader(term: Term, modulus?: bigint): Reader {
    const counts = this.#registerFor(term, modulus);
    const remainders = term.parts.flatMap(({ coefficient, atom }) =>
      typeof atom === 'string' ? [] : [{ coefficient, read: this.#reader(atom.term, atom.modulus) }],
    );
    return (values) => {
      const value = remainders.reduce(
        (total, { coefficient, read }) => total + coefficient * read(values),
        term.constant + (counts ? counts.factor * values[counts.register.index] : 0n),
      );
      return modulus ? modulo(value, modulus) : value;
    };
  }

  /** Widens the register until the comparison reads the same from its ends as from any sum beyond them. */
  #difference({ left, operator, right }: ComparisonFormula): Reader {
    const term = subtract(left, right);
    const counts = this.#registerFor(term);
    if (!counts) return this.#reader(term);
    const { register, factor } = counts;
    for (const side of [-1n, 1n]) {
      const rest = term.parts.reduce(
        (total, { coefficient, atom }) =>
          typeof atom !== 'string' && side * coefficient > 0n ? total + coefficient * (atom.modulus - 1n) : total,
        term.constant,
      );
      const zero = factor > 0n ? floorDivide(-rest, factor) : floorDivide(rest, -factor);
      const truth = (value: bigint): boolean => compares(operator, factor * value + rest, 0n);
      // With remainders, a rest between the two may hit a value that these miss.
      const varies = term.parts.length > register.weights.size && (operator === '==' || operator === '!=');
      for (const cut of [zero, zero + 1n]) if (varies || truth(cut - 1n) !== truth(cut)) register.cuts.add(cut);
    }
    const signed = register.signed ? [...register.weights.values(), ...[...register.cuts].map((cut) => cut - 1n)] : [];
    for (const value of [...register.cuts, ...signed]) if (value > register.high) register.high = value;
    for (const value of signed) if (value < register.low) register.low = value;
    return this.#reader(term);
  }
}

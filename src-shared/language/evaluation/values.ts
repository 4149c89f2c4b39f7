/** What an expression can come to, and the arithmetic on it that needs no names. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import { absolute, gcd, type Formula, type Term } from '../../protocol/predicate.ts';
import { Mistake } from '../syntax/reporter.ts';

/** In lowest terms, and not whole. Only a probability may be one. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export type Rational = bigint | Fraction;

/** A term divided by more than 1, and rounded down. */
export interface Quotient {
  readonly dividend: Term;
  readonly divisor: bigint;
}

export interface Extreme {
  readonly extreme: 'min' | 'max';
  readonly operands: readonly Quantity[];
  /** The terms and quotients in it, at any depth. */
  readonly cases: number;
}

/** A number that depends on counts. See quantities.ts. */
export type Quantity = Term | Quotient | Extreme;

/** A string is a word, or the name of a state or a message. */
export type Value = Rational | string | Quantity | Formula;

export const isFormula = (value: Value): value is Formula => typeof value === 'object' && 'kind' in value;
export const isTerm = (value: Value): value is Term => typeof value === 'object' && 'parts' in value;
export const isExtreme = (value: Value): value is Extreme => typeof value === 'object' && 'extreme' in value;
export const isQuantity = (value: Value): value is Quantity =>
  typeof value === 'object' && ('parts' in value || 'dividend' in value || 'extreme' in value);
export const isFraction = (value: Value): value is Fraction => typeof value === 'object' && 'numerator' in value;
export const isRational = (value: Value): value is Rational => typeof value === 'bigint' || isFraction(value);

export function simplest(quantity: Quantity): Value {
  return isTerm(quantity) && quantity.parts.length === 0 ? quantity.constant : quantity;
}

const LARGEST = 1n << BigInt(LIMITS.integerBits);
const LEAST = -LARGEST;
const LARGEST_PART = 1n << BigInt(LIMITS.fractionBits);

export function bounded(value: bigint, where: Span): bigint {
  if (value < LARGEST && value > LEAST) return value;
  throw new Mistake(where, 'limit', `This number has more than ${grouped(LIMITS.integerBits)} bits.`);
}

export function bitLength(value: bigint): number {
  const digits = absolute(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

export function power(base: bigint, exponent: bigint, where: Span): bigint {
  if (exponent < 0n) throw new Mistake(where, 'type', 'The exponent is negative.');
  if (absolute(base) <= 1n) return exponent === 0n ? 1n : base ** (2n + (exponent % 2n));
  const bits = BigInt(bitLength(base) - 1) * exponent;
  return bounded(bits > LIMITS.integerBits ? LARGEST : base ** exponent, where);
}

export function partsOf(value: Rational): Fraction {
  return typeof value === 'bigint' ? { numerator: value, denominator: 1n } : value;
}

export function quotient(numerator: bigint, denominator: bigint, where: Span): Rational {
  if (denominator === 0n) throw new Mistake(where, 'type', 'This divides by 0.');
  if (numerator % denominator === 0n) return bounded(numerator / denominator, where);
  if (absolute(numerator) >= LARGEST_PART || absolute(denominator) >= LARGEST_PART)
    throw new Mistake(where, 'limit', `This fraction has more than ${grouped(LIMITS.fractionBits)} bits.`);
  const common = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

/** `operator` is one of + - * / and is applied without rounding. */
export function exactly(left: Rational, operator: string, right: Rational, where: Span): Rational {
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [partsOf(left), partsOf(right)];
  if (operator === '/') return quotient(a * d, b * c, where);
  return quotient(operator === '*' ? a * c : operator === '+' ? a * d + c * b : a * d - c * b, b * d, where);
}

/** An integer with the sign of `left - right`. */
export function order(left: Rational, right: Rational): bigint {
  const [a, b] = [partsOf(left), partsOf(right)];
  return a.numerator * b.denominator - b.numerator * a.denominator;
}

/** The nearest double. */
export function toNumber(value: Rational): number {
  const { numerator, denominator } = partsOf(value);
  if (Number.isSafeInteger(Number(numerator)) && Number.isSafeInteger(Number(denominator)))
    return Number(numerator) / Number(denominator);
  const places = String(denominator).length + 40;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}

const NUMERAL = /^(\d+(?:_\d+)*)?(?:\.(\d+(?:_\d+)*))?(?:e([-+]?\d+))?$/i;

/** The exact value of `1_000`, `2.5e3` or `1e-6`, if the text is a number. */
export function numeral(written: string, where: Span): Rational | undefined {
  const [, whole = '', decimals = '', exponent = '0'] = NUMERAL.exec(written) ?? [];
  const digits = (whole + decimals).replaceAll('_', '');
  if (digits === '') return undefined;
  if (digits.length > LIMITS.integerBits / 4) throw new Mistake(where, 'limit', 'This number has too many digits.');
  const shift = BigInt(exponent) - BigInt(decimals.replaceAll('_', '').length);
  const scale = power(10n, absolute(shift), where);
  return shift < 0n ? quotient(BigInt(digits), scale, where) : bounded(BigInt(digits) * scale, where);
}

const SMALL = 1n << 64n;
const BITS_OF_A_PLACE = 128;

/** How much room a term takes, as `LIMITS.conditionSize` measures it. */
export function sizeOf({ constant, parts }: Term): number {
  const excess = (value: bigint): number =>
    value < SMALL && value > -SMALL ? 0 : Math.floor(bitLength(value) / BITS_OF_A_PLACE);
  let size = parts.length + 1 + excess(constant);
  for (const { coefficient, atom } of parts)
    size += excess(coefficient) + (typeof atom === 'string' ? 0 : excess(atom.modulus) + sizeOf(atom.term));
  return size;
}

/** In steps: a part of a formula also takes memory, and every engine must visit it. */
export const PART_COST = 25;

/** What it costs to compute with a value, in steps of evaluation. */
export function costOf(value: Value): number {
  if (typeof value === 'string') return 1 + (value.length >> 4);
  if (typeof value === 'bigint') return value < SMALL && value > -SMALL ? 1 : 4 * bitLength(value);
  return isFraction(value) ? 4 * (bitLength(value.numerator) + bitLength(value.denominator)) : costOfTree(value, 0);
}

/** Infinite where the formula is nested too deeply to be read back from its printed form. */
function costOfTree(tree: Quantity | Formula, depth: number): number {
  if (depth > LIMITS.nesting / 3) return Infinity;
  const below = (parts: readonly (Quantity | Formula)[]): number =>
    parts.reduce((total, part) => total + costOfTree(part, depth + 1), PART_COST);
  if (isTerm(tree))
    return tree.parts.reduce(
      (total, { coefficient, atom }) =>
        total + costOf(coefficient) + (typeof atom === 'string' ? PART_COST : below([atom.term])),
      costOf(tree.constant),
    );
  if (isQuantity(tree)) return below(isExtreme(tree) ? tree.operands : [tree.dividend]);
  if (tree.kind === 'constant') return 1;
  return below('operands' in tree ? tree.operands : tree.kind === 'not' ? [tree.operand] : [tree.left, tree.right]);
}

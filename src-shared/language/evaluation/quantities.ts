/**
 * Numbers that depend on counts. A formula knows only sums and remainders, so `/`, `min`, `max` and `abs` are kept
 * apart until the number is compared, and then turn into plain comparisons: `x / 2 >= y` into `x >= 2*y`, and
 * `max(x, y) >= 3` into `x >= 3 || y >= 3`. No engine has to know them.
 */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import * as P from '../../protocol/predicate.ts';
import { Mistake } from '../syntax/reporter.ts';
import { bounded, isExtreme, isTerm, sizeOf, type Extreme, type Quantity, type Quotient } from './values.ts';

type Case = P.Term | Quotient;

function quotientOf(part: Case): Quotient {
  return isTerm(part) ? { dividend: part, divisor: 1n } : part;
}

function rounded(dividend: P.Term, divisor: bigint, where: Span): Case {
  if (divisor === 1n) return dividend;
  if (dividend.parts.length === 0) return P.constantTerm(P.floorDivide(dividend.constant, divisor));
  return { dividend, divisor: bounded(divisor, where) };
}

/** The dividend less its remainder, which the divisor divides. It names the dividend twice, so it can grow fast. */
function divisible({ dividend, divisor }: Quotient, where: Span): P.Term {
  if (divisor === 1n) return dividend;
  if (2 * sizeOf(dividend) > LIMITS.conditionSize)
    throw new Mistake(where, 'limit', 'This divides counts too often.', 'Divide once, at the end.');
  return P.subtract(dividend, P.atomTerm({ term: dividend, modulus: divisor }));
}

const casesIn = (quantity: Quantity): number => (isExtreme(quantity) ? quantity.cases : 1);

export function extremeOf(extreme: Extreme['extreme'], quantities: readonly Quantity[]): Quantity {
  const operands = quantities.flatMap((each) => (isExtreme(each) && each.extreme === extreme ? each.operands : [each]));
  const cases = operands.reduce((total, each) => total + casesIn(each), 0);
  return operands.length === 1 ? operands[0] : { extreme, operands, cases };
}

/** Applies a function that never falls, or with `falling` one that never rises. */
function mapped(quantity: Quantity, apply: (part: Case) => Quantity, falling = false): Quantity {
  if (!isExtreme(quantity)) return apply(quantity);
  const operands = quantity.operands.map((operand) => mapped(operand, apply, falling));
  return extremeOf((quantity.extreme === 'max') !== falling ? 'max' : 'min', operands);
}

function plus(left: Quantity, right: Quantity, where: Span): Quantity {
  if (isExtreme(left) && isExtreme(right) && left.cases * right.cases > LIMITS.cases) {
    const message = `With its min, max and abs this has more than ${grouped(LIMITS.cases)} cases.`;
    throw new Mistake(where, 'limit', message, 'Compare each of them by itself.');
  }
  return mapped(left, (first) =>
    mapped(right, (second) => {
      const [a, b] = [first, second].map(quotientOf).sort((x, y) => Number(x.divisor - y.divisor));
      const dividend = P.add([P.scale(b.dividend, a.divisor), P.scale(divisible(a, where), b.divisor)]);
      return rounded(dividend, a.divisor * b.divisor, where);
    }),
  );
}

export function sum(quantities: readonly Quantity[], where: Span): Quantity {
  const plain = P.add(quantities.filter(isTerm));
  return quantities.reduce<Quantity>((total, each) => (isTerm(each) ? total : plus(total, each, where)), plain);
}

export function scale(quantity: Quantity, factor: bigint, where: Span): Quantity {
  if (factor === 0n) return P.constantTerm(0);
  const scaled = (part: Case): Case => {
    if (isTerm(part)) return P.scale(part, factor);
    const { dividend, divisor } = part;
    if (factor === 1n) return part;
    if (factor === -1n) return { dividend: P.subtract(P.constantTerm(divisor - 1n), dividend), divisor };
    const common = P.gcd(factor, divisor);
    return rounded(P.scale(divisible(part, where), factor / common), divisor / common, where);
  };
  const checked = (part: Case): Case => {
    const { constant, parts } = quotientOf(part).dividend;
    bounded(constant, where);
    for (const { coefficient } of parts) bounded(coefficient, where);
    return part;
  };
  return mapped(quantity, (part) => checked(scaled(part)), factor < 0n);
}

export function divide(quantity: Quantity, positive: bigint, where: Span): Quantity {
  return mapped(quantity, (part) => {
    const { dividend, divisor } = quotientOf(part);
    return rounded(dividend, divisor * positive, where);
  });
}

export function remainder(quantity: Quantity, modulus: bigint, where: Span): Quantity {
  if (isExtreme(quantity)) return plus(quantity, scale(divide(quantity, modulus, where), -modulus, where), where);
  const { dividend, divisor } = quotientOf(quantity);
  return rounded(P.atomTerm({ term: dividend, modulus: divisor * modulus }), divisor, where);
}

const MIRRORED = { '<': '>', '<=': '>=', '==': '==', '!=': '!=', '>=': '<=', '>': '<' } as const;

/** `term operator 0`, with what it subtracts moved to the right. */
function againstZero(term: P.Term, operator: P.Comparison): P.Formula {
  const parts = term.parts.filter(({ coefficient }) => coefficient > 0n);
  if (parts.length === 0 && term.parts.length > 0) return againstZero(P.scale(term, -1n), MIRRORED[operator]);
  const left = { constant: 0n, parts };
  return P.compare(left, operator, P.subtract(left, term));
}

function signIs(quantity: Quantity, operator: P.Comparison): P.Formula {
  if (isTerm(quantity)) return againstZero(quantity, operator);
  if (operator === '==') return P.connect('and', [signIs(quantity, '>='), signIs(quantity, '<=')]);
  if (operator === '!=') return P.connect('or', [signIs(quantity, '<'), signIs(quantity, '>')]);
  if (isExtreme(quantity)) {
    const oneSuffices = (quantity.extreme === 'max') === operator.startsWith('>');
    return P.connect(
      oneSuffices ? 'or' : 'and',
      quantity.operands.map((operand) => signIs(operand, operator)),
    );
  }
  const { dividend, divisor } = quantity;
  if (operator === '>=' || operator === '<') return againstZero(dividend, operator);
  return againstZero(P.subtract(dividend, P.constantTerm(divisor)), operator === '>' ? '>=' : '<');
}

export function compare(left: Quantity, operator: P.Comparison, right: Quantity, where: Span): P.Formula {
  if (isTerm(left) && isTerm(right)) return P.compare(left, operator, right);
  return signIs(sum([left, scale(right, -1n, where)], where), operator);
}

export function valueAt(quantity: Quantity, count: (name: string) => bigint): bigint {
  if (!isExtreme(quantity)) {
    const { dividend, divisor } = quotientOf(quantity);
    return P.floorDivide(P.valueOf(dividend, count), divisor);
  }
  const values = quantity.operands.map((operand) => valueAt(operand, count));
  return values.reduce((a, b) => (a > b === (quantity.extreme === 'max') ? a : b));
}

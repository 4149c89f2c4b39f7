/** The operators and the functions on numbers, applied to values. Each takes the expression for its messages. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { printName } from '../../protocol/notation.ts';
import * as P from '../../protocol/predicate.ts';
import { Mistake } from '../syntax/reporter.ts';
import type { Expression, ExpressionOf } from '../syntax/syntax.ts';
import * as Q from './quantities.ts';
import * as V from './values.ts';

type Value = V.Value;

/** The error for a value of the wrong kind. */
export function misfit(where: Span, value: Value, wanted: 'number' | 'condition'): Mistake {
  const found =
    typeof value === 'string'
      ? `${printName(value)} is a name`
      : `This is a ${V.isFormula(value) ? 'condition' : 'number'}`;
  const hint =
    typeof value === 'string'
      ? 'Compare it with == or !=, read one of its fields, or count its agents with count(…).'
      : wanted === 'number'
        ? 'Write CONDITION ? 1 : 0.'
        : 'Compare it, as in x >= 1.';
  return new Mistake(where, 'type', `${found}, where a ${wanted} is needed.`, hint);
}

export function asRational(where: Span, value: Value): V.Rational {
  if (V.isRational(value)) return value;
  if (!V.isQuantity(value)) throw misfit(where, value, 'number');
  const hint = 'A count can be multiplied or divided by a constant, but not by a count, and has no power.';
  throw new Mistake(where, 'type', 'This must be a constant.', hint);
}

export function asInteger(where: Span, value: Value): bigint {
  const number = asRational(where, value);
  if (typeof number === 'bigint') return number;
  const hint = 'Only a probability may be a fraction: after @, or in a function that it calls, as def p() = 0.25.';
  throw new Mistake(where, 'type', 'This must be a whole number.', hint);
}

export function asQuantity(where: Span, value: Value): V.Quantity {
  return V.isQuantity(value) ? value : P.constantTerm(asInteger(where, value));
}

export function sumOf(chain: ExpressionOf<'chain'>, values: readonly Value[]): Value {
  const { operands, operators } = chain;
  if (values.every((value) => typeof value === 'bigint'))
    return values.reduce((total, value, at) => (operators[at - 1] === '-' ? total - value : total + value));
  if (values.every(V.isRational))
    return values.reduce((total, value, at) => V.exactly(total, operators[at - 1], value, chain));
  const quantities = operands.map((operand, at) => asQuantity(operand, values[at]));
  const signed = quantities.map((each, at) => (operators[at - 1] === '-' ? Q.scale(each, -1n, chain) : each));
  return V.simplest(Q.sum(signed, chain));
}

/** With `exact`, a quotient is not rounded down. */
export function productOf(
  chain: ExpressionOf<'chain'>,
  valueOf: (operand: Expression) => Value,
  exact: boolean,
): Value {
  const { operands, operators } = chain;
  let product = valueOf(operands[0]);
  let remainders = 0;
  for (let at = 0; at < operators.length; at++) {
    const [operator, operand] = [operators[at], operands[at + 1]];
    if (V.isFormula(product) || typeof product === 'string') throw misfit(operands[0], product, 'number');
    const factor = valueOf(operand);
    if (exact && operator !== '%' && V.isRational(product)) {
      product = V.exactly(product, operator, asRational(operand, factor), operand);
    } else if (operator === '*') {
      if (typeof product === 'bigint' && typeof factor === 'bigint') product = V.bounded(product * factor, operand);
      else if (V.isQuantity(product)) product = V.simplest(Q.scale(product, asInteger(operand, factor), operand));
      else product = V.simplest(Q.scale(asQuantity(operand, factor), asInteger(operands[0], product), operand));
    } else {
      const divisor = asInteger(operand, factor);
      if (divisor <= 0n)
        throw new Mistake(operand, 'type', `"${operator}" needs a positive constant, but this is ${divisor}.`);
      if (!V.isQuantity(product))
        product = (operator === '%' ? P.modulo : P.floorDivide)(asInteger(operands[0], product), divisor);
      else if (operator === '/') product = Q.divide(product, divisor, operand);
      else if (++remainders > LIMITS.nesting)
        throw new Mistake(operand, 'limit', `This takes more than ${LIMITS.nesting} remainders in a row.`);
      else product = Q.remainder(product, divisor, operand);
    }
  }
  return product;
}

export function powerOf(where: ExpressionOf<'power'>, base: Value, exponent: Value, exact: boolean): Value {
  const times = asInteger(where.exponent, exponent);
  if (!exact) return V.power(asInteger(where.base, base), times, where);
  const { numerator, denominator } = V.partsOf(asRational(where.base, base));
  const [above, below] = [numerator, denominator].map((part) => V.power(part, P.absolute(times), where));
  return times < 0n ? V.quotient(below, above, where) : V.quotient(above, below, where);
}

/** The comparison that the operator at `at` makes of its two neighbours. */
export function comparisonOf(chain: ExpressionOf<'chain'>, at: number, left: Value, right: Value): P.Formula {
  const { operands, operators } = chain;
  const operator = operators[at] as P.Comparison;
  if (typeof left === 'bigint' && typeof right === 'bigint')
    return P.compares(operator, left, right) ? P.TRUE : P.FALSE;
  if (V.isRational(left) && V.isRational(right))
    return P.compares(operator, V.order(left, right), 0n) ? P.TRUE : P.FALSE;
  if (V.isFormula(left) && V.isFormula(right) && operators.length === 1 && (operator === '==' || operator === '!='))
    return operator === '==' ? P.iff(left, right) : P.not(P.iff(left, right));
  return Q.compare(asQuantity(operands[at], left), operator, asQuantity(operands[at + 1], right), chain);
}

type NumberFunction = (values: readonly V.Rational[], call: ExpressionOf<'call'>) => V.Rational;

function folding(fold: (a: V.Rational, b: V.Rational, call: Expression) => V.Rational): NumberFunction {
  return (values, call) => {
    if (values.length === 0) throw new Mistake(call, 'type', `${call.callee} of nothing has no value.`);
    return values.reduce((a, b) => fold(a, b, call));
  };
}

function unary(apply: (value: V.Rational, call: Expression) => V.Rational): NumberFunction {
  return (values, call) => {
    if (values.length !== 1) throw new Mistake(call, 'type', `${call.callee} takes one number.`);
    return apply(values[0], call);
  };
}

export const NUMBER_FUNCTIONS: ReadonlyMap<string, NumberFunction> = new Map([
  ['abs', unary((value, call) => (V.order(value, 0n) < 0n ? V.exactly(0n, '-', value, call) : value))],
  ['min', folding((a, b) => (V.order(a, b) < 0n ? a : b))],
  ['max', folding((a, b) => (V.order(a, b) > 0n ? a : b))],
  ['bitor', folding((a, b, call) => asInteger(call, a) | asInteger(call, b))],
  ['bitand', folding((a, b, call) => asInteger(call, a) & asInteger(call, b))],
  [
    'log2',
    unary((value, call) => {
      const number = asInteger(call, value);
      if (number <= 0n) throw new Mistake(call, 'type', `log2 needs a positive number, but this is ${number}.`);
      return BigInt(V.bitLength(number) - 1);
    }),
  ],
]);

/** `min`, `max` or `abs` of values of which some depend on counts. */
export function extremeOf(values: readonly Value[], call: ExpressionOf<'call'>): V.Quantity {
  const quantities = values.map((value) => asQuantity(call, value));
  if (call.callee !== 'abs') return Q.extremeOf(call.callee === 'min' ? 'min' : 'max', quantities);
  if (quantities.length !== 1) throw new Mistake(call, 'type', 'abs takes one number.');
  return Q.extremeOf('max', [quantities[0], Q.scale(quantities[0], -1n, call)]);
}

export const BUILT_IN_FUNCTIONS: readonly string[] = ['sum', 'all', 'any', 'count', ...NUMBER_FUNCTIONS.keys()];

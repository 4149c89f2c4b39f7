/** What a formula says of all the counts in a box, by interval arithmetic. It may not know, but is never wrong. */
import {
  compares,
  floorDivide,
  modulo,
  subtract,
  type ComparisonFormula,
  type Formula,
  type Term,
} from './predicate.ts';

/** Both ends are included. One that is missing is infinite. */
export type Interval = readonly [low: bigint | undefined, high: bigint | undefined];
export type Box = (name: string) => Interval;

/** Sides are subtracted first, so that a count which occurs on both cancels. */
const differences = new WeakMap<ComparisonFormula, Term>();

function remainders([low, high]: Interval, modulus: bigint): Interval {
  const wraps = low === undefined || high === undefined || floorDivide(low, modulus) !== floorDivide(high, modulus);
  return wraps ? [0n, modulus - 1n] : [modulo(low, modulus), modulo(high, modulus)];
}

function valuesOf({ constant, parts }: Term, box: Box): Interval {
  let [low, high]: Interval = [constant, constant];
  for (const { coefficient, atom } of parts) {
    const ends = typeof atom === 'string' ? box(atom) : remainders(valuesOf(atom.term, box), atom.modulus);
    const [lower, upper] = coefficient > 0n ? ends : [ends[1], ends[0]];
    low = low === undefined || lower === undefined ? undefined : low + coefficient * lower;
    high = high === undefined || upper === undefined ? undefined : high + coefficient * upper;
  }
  return [low, high];
}

function comparisonWithin(comparison: ComparisonFormula, box: Box): boolean | undefined {
  if (!differences.has(comparison)) differences.set(comparison, subtract(comparison.left, comparison.right));
  const [low, high] = valuesOf(differences.get(comparison)!, box);
  const sign = (value: bigint): bigint => (value < 0n ? -1n : value > 0n ? 1n : 0n);
  const [first, last] = [sign(low ?? -1n), sign(high ?? 1n)];
  const value = compares(comparison.operator, first, 0n);
  for (let other = first + 1n; other <= last; other++)
    if (compares(comparison.operator, other, 0n) !== value) return undefined;
  return value;
}

/** The value that the formula has throughout the box, if that is clear. On a single point it always is. */
export function truthWithin(formula: Formula, box: Box): boolean | undefined {
  switch (formula.kind) {
    case 'constant':
      return formula.value;
    case 'compare':
      return comparisonWithin(formula, box);
    case 'not': {
      const value = truthWithin(formula.operand, box);
      return value === undefined ? undefined : !value;
    }
    case 'iff': {
      const [left, right] = [truthWithin(formula.left, box), truthWithin(formula.right, box)];
      return left === undefined || right === undefined ? undefined : left === right;
    }
    default: {
      const decisive = formula.kind === 'or';
      let clear = true;
      for (const operand of formula.operands) {
        const value = truthWithin(operand, box);
        if (value === decisive) return decisive;
        clear &&= value !== undefined;
      }
      return clear ? !decisive : undefined;
    }
  }
}

/**
 * Works out the rates of reactions. A rate is multiplied out into a polynomial over the species, since a constant
 * and a law of mass action can then be told by their terms, however they were written.
 */
import { range, unique } from '../basics/collections.ts';
import { LIMITS } from '../basics/limits.ts';
import { LineParser } from '../language/syntax/expression-parser.ts';
import { Mistake } from '../language/syntax/reporter.ts';
import { descendants, type Expression } from '../language/syntax/syntax.ts';
import { tokenize } from '../language/syntax/tokens.ts';
import { keyOf } from '../protocol/protocol.ts';
import { amountOf } from './net-rules.ts';
import type { Assignment } from './reaction-statements.ts';

/** The coefficient of each product of species, under the key of their sorted names. None is 0. */
type Polynomial = ReadonlyMap<string, number>;

const MOST_TERMS = 200;
const ROUNDING = 1e-12;
/** Stands in for a constant that has no value, so that the form of a law can still be told. */
const ANY_VALUE = 0.3719;
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({ exp: Math.exp, ln: Math.log, log10: Math.log10, sqrt: Math.sqrt, abs: Math.abs, pow: Math.pow }),
);

const factorsOf = (key: string): string[] => (key ? key.split('\n') : []);
const keyFor = (species: readonly string[]): string => keyOf(species.toSorted());
const single = (key: string, coefficient: number): Polynomial => new Map(coefficient === 0 ? [] : [[key, coefficient]]);
const constantOf = (polynomial?: Polynomial): number | undefined =>
  polynomial?.size === 0 ? 0 : polynomial?.size === 1 ? polynomial.get('') : undefined;

function plus(left: Polynomial, right: Polynomial, factor = 1): Polynomial {
  const total = new Map(left);
  for (const [key, coefficient] of right) {
    const before = total.get(key) ?? 0;
    const after = before + factor * coefficient;
    if (Math.abs(after) <= ROUNDING * Math.abs(before)) total.delete(key);
    else total.set(key, after);
  }
  return total;
}

function times(left?: Polynomial, right?: Polynomial): Polynomial | undefined {
  if (!left || !right || left.size * right.size > MOST_TERMS) return undefined;
  let product: Polynomial = new Map();
  for (const [a, first] of left) {
    for (const [b, second] of right) {
      const factors = [...factorsOf(a), ...factorsOf(b)];
      if (factors.length > LIMITS.ruleSize || first * second === 0) return undefined;
      product = plus(product, single(keyFor(factors), first * second));
    }
  }
  return product;
}

/** Undefined unless the text is arithmetic. Visual CRN writes the amount of a as [a]. */
export function parseRate(text: string): Expression | undefined {
  const plain = text
    .replace(/(?<![\p{L}\p{N}_'])\[([^[\]]*)\]/gu, '($1)')
    .replace(/(?<![\p{L}_]\d*)(\d)\.(?!\d)/gu, '$1.0');
  const line = new LineParser(tokenize(plain), 0);
  try {
    const expression = line.withExponents(() => line.expression());
    return line.peek() ? undefined : expression;
  } catch (thrown) {
    if (thrown instanceof Mistake) return undefined;
    throw thrown;
  }
}

/** What a rate says of its reaction. */
export type Kinetics =
  | {
      readonly kind: 'mass action';
      readonly forward: number;
      /** Where the law subtracts the rate of the reverse reaction. */
      readonly backward?: number;
      /** Species that the law needs, and the reaction does not list. */
      readonly catalysts: readonly string[];
      /** A constant that the file gives no value. The numbers are then 1. */
      readonly unknown?: string;
    }
  | { readonly kind: 'other' };

interface Worked {
  readonly polynomial?: Polynomial;
  readonly unknown?: string;
}

/** The constant of stochastic mass action, if the law has this side's term, and what is left of the law without it. */
function withoutTermOf(law: Polynomial, side: readonly string[]): { constant: number; rest: Polynomial } | undefined {
  const coefficient = law.get(keyFor(side));
  if (coefficient === undefined) return undefined;
  // Both k·a² and k·a·(a − 1) count each set of two molecules twice.
  const earlier = side.map((name, at) => side.slice(0, at).filter((other) => other === name).length);
  const falling = side.reduce<Polynomial | undefined>(
    (product, name, at) => times(product, plus(single(name, 1), single('', -earlier[at]))),
    single('', 1),
  );
  const rests = [single(keyFor(side), 1), ...(falling ? [falling] : [])].map((form) => plus(law, form, -coefficient));
  const constant = earlier.reduce((product, copies) => product * (copies + 1), coefficient);
  return { constant, rest: rests.reduce((a, b) => (b.size < a.size ? b : a)) };
}

export class RateLaws {
  /** The assigned names that a rate or an amount has used. */
  readonly used = new Set<string>();
  readonly #assignments: ReadonlyMap<string, Assignment>;
  readonly #species: ReadonlySet<string>;
  readonly #worked = new Map<string, Worked>();
  #depth = 0;

  constructor(assignments: ReadonlyMap<string, Assignment>, species: ReadonlySet<string>) {
    this.#assignments = assignments;
    this.#species = species;
    for (const { value } of assignments.values()) this.#note(parseRate(value));
  }

  /** The number that a name is given, with every species at its initial amount. */
  initialValue(name: string): number | undefined {
    const { polynomial, unknown } = this.#assigned(name, true);
    const value = constantOf(polynomial);
    return unknown === undefined && Number.isFinite(value) ? value : undefined;
  }

  kinetics(rate: Expression, pre: readonly string[], post: readonly string[]): Kinetics {
    this.#note(rate);
    const { polynomial: law, unknown } = this.#work(rate, false);
    if (!law || ![...law.values()].every(Number.isFinite)) return { kind: 'other' };
    const found = (forward: number, backward?: number, catalysts: string[] = []): Kinetics =>
      unknown === undefined
        ? { kind: 'mass action', forward, backward, catalysts }
        : { kind: 'mass action', forward: 1, backward: backward && 1, catalysts, unknown };
    const constant = constantOf(law);
    if (constant !== undefined) return found(constant);
    if (law.size === 1) {
      const factors = factorsOf([...law.keys()][0]);
      const catalysts = [...factors];
      const complete = pre.every((name) => catalysts.includes(name) && catalysts.splice(catalysts.indexOf(name), 1));
      // A power of a species that is there already asks for no second molecule of it.
      const distinct = unique([...catalysts, ...pre]).length === catalysts.length + unique(pre).length;
      const { constant: forward } = withoutTermOf(law, factors)!;
      return complete && distinct && forward > 0 ? found(forward, undefined, catalysts) : { kind: 'other' };
    }
    const forward = withoutTermOf(law, pre);
    if (!forward || forward.constant < 0) return { kind: 'other' };
    if (forward.rest.size === 0) return found(forward.constant);
    const backward = withoutTermOf(forward.rest, post);
    return backward?.rest.size === 0 && backward.constant < 0
      ? found(forward.constant, -backward.constant)
      : { kind: 'other' };
  }

  #note(expression?: Expression): void {
    for (const part of descendants(expression ? [expression] : []))
      if (part.kind === 'name') this.used.add(part.name.base);
  }

  #assigned(name: string, initially: boolean): Worked {
    const key = `${initially} ${name}`;
    const known = this.#worked.get(key);
    if (known) return known;
    // A name that is defined in a circle meets this entry, and so has no value.
    this.#worked.set(key, {});
    const expression = parseRate(this.#assignments.get(name)!.value);
    const worked = expression ? this.#work(expression, initially) : {};
    this.#worked.set(key, worked);
    return worked;
  }

  #named(name: string, initially: boolean): Worked {
    if (/^\d/.test(name)) return this.#number(name);
    const assignment = this.#assignments.get(name);
    if (this.#species.has(name) && !initially) return { polynomial: single(name, 1) };
    if (assignment) return this.#assigned(name, initially || assignment.of !== 'formula');
    return this.#species.has(name) ? { polynomial: new Map() } : { polynomial: single('', ANY_VALUE), unknown: name };
  }

  #number(written: string): Worked {
    const value = amountOf(written);
    return value === undefined ? {} : { polynomial: single('', value) };
  }

  #work(expression: Expression, initially: boolean): Worked {
    let unknown: string | undefined;
    const operand = (part: Expression): Polynomial | undefined => {
      const worked = this.#work(part, initially);
      unknown ??= worked.unknown;
      return worked.polynomial;
    };
    if (expression.kind === 'number' || expression.kind === 'decimal') return this.#number(expression.written);
    if (this.#depth > LIMITS.nesting) return {};
    this.#depth++;
    try {
      if (expression.kind !== 'name') return { polynomial: combined(expression, operand), unknown };
      return expression.name.indices.length > 0 ? {} : this.#named(expression.name.base, initially);
    } finally {
      this.#depth--;
    }
  }
}

function combined(
  expression: Expression,
  valueOf: (part: Expression) => Polynomial | undefined,
): Polynomial | undefined {
  switch (expression.kind) {
    case 'negate':
      return times(single('', -1), valueOf(expression.operand));
    case 'power': {
      const base = valueOf(expression.base);
      const exponent = constantOf(valueOf(expression.exponent));
      const constant = constantOf(base);
      if (exponent === undefined) return undefined;
      if (constant !== undefined)
        return constant && constant ** exponent === 0 ? undefined : single('', constant ** exponent);
      if (!Number.isInteger(exponent) || exponent < 1 || exponent > LIMITS.ruleSize) return undefined;
      return range(2, exponent).reduce((power) => times(power, base), base);
    }
    case 'call': {
      const apply = FUNCTIONS.get(expression.callee);
      const values = expression.operands.map((operand) => constantOf(valueOf(operand)));
      const constant = values.every((value) => value !== undefined);
      return apply?.length === values.length && constant ? single('', apply(...values)) : undefined;
    }
    case 'chain':
      return expression.operands.map(valueOf).reduce((left, right, at) => {
        const operator = expression.operators[at - 1];
        if (operator === '+' || operator === '-') return left && right && plus(left, right, operator === '+' ? 1 : -1);
        const divisor = constantOf(right);
        if (operator === '/' && left && divisor)
          return new Map([...left].map(([key, value]) => [key, value / divisor]));
        return operator === '*' ? times(left, right) : undefined;
      });
    default:
      return undefined;
  }
}

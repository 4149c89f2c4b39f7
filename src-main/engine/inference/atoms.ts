/** The comparisons that a guess is made of, each with the samples that it holds on, and a price for how long it reads. */
import { range, sum } from '../../../src-shared/basics/collections.ts';
import {
  add,
  atomTerm,
  compare,
  constantTerm,
  gcd,
  scale,
  type Comparison,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';

export interface Sample {
  readonly counts: readonly number[];
  readonly value: boolean;
}

/** A coefficient for each variable, and perhaps a modulus. */
export interface Form {
  readonly coefficients: readonly number[];
  readonly modulus?: number;
}

export interface Literal {
  /** A bit for each sample. */
  readonly holds: bigint;
  readonly price: number;
  formula(): Formula;
}

/** The largest coefficient that is tried, by the number of variables. With more, a form has two variables, or all. */
const COEFFICIENTS = [1, 1, 4, 2, 1];
const MODULI = { several: 5, single: 16, withTwo: 6 };

export function valueOf({ coefficients, modulus }: Form, counts: readonly number[]): number {
  const total = coefficients.reduce((value, coefficient, at) => value + coefficient * counts[at], 0);
  return modulus ? ((total % modulus) + modulus) % modulus : total;
}

function vectors(length: number, values: readonly number[], mostUsed: number): number[][] {
  if (length === 0 || mostUsed === 0) return [new Array<number>(length).fill(0)];
  return values.flatMap((value) =>
    vectors(length - 1, values, mostUsed - Number(value !== 0)).map((rest) => [value, ...rest]),
  );
}

/** All short forms, one of each family of multiples. */
export function shortForms(variables: number): Form[] {
  const most = COEFFICIENTS[variables] ?? 1;
  const used = variables < COEFFICIENTS.length ? variables : variables <= 24 ? 2 : 1;
  const all = new Array<number>(variables).fill(1);
  const first = (vector: readonly number[]): number => vector.find((value) => value !== 0) ?? 0;
  const linear = vectors(variables, range(-most, most), used).filter(
    (vector) => first(vector) > 0 && vector.map(BigInt).reduce(gcd) === 1n,
  );
  const remainders = range(2, MODULI.single).flatMap((modulus) => {
    const several = modulus <= MODULI.several && variables <= MODULI.withTwo;
    const some = vectors(variables, several ? range(0, modulus - 1) : [0, 1], several ? Math.min(used, 3) : 1);
    return [...some.filter((vector) => first(vector) === 1), all].map((coefficients) => ({ coefficients, modulus }));
  });
  return [...[...linear, all].map((coefficients) => ({ coefficients })), ...remainders];
}

const digits = (value: number): number => Math.log2(1 + Math.abs(value));

function weighted(variables: readonly Term[], coefficients: readonly number[]): Term {
  return add(variables.map((variable, at) => scale(variable, BigInt(coefficients[at]))));
}

const MIRRORED: Record<Comparison, Comparison> = { '<': '>', '<=': '>=', '==': '==', '!=': '!=', '>=': '<=', '>': '<' };

/** As a person writes it: no negative coefficient, and of two counts the greater first. */
function written(variables: readonly Term[], form: Form, operator: Comparison, constant: number): Formula {
  const { coefficients, modulus } = form;
  if (modulus) {
    const remainder = atomTerm({ term: weighted(variables, coefficients), modulus: BigInt(modulus) });
    const flipped = modulus === 2 && operator === '!=';
    return compare(remainder, flipped ? '==' : operator, constantTerm(flipped ? 1 - constant : constant));
  }
  const negated = coefficients.map((coefficient) => -coefficient);
  const mixed = coefficients.some((each) => each < 0) && coefficients.some((each) => each > 0);
  if (coefficients.every((each) => each <= 0) || (mixed && operator[0] === '<'))
    return written(variables, { coefficients: negated }, MIRRORED[operator], -constant);
  if (operator === '>' && constant !== 0) return written(variables, form, '>=', constant + 1);
  if (mixed && operator === '>=' && constant === 1) return written(variables, form, '>', 0);
  if (!mixed && operator === '<' && constant === 1) return written(variables, form, '==', 0);
  const side = (list: readonly number[], extra: number): Term =>
    add([
      weighted(
        variables,
        list.map((each) => Math.max(0, each)),
      ),
      constantTerm(Math.max(0, extra)),
    ]);
  return compare(side(coefficients, -constant), operator, side(negated, constant));
}

/** The form's comparisons with each value that it takes on a sample. */
export function literalsOf(variables: readonly Term[], form: Form, samples: readonly Sample[]): Literal[] {
  const { coefficients, modulus } = form;
  const base =
    sum(coefficients.map((each) => (each === 0 ? 0 : 1 + digits(each)))) + (modulus ? 1 + digits(modulus) : 0);
  const byValue = new Map<number, bigint>();
  samples.forEach(({ counts }, at) => {
    const value = valueOf(form, counts);
    byValue.set(value, (byValue.get(value) ?? 0n) | (1n << BigInt(at)));
  });
  const everywhere = (1n << BigInt(samples.length)) - 1n;
  const literals: Literal[] = [];
  const offer = (holds: bigint, operator: Comparison, constant: number, extra: number): void => {
    const price = base + digits(constant) / 4 + extra;
    if (holds !== 0n && holds !== everywhere)
      literals.push({ holds, price, formula: () => written(variables, form, operator, constant) });
  };
  let below = 0n;
  let previous = Infinity;
  for (const [value, equal] of [...byValue].sort(([a], [b]) => a - b)) {
    // Any constant in a gap between the values does, and a strict comparison with zero reads best.
    const spansZero = previous < 0 && value > 0;
    offer(everywhere ^ below, spansZero ? '>' : '>=', spansZero ? 0 : value, modulus ? 1 : 0);
    offer(below, '<', spansZero ? 0 : value, modulus ? 1 : 0);
    offer(equal, '==', value, 0.5);
    offer(everywhere ^ equal, '!=', value, 0.9);
    [below, previous] = [below | equal, value];
  }
  return literals;
}

/** Quantifier-free Presburger formulas over named counts, with integers of any size. */

/** A count, or the remainder of a term, which is never negative. */
export type Atom = string | { readonly term: Term; readonly modulus: bigint };

export interface Term {
  readonly constant: bigint;
  readonly parts: readonly { readonly coefficient: bigint; readonly atom: Atom }[];
}

export const COMPARISONS = ['<', '<=', '==', '!=', '>=', '>'] as const;
export type Comparison = (typeof COMPARISONS)[number];

export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly left: Term; readonly right: Term }
  | { readonly kind: 'not'; readonly operand: Formula }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Formula[] }
  | { readonly kind: 'iff'; readonly left: Formula; readonly right: Formula };

export const TRUE: Formula = { kind: 'constant', value: true };
export const FALSE: Formula = { kind: 'constant', value: false };

const NO_PARTS: Term['parts'] = [];

export function constantTerm(constant: bigint | number): Term {
  return { constant: BigInt(constant), parts: NO_PARTS };
}

export function atomTerm(atom: Atom): Term {
  return { constant: 0n, parts: [{ coefficient: 1n, atom }] };
}

export function scale(term: Term, factor: bigint): Term {
  if (factor === 0n) return constantTerm(0);
  return {
    constant: term.constant * factor,
    parts: term.parts.map(({ coefficient, atom }) => ({ coefficient: coefficient * factor, atom })),
  };
}

export function add(terms: readonly Term[]): Term {
  const coefficients = new Map<Atom, bigint>();
  let constant = 0n;
  for (const term of terms) {
    constant += term.constant;
    for (const { atom, coefficient } of term.parts) {
      coefficients.set(atom, (coefficients.get(atom) ?? 0n) + coefficient);
    }
  }
  const parts = [...coefficients].map(([atom, coefficient]) => ({ coefficient, atom }));
  return { constant, parts: parts.filter(({ coefficient }) => coefficient !== 0n) };
}

export function subtract(left: Term, right: Term): Term {
  return add([left, scale(right, -1n)]);
}

export function modulo(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}

export function floorDivide(value: bigint, positive: bigint): bigint {
  return (value - modulo(value, positive)) / positive;
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return absolute(a);
}

export function compares(operator: Comparison, left: bigint, right: bigint): boolean {
  if (left === right) return operator === '<=' || operator === '==' || operator === '>=';
  return operator === '!=' || operator[0] === (left < right ? '<' : '>');
}

export function compare(left: Term, operator: Comparison, right: Term): Formula {
  if (left.parts.length + right.parts.length > 0) return { kind: 'compare', operator, left, right };
  return compares(operator, left.constant, right.constant) ? TRUE : FALSE;
}

export function not(operand: Formula): Formula {
  if (operand.kind === 'constant') return operand.value ? FALSE : TRUE;
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

export function connect(kind: 'and' | 'or', formulas: readonly Formula[]): Formula {
  const decisive = kind === 'or';
  if (formulas.some((f) => f.kind === 'constant' && f.value === decisive)) return decisive ? TRUE : FALSE;
  const operands = formulas.flatMap((f) => (f.kind === 'constant' ? [] : f.kind === kind ? f.operands : [f]));
  if (operands.length === 0) return decisive ? FALSE : TRUE;
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export function iff(left: Formula, right: Formula): Formula {
  if (left.kind === 'constant') return left.value ? right : not(right);
  return right.kind === 'constant' ? iff(right, left) : { kind: 'iff', left, right };
}

export function valueOf(term: Term, count: (name: string) => bigint): bigint {
  let value = term.constant;
  for (const { coefficient, atom } of term.parts) {
    value += coefficient * (typeof atom === 'string' ? count(atom) : modulo(valueOf(atom.term, count), atom.modulus));
  }
  return value;
}

export function holds(formula: Formula, count: (name: string) => bigint): boolean {
  switch (formula.kind) {
    case 'constant':
      return formula.value;
    case 'compare':
      return compares(formula.operator, valueOf(formula.left, count), valueOf(formula.right, count));
    case 'not':
      return !holds(formula.operand, count);
    case 'and':
      return formula.operands.every((operand) => holds(operand, count));
    case 'or':
      return formula.operands.some((operand) => holds(operand, count));
    case 'iff':
      return holds(formula.left, count) === holds(formula.right, count);
  }
}

export type ComparisonFormula = Extract<Formula, { kind: 'compare' }>;

export function comparisonsIn(formula: Formula): ComparisonFormula[] {
  switch (formula.kind) {
    case 'constant':
      return [];
    case 'compare':
      return [formula];
    case 'not':
      return comparisonsIn(formula.operand);
    case 'iff':
      return [formula.left, formula.right].flatMap(comparisonsIn);
    default:
      return formula.operands.flatMap(comparisonsIn);
  }
}

/** The names that a formula counts, in order of first use. */
export function namesIn(formula: Formula): string[] {
  const names = (term: Term): string[] =>
    term.parts.flatMap(({ atom }) => (typeof atom === 'string' ? [atom] : names(atom.term)));
  return [...new Set(comparisonsIn(formula).flatMap(({ left, right }) => [...names(left), ...names(right)]))];
}

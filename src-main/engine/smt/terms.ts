/** SMT-LIB terms as text. Users' names never appear in them: variables are numbered. */
import { subtract, type Formula, type Term } from '../../../src-shared/protocol/predicate.ts';

function variadic(operator: string, neutral: string): (operands: readonly string[]) => string {
  return (operands) => (operands.length > 1 ? `(${operator} ${operands.join(' ')})` : (operands[0] ?? neutral));
}

export const and = variadic('and', 'true');
export const or = variadic('or', 'false');
export const plus = variadic('+', '0');
export const not = (operand: string): string => `(not ${operand})`;
export const implies = (premise: string, conclusion: string): string => `(=> ${premise} ${conclusion})`;
export const assert = (formula: string): string => `(assert ${formula})\n`;

export function integer(value: bigint | number): string {
  return value < 0 ? `(- ${-value})` : `${value}`;
}

export function linear(parts: Iterable<readonly [variable: string, coefficient: bigint | number]>): string {
  const used = [...parts].filter(([, coefficient]) => Number(coefficient) !== 0);
  return plus(
    used.map(([variable, coefficient]) =>
      Number(coefficient) === 1 ? variable : `(* ${integer(coefficient)} ${variable})`,
    ),
  );
}

export function variables(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

export function declare(names: readonly string[], sort: 'Int' | 'Real' | 'Bool'): string {
  return names.map((name) => `(declare-const ${name} ${sort})\n`).join('');
}

export function declareNonNegative(names: readonly string[], sort: 'Int' | 'Real' = 'Int'): string {
  return declare(names, sort) + assert(and(names.map((name) => `(>= ${name} 0)`)));
}

function termText({ constant, parts }: Term, variable: (name: string) => string): string {
  const summands = parts.map(
    ({ coefficient, atom }) =>
      [
        typeof atom === 'string' ? variable(atom) : `(mod ${termText(atom.term, variable)} ${atom.modulus})`,
        coefficient,
      ] as const,
  );
  return plus([...(summands.length > 0 ? [linear(summands)] : []), ...(constant === 0n ? [] : [integer(constant)])]);
}

export function formulaText(formula: Formula, variable: (name: string) => string): string {
  const text = (operand: Formula): string => formulaText(operand, variable);
  switch (formula.kind) {
    case 'constant':
      return String(formula.value);
    case 'compare': {
      const { constant, parts } = subtract(formula.left, formula.right);
      const operator = formula.operator === '==' ? '=' : formula.operator === '!=' ? 'distinct' : formula.operator;
      return `(${operator} ${termText({ constant: 0n, parts }, variable)} ${integer(-constant)})`;
    }
    case 'not':
      return not(text(formula.operand));
    case 'iff':
      return `(= ${text(formula.left)} ${text(formula.right)})`;
    default:
      return (formula.kind === 'and' ? and : or)(formula.operands.map(text));
  }
}

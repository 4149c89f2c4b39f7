/**
 * The terms of proofs about families: integer arithmetic over variables, and sums over all agents. Two terms are the
 * same if their texts are. The constructors work out what is constant, so putting in numbers also evaluates a term.
 */
import { floorDivide, modulo } from '../../../../src-shared/protocol/predicate.ts';

export type Operator = '+' | '*' | 'div' | 'mod' | 'pow' | 'log2' | 'ite' | 'and' | 'or' | 'not' | '=' | '<=' | 'sum';

export interface Term {
  readonly op: Operator | 'number' | 'truth' | 'variable';
  readonly args: readonly Term[];
  /** In SMT-LIB, but for `pow`, `log2` and `sum`. */
  readonly text: string;
  readonly isCondition: boolean;
  readonly value?: bigint;
}

/** A text or a proof that is outside the method. The message names the construct. */
export class Outside extends Error {}

const LONGEST_TEXT = 2_000_000;
const HIGHEST_EXPONENT = 4096n;

export const YES: Term = { op: 'truth', args: [], text: 'true', isCondition: true };
export const NO: Term = { op: 'truth', args: [], text: 'false', isCondition: true };
export const truth = (holds: boolean): Term => (holds ? YES : NO);

export function number(given: bigint | number): Term {
  const value = BigInt(given);
  return { op: 'number', args: [], text: value < 0n ? `(- ${-value})` : String(value), isCondition: false, value };
}

export const ZERO = number(0);
export const ONE = number(1);

export function variable(name: string): Term {
  return { op: 'variable', args: [], text: name, isCondition: false };
}

function made(op: Operator, args: readonly Term[], isCondition = false): Term {
  let text = `(${op}`;
  for (const arg of args) text += ` ${arg.text}`;
  if (text.length > LONGEST_TEXT) throw new Outside('an expression that grows too large when its functions are put in');
  return { op, args, text: `${text})`, isCondition };
}

/** The term as a sum of multiples. The constant is a multiple of ONE. */
export function multiplesIn(term: Term): [bigint, Term][] {
  if (term.value !== undefined) return term.value === 0n ? [] : [[term.value, ONE]];
  if (term.op === '+') return term.args.flatMap(multiplesIn);
  return term.op === '*' && term.args[0].value !== undefined ? [[term.args[0].value, term.args[1]]] : [[1n, term]];
}

function gathered(multiples: readonly (readonly [bigint, Term])[]): Term {
  const byText = new Map<string, [bigint, Term]>();
  for (const [factor, part] of multiples) byText.set(part.text, [(byText.get(part.text)?.[0] ?? 0n) + factor, part]);
  const parts = [...byText.values()]
    .filter(([factor]) => factor !== 0n)
    .sort(([, a], [, b]) => Number(a === ONE) - Number(b === ONE) || (a.text < b.text ? -1 : 1))
    .map(([factor, part]) =>
      part === ONE ? number(factor) : factor === 1n ? part : made('*', [number(factor), part]),
    );
  return parts.length === 0 ? ZERO : parts.length === 1 ? parts[0] : made('+', parts);
}

export const plus = (...terms: readonly Term[]): Term => gathered(terms.flatMap(multiplesIn));
export const negated = (term: Term): Term => times(number(-1), term);
export const minus = (a: Term, b: Term): Term => plus(a, negated(b));

function product(a: Term, b: Term): Term {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  // A choice between numbers stays linear if the other factor goes inside.
  if (b.op === 'ite') return ite(b.args[0], times(a, b.args[1]), times(a, b.args[2]));
  if (a.op === 'ite') return product(b, a);
  return made('*', a.text < b.text ? [a, b] : [b, a]);
}

export function times(a: Term, b: Term): Term {
  return gathered(
    multiplesIn(a).flatMap(([first, left]) =>
      multiplesIn(b).flatMap(([second, right]) =>
        multiplesIn(product(left, right)).map(([third, part]) => [first * second * third, part] as const),
      ),
    ),
  );
}

/** Rounding down. With a divisor that is not positive, the quotient and the remainder are unspecified. */
export function divided(op: 'div' | 'mod', a: Term, b: Term): Term {
  if (a.value === undefined || b.value === undefined || b.value <= 0n) return made(op, [a, b]);
  return number((op === 'div' ? floorDivide : modulo)(a.value, b.value));
}

/** The base is a number from 2 on. A negative exponent gives 0, so that the power never falls. */
export function power(base: Term, exponent: Term): Term {
  if (base.value === undefined || base.value < 2n) throw new Outside('a power whose base is no number from 2 on');
  if (exponent.value === undefined || exponent.value > HIGHEST_EXPONENT) return made('pow', [base, exponent]);
  return exponent.value < 0n ? ZERO : number(base.value ** exponent.value);
}

export function logarithm(term: Term): Term {
  return term.value !== undefined && term.value > 0n ? number(term.value.toString(2).length - 1) : made('log2', [term]);
}

export function ite(test: Term, yes: Term, no: Term): Term {
  if (test.op === 'truth') return test === YES ? yes : no;
  if (yes.text === no.text) return yes;
  return yes.isCondition ? or(and(test, yes), and(not(test), no)) : made('ite', [test, yes, no]);
}

export const indicator = (test: Term): Term => ite(test, ONE, ZERO);

function joined(op: 'and' | 'or', terms: readonly Term[]): Term {
  const neutral = truth(op === 'and');
  const parts = new Map<string, Term>();
  for (const term of terms) {
    if (term.op === 'truth' && term !== neutral) return term;
    if (term !== neutral) for (const part of term.op === op ? term.args : [term]) parts.set(part.text, part);
  }
  const args = [...parts.values()];
  return args.length === 0 ? neutral : args.length === 1 ? args[0] : made(op, args, true);
}

export const allOf = (terms: readonly Term[]): Term => joined('and', terms);
export const anyOf = (terms: readonly Term[]): Term => joined('or', terms);
export const and = (...terms: readonly Term[]): Term => allOf(terms);
export const or = (...terms: readonly Term[]): Term => anyOf(terms);
export const implies = (test: Term, then: Term): Term => or(not(test), then);

export function not(term: Term): Term {
  if (term.op === 'truth') return truth(term === NO);
  return term.op === 'not' ? term.args[0] : made('not', [term], true);
}

export function equal(a: Term, b: Term): Term {
  if (a.isCondition) return ite(a, b, not(b));
  const { value } = minus(a, b);
  return value === undefined ? made('=', [a, b], true) : truth(value === 0n);
}

export function atMost(a: Term, b: Term): Term {
  const { value } = minus(a, b);
  return value === undefined ? made('<=', [a, b], true) : truth(value <= 0n);
}

export const below = (a: Term, b: Term): Term => not(atMost(b, a));

/** The sum over all agents of a term in the variables of one agent. It is taken apart, so that sums share their parts. */
export function sumOf(body: Term): Term {
  return gathered(multiplesIn(body).map(([factor, part]) => [factor, made('sum', [part])]));
}

/** What each operator takes: n for a number and c for a condition. A star repeats. */
const CONSTRUCTORS: Record<Operator, readonly [RegExp, (args: readonly Term[]) => Term]> = {
  '+': [/^n*$/, (args) => gathered(args.flatMap(multiplesIn))],
  '*': [/^nn$/, ([a, b]) => times(a, b)],
  div: [/^nn$/, ([a, b]) => divided('div', a, b)],
  mod: [/^nn$/, ([a, b]) => divided('mod', a, b)],
  pow: [/^nn$/, ([a, b]) => power(a, b)],
  log2: [/^n$/, ([a]) => logarithm(a)],
  ite: [/^cnn$/, ([test, yes, no]) => ite(test, yes, no)],
  and: [/^c*$/, allOf],
  or: [/^c*$/, anyOf],
  not: [/^c$/, ([a]) => not(a)],
  '=': [/^nn$/, ([a, b]) => equal(a, b)],
  '<=': [/^nn$/, ([a, b]) => atMost(a, b)],
  sum: [/^n$/, ([body]) => sumOf(body)],
};

/** Replaces the outermost parts for which `replace` has something. */
export function rewritten(term: Term, replace: (part: Term) => Term | undefined): Term {
  const known = new Map<Term, Term>();
  const visit = (part: Term): Term => {
    let result = known.get(part) ?? replace(part);
    if (!result) {
      const args = part.args.map(visit);
      result = args.every((arg, at) => arg === part.args[at]) ? part : CONSTRUCTORS[part.op as Operator][1](args);
    }
    known.set(part, result);
    return result;
  };
  return visit(term);
}

export function substituted(term: Term, values: ReadonlyMap<string, Term>): Term {
  return rewritten(term, (part) => (part.op === 'variable' ? values.get(part.text) : undefined));
}

/** The different parts that pass the test. It looks inside sums only with `intoSums`. */
export function partsOf(terms: readonly Term[], test: (part: Term) => boolean, intoSums = true): Term[] {
  const seen = new Set(terms);
  const found = new Map<string, Term>();
  for (const part of seen) {
    if (test(part)) found.set(part.text, part);
    if (intoSums || part.op !== 'sum') for (const arg of part.args) seen.add(arg);
  }
  return [...found.values()];
}

export const sumsIn = (...terms: readonly Term[]): Term[] => partsOf(terms, ({ op }) => op === 'sum');

export function variablesIn(term: Term, intoSums = true): string[] {
  return partsOf([term], ({ op }) => op === 'variable', intoSums).map(({ text }) => text);
}

/** Reads the text of a term. Nothing if it is none. */
export function parseTerm(text: string): Term | undefined {
  const open: (Term | string)[][] = [[]];
  for (const [token] of String(text).matchAll(/[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else if (token !== ')') open.at(-1)!.push(open.length > 1 && open.at(-1)!.length === 0 ? token : leaf(token));
    else {
      const [op, ...args] = open.pop()!;
      const term = typeof op === 'string' && applied(op, args as Term[]);
      if (!term || open.length === 0) return undefined;
      open.at(-1)!.push(term);
    }
  }
  return open.length === 1 && open[0].length === 1 ? (open[0][0] as Term) : undefined;
}

function leaf(token: string): Term {
  if (token === 'true' || token === 'false') return truth(token === 'true');
  return /^\d+$/.test(token) ? number(BigInt(token)) : variable(token);
}

function applied(op: string, args: readonly Term[]): Term | undefined {
  const sorts = args.map(({ isCondition }) => (isCondition ? 'c' : 'n')).join('');
  if (op === '-') return sorts === 'n' ? negated(args[0]) : undefined;
  if (!Object.hasOwn(CONSTRUCTORS, op)) return undefined;
  const [takes, construct] = CONSTRUCTORS[op as Operator];
  return takes.test(sorts) ? construct(args) : undefined;
}

/** Gives expressions their values: integers for indices and parameters, formulas for predicates. */
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { grouped } from '../basics/wording.ts';
import { printName } from '../protocol/notation.ts';
import * as P from '../protocol/predicate.ts';
import { Mistake, type Reporter } from './reporter.ts';
import type { Expression, Loop, NameNode } from './syntax.ts';

type Value = bigint | P.Term | P.Formula;
type Chain = Extract<Expression, { kind: 'chain' }>;
type Call = Extract<Expression, { kind: 'call' }>;

/** The names that a formula may count, and what to call them in a message. */
export interface Counted {
  readonly noun: string;
  readonly names: { has(name: string): boolean; keys(): Iterable<string> };
}

const isFormula = (value: Value): value is P.Formula => typeof value !== 'bigint' && 'kind' in value;
const simplest = (term: P.Term): Value => (term.parts.length === 0 ? term.constant : term);
const LARGEST = 1n << BigInt(LIMITS.integerBits);

const FOLDS = new Map<string, (a: bigint, b: bigint) => bigint>([
  ['min', (a, b) => (a < b ? a : b)],
  ['max', (a, b) => (a > b ? a : b)],
  ['bitor', (a, b) => a | b],
  ['bitand', (a, b) => a & b],
]);

export class Evaluator {
  /** Parameters, and the variables of the `for` clauses that are under way. */
  readonly constants = new Map<string, bigint>();
  readonly #reporter: Reporter;
  #counted?: Counted;
  #rounds = 0;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  name({ base, indices }: NameNode): string {
    return indices.length === 0 ? base : `${base}[${indices.map((index) => this.integer(index)).join(',')}]`;
  }

  integer(expression: Expression): bigint {
    const value = this.#value(expression);
    if (typeof value === 'bigint') return value;
    throw isFormula(value)
      ? new Mistake(expression, 'type', 'This is a condition, where a number is needed.', 'Write CONDITION ? 1 : 0.')
      : new Mistake(
          expression,
          'type',
          'This must be a constant.',
          'Presburger arithmetic has no product, quotient or power of counts.',
        );
  }

  formula(expression: Expression, counted: Counted): P.Formula {
    this.#counted = counted;
    try {
      return this.#formula(expression);
    } finally {
      this.#counted = undefined;
    }
  }

  /** Runs `body` once for each round of the clause, or once if there is none. Refuses first if there are too many. */
  each(loop: Loop | undefined, room: { left: number; what: string }, body: () => void): void {
    if (!loop) return body();
    const last = loop.ranges.length - 1;
    let planned = 0;
    this.#bind(loop, last, () => {
      const { first, last: final } = loop.ranges[last];
      planned += Math.max(0, Number(this.integer(final) - this.integer(first)) + 1);
      if (!loop.condition && planned > room.left) {
        throw new Mistake(loop, 'limit', `This clause passes the limit of ${room.what}.`, 'Use smaller ranges.');
      }
      if (this.#rounds + planned > LIMITS.loopRounds) throw this.#tooManyRounds(loop);
    });
    this.#bind(loop, last + 1, () => {
      if (!loop.condition || this.#truth(loop.condition)) body();
    });
  }

  #tooManyRounds(loop: Loop): Mistake {
    const message = `The for clauses of this file take more than ${grouped(LIMITS.loopRounds)} rounds.`;
    return new Mistake(loop, 'limit', message, 'Use smaller ranges.');
  }

  /** Binds the first `depth` variables of the clause in every way. */
  #bind(loop: Loop, depth: number, body: () => void, level = 0): void {
    if (level === depth) return body();
    const { variable, first, last } = loop.ranges[level];
    if (this.constants.has(variable.base)) {
      throw new Mistake(
        variable,
        'duplicate',
        `${variable.base} already has a value here.`,
        'Give this variable another name.',
      );
    }
    const [low, high] = [this.integer(first), this.integer(last)];
    const rounds = Math.max(0, Number(high - low) + 1);
    if (this.#rounds + rounds > LIMITS.loopRounds) throw this.#tooManyRounds(loop);
    this.#rounds += rounds;
    try {
      for (let value = low; value <= high; value++) {
        this.constants.set(variable.base, value);
        this.#bind(loop, depth, body, level + 1);
      }
    } finally {
      this.constants.delete(variable.base);
    }
  }

  #formula(expression: Expression): P.Formula {
    const value = this.#value(expression);
    if (isFormula(value)) return value;
    throw new Mistake(
      expression,
      'type',
      'This is a number, where a condition is needed.',
      'Compare it, as in x >= 1.',
    );
  }

  #truth(expression: Expression): boolean {
    const formula = this.#formula(expression);
    if (formula.kind === 'constant') return formula.value;
    throw new Mistake(
      expression,
      'type',
      'This condition must not depend on counts.',
      'Use parameters and variables only.',
    );
  }

  #term(expression: Expression, value = this.#value(expression)): P.Term {
    if (typeof value === 'bigint') return P.constantTerm(value);
    if (!isFormula(value)) return value;
    throw new Mistake(expression, 'type', 'This is a condition, where a number is needed.');
  }

  #value(expression: Expression): Value {
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'boolean':
        return expression.value ? P.TRUE : P.FALSE;
      case 'name':
        return this.#lookUp(expression.name);
      case 'negate':
        return simplest(P.scale(this.#term(expression.operand), -1n));
      case 'not':
        return P.not(this.#formula(expression.operand));
      case 'choice':
        return this.#value(this.#truth(expression.test) ? expression.yes : expression.no);
      case 'power':
        return this.#power(this.integer(expression.base), this.integer(expression.exponent), expression);
      case 'call':
        return this.#call(expression);
      case 'chain':
        return this.#chain(expression);
    }
  }

  #lookUp(node: NameNode): Value {
    const name = this.name(node);
    const constant = this.constants.get(name);
    if (constant !== undefined) return constant;
    if (this.#counted?.names.has(name)) return P.atomTerm(name);
    const product = /^(\d+)(.+)$/.exec(name);
    const nearest = this.#reporter.nearest(name, [...(this.#counted?.names.keys() ?? []), ...this.constants.keys()]);
    const fix = product ? `${product[1]}*${product[2]}` : nearest && printName(nearest);
    const noun = this.#counted?.noun ?? 'parameter or variable';
    const hint = fix ? `Did you mean ${fix}?` : this.#counted ? undefined : `Declare it: param ${printName(name)} = 3`;
    const message = `${printName(name)} is not a declared ${noun}.`;
    if (!this.#counted) throw new Mistake(node, 'undeclared', message, hint);
    this.#reporter.error(node, 'undeclared', message, hint);
    return P.atomTerm(name);
  }

  #power(base: bigint, exponent: bigint, where: Span): bigint {
    if (exponent < 0n) throw new Mistake(where, 'type', 'The exponent is negative.');
    if (P.absolute(base) <= 1n) return exponent === 0n ? 1n : base ** (2n + (exponent % 2n));
    const bits = BigInt(P.absolute(base).toString(2).length - 1) * exponent;
    return this.#bounded(bits > LIMITS.integerBits ? LARGEST : base ** exponent, where);
  }

  #bounded(value: bigint, where: Span): bigint {
    if (P.absolute(value) < LARGEST) return value;
    throw new Mistake(where, 'limit', `This number has more than ${grouped(LIMITS.integerBits)} bits.`);
  }

  #chain(chain: Chain): Value {
    const { level, operands, operators } = chain;
    if (level === 'and' || level === 'or')
      return P.connect(
        level,
        operands.map((operand) => this.#formula(operand)),
      );
    if (level === 'product') return this.#product(chain);
    const values = operands.map((operand) => this.#value(operand));
    if (level === 'sum') {
      if (values.every((value) => typeof value === 'bigint')) {
        return values.reduce((total, value, at) => (operators[at - 1] === '-' ? total - value : total + value));
      }
      const terms = operands.map((operand, at) => this.#term(operand, values[at]));
      return simplest(P.add(terms.map((term, at) => (operators[at - 1] === '-' ? P.scale(term, -1n) : term))));
    }
    // As in mathematics, a < b < c says a < b and b < c.
    const links = operators.map((operator, at) => {
      const [left, right] = [values[at], values[at + 1]];
      if (isFormula(left) && isFormula(right) && operators.length === 1 && /^[=!]=$/.test(operator)) {
        return operator === '==' ? P.iff(left, right) : P.not(P.iff(left, right));
      }
      return P.compare(this.#term(operands[at], left), operator as P.Comparison, this.#term(operands[at + 1], right));
    });
    return P.connect('and', links);
  }

  #product({ operands, operators }: Chain): Value {
    let product = this.#term(operands[0]);
    let remainders = 0;
    for (const [at, operator] of operators.entries()) {
      const operand = operands[at + 1];
      const constant = product.parts.length === 0;
      if (operator === '*') {
        product = constant ? P.scale(this.#term(operand), product.constant) : P.scale(product, this.integer(operand));
        this.#bounded(product.constant, operand);
        for (const { coefficient } of product.parts) this.#bounded(coefficient, operand);
        continue;
      }
      const divisor = this.integer(operand);
      if (divisor <= 0n)
        throw new Mistake(operand, 'type', `"${operator}" needs a positive constant, but this is ${divisor}.`);
      if (constant) product = P.constantTerm((operator === '%' ? P.modulo : P.floorDivide)(product.constant, divisor));
      else if (operator === '/')
        throw new Mistake(operand, 'type', 'A count cannot be divided.', 'Multiply the other side instead.');
      else if (++remainders > LIMITS.nesting)
        throw new Mistake(operand, 'limit', `This takes more than ${LIMITS.nesting} remainders in a row.`);
      else product = P.atomTerm({ term: product, modulus: divisor });
    }
    return simplest(product);
  }

  #call(call: Call): Value {
    const { callee, operands, loop } = call;
    const collect = <T>(evaluate: (operand: Expression) => T): T[] => {
      const values: T[] = [];
      this.each(loop, { left: LIMITS.rules, what: `${grouped(LIMITS.rules)} operands` }, () => {
        for (const operand of operands) values.push(evaluate(operand));
      });
      return values;
    };
    if (callee === 'sum') return simplest(P.add(collect((operand) => this.#term(operand))));
    if (callee === 'all' || callee === 'any') {
      return P.connect(
        callee === 'all' ? 'and' : 'or',
        collect((operand) => this.#formula(operand)),
      );
    }
    const fold = FOLDS.get(callee);
    if (!fold && callee !== 'abs') {
      const hint = `The functions are sum, all, any, abs, ${[...FOLDS.keys()].join(', ')}. A product needs *.`;
      throw new Mistake(call, 'undeclared', `There is no function ${callee}.`, hint);
    }
    const values = collect((operand) => this.integer(operand));
    if (fold && values.length > 0) return values.reduce(fold);
    if (values.length === 1) return P.absolute(values[0]);
    throw new Mistake(call, 'type', fold ? `${callee} of nothing has no value.` : 'abs takes one number.');
  }
}

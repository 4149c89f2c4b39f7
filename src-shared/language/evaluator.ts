/** Gives expressions their values: integers, names, probabilities, and formulas for predicates and checks. */
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { counted, grouped } from '../basics/wording.ts';
import * as P from '../protocol/predicate.ts';
import { countTerm } from './count.ts';
import { IndexedNames, type Index } from './indexed-names.ts';
import * as O from './operations.ts';
import { Abandonment, Mistake, type Reporter } from './reporter.ts';
import { eachRound, type Domain, type Room } from './rounds.ts';
import { Scope, type Variable } from './scope.ts';
import type { Expression, ExpressionOf, Loop, NameNode, Role } from './syntax.ts';
import { unknownFamily, unknownFunction, unknownName, type Counted } from './unknown-names.ts';
import * as V from './values.ts';
import { valueOfName, Vocabulary, type Parameters } from './vocabulary.ts';

type Value = V.Value;

export type { Counted };

const OPERANDS: Room = { left: LIMITS.rules, what: `${grouped(LIMITS.rules)} operands` };
/** Functions that call each other add up their nesting, which the stack must hold. */
const DEEPEST = 600;

/** Names can be put into names, which doubles their length at every step. */
function fitting(name: string, where: Span): string {
  if (name.length <= LIMITS.nameLength) return name;
  throw new Mistake(where, 'limit', `A name has at most ${grouped(LIMITS.nameLength)} characters.`);
}

export class Evaluator {
  readonly scope = new Scope();
  readonly reporter: Reporter;
  readonly vocabulary: Vocabulary;
  /** Takes every unknown index for a word. For texts whose names are checked later. */
  anyWord = false;
  readonly #names = new IndexedNames();
  #counted?: Counted;
  /** Inside a formula, whether this part of it must be constant. */
  #constant = false;
  /** Inside a probability, where `/` does not round. */
  #exact = false;
  #depth = 0;

  constructor(reporter: Reporter, vocabulary = new Vocabulary(), parameters: Parameters = new Map()) {
    this.reporter = reporter;
    this.vocabulary = vocabulary;
    for (const [name, value] of parameters) this.scope.parameters.set(name, value);
  }

  /** The name as it is written, with its indices worked out. */
  name(node: NameNode): string {
    const { base, indices } = node;
    if (indices.length === 0) return base;
    let stem = this.#names.of(base);
    for (const index of indices) stem = stem.with(this.#index(index));
    return this.scope.metered ? fitting(stem.name, node) : stem.name;
  }

  /** What stands where a state, a message or a symbol is named: it may be a variable, or be computed. */
  place(node: NameNode, role?: Role): string {
    if (node.computed) return this.label(node.computed);
    const variable = this.variableOf(node);
    if (!variable) return this.name(node);
    if (!variable.ranged) return this.#label(node, variable.value);
    const number = this.#label(node, variable.value);
    const declared = (name: string): boolean =>
      role !== undefined && role !== 'symbol' && this.vocabulary.has(role, name, node);
    return !declared(node.base) && declared(number) ? number : node.base;
  }

  variableOf(node: NameNode): Variable | undefined {
    return node.indices.length > 0 || node.quoted ? undefined : this.scope.variables.get(node.base);
  }

  /** The value as a name, or as the index of one. */
  label(expression: Expression): string {
    return this.#label(expression, this.#value(expression));
  }

  integer(expression: Expression): bigint {
    return O.asInteger(expression, this.#number(expression));
  }

  probability(expression: Expression): number {
    const { metered } = this.scope;
    this.#exact = this.scope.metered = true;
    try {
      return V.toNumber(O.asRational(expression, this.#number(expression)));
    } finally {
      [this.#exact, this.scope.metered] = [false, metered];
    }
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
  each(loop: Loop | undefined, room: Room, body: () => void): void {
    if (!loop) return body();
    this.#depth += loop.clauses.length;
    try {
      eachRound(this, loop, room, body);
    } finally {
      this.#depth -= loop.clauses.length;
    }
  }

  truth(expression: Expression): boolean {
    const constant = this.#constant;
    this.#constant = true;
    try {
      const formula = this.#formula(expression);
      if (formula.kind === 'constant') return formula.value;
    } finally {
      this.#constant = constant;
    }
    const hint = 'Use parameters and variables only.';
    throw new Mistake(expression, 'type', 'This condition must not depend on counts.', hint);
  }

  named(expression: Expression): Value {
    return this.#value(expression);
  }

  domain(expression: Expression): Domain {
    if (expression.kind === 'range') {
      const [first, last] = [this.integer(expression.first), this.integer(expression.last)];
      return { size: Math.max(0, Number(last - first) + 1), at: (index) => first + BigInt(index) };
    }
    if (expression.kind === 'set') {
      const values = this.#elements(expression);
      return { size: values.length, at: (index) => values[index] };
    }
    const node = expression.kind === 'name' ? expression.name : undefined;
    const collection = node && this.vocabulary.collection(node);
    if (collection) {
      const { role, names } = collection;
      return { size: names.length, role, at: (index) => valueOfName(names[index]) };
    }
    throw unknownFamily(this, expression, node ? this.name(node) : '');
  }

  /** Each once, in the order in which they are written. */
  #elements(set: ExpressionOf<'set'>): Value[] {
    const { metered } = this.scope;
    const found = new Map<unknown, Value>();
    const add = (value: Value): void => {
      this.scope.spendSteps(V.PART_COST / 5 + V.costOf(value), set);
      found.set(this.#wordOf(set, value) ?? value, value);
      if (found.size > OPERANDS.left) throw new Mistake(set, 'limit', `This passes the limit of ${OPERANDS.what}.`);
    };
    this.scope.metered = true;
    try {
      this.each(set.loop, OPERANDS, () => {
        for (const operand of set.operands) {
          if (operand.kind === 'range') {
            const domain = this.domain(operand);
            this.scope.spendRounds(domain.size, operand);
            for (let index = 0; index < domain.size; index++) add(domain.at(index));
          } else if (operand.kind === 'number' && /^0\d/.test(operand.written))
            add(this.vocabulary.knows(operand.written, operand) ? operand.written : operand.value);
          else add(this.#value(operand));
        }
      });
    } finally {
      this.scope.metered = metered;
    }
    return [...found.values()];
  }

  #index(index: Expression): Index {
    if (this.anyWord && index.kind === 'boolean') return String(index.value);
    if (this.anyWord && index.kind === 'name' && !this.scope.parameters.has(index.name.base))
      return this.name(index.name);
    const value = this.#value(index);
    return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : this.#label(index, value);
  }

  /** An input symbol may be named like a word or a state. It is read as a count until a name is needed. */
  #wordOf(where: Span, value: Value): string | undefined {
    if (typeof value === 'string') return value;
    if (!V.isTerm(value) || value.constant !== 0n || value.parts.length !== 1) return undefined;
    const [{ coefficient, atom }] = value.parts;
    return coefficient === 1n && typeof atom === 'string' && this.vocabulary.knows(atom, where) ? atom : undefined;
  }

  #label(where: Span, value: Value): string {
    // A double is printed several times faster than a big integer.
    if (typeof value === 'bigint') return String(Number.isSafeInteger(Number(value)) ? Number(value) : value);
    const truth = V.isFormula(value) && value.kind === 'constant' ? String(value.value) : undefined;
    const word = truth !== undefined && this.vocabulary.knows(truth, where) ? truth : this.#wordOf(where, value);
    return word ?? String(O.asInteger(where, value));
  }

  /** Whether it is a name written out, as opposed to a variable. */
  #isLiteral(expression: Expression): boolean {
    return expression.kind === 'name' && !this.scope.variables.has(expression.name.base);
  }

  /** A state that is written where a number belongs is most likely a slip for another name. */
  #number(expression: Expression, value = this.#value(expression)): Value {
    if (typeof value !== 'string' || !this.#isLiteral(expression)) return value;
    return (this.#counted && !this.#constant) || !this.vocabulary.isValueOnly(value)
      ? this.#undeclared(expression, value)
      : value;
  }

  #formula(expression: Expression): P.Formula {
    const value = this.#number(expression);
    if (V.isFormula(value)) return value;
    throw O.misfit(expression, value, 'condition');
  }

  #value(expression: Expression): Value {
    if (!this.scope.metered) return this.#evaluate(expression);
    try {
      if (++this.#depth > DEEPEST)
        throw new Mistake(expression, 'limit', 'These functions call each other too deeply.', 'Flatten them.');
      const value = this.#evaluate(expression);
      this.scope.spendSteps(V.costOf(value), expression);
      return value;
    } finally {
      this.#depth--;
    }
  }

  #evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case 'number':
        return expression.value;
      case 'name':
        return this.#lookUp(expression.name);
      case 'chain':
        return this.#chain(expression);
      case 'decimal': {
        const value = V.numeral(expression.written, expression)!;
        return this.#exact ? value : O.asInteger(expression, value);
      }
      case 'boolean':
        return expression.value ? P.TRUE : P.FALSE;
      case 'negate': {
        const value = this.#number(expression.operand);
        if (V.isFraction(value)) return { ...value, numerator: -value.numerator };
        return V.simplest(P.scale(O.asTerm(expression.operand, value), -1n));
      }
      case 'not':
        return P.not(this.#formula(expression.operand));
      case 'choice':
        return this.#value(this.truth(expression.test) ? expression.yes : expression.no);
      case 'power':
        return O.powerOf(expression, this.#number(expression.base), this.#number(expression.exponent), this.#exact);
      case 'call':
        return this.#call(expression);
      case 'field': {
        const { of, position } = this.vocabulary.field(this.label(expression.operand), expression.field);
        return of.values[position];
      }
      case 'update':
        return expression.changes.reduce((name, { field, value }) => {
          const { of, position } = this.vocabulary.field(name, field);
          const changed = this.label(value);
          let stem = this.#names.of(of.family.base);
          for (let at = 0; at < of.indices.length; at++) stem = stem.with(at === position ? changed : of.indices[at]);
          return fitting(stem.name, expression);
        }, this.label(expression.operand));
      case 'member':
        return this.#isMember(expression) ? P.TRUE : P.FALSE;
      case 'qualified':
      case 'range':
      case 'set':
        throw new Mistake(expression, 'type', 'A set or a range stands only after "in".');
    }
  }

  #isMember({ operand, domain }: ExpressionOf<'member'>): boolean {
    const value = this.#value(operand);
    if (V.isTerm(value) && !(this.#constant && this.#wordOf(operand, value)))
      throw new Mistake(operand, 'type', '"in" does not take a count.', 'Compare it, as in 1 <= x <= 3.');
    if (domain.kind === 'range')
      return typeof value === 'bigint' && this.integer(domain.first) <= value && value <= this.integer(domain.last);
    if (this.#counted && !this.#constant) this.#number(operand, value);
    const name = this.#label(operand, value);
    const collection = domain.kind === 'name' ? this.vocabulary.collection(domain.name) : undefined;
    if (collection) return collection.has(name);
    const elements = this.domain(domain);
    for (let index = 0; index < elements.size; index++)
      if (this.#label(domain, elements.at(index)) === name) return true;
    return false;
  }

  #lookUp(node: NameNode): Value {
    const name = this.name(node);
    const value = this.scope.variables.get(name)?.value ?? this.scope.parameters.get(name);
    if (value !== undefined) return value;
    if (this.#counted?.names.has(name)) return P.atomTerm(name);
    if (this.vocabulary.knows(name, node)) return name;
    const number = node.quoted ? undefined : V.numeral(name, node);
    if (number !== undefined) return number;
    // A condition may ask about a neighbour that does not exist, as in `if q[i+1] in states`.
    if (node.indices.length > 0 && this.vocabulary.hasFamily(node.base)) return name;
    return this.#undeclared(node, name);
  }

  /** A formula is read on, so that all its unknown names are reported. */
  #undeclared(where: Span, name: string): Value {
    const counted = this.#constant ? undefined : this.#counted;
    const mistake = unknownName(this, where, name, counted);
    if (!counted) throw mistake;
    this.reporter.error(where, mistake.code, mistake.message, mistake.hint);
    return P.atomTerm(name);
  }

  #chain(chain: ExpressionOf<'chain'>): Value {
    const { level, operands } = chain;
    if (level === 'product') return O.productOf(chain, (operand) => this.#number(operand), this.#exact);
    if (level === 'sum')
      return O.sumOf(
        chain,
        operands.map((operand) => this.#number(operand)),
      );
    if (level === 'compare') return this.#comparison(chain);
    const formulas: P.Formula[] = [];
    for (const operand of operands) {
      const formula = this.#formula(operand);
      // A condition may guard the next, as in `u in q && u.hour > 0`. A predicate is read whole, for its mistakes.
      if (formula.kind === 'constant' && formula.value === (level === 'or') && !this.#inPlainFormula) return formula;
      formulas.push(formula);
    }
    return P.connect(level, formulas);
  }

  get #inPlainFormula(): boolean {
    return this.#counted !== undefined && !this.#constant && this.scope.variables.size === 0;
  }

  /** As in mathematics, a < b < c says a < b and b < c. */
  #comparison(chain: ExpressionOf<'chain'>): P.Formula {
    const { operands, operators } = chain;
    const values = operands.map((operand) => this.#value(operand));
    const links = operators.map((operator, at) => {
      const [left, right] = [values[at], values[at + 1]];
      const equality = operator === '==' || operator === '!=';
      const same = equality ? this.#sameName(operands[at], left, operands[at + 1], right) : undefined;
      if (same !== undefined) return same === (operator === '==') ? P.TRUE : P.FALSE;
      const link = O.comparisonOf(chain, at, this.#number(operands[at], left), this.#number(operands[at + 1], right));
      if (link.kind === 'constant' && typeof left === 'bigint' && this.#inPlainFormula)
        this.#warnOfConstants(chain, [operands[at], operands[at + 1]], link.value);
      return link;
    });
    return links.length === 1 ? links[0] : P.connect('and', links);
  }

  /** Whether the two sides are the same name, unless they are to be compared as numbers or as conditions. */
  #sameName(first: Expression, left: Value, second: Expression, right: Value): boolean | undefined {
    if (typeof left === 'bigint' && typeof right === 'bigint') return undefined;
    const counting = this.#counted !== undefined && !this.#constant;
    if (counting && typeof left !== 'string' && typeof right !== 'string') return undefined;
    const [a, b] = [this.#wordOf(first, left), this.#wordOf(second, right)];
    if (a !== undefined && b !== undefined)
      return counting && this.#isLiteral(first) && this.#isLiteral(second) ? undefined : a === b;
    if (counting || (a === undefined && b === undefined)) return undefined;
    // A name differs from a number, but only a variable or a field can be now the one and now the other.
    const varies = (side: Expression): boolean =>
      side.kind === 'name'
        ? this.variableOf(side.name) !== undefined && !this.variableOf(side.name)!.ranged
        : side.kind === 'field' || side.kind === 'call';
    return varies(first) || varies(second) ? this.#label(first, left) === this.#label(second, right) : undefined;
  }

  #warnOfConstants(where: Span, sides: readonly Expression[], value: boolean): void {
    const { noun, names } = this.#counted!;
    const digits = sides.flatMap((side) => (side.kind === 'number' && names.has(side.written) ? [side.written] : []));
    const hint = digits.length > 0 ? `For the ${noun} ${digits[0]}, write "${digits[0]}".` : undefined;
    this.reporter.warn(where, 'constant', `This compares two constants, so it is always ${value}.`, hint);
  }

  #call(call: ExpressionOf<'call'>): Value {
    const { callee, operands, loop } = call;
    const collect = <T>(evaluate: (operand: Expression) => T): T[] => {
      const values: T[] = [];
      this.each(loop, OPERANDS, () => {
        for (const operand of operands) values.push(evaluate(operand));
      });
      return values;
    };
    if (callee === 'count') return V.simplest(countTerm(this, call, this.#counted?.variable));
    if (callee === 'all' || callee === 'any')
      return P.connect(
        callee === 'all' ? 'and' : 'or',
        collect((operand) => this.#formula(operand)),
      );
    if (callee === 'sum') {
      if (!this.#exact) return V.simplest(P.add(collect((operand) => O.asTerm(operand, this.#number(operand)))));
      const values = collect((operand) => O.asRational(operand, this.#number(operand)));
      return values.reduce((total, value) => V.exactly(total, '+', value, call), 0n);
    }
    const apply = O.NUMBER_FUNCTIONS.get(callee);
    return apply
      ? apply(
          collect((operand) => O.asRational(operand, this.#number(operand))),
          call,
        )
      : this.#callDefined(call);
  }

  #callDefined(call: ExpressionOf<'call'>): Value {
    const { name, operands, loop } = call;
    const { functions, broken } = this.vocabulary.definitions;
    const definition = functions.get(name.base);
    if (broken.has(name.base)) throw new Abandonment();
    if (!definition) throw unknownFunction(this, call);
    const { variables, value } = definition;
    if (loop ?? operands.length !== variables.length) {
      const form = `${name.base}(${variables.map(({ base }) => base).join(', ')})`;
      throw new Mistake(call, 'type', `${name.base} takes ${counted(variables.length, 'argument')}.`, `Write ${form}.`);
    }
    const frame = new Map<string, Variable>();
    operands.forEach((operand, at) => {
      const role = operand.kind === 'name' ? this.variableOf(operand.name)?.role : undefined;
      frame.set(variables[at].base, { value: this.#value(operand), role });
    });
    return this.scope.call(frame, call, () => this.#value(value));
  }
}

/** Gives expressions their values: integers, names, probabilities, and formulas for predicates and checks. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import { countVariable } from '../../protocol/condition.ts';
import * as P from '../../protocol/predicate.ts';
import { SILENT } from '../../protocol/silence.ts';
import { valueOfCall } from './calls.ts';
import { valueOfComparison } from './comparisons.ts';
import { domainOf, isMember } from './domains.ts';
import { IndexedNames, type Index } from './indexed-names.ts';
import type { OperandReader } from './operand-reader.ts';
import * as O from './operations.ts';
import * as Q from './quantities.ts';
import { Mistake, type Reporter } from '../syntax/reporter.ts';
import { eachRound, type Domain, type Room } from './rounds.ts';
import { Scope, type Variable } from './scope.ts';
import type { Expression, ExpressionOf, Loop, NameNode, Role } from '../syntax/syntax.ts';
import { unknownName, type Counted } from './unknown-names.ts';
import * as V from './values.ts';
import { Vocabulary, type Parameters } from './vocabulary.ts';

type Value = V.Value;

export type { Counted };

/** Functions that call each other add up their nesting, which the stack must hold. */
const DEEPEST = 600;

/** Names can be put into names, which doubles their length at every step. */
function fitting(name: string, where: Span): string {
  if (name.length <= LIMITS.nameLength) return name;
  throw new Mistake(where, 'limit', `A name has at most ${grouped(LIMITS.nameLength)} characters.`);
}

export class Evaluator implements OperandReader {
  readonly scope = new Scope();
  readonly reporter: Reporter;
  readonly vocabulary: Vocabulary;
  /** Takes every unknown index for a word. For texts whose names are checked later. */
  anyWord = false;
  readonly #names = new IndexedNames();
  /** Inside a formula, what it may count. */
  counted?: Counted;
  /** Inside a formula, whether this part of it must be constant. */
  #constant = false;
  /** Inside a probability, where `/` does not round. */
  exact = false;
  #depth = 0;

  constructor(reporter: Reporter, vocabulary = new Vocabulary(), parameters: Parameters = new Map()) {
    this.reporter = reporter;
    this.vocabulary = vocabulary;
    for (const [name, value] of parameters) this.scope.parameters.set(name, value);
  }

  /** Whether a count may stand here. */
  get counting(): boolean {
    return this.counted !== undefined && !this.#constant;
  }

  /** In a formula, and outside its clauses and functions. */
  get inPlainFormula(): boolean {
    return this.counting && this.scope.variables.size === 0;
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

  /** The name of an output, which may be given by a variable. */
  outputName(node: NameNode): string {
    const variable = this.variableOf(node);
    return variable ? this.#label(node, variable.value) : this.name(node);
  }

  variableOf(node: NameNode): Variable | undefined {
    return node.indices.length > 0 || node.quoted ? undefined : this.scope.variables.get(node.base);
  }

  integer(expression: Expression): bigint {
    return O.asInteger(expression, this.number(expression));
  }

  probability(expression: Expression): number {
    const { metered } = this.scope;
    this.exact = this.scope.metered = true;
    try {
      return V.toNumber(O.asRational(expression, this.number(expression)));
    } finally {
      [this.exact, this.scope.metered] = [false, metered];
    }
  }

  formula(expression: Expression, counted: Counted): P.Formula {
    this.counted = counted;
    try {
      return this.condition(expression);
    } finally {
      this.counted = undefined;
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
      const formula = this.condition(expression);
      if (formula.kind === 'constant') return formula.value;
    } finally {
      this.#constant = constant;
    }
    const hint = 'Use parameters and variables only.';
    throw new Mistake(expression, 'type', 'This condition must not depend on counts.', hint);
  }

  domain(expression: Expression): Domain {
    return domainOf(this, expression);
  }

  #index(index: Expression): Index {
    if (this.anyWord && index.kind === 'boolean') return String(index.value);
    if (this.anyWord && index.kind === 'name' && !this.scope.parameters.has(index.name.base))
      return this.name(index.name);
    const value = this.value(index);
    return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : this.#label(index, value);
  }

  /** An input symbol may be named like a word or a state. It is read as a count until a name is needed. */
  wordOf(where: Span, value: Value): string | undefined {
    if (typeof value === 'string') return value;
    if (!V.isTerm(value) || value.constant !== 0n || value.parts.length !== 1) return undefined;
    const [{ coefficient, atom }] = value.parts;
    return coefficient === 1n && typeof atom === 'string' && this.vocabulary.knows(atom, where) ? atom : undefined;
  }

  /** The value as a name, or as the index of one. */
  label(where: Expression, value = this.value(where)): string {
    return this.#label(where, value);
  }

  #label(where: Span, value: Value): string {
    // A double is printed several times faster than a big integer.
    if (typeof value === 'bigint') return String(Number.isSafeInteger(Number(value)) ? Number(value) : value);
    const truth = V.isFormula(value) && value.kind === 'constant' ? String(value.value) : undefined;
    const word = truth !== undefined && this.vocabulary.knows(truth, where) ? truth : this.wordOf(where, value);
    return word ?? String(O.asInteger(where, value));
  }

  /** Whether it is a name written out, as opposed to a variable. */
  isLiteral(expression: Expression): boolean {
    return expression.kind === 'name' && !this.scope.variables.has(expression.name.base);
  }

  /** A state that is written where a number belongs is most likely a slip for another name. */
  number(expression: Expression, value = this.value(expression)): Value {
    if (typeof value !== 'string' || !this.isLiteral(expression)) return value;
    return this.counting || !this.vocabulary.isValueOnly(value) ? this.#undeclared(expression, value) : value;
  }

  condition(expression: Expression): P.Formula {
    const value = this.number(expression);
    if (V.isFormula(value)) return value;
    throw O.misfit(expression, value, 'condition');
  }

  value(expression: Expression): Value {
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
        return this.exact ? value : O.asInteger(expression, value);
      }
      case 'boolean':
        return expression.value ? P.TRUE : P.FALSE;
      case 'negate': {
        const value = this.number(expression.operand);
        if (V.isFraction(value)) return { ...value, numerator: -value.numerator };
        return V.simplest(Q.scale(O.asQuantity(expression.operand, value), -1n, expression));
      }
      case 'not':
        return P.not(this.condition(expression.operand));
      case 'choice':
        return this.value(this.truth(expression.test) ? expression.yes : expression.no);
      case 'power':
        return O.powerOf(expression, this.number(expression.base), this.number(expression.exponent), this.exact);
      case 'call':
        return valueOfCall(this, expression);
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
        return isMember(this, expression) ? P.TRUE : P.FALSE;
      case 'qualified':
      case 'range':
      case 'set':
        throw new Mistake(expression, 'type', 'A set or a range stands only after "in".');
    }
  }

  #lookUp(node: NameNode): Value {
    const name = this.name(node);
    const value = this.scope.variables.get(name)?.value ?? this.scope.parameters.get(name);
    if (value === 0n && this.exact) this.#refuseRounded(node);
    if (value !== undefined) return value;
    if (this.counted?.names.has(name)) return P.atomTerm(name);
    if (this.vocabulary.knows(name, node)) return name;
    const number = node.quoted ? undefined : V.numeral(name, node);
    if (number !== undefined) return number;
    // A condition may ask about a neighbour that does not exist, as in `if q[i+1] in states`.
    if (node.indices.length > 0 && this.vocabulary.hasFamily(node.base)) return name;
    return this.#undeclared(node, name);
  }

  /** `param p = 1/4` is 0, which in a probability is never what was meant. */
  #refuseRounded(node: NameNode): void {
    const variable = this.scope.variables.get(node.base);
    const given = variable ? variable.definition : this.scope.definitions.get(node.base);
    if (given?.kind !== 'chain' || given.operators.join() !== '/') return;
    if (given.operands[0].kind !== 'number' || given.operands[0].value === 0n) return;
    const hint = `Write the fraction after @, or as a function: def ${node.base}() = ${given.operands[0].value}/…`;
    throw new Mistake(node, 'probability', `${node.base} is 0, since outside a probability / rounds down.`, hint);
  }

  /** A formula is read on, so that all its unknown names are reported. */
  #undeclared(where: Span, name: string): Value {
    const counted = this.#constant ? undefined : this.counted;
    // The word is not reserved, so it comes after every name that could stand here.
    if (counted?.variable === countVariable && name.toLowerCase() === 'silent') return SILENT;
    const mistake = unknownName(this, where, name, counted);
    if (!counted) throw mistake;
    this.reporter.error(where, mistake.code, mistake.message, mistake.hint);
    return P.atomTerm(name);
  }

  #refuseMistypedComparison(chain: ExpressionOf<'chain'>): void {
    const last = chain.operands.at(-1)!;
    if (last.kind === 'number' || (last.kind === 'name' && this.scope.parameters.has(last.name.base)))
      throw new Mistake(chain, 'type', '"=>" means "implies", and joins two conditions.', 'For "at least", write >=.');
  }

  #chain(chain: ExpressionOf<'chain'>): Value {
    const { level, operands } = chain;
    if (level === 'product') return O.productOf(chain, (operand) => this.number(operand), this.exact);
    if (level === 'sum')
      return O.sumOf(
        chain,
        operands.map((operand) => this.number(operand)),
      );
    if (level === 'compare') return valueOfComparison(this, chain);
    const formulas: P.Formula[] = [];
    if (chain.operators[0] === '=>') this.#refuseMistypedComparison(chain);
    for (const operand of operands) {
      const formula = this.condition(operand);
      // A condition may guard the next, as in `u in q && u.hour > 0`. A predicate is read whole, for its mistakes.
      if (formula.kind === 'constant' && formula.value === (level === 'or') && !this.inPlainFormula) return formula;
      formulas.push(formula);
    }
    return P.connect(level, formulas);
  }
}

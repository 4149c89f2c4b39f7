/**
 * Reads the expressions of a text with its parameters left open. It is written apart from the evaluator, and accepts
 * less: whatever it is not sure to read as the evaluator does is `Outside`. What the evaluator would refuse only at some
 * values, such as an index out of range, becomes a duty that has to be proved.
 */
import type {
  Clause,
  Definition,
  Expression,
  ExpressionOf,
  NameNode,
  Statement,
} from '../../../../src-shared/language/syntax/syntax.ts';
import { match, type Rounds } from './agents.ts';
import { plainBase, States, type Declaration, type Declared } from './states.ts';
import * as T from './terms.ts';
import { Outside, type Term } from './terms.ts';
import { eitherOf, isName, sameValue, type Kind, type Name, type Value } from './values.ts';

export interface Duty {
  readonly where: string;
  /** To follow "that". */
  readonly what: string;
  /** No values of the variables may meet this. */
  readonly broken: Term;
}

/** Where an expression is read. */
export interface Context extends Rounds {
  readonly where: string;
  readonly scope: ReadonlyMap<string, Value>;
  /** What must hold for the evaluator to get here. `guard` is the part of it that the innermost clauses add. */
  readonly path: Term;
  /** For each variable over a range, its ends. */
  readonly ends: ReadonlyMap<string, readonly [Term, Term]>;
  /** In a formula: whether it may count agents too. */
  readonly counts?: 'inputs' | 'agents';
}

const MOST_ROUNDS = 600;
/** A constant range of a rule or a declaration is written out up to this size. In a formula each one is. */
const SHORT_RANGE = 2n;
const MOST_FACTORS = 4n;

export function contextAt(where: string, counts?: Context['counts']): Context {
  return { where, scope: new Map(), path: T.YES, guard: T.YES, variables: [], ends: new Map(), counts };
}

function hasCounts(term: Term): boolean {
  return T.partsOf([term], ({ op, text }) => op === 'sum' || (op === 'variable' && text[0] === 'x')).length > 0;
}

const under = (context: Context, test: Term): Context => ({ ...context, path: T.and(context.path, test) });

export class Reader {
  readonly states: States;
  readonly duties: Duty[] = [];
  /** The variable `x…` of each input symbol. */
  readonly symbols = new Map<string, Term>();
  readonly #parameters: Map<string, Term>;
  readonly #definitions = new Map<string, Expression>();
  readonly #functions = new Map<string, Definition>();
  readonly #whereOf: (statement: Statement) => string;
  /** The parameters and functions that are being read. */
  readonly #open = new Set<Expression>();
  #variables = 0;

  /** `given` has the parameters that the text's own definitions do not decide. */
  constructor(
    statements: readonly Statement[],
    given: ReadonlyMap<string, Term>,
    whereOf: (statement: Statement) => string,
  ) {
    this.#parameters = new Map(given);
    this.#whereOf = whereOf;
    for (const statement of statements) {
      if (statement.kind === 'def') this.#functions.set(statement.name.base, statement);
      if (statement.kind === 'param') this.#definitions.set(statement.name.base, statement.value);
    }
    this.states = new States(statements, (kind, declaration) => this.#declare(kind, declaration));
  }

  require(context: Context, fact: Term, what: string): void {
    const broken = T.and(context.path, T.not(fact));
    if (broken !== T.NO) this.duties.push({ where: context.where, what, broken });
  }

  parameter(name: string): Term | undefined {
    const definition = this.#definitions.get(name);
    if (definition && !this.#parameters.has(name)) {
      const context = contextAt(`the parameter ${name}`);
      this.#parameters.set(
        name,
        this.#once(definition, () => this.constant(definition, context)),
      );
    }
    return this.#parameters.get(name);
  }

  /** The rounds of some clauses, as few contexts whose variables stand for many. */
  rounds(clauses: readonly Clause[] = [], outer: Context): Context[] {
    let contexts: Context[] = [{ ...outer, guard: T.YES, variables: [] }];
    for (const clause of clauses) {
      contexts = contexts.flatMap((context) => this.#clause(clause, context)).filter(({ path }) => path !== T.NO);
      if (contexts.length > MOST_ROUNDS) throw new Outside(`a clause with over ${MOST_ROUNDS} cases`);
    }
    return contexts;
  }

  /** The declared state that stands where one is named. */
  place(node: NameNode, context: Context): Name {
    const inner = { ...context, counts: undefined };
    const variable = node.indices.length === 0 && !node.quoted ? context.scope.get(node.base) : undefined;
    const value = node.computed ? this.value(node.computed, inner) : (variable ?? this.#written(node, inner));
    if (!isName(value)) throw new Outside('a number as the name of a state');
    this.require(context, this.states.isDeclared(value), 'every state that is named is declared');
    return value;
  }

  /** That the agent `a…` is named in one of the rounds. */
  isAmong(round: Rounds, name: Name): { holds: Term; values: ReadonlyMap<string, Term> } {
    const found = match(round, [this.states.agent(name)], [this.states.anyAgent]);
    if (!found.exact) throw new Outside('a list of states whose indices do not show the variables of its clause');
    return found;
  }

  /** The name of an input symbol or of a label, whose indices are plain numbers. */
  spelling(node: NameNode, context: Context): string {
    const indices = node.indices.map((index) => this.constant(index, context).value);
    if (indices.includes(undefined)) throw new Outside('input symbols whose indices depend on a parameter');
    return indices.length > 0 ? `${plainBase(node)}[${indices.join()}]` : plainBase(node);
  }

  condition(expression: Expression, context: Context): Term {
    const value = this.value(expression, context);
    if (isName(value) || !value.isCondition) throw new Outside('something else where a condition is needed');
    return value;
  }

  constant(expression: Expression, context: Context): Term {
    return this.#fixed(this.#number(expression, { ...context, counts: undefined }));
  }

  value(expression: Expression, context: Context): Value {
    switch (expression.kind) {
      case 'number':
        if (/^0\d/.test(expression.written)) throw new Outside('a number with a leading 0');
        return T.number(expression.value);
      case 'boolean':
        return T.truth(expression.value);
      case 'name':
        return this.#lookUp(expression.name, context);
      case 'negate':
        return T.negated(this.#number(expression.operand, context));
      case 'not':
        return T.not(this.condition(expression.operand, context));
      case 'chain':
        return this.#chain(expression, context);
      case 'power':
        return this.#power(expression, context);
      case 'choice': {
        const test = this.#test(expression.test, context);
        if (test.op === 'truth') return this.value(test === T.YES ? expression.yes : expression.no, context);
        const yes = this.value(expression.yes, under(context, test));
        return eitherOf(test, yes, this.value(expression.no, under(context, T.not(test))));
      }
      case 'call':
        return this.#call(expression, context);
      case 'field':
        return this.#field(expression, context);
      case 'update':
        return this.#update(expression, context);
      case 'member':
        return this.#member(expression, context);
      default:
        throw new Outside(
          expression.kind === 'decimal'
            ? 'a number with a point or an exponent'
            : 'a set, a range or a role as a value',
        );
    }
  }

  #once<R>(definition: Expression, read: () => R): R {
    if (this.#open.has(definition)) throw new Outside('a definition in a circle');
    this.#open.add(definition);
    const result = read();
    this.#open.delete(definition);
    return result;
  }

  #number(expression: Expression, context: Context): Term {
    const value = this.value(expression, context);
    if (isName(value) || value.isCondition) throw new Outside('something else where a number is needed');
    return value;
  }

  #fixed<V extends Value>(value: V): V {
    if (!isName(value) && hasCounts(value)) throw new Outside('a count where a constant is needed');
    return value;
  }

  #test(expression: Expression, context: Context): Term {
    return this.#fixed(this.condition(expression, { ...context, counts: undefined }));
  }

  #declare(kind: Kind, { statement, node }: Declaration): Declared {
    // Fields come before the closing conditions, which may read them.
    const clauses = statement.loop?.clauses ?? [];
    const all = clauses.toSpliced(
      clauses.findLastIndex((clause) => clause.kind !== 'if') + 1,
      0,
      ...(node.fields ?? []),
    );
    const rounds = this.rounds(all, contextAt(this.#whereOf(statement)));
    const members = rounds.map((round) => {
      if (node.indices.length === 0 && round.scope.has(node.base)) throw new Outside('a state that a variable names');
      const indices = node.indices.map((index) => this.value(index, round));
      return this.isAmong(round, this.states.named(kind, indices)).holds;
    });
    // A clause has a round if it has the one in which each variable is at the same end of its range.
    const firsts = rounds.flatMap(({ guard, ends, variables }) =>
      variables.every((name) => ends.has(name))
        ? [0, 1].map((end) =>
            variables.reduceRight((rest, name) => T.substituted(rest, new Map([[name, ends.get(name)![end]]])), guard),
          )
        : [],
    );
    return { member: T.anyOf(members), inhabited: T.anyOf(firsts) };
  }

  #clause({ kind, variable, expression }: Clause, context: Context): Context[] {
    const narrowed = (from: Context, test: Term): Context => ({ ...under(from, test), guard: T.and(from.guard, test) });
    if (kind === 'if') return [narrowed(context, this.#test(expression, context))];
    if (context.scope.has(variable.base) || this.parameter(variable.base))
      throw new Outside(`a second meaning of ${variable.base}`);
    const bound = (value: Value, fresh: readonly Term[] = []): Context => ({
      ...context,
      scope: new Map(context.scope).set(variable.base, value),
      variables: [...context.variables, ...fresh.map(({ text }) => text)],
    });
    if (kind === 'value') return [bound(this.#fixed(this.value(expression, { ...context, counts: undefined })))];
    if (expression.kind === 'range') {
      const first = this.constant(expression.first, context);
      const last = this.constant(expression.last, context);
      const span = first.value === undefined || last.value === undefined ? undefined : last.value - first.value;
      if (span !== undefined && span < (context.counts ? BigInt(MOST_ROUNDS) : SHORT_RANGE))
        return Array.from({ length: Math.max(0, Number(span) + 1) }, (_, at) => bound(T.plus(first, T.number(at))));
      const fresh = this.#fresh();
      const ranging = { ...bound(fresh, [fresh]), ends: new Map(context.ends).set(fresh.text, [first, last] as const) };
      return [narrowed(ranging, T.and(T.atMost(first, fresh), T.atMost(fresh, last)))];
    }
    if (expression.kind === 'set') {
      // An element that equals an earlier one makes no round of its own.
      const elements = this.#elements(expression, context);
      return elements.map((element, at) =>
        narrowed(bound(element), T.not(T.anyOf(elements.slice(0, at).map((other) => sameValue(other, element))))),
      );
    }
    return this.#collection(expression, context).map((each) => {
      const indices = each.indices.map(() => this.#fresh());
      const name = { options: [{ guard: T.YES, kind: each, indices }] };
      return narrowed(bound(name, indices), this.states.isDeclared(name));
    });
  }

  #fresh(): Term {
    return T.variable(`v${this.#variables++}`);
  }

  #elements({ operands, loop }: ExpressionOf<'set'>, context: Context): Value[] {
    if (loop ?? operands.some(({ kind }) => kind === 'range'))
      throw new Outside('a set that holds a range or a clause');
    return operands.map((operand) => this.#fixed(this.value(operand, { ...context, counts: undefined })));
  }

  /** The kinds that `states`, or the name of a family, stands for. */
  #collection(expression: Expression, context: Context): Kind[] {
    const node = expression.kind === 'name' && expression.name.indices.length === 0 ? expression.name : undefined;
    if (node && !node.quoted && node.base.toLowerCase() === 'states') return this.states.stateKinds;
    const kind = node && this.states.kinds.get(plainBase(node));
    if (!kind?.indices.length || /^messages$/i.test(kind.base))
      throw new Outside('something that is no range, set or family after "in"');
    this.#requireFamily(kind, context);
    return [kind];
  }

  #requireFamily(kind: Kind, context: Context): void {
    const { inhabited } = this.states.declared(kind);
    if (!kind.fielded) this.require(context, inhabited, `the family ${kind.base} has a state`);
  }

  #written(node: NameNode, context: Context): Name {
    const kind = this.states.kinds.get(plainBase(node));
    if (!kind) throw new Outside(`the name ${node.base}`);
    this.states.declared(kind);
    const inner = { ...context, counts: undefined };
    return this.states.named(
      kind,
      node.indices.map((index) => this.#fixed(this.value(index, inner))),
    );
  }

  #lookUp(node: NameNode, context: Context): Value {
    const base = plainBase(node);
    const value = node.indices.length === 0 ? (context.scope.get(base) ?? this.parameter(base)) : undefined;
    if (value) return value;
    if ([...this.symbols.keys()].some((symbol) => symbol === base || symbol.startsWith(`${base}[`))) {
      const symbol = context.counts && this.symbols.get(this.spelling(node, context));
      if (symbol) return symbol;
      if (context.counts ?? !this.states.kinds.has(base)) throw new Outside(`${base} where it is no input symbol`);
    }
    const name = this.#written(node, context);
    const [{ kind }] = name.options;
    if (node.indices.length > 0) this.#requireFamily(kind, context);
    else if (!this.states.words.has(base)) this.require(context, this.states.isDeclared(name), `${base} is declared`);
    return name;
  }

  #chain({ level, operands, operators }: ExpressionOf<'chain'>, context: Context): Term {
    if (level === 'and' || level === 'or') {
      // A constant part guards the next, except at the top of a formula, which is read whole.
      const guards = !context.counts || context.scope.size > 0;
      const parts: Term[] = [];
      for (const operand of operands) {
        const part = this.condition(operand, context);
        parts.push(part);
        if (guards && !hasCounts(part)) context = under(context, level === 'and' ? part : T.not(part));
        if (guards && part === T.truth(level === 'or')) break;
      }
      return level === 'and' ? T.allOf(parts) : T.anyOf(parts);
    }
    if (level === 'compare') return this.#comparison(operands, operators, context);
    const [first, ...others] = operands.map((operand) => this.#number(operand, context));
    return others.reduce((left, right, at) => {
      const operator = operators[at];
      if (operator === '+' || operator === '-') return operator === '+' ? T.plus(left, right) : T.minus(left, right);
      if (operator === '*') return T.times(hasCounts(right) ? this.#fixed(left) : left, right);
      this.require(context, T.below(T.ZERO, this.#fixed(right)), `what follows "${operator}" is positive`);
      return T.divided(operator === '/' ? 'div' : 'mod', left, right);
    }, first);
  }

  #comparison(operands: readonly Expression[], operators: readonly string[], context: Context): Term {
    const values = operands.map((operand) => this.value(operand, context));
    const isLiteral = (side: Expression): boolean => side.kind === 'name' && !context.scope.has(side.name.base);
    const links = operators.map((operator, at) => {
      const left = values[at];
      const right = values[at + 1];
      if (isName(left) || isName(right) || left.isCondition || right.isCondition) {
        const literal = context.counts && isName(left) && operands.every(isLiteral);
        if (!/^[=!]=$/.test(operator) || operators.length > 1 || literal)
          throw new Outside('such a comparison of names or conditions');
      } else if (operator[0] === '<' || operator[0] === '>') {
        const order = operator.length > 1 ? T.atMost : T.below;
        return operator[0] === '<' ? order(left, right) : order(right, left);
      }
      return operator === '!=' ? T.not(sameValue(left, right)) : sameValue(left, right);
    });
    return T.allOf(links);
  }

  #power(expression: ExpressionOf<'power'>, context: Context): Term {
    const base = this.constant(expression.base, context);
    const exponent = this.constant(expression.exponent, context);
    this.require(context, T.atMost(T.ZERO, exponent), 'no exponent is negative');
    const few = exponent.value !== undefined && exponent.value >= 0n && exponent.value <= MOST_FACTORS;
    return few ? new Array<Term>(Number(exponent.value)).fill(base).reduce(T.times, T.ONE) : T.power(base, exponent);
  }

  /** The options of a name that have the field, each with its position. */
  #holders(operand: Expression, field: NameNode, context: Context): Name['options'] {
    const name = this.value(operand, context);
    const options = isName(name)
      ? name.options.filter(({ kind }) => kind.fielded && kind.indices.includes(field.base))
      : [];
    if (options.length === 0) throw new Outside(`the field ${field.base} of something that has none`);
    this.require(context, T.anyOf(options.map(({ guard }) => guard)), `there is a field ${field.base} to read`);
    return options;
  }

  #field({ operand, field }: ExpressionOf<'field'>, context: Context): Value {
    const read = ({ kind, indices }: Name['options'][number]): Value => {
      const at = kind.indices.indexOf(field.base);
      return this.states.decoded(indices[at], kind.sorts?.[at] ?? 'number');
    };
    const [first, ...others] = this.#holders(operand, field, context);
    return others.reduce((rest, option) => eitherOf(option.guard, read(option), rest), read(first));
  }

  #update({ operand, changes }: ExpressionOf<'update'>, context: Context): Name {
    const inner = { ...context, counts: undefined };
    const values = new Map(changes.map(({ field, value }) => [field.base, this.#fixed(this.value(value, inner))]));
    const holders = changes.map(({ field }) => this.#holders(operand, field, context));
    const options = holders[0].map(({ guard, kind, indices }) => {
      const kept = indices.map((index, at) => this.states.decoded(index, kind.sorts?.[at] ?? 'number'));
      const changed = kind.indices.map((field, at) => values.get(field) ?? kept[at]);
      return { ...this.states.named(kind, changed).options[0], guard };
    });
    return { options };
  }

  #member({ operand, domain }: ExpressionOf<'member'>, context: Context): Term {
    if (
      context.counts &&
      operand.kind === 'name' &&
      this.states.kinds.has(operand.name.base) &&
      !context.scope.has(operand.name.base)
    )
      throw new Outside('"in" after the name of a state in a formula');
    if (domain.kind === 'range') {
      const value = this.constant(operand, context);
      return T.and(
        T.atMost(this.constant(domain.first, context), value),
        T.atMost(value, this.constant(domain.last, context)),
      );
    }
    const value = this.#fixed(this.value(operand, context));
    if (domain.kind === 'set') return T.anyOf(this.#elements(domain, context).map((each) => sameValue(value, each)));
    if (!isName(value)) throw new Outside('a number as the name of a state');
    const kinds = this.#collection(domain, context);
    return this.states.isDeclared({ options: value.options.filter(({ kind }) => kinds.includes(kind)) });
  }

  #call(call: ExpressionOf<'call'>, context: Context): Value {
    const { callee, name, operands, loop } = call;
    if (callee === 'count') return this.#count(call, context);
    if (callee === 'sum' || callee === 'all' || callee === 'any') return this.#fold(call, context);
    if (callee === 'bitand' || callee === 'bitor' || loop)
      throw new Outside(loop ? `${name.base} over a clause` : callee);
    if ((callee === 'min' || callee === 'max') && operands.length > 0)
      return operands
        .map((operand) => this.#number(operand, context))
        .reduce((a, b) => (callee === 'min' ? T.ite(T.atMost(a, b), a, b) : T.ite(T.atMost(a, b), b, a)));
    if (callee === 'abs' && operands.length === 1) {
      const value = this.#number(operands[0], context);
      return T.ite(T.atMost(T.ZERO, value), value, T.negated(value));
    }
    if (callee === 'log2' && operands.length === 1) {
      const value = this.constant(operands[0], context);
      this.require(context, T.below(T.ZERO, value), 'log2 gets a positive number');
      return T.logarithm(value);
    }
    const definition = this.#functions.get(name.base);
    if (definition?.variables.length !== operands.length) throw new Outside(`this call of ${name.base}`);
    const scope = new Map(definition.variables.map(({ base }, at) => [base, this.value(operands[at], context)]));
    return this.#once(definition.value, () => this.value(definition.value, { ...context, scope }));
  }

  #fold({ callee, operands, loop }: ExpressionOf<'call'>, context: Context): Term {
    const parts = this.rounds(loop?.clauses, context).flatMap((round) =>
      operands.map((operand) => {
        if (round.variables.length > 0 && callee === 'sum') return this.#weightedCount(operand, round);
        if (round.variables.length > 0)
          throw new Outside(`${callee}(…) over a range or a family that depends on a parameter`);
        if (callee === 'sum') return T.ite(round.guard, this.#number(operand, round), T.ZERO);
        return (callee === 'all' ? T.implies : T.and)(round.guard, this.condition(operand, round));
      }),
    );
    return callee === 'sum' ? T.plus(...parts) : callee === 'all' ? T.allOf(parts) : T.anyOf(parts);
  }

  /** `WEIGHT * count(STATE)` over many rounds is a sum over the agents, as each agent is counted in one round at most. */
  #weightedCount(operand: Expression, round: Context): Term {
    const isProduct = operand.kind === 'chain' && operand.operators.every((operator) => operator === '*');
    const factors = isProduct ? operand.operands : [operand];
    const count = factors.find((factor) => factor.kind === 'call' && factor.callee === 'count');
    if (count?.kind !== 'call' || count.loop || count.operands.length !== 1 || round.counts !== 'agents')
      throw new Outside('a sum, over a range that depends on a parameter, of anything but WEIGHT * count(STATE)');
    const weights = factors.filter((factor) => factor !== count).map((factor) => this.constant(factor, round));
    const { holds, values } = this.isAmong(round, this.#counted(count.operands[0], round));
    return T.sumOf(T.ite(holds, T.substituted(weights.reduce(T.times, T.ONE), values), T.ZERO));
  }

  #counted(operand: Expression, context: Context): Name {
    if (operand.kind === 'name') return this.place(operand.name, context);
    return this.place({ ...operand, base: '', baseTo: operand.to, indices: [], computed: operand }, context);
  }

  #count({ operands, loop }: ExpressionOf<'call'>, context: Context): Term {
    if (context.counts !== 'agents' || operands.length === 0) throw new Outside('count(…) in this place');
    const [tag] = this.states.anyAgent;
    const listed = this.rounds(loop?.clauses, { ...context, counts: undefined }).flatMap((round) =>
      operands.map((operand) => {
        const node = operand.kind === 'name' && operand.name.indices.length === 0 ? operand.name : undefined;
        const many =
          node &&
          !round.scope.has(node.base) &&
          (/^states$/i.test(node.base) || this.states.kinds.get(node.base)?.indices.length);
        if (!many) return this.isAmong(round, this.#counted(operand, round)).holds;
        if (round.variables.length > 0) throw new Outside('a whole family that is counted under a clause');
        const kinds = this.#collection(operand, round);
        const whole = kinds.length === this.states.stateKinds.length;
        return T.and(round.guard, whole ? T.YES : T.anyOf(kinds.map(({ code }) => T.equal(tag, T.number(code)))));
      }),
    );
    return T.sumOf(T.indicator(T.anyOf(listed)));
  }
}

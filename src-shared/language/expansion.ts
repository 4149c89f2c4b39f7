/** Turns statements into a protocol: parameters get their values, and `for` clauses are unrolled. */
import { printName } from '../protocol/notation.ts';
import { connect } from '../protocol/predicate.ts';
import { observes, receives, sends, type Protocol, type Rule } from '../protocol/protocol.ts';
import { ProtocolBuilder } from './builder.ts';
import { Evaluator } from './evaluator.ts';
import { START, type Reporter } from './reporter.ts';
import type { Expression, RuleForm, RuleStatement, Statement } from './syntax.ts';

export type Parameters = ReadonlyMap<string, bigint>;

export interface Expansion {
  readonly protocol?: Protocol;
  readonly parameters: Parameters;
  /** For each rule of the protocol, the index of the statement that made it. */
  readonly ruleOrigins: readonly number[];
}

/** The rule that names make, given in the order in which its form writes them. */
function ruleOf(form: RuleForm, [a, b, c, d]: readonly string[]): Rule {
  if (form === 'pair') return { pre: [a, b], post: [c, d] };
  return { observes, sends, receives }[form](a, b, c);
}

function placesOf({ form, names: [a, b, c, d] }: RuleStatement): RuleStatement['names'] {
  if (form === 'sends') return [a, c ?? a, b];
  return form === 'observes' ? [b, a, b, c] : [a, b, c, d];
}

export function expand(
  statements: readonly Statement[],
  reporter: Reporter,
  overrides: Parameters = new Map(),
): Expansion {
  const evaluator = new Evaluator(reporter);
  const builder = new ProtocolBuilder(reporter);
  const ruleOrigins: number[] = [];
  const visit = (work: (statement: Statement, index: number) => void): void =>
    statements.forEach((statement, index) => reporter.attempt(() => work(statement, index)));

  bindParameters(statements, evaluator, reporter, overrides);
  const parameters = new Map(evaluator.constants);

  const seen = new Set<Statement['kind']>();
  visit((statement) => {
    const { kind } = statement;
    if (seen.has(kind) && (kind === 'protocol' || kind === 'model' || kind === 'predicate')) {
      reporter.error(statement, 'duplicate', `The file already has a ${kind} line.`, 'Keep one of the two.');
    }
    seen.add(kind);
    if (kind === 'protocol') builder.name = statement.title;
    else if (kind === 'model') builder.setModel(evaluator.name(statement.name), statement.name);
    else if (kind === 'states' || kind === 'messages') {
      const role = kind === 'states' ? 'state' : 'message';
      evaluator.each(statement.loop, builder.room(role), () => {
        for (const node of statement.names) {
          if (builder.declare(role, evaluator.name(node), node)) continue;
          const variable = statement.loop?.ranges.some((range) => range.variable.base === node.base);
          if (statement.loop && !variable) continue;
          const hint = variable ? `To make one for each value, write q[${node.base}].` : 'Remove one of the two.';
          reporter.warn(node, 'duplicate', `${printName(evaluator.name(node))} is declared more than once.`, hint);
        }
      });
    }
  });

  visit((statement, index) => {
    if (statement.kind === 'true') {
      evaluator.each(statement.loop, { ...builder.room('state'), left: Infinity }, () => {
        for (const node of statement.names) builder.accept(evaluator.name(node), node);
      });
    } else if (statement.kind === 'input') {
      const [symbol, state] = statement.names;
      evaluator.each(statement.loop, builder.room('symbol'), () => {
        const name = evaluator.name(symbol);
        if (parameters.has(name)) {
          reporter.error(symbol, 'duplicate', `${printName(name)} is also a parameter.`, 'Rename one of the two.');
        }
        builder.input(name, evaluator.name(state), symbol, state);
      });
    } else if (statement.kind === 'rule') {
      const places = { whole: statement, names: placesOf(statement) };
      const add = (): void => {
        const rule = ruleOf(
          statement.form,
          statement.names.map((node) => evaluator.name(node)),
        );
        builder.rule(statement.label ? { ...rule, name: evaluator.name(statement.label) } : rule, places);
        ruleOrigins.push(index);
      };
      if (statement.loop) evaluator.each(statement.loop, builder.room('rule'), add);
      else add();
    }
  });

  const counted = { noun: 'input symbol', names: builder.symbols };
  visit((statement) => {
    if (statement.kind === 'predicate') builder.predicate = evaluator.formula(statement.formula, counted);
    else if (statement.kind === 'assume') {
      const formula = evaluator.formula(statement.formula, counted);
      builder.precondition = builder.precondition ? connect('and', [builder.precondition, formula]) : formula;
    }
  });
  return { protocol: builder.finish(), parameters, ruleOrigins };
}

/** The expressions directly inside one. */
export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'number':
    case 'boolean':
      return [];
    case 'name':
      return expression.name.indices;
    case 'negate':
    case 'not':
      return [expression.operand];
    case 'power':
      return [expression.base, expression.exponent];
    case 'choice':
      return [expression.test, expression.yes, expression.no];
    case 'chain':
      return expression.operands;
    case 'call': {
      const { ranges = [], condition } = expression.loop ?? {};
      return [
        ...expression.operands,
        ...ranges.flatMap(({ first, last }) => [first, last]),
        ...(condition ? [condition] : []),
      ];
    }
  }
}

function namesUsedIn(expression: Expression): string[] {
  return [
    ...(expression.kind === 'name' ? [expression.name.base] : []),
    ...childrenOf(expression).flatMap(namesUsedIn),
  ];
}

/** Statements come in any order, so each parameter waits for those that it uses. */
function bindParameters(
  statements: readonly Statement[],
  evaluator: Evaluator,
  reporter: Reporter,
  overrides: Parameters,
): void {
  type Pending = { name: string; value: Expression; waitsFor: Set<string>; users: Pending[] };
  const pending = new Map<string, Pending>();
  for (const statement of statements) {
    if (statement.kind !== 'param') continue;
    const name = statement.name.base;
    if (pending.has(name))
      reporter.error(
        statement.name,
        'duplicate',
        `The parameter ${printName(name)} already has a value.`,
        'Keep one of the two.',
      );
    else pending.set(name, { name, value: statement.value, waitsFor: new Set(), users: [] });
  }
  for (const name of overrides.keys()) {
    if (pending.has(name)) continue;
    const nearest = reporter.nearest(name, pending.keys());
    reporter.error(
      START,
      'undeclared',
      `This protocol has no parameter ${printName(name)}.`,
      nearest && `Did you mean ${nearest}?`,
    );
  }
  for (const parameter of pending.values()) {
    parameter.waitsFor = new Set(namesUsedIn(parameter.value).filter((used) => pending.has(used)));
    for (const used of parameter.waitsFor) pending.get(used)!.users.push(parameter);
  }
  const ready = [...pending.values()].filter(({ waitsFor }) => waitsFor.size === 0);
  for (const { name, value, users } of ready) {
    evaluator.constants.set(name, overrides.get(name) ?? reporter.attempt(() => evaluator.integer(value)) ?? 1n);
    for (const user of users) if (user.waitsFor.delete(name) && user.waitsFor.size === 0) ready.push(user);
  }
  for (const { name, value, waitsFor } of pending.values()) {
    if (waitsFor.size === 0) continue;
    reporter.error(value, 'type', `The parameter ${printName(name)} is defined in a circle.`, 'Give it a number.');
    evaluator.constants.set(name, 1n);
  }
}

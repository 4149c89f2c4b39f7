/** Gathers what a text defines before its protocol is built: words, functions and parameters. */
import { printName } from '../../protocol/notation.ts';
import type { Evaluator } from './evaluator.ts';
import { BUILT_IN_FUNCTIONS } from './operations.ts';
import { START } from '../syntax/reporter.ts';
import {
  clauseListsOf,
  descendants,
  expressionsOf,
  type RuleStatement,
  type Expression,
  type NameNode,
  type Statement,
} from '../syntax/syntax.ts';
import type { Parameters } from './vocabulary.ts';

function isLiteral({ loop, probability, names }: RuleStatement): boolean {
  return (
    !loop &&
    !probability &&
    names.every(({ computed, indices }) => !computed && indices.every(({ kind }) => kind === 'number'))
  );
}

/** Tells whether a name in the statement is a variable. In `a in {a, b}, b in 0..1` none is yet. */
function variableTest(statement: Statement): (node: NameNode) => boolean {
  const unbound = clauseListsOf(statement).flatMap((clauses) =>
    clauses.flatMap(({ variable, expression }) =>
      variable ? [{ name: variable.base, from: clauses[0].expression.from, to: expression.to }] : [],
    ),
  );
  const byName = Map.groupBy(unbound, ({ name }) => name);
  const given = new Set(statement.kind === 'def' ? statement.variables.map(({ base }) => base) : []);
  return ({ base, from, to }) =>
    given.has(base) || (byName.get(base) ?? []).some((span) => from < span.from || to > span.to);
}

/**
 * A word becomes a value by standing in a set that something runs over, or in the indices of a quoted name that is
 * declared. A set that is only searched, as in `u.vote in {yes}`, brings in none, so a slip there is noticed.
 */
export function gatherWords(statements: readonly Statement[], { vocabulary }: Evaluator): void {
  const parameters = new Set(statements.flatMap((each) => (each.kind === 'param' ? [each.name.base] : [])));
  for (const statement of statements) {
    if (statement.kind === 'rule' && isLiteral(statement)) continue;
    if (statement.kind === 'states' || statement.kind === 'messages' || statement.kind === 'input')
      for (const { base, quoted } of statement.names) if (quoted) vocabulary.learnWords(base);
    const all = descendants(expressionsOf(statement));
    const searched = new Set(all.flatMap((each) => (each.kind === 'member' ? [each.domain] : [])));
    const elements = all.flatMap((each) => (each.kind === 'set' && !searched.has(each) ? each.operands : []));
    if (elements.length === 0) continue;
    const isVariable = variableTest(statement);
    for (const element of elements) {
      if (element.kind === 'boolean') vocabulary.definitions.words.add(String(element.value));
      if (element.kind !== 'name' || element.name.indices.length > 0) continue;
      const { base } = element.name;
      if (!isVariable(element.name) && !parameters.has(base)) vocabulary.definitions.words.add(base);
    }
  }
}

type Defining = Extract<Statement, { kind: 'param' | 'def' }>;

interface Pending {
  readonly statement: Defining;
  readonly waitsFor: Set<Pending>;
  readonly users: Pending[];
}

function uniqueDefinitions(
  statements: readonly Statement[],
  { reporter }: Evaluator,
): Record<Defining['kind'], Map<string, Pending>> {
  const found = { param: new Map<string, Pending>(), def: new Map<string, Pending>() };
  const twice = (name: NameNode, message: string): void =>
    reporter.error(name, 'duplicate', message, 'Keep one of the two.');
  for (const statement of statements) {
    if (statement.kind !== 'param' && statement.kind !== 'def') continue;
    const { kind, name } = statement;
    if (kind === 'def' && BUILT_IN_FUNCTIONS.includes(name.base.toLowerCase()))
      reporter.error(name, 'duplicate', `${name.base} is a built-in function.`, 'Give yours another name.');
    else if (!found[kind].has(name.base)) found[kind].set(name.base, { statement, waitsFor: new Set(), users: [] });
    else if (kind === 'def') twice(name, `The function ${name.base} is already defined.`);
    else twice(name, `The parameter ${printName(name.base)} already has a value.`);
  }
  return found;
}

/** Statements come in any order, so each parameter and each function waits for those that it uses. */
export function define(statements: readonly Statement[], evaluator: Evaluator, overrides: Parameters): void {
  const { reporter, scope, vocabulary } = evaluator;
  const found = uniqueDefinitions(statements, evaluator);
  for (const name of overrides.keys()) {
    if (found.param.has(name)) continue;
    const nearest = reporter.nearest(name, found.param.keys());
    const hint = nearest && `Did you mean ${printName(nearest)}?`;
    reporter.error(START, 'undeclared', `This protocol has no parameter ${printName(name)}.`, hint);
  }
  const all = [...found.param.values(), ...found.def.values()];
  for (const pending of all) {
    const { statement } = pending;
    const own = new Set(statement.kind === 'def' ? statement.variables.map(({ base }) => base) : []);
    const usedBy = (expression: Expression): Pending | undefined =>
      expression.kind === 'call'
        ? found.def.get(expression.name.base)
        : expression.kind === 'name' && !own.has(expression.name.base)
          ? found.param.get(expression.name.base)
          : undefined;
    for (const used of descendants([statement.value]).map(usedBy)) if (used) pending.waitsFor.add(used);
    for (const used of pending.waitsFor) used.users.push(pending);
  }
  const ready = all.filter(({ waitsFor }) => waitsFor.size === 0);
  for (const pending of ready) {
    const { statement, users } = pending;
    const name = statement.name.base;
    if (statement.kind === 'param' && !overrides.has(name)) scope.definitions.set(name, statement.value);
    if (statement.kind === 'def') vocabulary.definitions.functions.set(name, statement);
    else
      scope.parameters.set(
        name,
        overrides.get(name) ?? reporter.attempt(() => evaluator.integer(statement.value)) ?? 1n,
      );
    for (const user of users) if (user.waitsFor.delete(pending) && user.waitsFor.size === 0) ready.push(user);
  }
  for (const { statement, waitsFor } of all) {
    if (waitsFor.size === 0) continue;
    const { name, value } = statement;
    if (statement.kind === 'param') {
      reporter.error(
        value,
        'type',
        `The parameter ${printName(name.base)} is defined in a circle.`,
        'Give it a number.',
      );
      scope.parameters.set(name.base, 1n);
    } else {
      const hint = 'No function may call itself, directly or through others. Use sum, all or any with a for clause.';
      reporter.error(value, 'type', `The function ${name.base} is defined in a circle.`, hint);
      vocabulary.definitions.broken.add(name.base);
    }
  }
}

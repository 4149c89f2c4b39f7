/** Declares the states and the messages. A declaration that runs over others has those declared first. */
import { obtain } from '../../basics/collections.ts';
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { printName } from '../../protocol/notation.ts';
import type { ProtocolBuilder } from './builder.ts';
import type { Evaluator } from './evaluator.ts';
import { baseOf } from '../syntax/families.ts';
import { Mistake } from '../syntax/reporter.ts';
import type { Room } from './rounds.ts';
import type { Loop, NameNode, NamingStatement, PlaceRole, Statement } from '../syntax/syntax.ts';

/** The clause under which a declared name stands. Its fields come before the closing conditions, which may read them. */
function loopFor({ loop }: NamingStatement, node: NameNode): Loop | undefined {
  if (!node.fields) return loop;
  const clauses = loop?.clauses ?? [];
  const after = clauses.findLastIndex(({ kind }) => kind !== 'if') + 1;
  return { from: node.from, to: node.to, clauses: clauses.toSpliced(after, 0, ...node.fields) };
}

/** Visits each name of a list in each of its rounds, with the variables of that round bound. */
export function eachListedName(
  evaluator: Evaluator,
  statement: NamingStatement,
  room: () => Room,
  visit: (node: NameNode) => void,
): void {
  const nodes = statement.names;
  if (!statement.names.some(({ fields }) => fields)) evaluator.each(statement.loop, room(), () => nodes.forEach(visit));
  else for (const node of nodes) evaluator.each(loopFor(statement, node), room(), () => visit(node));
}

const roleOf = ({ kind }: Statement): PlaceRole => (kind === 'states' ? 'state' : 'message');

export function nameFields(statement: NamingStatement, { vocabulary, reporter }: Evaluator): void {
  const role = roleOf(statement);
  for (const node of statement.names) {
    if (!node.fields) continue;
    const fields = node.fields.map(({ variable }) => variable.base);
    const family = obtain(vocabulary.definitions.families[role], node.base, () => ({ role, base: node.base, fields }));
    if (family.fields.join() === fields.join()) continue;
    const message = `${printName(node.base)} is already declared with the fields ${family.fields.join(', ')}.`;
    reporter.error(node, 'duplicate', message, 'Use the same fields, or another name.');
  }
}

function declareNames(statement: NamingStatement, evaluator: Evaluator, builder: ProtocolBuilder): void {
  const role = roleOf(statement);
  const declare = (node: NameNode): void => {
    const name = evaluator.place(node);
    if (builder.declare(role, name, node)) return evaluator.vocabulary.add(role, name);
    const variable = evaluator.scope.variables.get(node.base)?.ranged;
    if ((statement.loop ?? node.fields) && !variable) return;
    const hint = variable ? `To make one for each value, write q[${node.base}].` : 'Remove one of the two.';
    evaluator.reporter.warn(node, 'duplicate', `${printName(name)} is declared more than once.`, hint);
  };
  eachListedName(evaluator, statement, () => builder.room(role), declare);
}

/** The bases that a statement declares, or undefined if only running it can tell. */
function basesOf({ names, loop }: NamingStatement): string[] | undefined {
  const standIns = new Set(
    loop?.clauses.flatMap(({ variable, expression }) =>
      variable && expression.kind !== 'range' ? [variable.base] : [],
    ),
  );
  const open = names.some(({ base, indices, computed }) => computed ?? (indices.length === 0 && standIns.has(base)));
  return open ? undefined : names.map(({ base }) => baseOf(base));
}

export function declare(statements: readonly Statement[], evaluator: Evaluator, builder: ProtocolBuilder): void {
  const { reporter, scope, vocabulary } = evaluator;
  const declarations = statements.filter(
    (each): each is NamingStatement => each.kind === 'states' || each.kind === 'messages',
  );
  /** By role and base: under the role alone all of them, and with an empty base those that may declare anything. */
  const declarers = new Map<string, NamingStatement[]>();
  for (const statement of declarations) {
    nameFields(statement, evaluator);
    const role = roleOf(statement);
    for (const key of [role, ...new Set((basesOf(statement) ?? ['']).map((base) => `${role} ${base}`))])
      obtain(declarers, key, () => []).push(statement);
  }
  const waiting = new Set(declarations);
  const running = new Set<NamingStatement>();
  const run = (statement: NamingStatement): void => {
    if (!waiting.delete(statement)) return;
    running.add(statement);
    reporter.attempt(() => declareNames(statement, evaluator, builder));
    running.delete(statement);
  };
  const runAll = (key: string, where: Span): void => {
    if (running.size > LIMITS.nesting / 10)
      throw new Mistake(where, 'limit', 'Too many declarations wait for each other.', 'Declare this further up.');
    for (const statement of declarers.get(key) ?? []) scope.within(new Map(), () => run(statement), false);
  };
  const settled = new Set<string>();
  vocabulary.demand = (role, base, where, whole) => {
    const key = base === undefined ? role : `${role} ${base}`;
    if (settled.has(key)) return;
    runAll(key, where);
    if (base !== undefined) runAll(`${role} `, where);
    if (!declarers.get(key)?.some((statement) => running.has(statement))) settled.add(key);
    else if (whole) {
      const hint = 'A declaration cannot run over what it declares. List the others, or declare them as a family.';
      throw new Mistake(where, 'type', `These ${role}s are declared in a circle.`, hint);
    }
  };
  declarations.forEach(run);
  vocabulary.demand = undefined;
}

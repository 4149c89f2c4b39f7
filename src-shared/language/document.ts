/** A `.pop` text that has been read, and where in it each name and rule of the protocol comes from. */
import type { Span } from '../basics/diagnostic.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { Evaluator } from './evaluator.ts';
import type { Expansion } from './expansion.ts';
import { Reporter } from './reporter.ts';
import {
  descendants,
  expressionsOf,
  isNaming,
  roleAt,
  type NameNode,
  type NamingStatement,
  type Role,
  type Statement,
} from './syntax.ts';

export interface Document extends Expansion {
  readonly source: string;
  readonly protocol: Protocol;
  readonly statements: readonly Statement[];
}

export type Element =
  | { readonly kind: 'state' | 'message'; readonly name: string }
  | { readonly kind: 'rules'; readonly rules: readonly number[] };

export { isNaming };

/** The names that the nodes stand for, in each round of the statement's `for` clause. */
export function roundsOf({ parameters }: Document, { loop }: NamingStatement, nodes: readonly NameNode[]): string[][] {
  const evaluator = new Evaluator(new Reporter(''), undefined, parameters);
  const rounds: string[][] = [];
  evaluator.each(loop, { left: Infinity, what: '' }, () => rounds.push(nodes.map((node) => evaluator.name(node))));
  return rounds;
}

export interface Mention {
  readonly statement: NamingStatement;
  readonly node: NameNode;
  /** The node stands for other names too, in other rounds. */
  readonly shared: boolean;
}

export function mentionsOf(document: Document, role: Role, name: string): Mention[] {
  return document.statements.filter(isNaming).flatMap((statement) =>
    statement.names.flatMap((node, position) => {
      if (roleAt(statement, position) !== role || !name.startsWith(node.base)) return [];
      const values = node.indices.length === 0 ? [node.base] : roundsOf(document, statement, [node]).flat();
      return values.includes(name) ? [{ statement, node, shared: values.some((value) => value !== name) }] : [];
    }),
  );
}

/** The names inside a statement's expressions: parameters, variables, and the symbols of a predicate. */
export function expressionNames(statement: Statement): NameNode[] {
  return descendants(expressionsOf(statement)).flatMap((each) => (each.kind === 'name' ? [each.name] : []));
}

const covers = ({ from, to }: Span, offset: number): boolean => from <= offset && offset <= to;

/** What the cursor is on: a rule anywhere on its line, and otherwise the name under it. */
export function elementAt(document: Document, offset: number): Element | undefined {
  const index = document.statements.findIndex((statement) => covers(statement, offset));
  const statement = document.statements[index];
  if (!statement || !isNaming(statement)) return undefined;
  if (statement.kind === 'rule')
    return { kind: 'rules', rules: document.ruleOrigins.flatMap((origin, rule) => (origin === index ? [rule] : [])) };
  const node = statement.kind === 'input' ? statement.names[1] : statement.names.find((each) => covers(each, offset));
  const name = node && roundsOf(document, statement, [node])[0]?.[0];
  return name === undefined ? undefined : { kind: statement.kind === 'messages' ? 'message' : 'state', name };
}

/** Where an element is written. A declaration comes first. */
export function spansOf(document: Document, element: Element): Span[] {
  if (element.kind === 'rules')
    return [...new Set(element.rules.map((rule) => document.ruleOrigins[rule]))].flatMap(
      (origin) => document.statements[origin] ?? [],
    );
  const declares = ({ statement }: Mention): number =>
    Number(statement.kind === 'states' || statement.kind === 'messages');
  return mentionsOf(document, element.kind, element.name)
    .sort((a, b) => declares(b) - declares(a))
    .map(({ node }) => node);
}

/** The name under the cursor without its indices, and what kind of thing it names. */
export function familyAt(document: Document, offset: number): { role: Role | 'parameter'; base: string } | undefined {
  const statement = document.statements.find((each) => covers(each, offset));
  const onBase = ({ from, baseTo }: NameNode): boolean => covers({ from, to: baseTo }, offset);
  if (!statement) return undefined;
  if (statement.kind === 'param' && onBase(statement.name)) return { role: 'parameter', base: statement.name.base };
  const position = isNaming(statement) ? statement.names.findIndex(onBase) : -1;
  if (isNaming(statement) && position >= 0)
    return { role: roleAt(statement, position), base: statement.names[position].base };
  const base = expressionNames(statement).find(onBase)?.base;
  if (base !== undefined && document.parameters.has(base)) return { role: 'parameter', base };
  return base !== undefined &&
    document.protocol.inputs.some(({ symbol }) => symbol === base || symbol.startsWith(`${base}[`))
    ? { role: 'symbol', base }
    : undefined;
}

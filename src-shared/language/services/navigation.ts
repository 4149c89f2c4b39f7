/** Where a name is declared, and where else it stands. */
import type { Span } from '../../basics/diagnostic.ts';
import { familyAt, namesOf, type Document, type Named } from '../editing/document.ts';
import { baseOf } from '../syntax/families.ts';
import { occurrencesOf } from '../syntax/occurrences.ts';
import { variablesOf, type NameNode, type Statement } from '../syntax/syntax.ts';

export interface Use extends Span {
  readonly declares: boolean;
  readonly statement: Statement;
}

function declares(statement: Statement, node: NameNode, { role }: Named): boolean {
  switch (role) {
    case 'parameter':
    case 'function':
      return (statement.kind === 'param' || statement.kind === 'def') && statement.name === node;
    case 'state':
    case 'message':
      return (statement.kind === 'states' || statement.kind === 'messages') && statement.names.includes(node);
    case 'symbol':
      return statement.kind === 'input' && statement.names[0] === node;
    case 'value':
      return statement.kind === 'states' || statement.kind === 'messages';
    default:
      return variablesOf(statement).includes(node);
  }
}

/** Every place of the name, without its indices, in the order of the text. */
export function usesOf(document: Document, named: Named): Use[] {
  const declared = namesOf(document);
  const statements = named.statement === undefined ? document.statements : [document.statements[named.statement]];
  const uses = statements.flatMap((statement) =>
    occurrencesOf(statement, declared)
      .filter(({ node, roles }) => roles[0] === named.role && baseOf(node.base) === named.base)
      .map(({ node }) => ({ from: node.from, to: node.baseTo, declares: declares(statement, node, named), statement })),
  );
  return uses.sort((a, b) => a.from - b.from);
}

export function usesAt(document: Document, offset: number): Use[] {
  const named = familyAt(document, offset);
  return named ? usesOf(document, named) : [];
}

/** A family may be declared in several lines. A word that is declared nowhere else is declared where it first stands. */
export function definitionsAt(document: Document, offset: number): Use[] {
  const uses = usesAt(document, offset);
  const declaring = uses.filter((use) => use.declares);
  return declaring.length > 0 ? declaring : uses.slice(0, 1);
}

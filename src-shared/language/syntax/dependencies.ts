/** Which parameters and functions the parts of a text depend on. */
import { descendants, expressionsOf, isNaming, type Expression, type Statement } from './syntax.ts';

/** The bases of all names and calls in the expressions. */
export function namesUsedBy(expressions: readonly Expression[]): Set<string> {
  return new Set(descendants(expressions).flatMap((part) => ('name' in part ? [part.name.base] : [])));
}

/** The names that the states, inputs and rules use, directly or through parameters and functions. */
export function namesThatShape(statements: readonly Statement[]): Set<string> {
  const definitions = Map.groupBy(statements, (each) =>
    each.kind === 'param' || each.kind === 'def' ? each.name.base : undefined,
  );
  const names = namesUsedBy(statements.filter(isNaming).flatMap(expressionsOf));
  for (const name of names)
    for (const used of namesUsedBy((definitions.get(name) ?? []).flatMap(expressionsOf))) names.add(used);
  return names;
}

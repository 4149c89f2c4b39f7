import type { Change } from '../../src-shared/language/edits.ts';
import { parse } from '../../src-shared/language/parser.ts';
import { Reporter } from '../../src-shared/language/reporter.ts';

/** The changes that give parameters other values in the text. */
export function parameterChanges(source: string, values: ReadonlyMap<string, unknown>): Change[] {
  return parse(source, new Reporter(source)).flatMap((statement) =>
    statement.kind === 'param' && values.has(statement.name.base)
      ? [{ from: statement.value.from, to: statement.value.to, insert: String(values.get(statement.name.base)) }]
      : [],
  );
}

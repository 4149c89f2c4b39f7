/**
 * A text that says by itself what a command's flags made of it, for a report or a paper. As much as possible stays
 * as it was written: a parameter gets its new value in place, and only the statements that a flag replaced are
 * written anew. The result is read back, and if it is not the same protocol, all of it is written out.
 */
import { Refusal } from '../basics/refusal.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import { parse } from '../language/syntax/parser.ts';
import { printProtocol } from '../language/syntax/printer.ts';
import { Reporter } from '../language/syntax/reporter.ts';
import type { Statement } from '../language/syntax/syntax.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { formatOf, load, read } from './reading.ts';

const statementsOf = (text: string): Statement[] => parse(text, new Reporter(text));

function spliced(text: string, changes: readonly { from: number; to: number; insert: string }[]): string {
  return changes.reduceRight((whole, { from, to, insert }) => whole.slice(0, from) + insert + whole.slice(to), text);
}

/** A value that follows from the others, as in `param d = c + 1`, keeps its formula. */
function withParameters(source: string, values: Parameters): string {
  let text = source;
  let found = read(text).parameters;
  for (const [name, value] of values) {
    if (found.get(name) === value) continue;
    const declarations = statementsOf(text).filter((each) => each.kind === 'param');
    const { from, to } = declarations.find((each) => each.name.base === name)!.value;
    text = spliced(text, [{ from, to, insert: String(value) }]);
    found = read(text).parameters;
  }
  return text;
}

/** All but the rules, as Dunlin prints it, by the kind of statement. */
function printedByKind(protocol: Protocol): Map<Statement['kind'], string> {
  const text = printProtocol({ ...protocol, rules: [] });
  const kinds = [...Map.groupBy(statementsOf(text), ({ kind }) => kind)];
  return new Map(kinds.map(([kind, all]) => [kind, all.map(({ from, to }) => `${text.slice(from, to)}\n`).join('')]));
}

function withQuestions(text: string, protocol: Protocol): string {
  const had = printedByKind(load(text).protocol);
  const wanted = printedByKind(protocol);
  const differs = (kind: Statement['kind']): boolean => had.get(kind) !== wanted.get(kind);
  const replaced = statementsOf(text).filter(({ kind }) => differs(kind));
  const added = [...wanted].flatMap(([kind, lines]) => (differs(kind) ? lines : [])).join('');
  const kept = spliced(
    text,
    replaced.map(({ from, to }) => ({ from, to, insert: '' })),
  );
  return added ? `${kept.trimEnd()}\n${added}` : kept;
}

/** `protocol` and `values` are what was read from `source`. */
export function effectiveText(source: string | undefined, protocol: Protocol, values: Parameters): string {
  const printed = printProtocol(protocol);
  if (source === undefined || formatOf(source) !== 'pop') return printed;
  try {
    const text = withQuestions(withParameters(source, values), protocol);
    return printProtocol(load(text).protocol) === printed ? text : printed;
  } catch (error) {
    if (error instanceof Refusal) return printed;
    throw error;
  }
}

/** Small changes to a `.pop` text: lines and list entries that come and go, with every comment kept. */
import type { Span } from '../../basics/diagnostic.ts';
import { printLiteralName, printName } from '../../protocol/notation.ts';
import type { Document } from './document.ts';
import { splitName } from '../syntax/families.ts';
import type { NameNode, NamingStatement, Statement } from '../syntax/syntax.ts';
import { linesOf, tokenize } from '../syntax/tokens.ts';

export interface Change extends Span {
  readonly insert: string;
}

export function applyChanges(source: string, changes: readonly Change[]): string {
  const sorted = changes.toSorted((a, b) => a.from - b.from || a.to - b.to);
  return (
    sorted.map(({ from, insert }, at) => source.slice(sorted[at - 1]?.to ?? 0, from) + insert).join('') +
    source.slice(sorted.at(-1)?.to ?? 0)
  );
}

/** The one change that turns a text into another. */
export function difference(before: string, after: string): Change {
  let [head, tail] = [0, 0];
  const most = Math.min(before.length, after.length);
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

export function replacing({ from, to }: Span, insert: string): Change {
  return { from, to, insert };
}

/** How a declared name is written in this text, where a parameter may be named like one of its indices. */
export function writtenName({ parameters }: Document, name: string): string {
  return splitName(name).indices.some((index) => parameters.has(index)) ? printLiteralName(name) : printName(name);
}

/** The order in which a new statement finds its place. */
const ORDER: readonly Statement['kind'][] = [
  'protocol',
  'model',
  'param',
  'def',
  'states',
  'messages',
  'true',
  'output',
  'leaders',
  'input',
  'predicate',
  'answer',
  'assume',
  'check',
  'hint',
  'start',
  'crashes',
  'fairness',
  'expect',
  'rule',
];

function lineOf(source: string, { from, to }: Span): Span {
  const end = source.indexOf('\n', to);
  return { from: from === 0 ? 0 : source.lastIndexOf('\n', from - 1) + 1, to: end < 0 ? source.length : end };
}

/** Puts new statements after the last of their kind among `statements`, which are those that stay. */
export function newLines(
  source: string,
  statements: readonly Statement[],
  lines: ReadonlyMap<Statement['kind'], readonly string[]>,
): Change[] {
  let separator = source === '' || source.endsWith('\n') ? '' : '\n';
  return ORDER.flatMap((kind, rank) => {
    const text = lines.get(kind)?.join('\n');
    if (!text) return [];
    const earlier = statements.filter((statement) => ORDER.indexOf(statement.kind) <= rank);
    const previous = earlier.findLast((statement) => statement.kind === kind) ?? earlier.at(-1);
    if (previous) {
      const { to } = lineOf(source, previous);
      return [{ from: to, to, insert: `${kind === 'rule' && previous.kind !== 'rule' ? '\n' : ''}\n${text}` }];
    }
    const at = statements.length > 0 ? lineOf(source, statements[0]).from : source.length;
    const insert = `${statements.length > 0 ? '' : separator}${text}\n`;
    separator = '';
    return [{ from: at, to: at, insert }];
  });
}

/** Those between the lines of a statement that goes on. */
function commentsWithin(source: string, { from, to }: Span): string[] {
  return [...linesOf(source.slice(from, to))].flatMap(({ text }) =>
    tokenize(text).flatMap((token) => (token.kind === 'comment' ? [token.text] : [])),
  );
}

/** Puts these lines, or nothing, in the statement's place. */
export function rewriting(source: string, statement: Statement, lines: readonly string[]): Change {
  const kept = [...commentsWithin(source, statement), ...lines];
  const line = lineOf(source, statement);
  const rest = source.slice(statement.to, line.to).trim();
  if (lines.length > 0 || (kept.length > 0 && rest === '')) return replacing(statement, kept.join('\n'));
  if (rest !== '')
    return { from: statement.from, to: source.indexOf(rest, statement.to), insert: [...kept, ''].join('\n') };
  return { from: line.from, to: Math.min(source.length, line.to + 1), insert: '' };
}

/** Takes some of the names out of a list. */
export function thinning(statement: NamingStatement, gone: ReadonlySet<NameNode>): Change[] {
  const { names } = statement;
  const startOf = (at: number): number => ((statement.kind === 'leaders' && statement.counts[at]) || names[at]).from;
  const firstKept = names.findIndex((node) => !gone.has(node));
  return names.flatMap((node, at) =>
    !gone.has(node)
      ? []
      : at < firstKept
        ? [{ from: startOf(at), to: startOf(at + 1), insert: '' }]
        : [{ from: names[at - 1].to, to: node.to, insert: '' }],
  );
}

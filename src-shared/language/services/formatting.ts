/**
 * Lays a text out. Only white space changes: no line is joined to another or broken, and every name, sign and comment
 * keeps its spelling. The result is parsed again, and must give the same syntax tree.
 */
import type { Span } from '../../basics/diagnostic.ts';
import { Refusal } from '../../basics/refusal.ts';
import { parse, statementTokens } from '../syntax/parser.ts';
import { lastAtMost, refusalOf, Reporter } from '../syntax/reporter.ts';
import { descendants, expressionsOf, isNaming, type Expression, type Statement } from '../syntax/syntax.ts';
import { linesOf, tokenize, type Token } from '../syntax/tokens.ts';

const INDENT = '  ';
const BEFORE_COMMENT = 2;
const BEFORE_ALIGNED_CLAUSE = 3;

/** What the syntax tree knows of a statement's spacing, each as the offsets of tokens. */
interface Layout {
  /** No space comes before these. */
  readonly attached: Set<number>;
  /** The colons of choices, which have a space before them. */
  readonly choices: Set<number>;
}

const isAtom = (expression: Expression): boolean =>
  expression.kind === 'number' || (expression.kind === 'name' && expression.name.indices.length === 0);

/** Two of these around a minus would look like one name with a hyphen. */
const isWord = (expression: Expression): boolean => expression.kind === 'name' && expression.name.base.length > 1;

/** As in `i+1` and `2*i-1`. A name like `1e` could become part of a number. */
function isShort(expression: Expression): boolean {
  if (expression.kind === 'name') return isAtom(expression) && !/^\d/.test(expression.name.base);
  if (expression.kind === 'power') return isShort(expression.base) && isShort(expression.exponent);
  if (expression.kind !== 'chain') return isAtom(expression);
  return (expression.level === 'sum' || expression.level === 'product') && expression.operands.every(isShort);
}

function layoutOf(statement: Statement, tokens: readonly Token[]): Layout {
  const attached = new Set<number>();
  const choices = new Set<number>();
  const starts = tokens.map(({ from }) => from);
  /** The position of the first token that starts at the offset or after it. */
  const tokenAt = (offset: number): number => lastAtMost(starts.length, (at) => starts[at], offset - 1) + 1;
  const attach = ({ from, to }: Span): void => {
    for (let at = tokenAt(from + 1); starts[at] < to; at++) attached.add(starts[at]);
  };
  const all = descendants(expressionsOf(statement));
  const names = [
    ...(isNaming(statement) ? statement.names : []),
    ...all.flatMap((each) => ('name' in each ? [each.name] : [])),
  ];
  for (const index of names.flatMap(({ indices }) => indices))
    if (isShort(index) && descendants([index]).filter(isWord).length <= 1) attach(index);
  for (const expression of all) {
    if (expression.kind === 'decimal') attach(expression);
    else if (expression.kind === 'range') [expression.first, expression.last].filter(isShort).forEach(attach);
    else if (expression.kind === 'call') attached.add(starts[tokenAt(expression.name.to)]);
    else if (expression.kind === 'field' || expression.kind === 'update')
      attached.add(starts[tokenAt(expression.operand.to)]);
    else if (expression.kind === 'negate') attached.add(expression.operand.from);
    else if (expression.kind === 'choice') choices.add(starts[tokenAt(expression.yes.to)]);
  }
  if (statement.kind === 'def') attached.add(starts[tokenAt(statement.name.to)]);
  const chance = statement.kind === 'rule' ? statement.probability : undefined;
  if (chance?.kind === 'chain' && chance.level === 'product' && isShort(chance)) attach(chance);
  return { attached, choices };
}

const signOf = (token: Token): string => (token.kind === 'sign' ? token.text : '');

function isSpaced(before: Token, token: Token, { attached, choices }: Layout): boolean {
  const left = signOf(before);
  const right = signOf(token);
  // Three points in a row would be read as one sign.
  if (left === '..' && right === '.') return true;
  if (attached.has(token.from) || /^([[({.!^]|\.\.)$/.test(left) || /^([\])}[,^]|\.\.)$/.test(right)) return false;
  return right !== ':' || choices.has(token.from);
}

interface Line {
  code: string;
  /** The clauses that end a statement of one line. */
  clause?: string;
  /** The writer set the clauses off with several spaces. */
  padded?: boolean;
  comment?: string;
}

const widthOf = (text: string): number => [...text.replace(/\p{M}/gu, '')].length;

/** Moves a part of each line onto the end of its code, in one column for each stretch of lines that have the part. */
function align(
  lines: Line[],
  part: 'clause' | 'comment',
  gapOf: (stretch: readonly Line[]) => number | undefined,
): void {
  const has = (line?: Line): boolean => line?.[part] !== undefined && line.code.trim() !== '';
  for (let from = 0, to; from < lines.length; from = to + 1) {
    for (to = from; has(lines[to]);) to++;
    const stretch = lines.slice(from, to);
    const gap = gapOf(stretch);
    const widest = stretch.reduce((most, { code }) => Math.max(most, widthOf(code)), 0);
    for (const line of stretch) {
      line.code += ' '.repeat(gap === undefined ? 1 : widest - widthOf(line.code) + gap) + line[part];
      line[part] = undefined;
    }
  }
}

function parsed(source: string): Statement[] {
  const reporter = new Reporter(source);
  const statements = parse(source, reporter, false);
  if (reporter.failed) throw refusalOf('text', reporter.diagnostics);
  return statements;
}

function laidOut(source: string, statements: readonly Statement[]): Line[] {
  const tokensOf = [...statementTokens(source)];
  let index = -1;
  let layout: Layout;
  const lines = Array.from(linesOf(source), ({ text, from }): Line => {
    const tokens = tokenize(text, from);
    const comment = tokens.at(-1)?.kind === 'comment' ? tokens.pop()!.text.trimEnd() : undefined;
    const opens = tokens.length > 0 && tokens[0].from === statements[index + 1]?.from;
    if (opens) layout = layoutOf(statements[++index], tokensOf[index]);
    const statement = statements.at(index);
    const indent = !opens && index >= 0 && from < statement!.to ? INDENT : '';
    if (tokens.length === 0) return { code: comment ? indent : '', comment };
    const written = (first: Token, last = first): string => source.slice(first.from, last.to);
    if (statement!.kind === 'protocol' && tokens.length > 1)
      return { code: `${written(tokens[0])} ${written(tokens[1], tokens.at(-1))}`, comment };
    const joined = (some: readonly Token[]): string =>
      some.map((token, at) => (at > 0 && isSpaced(some[at - 1], token, layout) ? ' ' : '') + written(token)).join('');
    const loop = opens && statement!.to === tokens.at(-1)!.to && 'loop' in statement! ? statement.loop : undefined;
    const split = loop ? tokens.findIndex((token) => token.from === loop.from) : -1;
    if (split < 1) return { code: indent + joined(tokens), comment };
    const padded = tokens[split].from - tokens[split - 1].to > 1;
    return { code: joined(tokens.slice(0, split)), clause: joined(tokens.slice(split)), padded, comment };
  });
  align(lines, 'clause', (stretch) =>
    stretch.length > 1 && stretch.some(({ padded }) => padded) ? BEFORE_ALIGNED_CLAUSE : undefined,
  );
  align(lines, 'comment', () => BEFORE_COMMENT);
  return lines;
}

const PLACES = new Set(['from', 'to', 'baseTo']);

function treeOf(statement?: Statement): string {
  return JSON.stringify(statement, (key, value: unknown) =>
    PLACES.has(key) ? undefined : typeof value === 'bigint' ? String(value) : value,
  );
}

/** Refuses a text that does not parse. One whose names or ranges are wrong is laid out all the same. */
export function formatted(source: string): string {
  const statements = parsed(source);
  const lines = laidOut(source, statements).map(({ code, comment = '' }) => code + comment);
  const kept = lines.filter((line, at) => line !== '' || Boolean(lines[at - 1]));
  if (kept.at(-1) === '') kept.pop();
  const ending = /\r\n?|\n/.exec(source)?.[0] ?? '\n';
  const result = kept.map((line) => line + ending).join('');
  const again = parse(result, new Reporter(result), false);
  if (again.length !== statements.length || statements.some((each, at) => treeOf(each) !== treeOf(again[at])))
    throw new Refusal('This text cannot be laid out without a change of its meaning, so it is left as it is.');
  return result;
}

/** Writes a statement out, so that each thing that it makes has a place of its own in the text. */
import { obtain, unique } from '../../basics/collections.ts';
import { countVariable } from '../../protocol/condition.ts';
import { printCountedName, printLiteralName, printProbability } from '../../protocol/notation.ts';
import { symbolsOf } from '../../protocol/protocol.ts';
import { rewriting, writtenName, type Change } from './changes.ts';
import { eachListedName } from '../evaluation/declarations.ts';
import { evaluatorOf, nameAt, type Document } from './document.ts';
import { splitName } from '../syntax/families.ts';
import { printCheck, printCondition } from '../syntax/printer.ts';
import { ANY_ROOM } from '../evaluation/rounds.ts';
import { isNaming, roleAt, type NameNode, type NamingStatement, type Statement } from '../syntax/syntax.ts';

/** Whether there is anything to write out. */
export function isGenerated(statement: Statement): boolean {
  if (statement.kind === 'check' || statement.kind === 'hint') return true;
  return (
    isNaming(statement) &&
    (statement.loop !== undefined || statement.names.some((node) => node.computed ?? node.fields))
  );
}

/** One member of a family, declared so that it keeps its fields for the statements that read them. */
function memberWithFields(document: Document, node: NameNode, name: string): string {
  const value = (index: string): string =>
    /^(0|-?[1-9]\d*|true|false)$/.test(index) ? index : printCountedName(index, (word) => writtenName(document, word));
  const fields = splitName(name).indices.map(
    (index, at) => `${printLiteralName(node.fields![at].variable.base)} in {${value(index)}}`,
  );
  return `${printLiteralName(node.base)}[${fields.join(', ')}]`;
}

function listLines(document: Document, statement: NamingStatement): string[] {
  const evaluator = evaluatorOf(document);
  const entries = new Map<string, string>();
  eachListedName(
    evaluator,
    statement,
    () => ANY_ROOM,
    (node) => {
      const name = nameAt(evaluator, statement, node);
      if (entries.has(name)) return;
      if (node.fields) entries.set(name, memberWithFields(document, node, name));
      else entries.set(name, statement.kind === 'true' ? writtenName(document, name) : printLiteralName(name));
    },
  );
  const keyword = document.source.slice(statement.from, statement.names[0].from);
  if (statement.names.some(({ fields }) => fields)) return [...entries.values()].map((entry) => keyword + entry);
  return entries.size > 0 ? [keyword + [...entries.values()].join(', ')] : [];
}

/** A line for each round, spelt and spaced as the statement is. */
function roundLines(document: Document, statement: NamingStatement): string[] {
  const { source } = document;
  const evaluator = evaluatorOf(document);
  const rule = statement.kind === 'rule' ? statement : undefined;
  const nodes = unique([...(rule?.label ? [rule.label] : []), ...statement.names]);
  const written = (node: NameNode): string => {
    if (node === rule?.label) return printLiteralName(evaluator.name(node));
    const name = nameAt(evaluator, statement, node);
    return roleAt(statement, statement.names.indexOf(node)) === 'symbol'
      ? printLiteralName(name)
      : writtenName(document, name);
  };
  const lines: string[] = [];
  evaluator.each(statement.loop, ANY_ROOM, () => {
    const parts = nodes.map((node, at) => source.slice(nodes[at - 1]?.to ?? statement.from, node.from) + written(node));
    if (rule) parts.push(source.slice(nodes.at(-1)!.to, rule.body.to));
    if (rule?.probability) parts.push(` @ ${printProbability(evaluator.probability(rule.probability))}`);
    lines.push(parts.join(''));
  });
  return lines;
}

function demandLines(document: Document, statement: Extract<Statement, { kind: 'output' | 'leaders' }>): string[] {
  const evaluator = evaluatorOf(document);
  const lists = new Map<string, string[]>();
  evaluator.each(statement.loop, ANY_ROOM, () =>
    statement.names.forEach((node, at) => {
      const head =
        statement.kind === 'output' ? `output ${printLiteralName(evaluator.outputName(statement.label))}:` : 'leaders';
      const count = statement.kind === 'leaders' ? statement.counts[at] : undefined;
      const state = writtenName(document, nameAt(evaluator, statement, node));
      obtain(lists, head, () => []).push(count ? `${evaluator.integer(count)} ${state}` : state);
    }),
  );
  return Array.from(lists, ([head, entries]) => `${head} ${entries.join(', ')}`);
}

function conditionLines(document: Document, statement: Extract<Statement, { kind: 'check' | 'hint' }>): string[] {
  const { protocol } = document;
  const evaluator = evaluatorOf(document);
  const counted = { noun: 'input symbol', names: new Set(symbolsOf(protocol)), variable: countVariable };
  const lines: string[] = [];
  evaluator.each(statement.loop, ANY_ROOM, () => {
    const condition = evaluator.formula(statement.formula, counted);
    if (statement.kind === 'hint') return void lines.push(`hint ${printCondition(condition, protocol)}`);
    const { label, when } = statement;
    lines.push(printCheck({ name: label && evaluator.name(label), when, condition }, protocol));
  });
  return lines;
}

export function unrolling(document: Document, statement: Statement): Change[] {
  const { source } = document;
  if (statement.kind === 'check' || statement.kind === 'hint')
    return [rewriting(source, statement, conditionLines(document, statement))];
  if (!isNaming(statement)) return [];
  if (statement.kind === 'output' || statement.kind === 'leaders')
    return [rewriting(source, statement, demandLines(document, statement))];
  const lines = statement.kind === 'rule' || statement.kind === 'input' ? roundLines : listLines;
  return [rewriting(source, statement, lines(document, statement))];
}

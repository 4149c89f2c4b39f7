/**
 * Changes to a protocol as the smallest changes to its text. Comments, spacing and order stay as they are, and a
 * `for` clause is never touched unasked. An edit that would leave the text invalid is refused.
 */
import { unique } from '../basics/collections.ts';
import type { Span } from '../basics/diagnostic.ts';
import { Refusal } from '../basics/refusal.ts';
import { STATEMENT_KEYWORDS } from '../protocol/keywords.ts';
import { printLabelledRule, printName } from '../protocol/notation.ts';
import { namesIn } from '../protocol/predicate.ts';
import type { Model, Rule } from '../protocol/protocol.ts';
import { expressionNames, isNaming, mentionsOf, roundsOf, type Document } from './document.ts';
import { expand } from './expansion.ts';
import { parse } from './parser.ts';
import { printCountedName } from './printer.ts';
import { Reporter } from './reporter.ts';
import { roleAt, type NameNode, type NamingStatement, type Role, type Statement } from './syntax.ts';
import { canonicalName } from './tokens.ts';

export interface Change extends Span {
  readonly insert: string;
}

export type Edit =
  | { readonly kind: 'declare' | 'delete'; readonly role: 'state' | 'message'; readonly name: string }
  | { readonly kind: 'rename'; readonly role: 'state' | 'message'; readonly name: string; readonly to: string }
  /** Renames q in q[i] everywhere, or a plain name, an input symbol or a parameter. */
  | { readonly kind: 'rename family'; readonly role: Role | 'parameter'; readonly base: string; readonly to: string }
  | { readonly kind: 'output'; readonly state: string; readonly accepting: boolean }
  /** Adds the symbol or moves it. With no state, removes it. */
  | { readonly kind: 'input'; readonly symbol: string; readonly state?: string }
  | { readonly kind: 'add rule'; readonly rule: Rule }
  | { readonly kind: 'delete rules'; readonly rules: readonly number[] }
  | { readonly kind: 'model'; readonly model: Model }
  /** With an empty text, removes it. */
  | { readonly kind: 'predicate'; readonly text: string }
  | { readonly kind: 'expand'; readonly statements: readonly number[] };

/** The edit reaches into `for` clauses, which must be written out first. */
export class NeedsExpansion extends Refusal {
  readonly statements: readonly number[];

  constructor(document: Document, statements: readonly Statement[]) {
    super('This is made by a for clause.');
    this.statements = unique(statements.map((statement) => document.statements.indexOf(statement)));
  }
}

/** The order in which a new statement finds its place. */
const ORDER: readonly Statement['kind'][] = [...STATEMENT_KEYWORDS, 'rule'];

function lineOf(source: string, { from, to }: Span): Span {
  const end = source.indexOf('\n', to);
  return { from: from === 0 ? 0 : source.lastIndexOf('\n', from - 1) + 1, to: end < 0 ? source.length : end };
}

function newLine({ source, statements }: Document, kind: Statement['kind'], text: string): Change {
  const earlier = statements.filter((statement) => ORDER.indexOf(statement.kind) <= ORDER.indexOf(kind));
  const previous = earlier.findLast((statement) => statement.kind === kind) ?? earlier.at(-1);
  const first = statements.length > 0 ? lineOf(source, statements[0]).from : undefined;
  if (!previous && first !== undefined) return { from: first, to: first, insert: `${text}\n` };
  if (!previous)
    return {
      from: source.length,
      to: source.length,
      insert: `${source === '' || source.endsWith('\n') ? '' : '\n'}${text}\n`,
    };
  const { to } = lineOf(source, previous);
  return { from: to, to, insert: `${kind === 'rule' && previous.kind !== 'rule' ? '\n' : ''}\n${text}` };
}

/** A comment on the line stays. */
function removeStatement({ source }: Document, statement: Statement): Change {
  const line = lineOf(source, statement);
  const rest = source.slice(statement.to, line.to);
  if (rest.trim() !== '') return { from: statement.from, to: line.to - rest.trimStart().length, insert: '' };
  return { from: line.from, to: Math.min(source.length, line.to + 1), insert: '' };
}

function addToList(document: Document, kind: 'states' | 'messages' | 'true', name: string): Change {
  const list = document.statements.findLast((statement) => statement.kind === kind && !statement.loop);
  return list
    ? { from: list.to, to: list.to, insert: `, ${printName(name)}` }
    : newLine(document, kind, `${kind} ${printName(name)}`);
}

/** Takes names out of their lists, and other statements out whole. */
function removeMentions(document: Document, mentions: ReturnType<typeof mentionsOf>): Change[] {
  const generated = mentions.filter(({ shared }) => shared).map(({ statement }) => statement);
  if (generated.length > 0) throw new NeedsExpansion(document, generated);
  return [...Map.groupBy(mentions, ({ statement }) => statement)].flatMap(([statement, found]) => {
    const gone = new Set(found.map(({ node }) => node));
    const { names } = statement;
    const firstKept = names.findIndex((node) => !gone.has(node));
    if (statement.kind === 'rule' || statement.kind === 'input' || firstKept < 0)
      return [removeStatement(document, statement)];
    return names.flatMap((node, at) =>
      !gone.has(node)
        ? []
        : at < firstKept
          ? [{ from: node.from, to: names[at + 1].from, insert: '' }]
          : [{ from: names[at - 1].to, to: node.to, insert: '' }],
    );
  });
}

function requireUncounted({ protocol }: Document, symbols: readonly string[]): void {
  const counted = [protocol.predicate, protocol.precondition].flatMap((formula) => (formula ? namesIn(formula) : []));
  const needed = symbols.find((symbol) => counted.includes(symbol));
  if (needed !== undefined)
    throw new Refusal(
      `The input ${printName(needed)} is used in the predicate or the assumption. Change that first, or move the input to another state.`,
    );
}

function requireNew({ protocol }: Document, role: 'state' | 'message', name: string): void {
  if ((role === 'state' ? protocol.states : protocol.messages).includes(canonicalName(name)))
    throw new Refusal(`There is already a ${role} ${printName(name)}.`);
}

function expansionOf(document: Document, statement: NamingStatement): Change {
  const { source } = document;
  const nodes = [...(statement.kind === 'rule' && statement.label ? [statement.label] : []), ...statement.names];
  const rounds = roundsOf(document, statement, nodes);
  if (rounds.length === 0) return removeStatement(document, statement);
  const between = (at: number): string => source.slice(nodes[at - 1]?.to ?? statement.from, nodes[at].from);
  const lines =
    statement.kind === 'rule' || statement.kind === 'input'
      ? rounds.map((names) => names.map((name, at) => between(at) + printName(name)).join(''))
      : [between(0) + unique(rounds.flat()).map(printName).join(', ')];
  return { from: statement.from, to: statement.to, insert: lines.join('\n') };
}

function renameFamily(document: Document, role: Role | 'parameter', base: string, to: string): Change[] {
  const nodesOf = (statement: Statement): NameNode[] => [
    ...(isNaming(statement) ? statement.names.filter((_, position) => roleAt(statement, position) === role) : []),
    ...(role === 'parameter' && statement.kind === 'param' ? [statement.name] : []),
    ...(role === 'parameter' || (role === 'symbol' && 'formula' in statement) ? expressionNames(statement) : []),
  ];
  const nodes = document.statements.flatMap(nodesOf);
  if (nodes.some((node) => node.base === canonicalName(to))) throw new Refusal(`The name ${printName(to)} is taken.`);
  const written = (role === 'state' || role === 'message' ? printName : printCountedName)(to);
  return nodes.filter((node) => node.base === base).map(({ from, baseTo }) => ({ from, to: baseTo, insert: written }));
}

function changesFor(document: Document, edit: Edit): Change[] {
  const { statements, protocol } = document;
  const replace = ({ from, to }: Span, insert: string): Change => ({ from, to, insert });
  switch (edit.kind) {
    case 'declare':
      requireNew(document, edit.role, edit.name);
      return [addToList(document, `${edit.role}s`, edit.name)];
    case 'delete':
      if (edit.role === 'state')
        requireUncounted(
          document,
          protocol.inputs.filter(({ state }) => state === edit.name).map(({ symbol }) => symbol),
        );
      return removeMentions(document, mentionsOf(document, edit.role, edit.name));
    case 'rename': {
      requireNew(document, edit.role, edit.to);
      const mentions = mentionsOf(document, edit.role, edit.name);
      if (mentions.some(({ shared }) => shared))
        throw new NeedsExpansion(
          document,
          mentions.filter(({ shared }) => shared).map(({ statement }) => statement),
        );
      return mentions.map(({ node }) => replace(node, printName(edit.to)));
    }
    case 'rename family':
      return renameFamily(document, edit.role, edit.base, edit.to);
    case 'output':
      if (!edit.accepting)
        return removeMentions(
          document,
          mentionsOf(document, 'state', edit.state).filter(({ statement }) => statement.kind === 'true'),
        );
      return protocol.trueStates.includes(edit.state) ? [] : [addToList(document, 'true', edit.state)];
    case 'input': {
      const mentions = mentionsOf(document, 'symbol', canonicalName(edit.symbol));
      if (edit.state === undefined) {
        requireUncounted(document, [edit.symbol]);
        return removeMentions(document, mentions);
      }
      if (mentions[0]?.shared) throw new NeedsExpansion(document, [mentions[0].statement]);
      return [
        mentions[0]
          ? replace(mentions[0].statement.names[1], printName(edit.state))
          : newLine(document, 'input', `input ${printName(edit.symbol)} -> ${printName(edit.state)}`),
      ];
    }
    case 'add rule':
      return [newLine(document, 'rule', printLabelledRule(edit.rule, protocol.model === 'IO'))];
    case 'delete rules': {
      const doomed = new Set(edit.rules);
      const origins = unique(edit.rules.map((rule) => document.ruleOrigins[rule]));
      const partly = origins.filter((origin) =>
        document.ruleOrigins.some((other, rule) => other === origin && !doomed.has(rule)),
      );
      if (partly.length > 0)
        throw new NeedsExpansion(
          document,
          partly.map((origin) => statements[origin]),
        );
      return origins.map((origin) => removeStatement(document, statements[origin]));
    }
    case 'model': {
      const line = statements.find((statement) => statement.kind === 'model');
      return [line ? replace(line.name, edit.model) : newLine(document, 'model', `model ${edit.model}`)];
    }
    case 'predicate': {
      const line = statements.find((statement) => statement.kind === 'predicate');
      const text = edit.text.replace(/\s+/g, ' ').trim();
      if (text === '') return line ? [removeStatement(document, line)] : [];
      return [
        line && 'formula' in line ? replace(line.formula, text) : newLine(document, 'predicate', `predicate ${text}`),
      ];
    }
    case 'expand':
      return edit.statements.map((index) => expansionOf(document, statements[index] as NamingStatement));
  }
}

export function applyChanges(source: string, changes: readonly Change[]): string {
  const sorted = changes.toSorted((a, b) => a.from - b.from);
  return (
    sorted.map(({ from, insert }, at) => source.slice(sorted[at - 1]?.to ?? 0, from) + insert).join('') +
    source.slice(sorted.at(-1)?.to ?? 0)
  );
}

export function documentOf(source: string, complaint = 'The source has errors. Mend them first.'): Document {
  const reporter = new Reporter(source);
  const statements = parse(source, reporter);
  const { protocol, ...rest } = expand(statements, reporter, new Map());
  if (protocol) return { ...rest, statements, source, protocol };
  const { message, hint } = reporter.diagnostics.find(({ severity }) => severity === 'error')!;
  throw new Refusal([complaint, message, hint].join(' ').trim());
}

/** The changes are all against the document's own text. */
export function planEdit(document: Document, edit: Edit): Change[] {
  const changes = changesFor(document, edit);
  documentOf(applyChanges(document.source, changes), 'That would not be valid.');
  return changes;
}

/** A `.pop` text that has been read, and where in it each name and rule of the protocol comes from. */
import type { Span } from '../../basics/diagnostic.ts';
import { Refusal } from '../../basics/refusal.ts';
import { symbolsOf, type Protocol } from '../../protocol/protocol.ts';
import { eachListedName, nameFields } from '../evaluation/declarations.ts';
import { gatherWords } from '../evaluation/definitions.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { expand, type Expansion } from '../evaluation/expansion.ts';
import { baseOf } from '../syntax/families.ts';
import { occurrencesOf, type Declared, type NameRole } from '../syntax/occurrences.ts';
import { parse } from '../syntax/parser.ts';
import { Reporter } from '../syntax/reporter.ts';
import { ANY_ROOM } from '../evaluation/rounds.ts';
import { isNaming, roleAt, type NameNode, type NamingStatement, type Role, type Statement } from '../syntax/syntax.ts';
import { Vocabulary } from '../evaluation/vocabulary.ts';

/** Plain data, so that it can be sent from a worker. */
export interface Document extends Expansion {
  readonly source: string;
  readonly protocol: Protocol;
  readonly statements: readonly Statement[];
}

export type Element =
  | { readonly kind: 'state' | 'message'; readonly name: string }
  | { readonly kind: 'rules'; readonly rules: readonly number[] };

export function documentOf(source: string, complaint = 'The source has errors. Mend them first.'): Document {
  const reporter = new Reporter(source);
  const statements = parse(source, reporter, false);
  const { protocol, ...rest } = expand(statements, reporter, new Map());
  if (protocol) return { ...rest, statements, source, protocol };
  const { message, hint } = reporter.diagnostics.find(({ severity }) => severity === 'error')!;
  throw new Refusal([complaint, message, hint].join(' ').trim());
}

function remembered<K extends object, V>(cache: WeakMap<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}

const VOCABULARIES = new WeakMap<Document, Vocabulary>();

export function vocabularyOf(document: Document): Vocabulary {
  return remembered(VOCABULARIES, document, () => {
    const evaluator = new Evaluator(new Reporter(''), new Vocabulary(document.protocol));
    gatherWords(document.statements, evaluator);
    for (const statement of document.statements) {
      if (statement.kind === 'def') evaluator.vocabulary.definitions.functions.set(statement.name.base, statement);
      else if (statement.kind === 'states' || statement.kind === 'messages') nameFields(statement, evaluator);
    }
    return evaluator.vocabulary;
  });
}

/** Evaluates any statement of the document again. */
export function evaluatorOf(document: Document): Evaluator {
  return new Evaluator(new Reporter(''), vocabularyOf(document), document.parameters);
}

/** What a name of the statement stands for, in the round that is under way. */
export function nameAt(evaluator: Evaluator, statement: NamingStatement, node: NameNode): string {
  if (statement.kind === 'states' || statement.kind === 'messages') return evaluator.place(node);
  return evaluator.place(node, statement.kind === 'true' ? 'state' : roleAt(statement, statement.names.indexOf(node)));
}

const MEANINGS = new WeakMap<Statement, Map<NameNode, Set<string>>>();

/** For each name of the statement, all that it stands for in any round. */
function meaningsOf(document: Document, statement: NamingStatement): Map<NameNode, Set<string>> {
  return remembered(MEANINGS, statement, () => {
    const evaluator = evaluatorOf(document);
    const meanings = new Map(statement.names.map((node) => [node, new Set<string>()]));
    const visit = (node: NameNode): void => void meanings.get(node)!.add(nameAt(evaluator, statement, node));
    eachListedName(evaluator, statement, () => ANY_ROOM, visit);
    return meanings;
  });
}

export interface Mention {
  readonly statement: NamingStatement;
  readonly node: NameNode;
  /** The node stands for other names too, in other rounds. */
  readonly shared: boolean;
}

/** The places that stand for one of the names, in lists, inputs and rules. */
export function mentionsOf(document: Document, role: Role, names: ReadonlySet<string>): Mention[] {
  return document.statements.filter(isNaming).flatMap((statement) =>
    statement.names.flatMap((node, position) => {
      if (roleAt(statement, position) !== role || statement.names[position - 1] === node) return [];
      const plain = !statement.loop && !node.computed && node.indices.length === 0;
      const meanings = plain ? [node.base] : [...meaningsOf(document, statement).get(node)!];
      const hits = meanings.filter((name) => names.has(name)).length;
      // A place that a clause never reaches still has to be renamed or removed with its name.
      if (meanings.length === 0 && node.indices.length === 0 && !node.computed && names.has(node.base))
        return [{ statement, node, shared: false }];
      return hits > 0 ? [{ statement, node, shared: hits < meanings.length }] : [];
    }),
  );
}

const covers = ({ from, to }: Span, offset: number): boolean => from <= offset && offset <= to;

/** What the cursor is on: a rule anywhere in its statement, and otherwise the name under it. */
export function elementAt(document: Document, offset: number): Element | undefined {
  const index = document.statements.findIndex((statement) => covers(statement, offset));
  const statement = document.statements[index];
  if (!statement || !isNaming(statement)) return undefined;
  if (statement.kind === 'rule')
    return { kind: 'rules', rules: document.ruleOrigins.flatMap((origin, rule) => (origin === index ? [rule] : [])) };
  const node = statement.kind === 'input' ? statement.names[1] : statement.names.find((each) => covers(each, offset));
  const [name] = node ? meaningsOf(document, statement).get(node)! : [];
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
  return mentionsOf(document, element.kind, new Set([element.name]))
    .sort((a, b) => declares(b) - declares(a))
    .map(({ node }) => node);
}

/** A name without its indices, and what kind of thing it names. A variable belongs to the statement at `statement`. */
export interface Named {
  readonly role: NameRole;
  readonly base: string;
  readonly statement?: number;
}

export function familyAt(document: Document, offset: number): Named | undefined {
  const index = document.statements.findIndex((each) => covers(each, offset));
  if (index < 0) return undefined;
  const found = occurrencesOf(document.statements[index], namesOf(document)).find(({ node }) =>
    covers({ from: node.from, to: node.baseTo }, offset),
  );
  const role = found?.roles.at(0);
  return role && { role, base: baseOf(found!.node.base), ...(role === 'variable' && { statement: index }) };
}

/** The bases of the names that the text declares. */
export function namesOf(document: Document): Declared {
  const { protocol, parameters } = document;
  return {
    parameter: new Set(parameters.keys()),
    state: new Set(protocol.states.map(baseOf)),
    message: new Set(protocol.messages.map(baseOf)),
    symbol: new Set(symbolsOf(protocol).map(baseOf)),
    value: vocabularyOf(document).definitions.words,
    function: new Set(vocabularyOf(document).definitions.functions.keys()),
  };
}

/**
 * Puts a repair into the user's text, changing as little of it as will do. Each way is read back, and is taken only
 * if it gives the very protocol that was proved.
 */
import { ruleChanges, type Alternative, type Edits, type Repair } from '../answers/repair.ts';
import { Refusal } from '../basics/refusal.ts';
import { readPredicate } from '../language/evaluation/arguments.ts';
import { newLines, replacing, type Change } from '../language/editing/changes.ts';
import { evaluatorOf, type Document } from '../language/editing/document.ts';
import { applyChanges, documentOf, NeedsExpansion, planEdits, type Edit } from '../language/editing/edits.ts';
import { printProtocol } from '../language/syntax/printer.ts';
import { ANY_ROOM } from '../language/evaluation/rounds.ts';
import { connect, TRUE } from '../protocol/predicate.ts';
import { ruleKey, symbolsOf, type Protocol, type Rule } from '../protocol/protocol.ts';
import { writeDunlinJson } from './dunlin-json.ts';
import { formatOf, load, read } from './reading.ts';

export interface MendedText {
  readonly text: string;
  /** What is lost of the way in which the text was written. */
  readonly loss?: string;
}

/** The same for protocols that differ in the order of their rules, or in rules that are written twice. */
function fingerprint(protocol: Protocol): string {
  const rules = new Set(protocol.rules.map((rule) => `${ruleKey(rule)}\r${rule.probability}`));
  return JSON.stringify([
    writeDunlinJson({ ...protocol, rules: [], trueStates: protocol.trueStates.toSorted() }),
    [...rules].sort(),
  ]);
}

function positionsOf({ protocol }: Document, wanted: Rule): number[] {
  const key = ({ pre, post }: Rule): string =>
    ruleKey(protocol.model === 'PP' ? { pre: pre.toSorted(), post: post.toSorted() } : { pre, post });
  return protocol.rules.flatMap((rule, at) => (key(rule) === key(wanted) ? [at] : []));
}

function edited(document: Document, edits: Edits): string {
  const changes = ruleChanges(edits).flatMap(({ from, to }): Edit[] => {
    const [first, ...others] = from ? positionsOf(document, from) : [];
    if (first === undefined) return to ? [{ kind: 'add rule', rule: to }] : [];
    return [
      to ? { kind: 'replace rule', rule: first, by: to } : { kind: 'delete rules', rules: [first] },
      { kind: 'delete rules', rules: others },
    ];
  });
  const outputs = edits.switch.map((state): Edit => ({
    kind: 'output',
    state,
    accepting: !document.protocol.trueStates.includes(state),
  }));
  return applyChanges(document.source, planEdits(document, [...changes, ...outputs]));
}

/** Keeps the `for` clauses that make a removed rule, and adds a condition that skips its rounds. */
function withRoundsSkipped(document: Document, { remove }: Edits): Document {
  const doomed = new Set(remove.flatMap((rule) => positionsOf(document, rule)));
  const changes = document.statements.flatMap((statement, index): Change[] => {
    const made = document.ruleOrigins.flatMap((origin, rule) => (origin === index ? [rule] : []));
    if (statement.kind !== 'rule' || !statement.loop || made.length < 2 || !made.some((rule) => doomed.has(rule)))
      return [];
    const ranged = statement.loop.clauses.flatMap(({ kind, variable, expression }) =>
      kind === 'in' && expression.kind === 'range' ? [variable] : [],
    );
    const evaluator = evaluatorOf(document);
    const conditions: string[] = [];
    let round = 0;
    evaluator.each(statement.loop, ANY_ROOM, () => {
      if (!doomed.has(made[round++])) return;
      const differs = ranged.map((name) => {
        const value = evaluator.integer({ kind: 'name', name, from: name.from, to: name.to });
        return `${document.source.slice(name.from, name.to)} != ${value}`;
      });
      conditions.push(` if ${differs.join(' || ')}`);
    });
    return [{ from: statement.loop.to, to: statement.loop.to, insert: conditions.join('') }];
  });
  return documentOf(applyChanges(document.source, changes));
}

function withLinesWrittenOut(document: Document, edits: Edits): string {
  try {
    return edited(document, edits);
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    const expansion = planEdits(document, [{ kind: 'expand', statements: error.statements }]);
    return edited(documentOf(applyChanges(document.source, expansion)), edits);
  }
}

function assuming({ source, statements }: Document, text: string): string {
  const present = statements.findLast((statement) => statement.kind === 'assume');
  if (!present || !('formula' in present))
    return applyChanges(source, newLines(source, statements, new Map([['assume', [`assume ${text}`]]])));
  const both = [source.slice(present.formula.from, present.formula.to), text];
  const enclosed = both.map((part) => (/\|\||\bor\b|∨|\?/i.test(part) ? `(${part})` : part));
  return applyChanges(source, [replacing(present.formula, enclosed.join(' && '))]);
}

/** The first attempt that gives the protocol, or else the protocol printed afresh. */
function textFor(
  source: string,
  wanted: Protocol,
  attempts: readonly ((document: Document) => MendedText)[],
): MendedText {
  const format = formatOf(source);
  for (const attempt of format === 'pop' ? attempts : []) {
    try {
      const mended = attempt(documentOf(source));
      const { protocol } = read(mended.text);
      if (protocol && fingerprint(protocol) === fingerprint(wanted)) return mended;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return format === 'json'
    ? { text: writeDunlinJson(wanted), loss: "The text is written afresh as Dunlin's JSON." }
    : {
        text: printProtocol(wanted),
        loss: 'The text is written afresh as .pop, without comments, parameters or for clauses.',
      };
}

/** Another predicate, a further assumption, or both. */
interface Statement {
  readonly predicate?: string;
  readonly assume?: string;
}

function restated(document: Document, { predicate, assume }: Statement): MendedText {
  const { source } = document;
  const text =
    predicate === undefined
      ? source
      : applyChanges(source, planEdits(document, [{ kind: 'predicate', text: predicate }]));
  return { text: assume === undefined ? text : assuming(documentOf(text), assume) };
}

export function mendedText(source: string, way: Repair | Alternative): MendedText {
  if ('text' in way && way.text !== undefined) return { text: way.text };
  const proved = load(JSON.stringify(way.protocol)).protocol;
  if (!('edits' in way)) return textFor(source, proved, [(document) => restated(document, way)]);
  return textFor(source, proved, [
    (document) => ({ text: edited(document, way) }),
    (document) => ({ text: edited(withRoundsSkipped(document, way), way) }),
    (document) => ({
      text: withLinesWrittenOut(document, way),
      loss: 'A for clause is written out, and no longer follows the parameters.',
    }),
  ]);
}

/** The text stays as it is if it says so already, even by way of a parameter. */
export function restatedText(source: string, statement: Statement): MendedText {
  const { protocol } = load(source);
  const [predicate, assumption] = [statement.predicate, statement.assume].map((text) =>
    text === undefined ? undefined : readPredicate(text, new Set(symbolsOf(protocol))),
  );
  const precondition = assumption ? connect('and', [protocol.precondition ?? TRUE, assumption]) : protocol.precondition;
  const wanted = { ...protocol, predicate: predicate ?? protocol.predicate, precondition };
  if (fingerprint(wanted) === fingerprint(protocol)) return { text: source };
  return textFor(source, wanted, [(document) => restated(document, statement)]);
}

export interface ChangedLine {
  readonly change: 'removed' | 'added';
  /** In the text that has it, from 1. */
  readonly line: number;
  readonly text: string;
}

/** The lines that only one of the texts has. An edit never moves a line, so no alignment is needed. */
export function changedLines(before: string, after: string): ChangedLine[] {
  const onlyIn = (text: string, other: string, change: ChangedLine['change']): ChangedLine[] => {
    const spare = Map.groupBy(other.split('\n'), (line) => line);
    return text
      .split('\n')
      .flatMap((line, at) =>
        spare.get(line)?.pop() !== undefined || line.trim() === '' ? [] : [{ change, line: at + 1, text: line }],
      );
  };
  return [...onlyIn(before, after, 'removed'), ...onlyIn(after, before, 'added')].sort((a, b) => a.line - b.line);
}

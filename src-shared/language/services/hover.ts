/** What an editor shows for a place in the text: what the name there is, and the rules that its line makes. */
import { unique } from '../../basics/collections.ts';
import type { Span } from '../../basics/diagnostic.ts';
import { counted, grouped, listed } from '../../basics/wording.ts';
import { printLabelledRule, printName } from '../../protocol/notation.ts';
import { outputOf } from '../../protocol/setting.ts';
import { familyAt, type Document, type Named } from '../editing/document.ts';
import { originsAt, printValues } from '../evaluation/origins.ts';
import { baseOf } from '../syntax/families.ts';
import { cutShort } from '../syntax/printer.ts';
import type { RuleStatement } from '../syntax/syntax.ts';
import { onOneLine } from '../syntax/tokens.ts';
import { usesOf } from './navigation.ts';
import { lackingIn } from './remarks.ts';

/** The text is plain, and has a line for each rule. */
export interface Hover extends Span {
  readonly text: string;
}

const MOST_RULES = 12;

function placeWords({ protocol }: Document, role: 'state' | 'message', base: string): string {
  const members = protocol[`${role}s`].filter((name) => baseOf(name) === base);
  const alone = members.length === 1 && members[0] === base;
  const what = alone
    ? `${role} ${printName(base)}`
    : `${counted(members.length, role)}: ${listed(members.map(printName))}`;
  if (role === 'message') return what;
  const outputs = unique(members.map(outputOf(protocol))).map((output) => output ?? 'none');
  const symbols = protocol.inputs.filter(({ state }) => baseOf(state) === base).map(({ symbol }) => printName(symbol));
  const start = symbols.length > 0 ? `; the start of ${listed(symbols)}` : '';
  return `${what}\n${outputs.length > 1 ? 'outputs' : 'output'} ${listed(outputs)}${start}`;
}

function nameWords(document: Document, named: Named, declaration?: Span): string {
  const { role, base } = named;
  if (role === 'parameter') return `param ${printName(base)} = ${document.parameters.get(base)}`;
  if (role === 'state' || role === 'message') return placeWords(document, role, base);
  const written = declaration && onOneLine(document.source.slice(declaration.from, declaration.to));
  if (written && (role === 'function' || role === 'symbol')) return written;
  return `${role} ${printName(base)}${written && role !== 'variable' ? `, in: ${written}` : ''}`;
}

function ruleLines(document: Document, statement: RuleStatement): string[] {
  const { protocol, statements, ruleOrigins } = document;
  const index = statements.indexOf(statement);
  const first = ruleOrigins.indexOf(index);
  if (first < 0) return ['This line makes no rule.'];
  const made = protocol.rules.slice(first, ruleOrigins.lastIndexOf(index) + 1);
  const lacking = lackingIn(protocol);
  const dead = made.filter((rule) => lacking(rule) !== undefined).length;
  const shown = made.slice(0, MOST_RULES);
  const origins = originsAt(
    document,
    shown.map((_, at) => first + at),
  );
  const lines = shown.map((rule, at) => {
    const notes = [printValues(origins.get(first + at)?.values ?? {}), lacking(rule) !== undefined && 'never fires'];
    return [printLabelledRule(rule, statement.form === 'observes'), notes.filter(Boolean).join('; ')]
      .filter(Boolean)
      .join('  # ');
  });
  return [
    `This line makes ${counted(made.length, 'rule')}${dead > 0 ? `, of which ${grouped(dead)} can never fire` : ''}:`,
    ...lines,
    ...(made.length > shown.length ? [`and ${grouped(made.length - shown.length)} more`] : []),
  ];
}

export function hoverAt(document: Document, offset: number): Hover | undefined {
  const statement = document.statements.find(({ from, to }) => from <= offset && offset <= to);
  if (!statement) return undefined;
  const named = familyAt(document, offset);
  const uses = named ? usesOf(document, named) : [];
  const generated = statement.kind === 'rule' && (statement.loop !== undefined || statement.reversible);
  const parts = [
    ...(named ? [nameWords(document, named, uses.find((use) => use.declares)?.statement)] : []),
    ...(generated ? [ruleLines(document, statement).join('\n')] : []),
  ];
  const { from, to } = uses.find((use) => use.from <= offset && offset <= use.to) ?? statement;
  return parts.length > 0 ? { from, to, text: parts.map(cutShort).join('\n\n') } : undefined;
}

/**
 * Cuts a list of reactions into statements, and tells what each is. Tools differ in their arrows, in where a rate
 * goes and in how an amount is given, so the common spellings are all read, those of Visual CRN and Antimony too.
 */
import { canonicalName } from '../language/syntax/tokens.ts';
import type { Word } from './foreign.ts';

export interface Reaction {
  readonly kind: 'reaction';
  readonly label?: string;
  readonly left: string;
  readonly right: string;
  /** What stands before the `~` of Visual CRN, and so on both sides. */
  readonly catalysts?: string;
  readonly reversible: boolean;
  /** Rates that stand in the arrow or before the reaction. */
  readonly rates: readonly string[];
  /** Whatever follows the right side. */
  readonly rest: string;
}

export interface Assignment {
  readonly kind: 'assignment';
  readonly name: string;
  readonly value: string;
  /** A plain `a = 2` may be an amount or a constant. A formula is worked out anew as the amounts change. */
  readonly of: 'species' | 'constant' | 'formula' | 'either';
}

type Content =
  | Reaction
  | Assignment
  | { readonly kind: 'species' | 'const'; readonly name: string }
  /** It says how a tool is to simulate or to plot. */
  | { readonly kind: 'decoration' }
  | { readonly kind: 'directive'; readonly name: string }
  | { readonly kind: 'other'; readonly followsSemicolon: boolean };

export type ReactionStatement = Content & { readonly where: Word };

export const LONGEST_STATEMENT = 4000;
export const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_']*`;
const TERM = String.raw`(?:(?:\d+(?:\.0+)?\s*(?:\*\s*)?)?\$?${NAME}|[∅⌀])`;
const SIDE = String.raw`${TERM}(?:\s*\+\s*${TERM})*|0|`;
const ARROW = String.raw`<?[-−–=]{1,2}>|[→⟶⇌⇄↔]|-(?<within>[\d.]+)>`;
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

const REACTION = whole(
  String.raw`(?:rxn\s+(?=[\p{L}\d]))?(?:(?<label>${NAME})\s*:\s*)?(?:(?<catalysts>${SIDE})\s*~\s*)?(?<left>${SIDE})\s*(?<arrow>${ARROW})\s*(?<inline>(?:\{[^{}]*\}\s*|\[(?:[^[\]]|\[[^[\]]*\])*\]\s*)*)(?<right>${SIDE})(?<rest>(?![\p{L}\p{N}_'])[^]*)`,
);
/** As in Catalyst, whose long arrow tells it from the rule `a, b -> c, d`. */
const RATE_FIRST = whole(String.raw`(?:\((?<pair>[^()]*,[^()]*)\)|(?<rate>[^,]+)),(?<reaction>[^,]*(?:-->|[→↔])[^,]*)`);
const ASSIGNMENTS: readonly (readonly [RegExp, Assignment['of']])[] = [
  [whole(String.raw`(?<name>${NAME})\s*:=\s*(?<value>\S.*)`), 'formula'],
  [whole(String.raw`(?<name>${NAME})\s*=\s*(?<value>\S.*)`), 'either'],
  [whole(String.raw`(?<name>${NAME})\s*@i(?:nitial)?\s+(?<value>\S.*)`), 'species'],
  [whole(String.raw`(?:init|species)\s+(?<name>${NAME})(?:\s*=\s*|\s+(?:init\s+)?)(?<value>[^\s,][^,]*)`), 'species'],
];
/** `10 Sick`. Only in Visual CRN, since elsewhere it is likelier to be a title. */
const AMOUNT_FIRST = whole(String.raw`(?<value>[\d.][\w.+-]*|${NAME}|\(.*\))(?:\s*\*\s*|\s+)(?<name>${NAME})`);
const DECLARED = String.raw`${NAME}(?:\s+in\s+${NAME})?`;
const DECLARATION = whole(String.raw`(?<word>species|const)\s+(?<names>${DECLARED}(?:\s*,\s*${DECLARED})*)`);
/** Antimony's compartments, variables, units and titles, which change no reaction. */
const ANNOTATION = whole(
  String.raw`(?:compartment|var)\s+${NAME}(?:\s*,\s*${NAME})*|unit\s+${NAME}\s*=.*|${NAME}\s+is\s+"[^"]*"`,
);
const FRAME = whole(String.raw`model\s+\*?${NAME}\s*\(\s*\)|end|begin|(?:${NAME}\s*=\s*)?@reaction_network\b.*\bbegin`);
const TOOL_DIRECTIVE =
  /^(simulat(ion|or)|deterministic|stochastic|spatial|moments|inference|sweeps?|data|units|plot(_settings)?|sample|duration|scale|concentration|time|tolerance|seed)$/;

const PIECE =
  /(?:#|\/\/|(?<![^\r\n])%).*|\/\*[^]*?(?:\*\/|$)|\(\*[^]*?(?:\*\)|$)|(?:[^;#/(|\r\n]|\/(?![/*])|\((?!\*)|\|\|){1,20000}/g;

/** One that is never closed is none, or it would hide the rest of the file. */
const isComment = (piece: string): boolean => /^(#|%|\/\/)/.test(piece) || /^(\/\*[^]*\*\/|\(\*[^]*\*\))$/.test(piece);

/** The parts between the separators that no bracket encloses. */
export function splitOutsideBrackets(text: string, separators: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (depth === 0 && separators.includes(character)) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

const openedBy = (text: string): number => text.split(/[[{]/).length - text.split(/[\]}]/).length;

/** Without comments. A directive goes on until its brackets are closed, and its pieces are joined by semicolons. */
function* piecesOf(text: string): Generator<Word> {
  let directive: Word | undefined;
  let depth = 0;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    const trimmed = piece.trim();
    if (!trimmed || isComment(piece)) continue;
    const from = index + piece.length - piece.trimStart().length;
    const word = { text: trimmed, from, to: from + trimmed.length };
    if (directive && (depth > 0 || (/^directive\s+\w+$/.test(directive.text) && /^[[{]/.test(trimmed)))) {
      directive = { ...directive, text: `${directive.text};${trimmed}`, to: word.to };
      depth += openedBy(trimmed);
      continue;
    }
    if (directive) yield directive;
    directive = /^directive\s+\w/.test(trimmed) ? word : undefined;
    if (directive) depth = openedBy(trimmed);
    else yield word;
  }
  if (directive) yield directive;
}

function reactionOf(text: string): Reaction | undefined {
  const parts = REACTION.exec(text)?.groups as Record<string, string | undefined> | undefined;
  if (!parts) {
    const { pair, rate, reaction } = RATE_FIRST.exec(text)?.groups ?? {};
    const plain = reaction ? reactionOf(reaction.trim()) : undefined;
    return plain && { ...plain, rates: [pair || rate, ...plain.rates] };
  }
  const { label, catalysts, left = '', right = '', arrow = '', within, inline = '', rest = '' } = parts;
  const enclosed = [...inline.matchAll(/\{[^{}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]/g)].map(([rate]) => rate.slice(1, -1));
  const rates = within ? [within, ...enclosed] : enclosed;
  return { kind: 'reaction', label, catalysts, left, right, reversible: /^[<⇌⇄↔]/.test(arrow), rates, rest };
}

function assignmentOf(text: string, forms = ASSIGNMENTS): Assignment | undefined {
  for (const [form, of] of forms) {
    const parts = form.exec(text)?.groups;
    if (parts) return { kind: 'assignment', name: canonicalName(parts.name), value: parts.value, of };
  }
  return undefined;
}

function contentsOfDirective(text: string): Content[] {
  const [, name, body] = /^directive\s+(\w+)[\s;]*([^]*)$/.exec(text)!;
  const unread: Content = { kind: 'other', followsSemicolon: false };
  if (openedBy(body) !== 0) return [unread];
  if (name !== 'parameters' && name !== 'rates')
    return [TOOL_DIRECTIVE.test(name) ? { kind: 'decoration' } : { kind: 'directive', name }];
  // What follows a parameter's comma says how it may be fitted to data.
  const entries = splitOutsideBrackets(body.slice(1, -1), ';').map((entry) => splitOutsideBrackets(entry, ',')[0]);
  return entries
    .filter((entry) => entry.trim())
    .map((entry) => {
      const assignment = entry.length <= LONGEST_STATEMENT && assignmentOf(entry.trim());
      return assignment ? { ...assignment, of: name === 'rates' ? 'formula' : 'constant' } : unread;
    });
}

export function* reactionStatements(text: string): Generator<ReactionStatement> {
  const visual = /^[^\S\r\n]*(\||directive\s)|^[^#/\r\n]*\|[^\S\r\n]*$/m.test(text) || /^[^#/\r\n|]*\s\|\s/m.test(text);
  const forms = visual ? [...ASSIGNMENTS, [AMOUNT_FIRST, 'species'] as const] : ASSIGNMENTS;
  let end = 0;
  const contentsOf = ({ text: statement, from }: Word): Content[] => {
    if (/^directive\s+\w/.test(statement)) return contentsOfDirective(statement);
    const other: Content = { kind: 'other', followsSemicolon: /^[^\S\r\n]*;[^\S\r\n]*$/.test(text.slice(end, from)) };
    if (statement.length > LONGEST_STATEMENT) return [other];
    if (FRAME.test(statement) || ANNOTATION.test(statement)) return [{ kind: 'decoration' }];
    const declared = DECLARATION.exec(statement)?.groups;
    if (declared) {
      const kind = declared.word as 'species' | 'const';
      return declared.names.split(',').map((entry) => ({ kind, name: canonicalName(entry.trim().split(/\s/)[0]) }));
    }
    return [reactionOf(statement) ?? assignmentOf(statement, forms) ?? other];
  };
  for (const where of piecesOf(text)) {
    for (const content of contentsOf(where)) yield { ...content, where };
    end = where.to;
  }
}

const MOST_LOOKED_AT = 20_000;

/**
 * Whether the text is mostly reactions, so that one odd line does not hand it to another reader. Lines that
 * `isForeign` accepts speak against it, unless the text gives an amount too.
 */
export function isReactionList(text: string, isForeign: (statement: string) => boolean): boolean {
  const seen = { statements: 0, reactions: 0, amounts: 0, rules: 0, foreign: 0 };
  for (const { kind, where } of reactionStatements(text)) {
    if (++seen.statements > MOST_LOOKED_AT) break;
    if (kind === 'reaction') seen.reactions++;
    else if (kind === 'assignment') seen.amounts++;
    else if (kind !== 'other') continue;
    else if (isForeign(where.text)) seen.foreign++;
    else if (!/[-=]>|[→⟶⇌⇄↔]/.test(where.text)) continue;
    else if (seen.amounts > 0 && !where.text.includes(',')) seen.reactions++;
    else seen.rules++;
  }
  return seen.reactions > 0 && (seen.amounts > 0 || (seen.foreign === 0 && seen.reactions >= seen.rules));
}

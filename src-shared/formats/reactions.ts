/**
 * Plain lists of chemical reactions: `a + b -> 2c : 0.5`, and initial amounts such as `a = 10`. Tools differ in their
 * arrows and in where a rate goes, so the common spellings are all read. A statement that is none of them is an error.
 */
import { sum } from '../basics/collections.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, START, type Reporter } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';
import { printName } from '../protocol/notation.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { addInitialStates, type Word } from './foreign.ts';
import { addNetRules, AMOUNT, amountOf, requireConserving, type NetRule } from './net-rules.ts';

const LONGEST_STATEMENT = 4000;
const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_']*`;
const TERM = String.raw`(?:\d+\s*(?:\*\s*)?)?${NAME}`;
const SIDE = String.raw`${TERM}(?:\s*\+\s*${TERM})*|0|∅|`;
const VALUE = `${AMOUNT}|${NAME}`;
const ARROW = '<?[-−–=]{1,2}>|[→⟶⇌⇄↔]';
const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`, 'u');

const REACTION = whole(
  String.raw`(?:(?<label>${NAME})\s*:\s*)?(?<left>${SIDE})\s*(?<arrow>${ARROW})\s*(?<inline>(?:\{[^{}]*\}\s*)*)(?<right>${SIDE})(?<rest>(?![\p{L}\p{N}_'])[^]*)`,
);
const ASSIGNMENT = whole(String.raw`(?:init\s+)?(?<name>${NAME})\s*(?:=|@i(?:nitial)?\s)\s*(?<value>\S.*)`);
/** `: 2`, `@ 2`, `, 2, 3`, `[k = 2]`, `[kf = 2, kr = 3]`, `(2)` and `k = 2`. */
const RATES = whole(String.raw`[:@,]?\s*(?:\[([^\]]*)\]|\(([^)]*)\))|[:@,]([^]*)|((?:kf?|rate)\s*=[^]*)`);
const RATE = whole(String.raw`(?:(?<key>k|kf|kr|rate)\s*=\s*)?(?<value>${VALUE})`);
const FORM = 'A reaction reads: a + b -> 2c : 0.5, and an initial amount: a = 10';

/** One that is never closed is none, or it would hide the rest of the file. */
const isComment = (piece: string): boolean =>
  /^(#|\/\/)/.test(piece) || (piece.startsWith('/*') && piece.endsWith('*/'));

function* statementsOf(text: string): Generator<Word> {
  for (const { 0: piece, index } of text.matchAll(
    /(?:#|\/\/).*|\/\*[^]*?(?:\*\/|$)|(?:[^;#/\r\n]|\/(?![/*])){1,20000}|\//g,
  )) {
    const trimmed = piece.trim();
    const from = index + piece.length - piece.trimStart().length;
    if (trimmed && !isComment(piece)) yield { text: trimmed, from, to: from + trimmed.length };
  }
}

/** Whether the text opens with a reaction or an amount, and holds a reaction. */
export function opensAsReactions(text: string): boolean {
  let looked = 0;
  for (const { text: statement } of statementsOf(text)) {
    if (statement.length > LONGEST_STATEMENT || ++looked > 200_000) return false;
    if (REACTION.test(statement)) return true;
    if (!ASSIGNMENT.test(statement)) return looked > 1 && new RegExp(ARROW).test(statement) && !statement.includes(',');
  }
  return false;
}

function speciesOf(side: string): [name: string, copies: number][] {
  return [...side.matchAll(new RegExp(String.raw`(\d*)[\s*]*(${NAME})`, 'gu'))].map(([, copies, name]) => [
    canonicalName(name),
    Number(copies || 1),
  ]);
}

/** The rates as written, forward first. */
function ratesOf(inline: string, rest: string, statement: Word): string[] {
  const listed = rest.trim() && RATES.exec(rest.trim())?.slice(1).join('');
  const rates = [...inline.matchAll(/\{(.*?)\}/g)]
    .map(([, rate]) => rate)
    .concat(rest.trim() ? (listed ?? '').split(',') : [])
    .map((rate) => RATE.exec(rate.trim())?.groups);
  // In b[2] the number may be an index.
  if (rates.some((rate) => !rate) || /^[[(][^=]*$/.test(rest)) {
    const message = `"${(inline + rest).trim()}" is not read as a constant rate, and may change what the reaction does.`;
    throw new Mistake(statement, 'syntax', message, FORM);
  }
  if (rates.filter((rate) => rate!.key === 'kr').length > Number(rates.length > 1))
    throw new Mistake(statement, 'syntax', 'This gives a reverse rate, kr, in place of the forward one.', FORM);
  return rates.sort((a, b) => Number(a!.key === 'kr') - Number(b!.key === 'kr')).map((rate) => rate!.value);
}

export function readReactions(text: string, reporter: Reporter): Protocol | undefined {
  const builder = new ProtocolBuilder(reporter);
  const amounts = new Map<string, { value: number; where: Word }>();
  const reactions: { rule: NetRule['rule']; where: Word; rate?: string }[] = [];
  /** Every name, at its first place. */
  const names = new Map<string, Word>();
  const mention = (name: string, where: Word): unknown => names.has(name) || names.set(name, where);

  const readReaction = (parts: Record<string, string>, where: Word): void => {
    const rates = ratesOf(parts.inline, parts.rest, where);
    const sides = [parts.left, parts.right].map(speciesOf);
    const sizes = sides.map((side) => sum(side.map(([, copies]) => copies)));
    requireConserving('This reaction', 'molecule', sizes, where);
    const reversible = /^[<⇌⇄↔]/.test(parts.arrow);
    if (rates.length > 0 && rates.length !== (reversible ? 2 : 1)) {
      const message = reversible ? 'A reversible reaction has two rates, or none.' : 'A reaction has one rate.';
      throw new Mistake(where, 'syntax', message, 'Write a <-> b : 2, 3 or a -> b : 2');
    }
    for (const [name] of sides.flat()) mention(name, where);
    const [pre, post] = sides.map((side) => side.flatMap(([name, copies]) => new Array<string>(copies).fill(name)));
    reactions.push({ rule: { pre, post, name: parts.label }, where, rate: rates[0] });
    if (reversible) reactions.push({ rule: { pre: post, post: pre, name: parts.label }, where, rate: rates[1] });
  };
  const readAmount = (parts: Record<string, string>, where: Word): void => {
    const [name, value] = [canonicalName(parts.name), amountOf(parts.value)];
    if (value === undefined) throw new Mistake(where, 'syntax', `"${parts.value}" is no amount.`, FORM);
    if (amounts.has(name))
      throw new Mistake(where, 'duplicate', `${printName(name)} is given twice.`, 'Keep one of the two.');
    amounts.set(name, { value, where });
    mention(name, where);
  };
  for (const statement of statementsOf(text)) {
    reporter.attempt(() => {
      if (statement.text.length > LONGEST_STATEMENT) throw new Mistake(statement, 'limit', 'This is too long.');
      const reaction = REACTION.exec(statement.text)?.groups;
      const assignment = reaction ? undefined : ASSIGNMENT.exec(statement.text)?.groups;
      if (reaction) readReaction(reaction, statement);
      else if (assignment) readAmount(assignment, statement);
      else throw new Mistake(statement, 'syntax', 'This is neither a reaction nor an initial amount.', FORM);
    });
  }

  const reacting = new Set(reactions.flatMap(({ rule }) => [...rule.pre, ...rule.post]));
  const rules = reactions.flatMap(({ rule, where, rate: written }): NetRule[] => {
    if (written === undefined) return [{ rule, where }];
    const constant = canonicalName(written);
    const rate = amountOf(written) ?? (reacting.has(constant) ? undefined : amounts.get(constant)?.value);
    if (rate === undefined)
      reporter.error(where, 'undeclared', `The rate ${written} is no constant.`, 'Give a number, as in: k = 0.5');
    if (!reacting.has(constant)) names.delete(constant);
    return rate === undefined ? [] : [{ rule, where, rate }];
  });
  if (reporter.failed) return undefined;

  for (const [name, where] of names) builder.declare('state', name, where);
  const species = [...names].map(([name, where]) => ({ text: name, where }));
  const hasAmounts = species.some(({ text: name }) => amounts.has(name));
  addInitialStates(builder, hasAmounts ? species.filter(({ text: name }) => amounts.get(name)?.value) : species);
  if (!hasAmounts) {
    const message = 'The list gives no initial amounts, so agents may start as any species.';
    reporter.warn(START, 'format', message, `Give those that do one, as in: ${species[0]?.text} = 1`);
  }
  for (const { text: name, where } of species.filter((each) => !reacting.has(each.text)))
    reporter.warn(where, 'format', `${printName(name)} is in no reaction, but is read as a species.`);
  addNetRules(builder, rules, reporter);
  return builder.finish();
}

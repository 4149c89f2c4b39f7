/**
 * A long text is mostly rules that a program wrote out, one a line, in the form in which Dunlin prints them. Such
 * lines are kept as a stretch of the text and read by a pattern, since a syntax tree of a million rules would take
 * several times the memory of the protocol. Any other line goes to the parser, as does one with a mistake in it.
 */
import type { Span } from '../../basics/diagnostic.ts';
import { KEYWORDS } from '../../protocol/keywords.ts';
import { observes, receives, sends, type Rule } from '../../protocol/protocol.ts';

/** The characters from which on a text has listings. */
export const LONG_TEXT = 1_000_000;

const NO_KEYWORD = `(?!(?:${[...KEYWORDS].join('|')})[^\\w'])`;
const WORD = `${NO_KEYWORD}[\\w']{1,200}`;
const INDEX = String.raw`(?:0|-?[1-9]\d{0,20}|${NO_KEYWORD}[a-z_]\w{0,200})`;
const NAME = String.raw`(${WORD}(?:\[${INDEX}(?:,${INDEX}){0,20}\])?)`;
const PAIR = `, ${NAME} -> ${NAME}, ${NAME}`;
const ACTION = ` (observes|receives|sends) ${NAME} -> ${NAME}`;
/** It takes the line's end too, and does not match where the next line may go on with the statement. */
const LINE = new RegExp(
  String.raw`(?:${NAME}: )?${NAME}(?:${PAIR}|${ACTION})(?: @ (0\.\d{1,20}))?(?:\r?\n(?=[\w'])|\r?\n$|$)`,
  'iy',
);

/** Where the plain rules that start at `from` end. That is `from` if there is none. */
export function listingEnd(source: string, from: number): number {
  let end = from;
  for (LINE.lastIndex = from; LINE.test(source);) end = LINE.lastIndex;
  return end;
}

const VERBS = new Map(Object.entries({ observes, sends, receives }));

/** Visits each line with its rule, in which every index is taken as it is written. */
export function eachListedRule(source: string, { from, to }: Span, visit: (rule: Rule, from: number) => void): void {
  for (let at = from; at < to;) {
    LINE.lastIndex = at;
    const [line, name, first, second, third, fourth, verb, partner, target, chance] = LINE.exec(source)!;
    const rule = verb
      ? VERBS.get(verb.toLowerCase())!(first, partner, target)
      : { pre: [first, second], post: [third, fourth] };
    visit(name || chance ? { ...rule, name, probability: chance ? Number(chance) : undefined } : rule, at);
    at += line.length;
  }
}

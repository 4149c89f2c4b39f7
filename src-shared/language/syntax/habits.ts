/** What people type out of habit from other languages and from papers, each with the way to say it in `.pop`. */
import type { Token } from './tokens.ts';

const ARROW = 'Write the arrow as ->, or as <-> for both ways.';
const IMPLICATION = 'For "A implies B", write A => B.';
const CHANCE = 'A probability follows the rule after @, as in: a, b -> c, d @ 0.25';
const CHOICE = 'A choice reads: CONDITION ? A : B';
const RANGE = 'A range reads 0..n-1, and includes both ends.';
const SET = 'A set goes in braces, as in: for u in {a, b}';
const WILDCARD = 'There is no wildcard. Use a variable, as in: a, u -> b, u for u in states';

/**
 * The pattern is matched against the statement's tokens, spaced, with `^` in front of the one that was not expected.
 * The first that fits wins.
 */
const HABITS: readonly (readonly [pattern: RegExp, hint: string])[] = [
  [/^(check|hint|predicate|assume|def) .*(\^(->|implies|== >)( |$)|== \^> )/, IMPLICATION],
  [/\^(=>|== >|- ->|<= >|< -|<- >) /, ARROW],
  [/\^\/ \/|\/ \^\//, 'A comment starts with #, and / rounds down by itself.'],
  [/\^mod /, 'A remainder reads: (h + 1) % r'],
  [/\^(where|when|unless) /, 'A condition starts with "if".'],
  [/ if \S+ .*\^(then|else) |== if \^|\^if .* else /, CHOICE],
  [/-> (?!.* for ).*(\^with .*\d|\^: [\d ./]+$|@ \d+ \^, \d+$|@ [\d. ]+% \^$)/, CHANCE],
  [/-> .*\^(or |\|\| ).*,|@ .*\|\| \S+ \^, /, 'Write each outcome as a rule of its own, with the same left side.'],
  [/(^|(,|\+|->|\[) )\^\*( (,|\+|->|\]|for)|$)/, WILDCARD],
  [/\bfor \S+ \^, \S+ (, \S+ )*in /, 'Give each variable its own values: for u in q, v in q'],
  [/\bfor (all|each|every) \^/, 'Write only "for", as in: for u in q'],
  [/\bif .*\^, (?!.*->)/, 'Join conditions with &&.'],
  [/\bfor .* in \S+ and \S+ in .*\^/, 'Put a comma between the variables: for u in q, v in q'],
  [/\bfor \S+ in (\^\[|\( \S+ \^,|\S+ , \S+ \^(,|$))/, SET],
  [/\.\. \^<| in range \(.*\^|\bfor \d+ \^<|\bfor \S+ == .*\^\.\./, `${RANGE} Write: for i in 0..n-1`],
  [/\bcount \( \^\{/, 'List the states without braces: count(a, b)'],
  [/^check \^never /, 'For "never C", write: check always !(C)'],
  [/^check always : \^|^check eventually always \^:/, 'Remove the colon. One follows only the name of a check.'],
  [/^check \^\S+ (\S+ )+: (eventually )?always /, 'Put a name of several words in double quotes.'],
  [/^false \^/, 'Only "true" lists states. All others give 0.'],
  [/^(outputs|accept(ing)?) \^/, 'List the states with output 1, as in: true a, b'],
  [/^(initial|init|inputs) \^/, 'Give each initial state an input: input x -> q'],
  [/^(let|const|var) \^/, 'A constant reads: param c = 3'],
  [/^(invariant|assert) \^/, 'A check reads: check always CONDITION'],
  [/^(rules?|transitions?) \^/, 'A rule takes no keyword: a, b -> c, d'],
];

/** Past this, a statement was not typed. */
const MOST_TOKENS = 120;

/** `position` is that of the token that was not expected, and may be just past the last. */
export function habitAt(tokens: readonly Token[], position: number): string | undefined {
  if (tokens.length > MOST_TOKENS) return undefined;
  const words = tokens.map(({ kind, text }) =>
    kind === 'quoted' || text === '^' ? '"' : text.slice(0, 20).toLowerCase(),
  );
  words[position] = `^${words[position] ?? ''}`;
  const line = words.join(' ');
  return HABITS.find(([pattern]) => pattern.test(line))?.[1];
}

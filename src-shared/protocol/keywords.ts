/** The reserved words of `.pop`. A name that is one of them is written in quotes. */

/** In the order in which they are usually written. */
export const STATEMENT_KEYWORDS = [
  'protocol',
  'model',
  'param',
  'states',
  'messages',
  'true',
  'input',
  'predicate',
  'assume',
] as const;
/** These open statements too, but never need quotes. */
export const ADDED_KEYWORDS = ['def', 'check', 'hint'] as const;
/** Likewise, and only in a line that is no rule. */
export const SETTING_KEYWORDS = ['output', 'answer', 'leaders', 'crashes', 'start', 'fairness', 'expect'] as const;
export const VERBS = ['observes', 'sends', 'receives'] as const;
export const KEYWORDS: ReadonlySet<string> = new Set([
  ...STATEMENT_KEYWORDS,
  ...VERBS,
  'for',
  'in',
  'if',
  'false',
  'and',
  'or',
  'not',
]);

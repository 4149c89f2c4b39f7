/** What may be typed at a place in a text, which need not be valid. */
import { unique } from '../../basics/collections.ts';
import { ADDED_KEYWORDS, SETTING_KEYWORDS, STATEMENT_KEYWORDS, VERBS } from '../../protocol/keywords.ts';
import { printCountedName, printName } from '../../protocol/notation.ts';
import { CHECK_KINDS, MODELS, type Protocol } from '../../protocol/protocol.ts';
import { gatherWords } from '../evaluation/definitions.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { baseOf } from '../syntax/families.ts';
import { BUILT_IN_FUNCTIONS } from '../evaluation/operations.ts';
import { keywordOf, parse, statementTokens } from '../syntax/parser.ts';
import { Reporter } from '../syntax/reporter.ts';
import { isNaming } from '../syntax/syntax.ts';
import type { Token } from '../syntax/tokens.ts';

export interface Proposal {
  readonly label: string;
  /** What it names. A keyword has none. */
  readonly detail?: string;
}

export type KnownNames = Pick<Protocol, 'states' | 'messages' | 'inputs' | 'outputs'>;

const MOST_OF_A_KIND = 2000;

function proposals(labels: readonly string[], detail?: string, print = (label: string) => label): Proposal[] {
  return unique(labels)
    .slice(0, MOST_OF_A_KIND)
    .map((label) => ({ label: print(label), detail }));
}

const spelling = (token?: Token): string =>
  token?.kind === 'word' || token?.kind === 'sign' ? token.text.toLowerCase() : '';

/** The brackets that are open after these tokens, the innermost last, each with the word in front of it. */
function openBrackets(tokens: readonly Token[]): { sign: string; after: string; at: number }[] {
  const open: { sign: string; after: string; at: number }[] = [];
  tokens.forEach((token, at) => {
    if (/^[[({]$/.test(spelling(token))) open.push({ sign: token.text, after: spelling(tokens[at - 1]), at });
    else if (/^[\])}]$/.test(spelling(token))) open.pop();
  });
  return open;
}

/** Told from the tokens, since the statement that is being typed seldom parses. */
function variablesIn(tokens: readonly Token[]): string[] {
  const equals = keywordOf(tokens) === 'def' ? tokens.findIndex((token) => spelling(token) === '==') : 0;
  return tokens.flatMap((token, at) => {
    const [before, after] = [spelling(tokens[at - 1]), spelling(tokens[at + 1])];
    const bound =
      (/^(for|,|\[)$/.test(before) && after === 'in') ||
      (/^(for|,)$/.test(before) && after === '==' && openBrackets(tokens.slice(0, at)).at(-1)?.sign !== '{');
    return token.kind === 'word' && (bound || (at > 2 && at < equals)) ? [token.text] : [];
  });
}

/** `offset` is where the word that is being typed starts. `protocol` is that of the last valid text. */
export function proposalsAt(
  source: string,
  offset: number,
  protocol: KnownNames | undefined,
  parameters: readonly string[],
): Proposal[] {
  const whole =
    [...statementTokens(source.slice(0, offset) + '_' + source.slice(offset))].find(
      (tokens) => tokens.at(-1)!.to > offset,
    ) ?? [];
  const before = whole.filter(({ to }) => to <= offset);
  const keyword = before.length > 0 ? keywordOf(whole) : undefined;
  if (keyword === 'protocol' || !whole.some(({ kind, from }) => from === offset && kind === 'word')) return [];
  if (keyword === 'model') return proposals(MODELS);
  if (keyword === 'fairness') return proposals(['weak', 'global']);
  if (keyword === 'expect') return proposals(['incorrect', 'correct']);
  if (keyword === 'answer' && before.length === 1)
    return proposals(protocol?.outputs?.map(({ name }) => name) ?? [], 'output', printName);

  const reporter = new Reporter(source);
  const statements = parse(source, reporter);
  const evaluator = new Evaluator(reporter);
  gatherWords(statements, evaluator);
  const declared = statements.filter(isNaming).flatMap(({ names }) => names.filter(({ fields }) => fields));
  const fields = proposals(
    declared.flatMap((node) => node.fields!.map(({ variable }) => variable.base)),
    'field',
  );
  const own = proposals(
    statements.flatMap((each) => (each.kind === 'def' ? [each.name.base] : [])),
    'function',
  );
  const { states: stateNames = [], messages: messageNames = [] } = protocol ?? {};
  const [states, messages] = [proposals(stateNames, 'state', printName), proposals(messageNames, 'message', printName)];
  const bases = [...stateNames, ...messageNames].flatMap((name) => (baseOf(name) === name ? [] : [baseOf(name)]));
  const families = [
    ...proposals(bases, 'family', printName),
    ...proposals(messages.length > 0 ? ['states', 'messages'] : ['states']),
  ];
  const variables = proposals(whole.length < MOST_OF_A_KIND ? variablesIn(whole) : [], 'variable');
  const numbers = [...variables, ...proposals(parameters, 'parameter', printCountedName), ...own];
  const builtIn = (counting: boolean): Proposal[] =>
    proposals(
      BUILT_IN_FUNCTIONS.filter((name) => counting || name !== 'count'),
      'function',
    );
  const values = proposals([...evaluator.vocabulary.definitions.words], 'value', (word) =>
    /^(true|false)$/.test(word) ? word : printCountedName(word),
  );

  const last = spelling(before.at(-1));
  const bracket = openBrackets(before).at(-1);
  // The first "if" of an answer opens its condition, and no clause.
  const inClause = before
    .slice(bracket?.at ?? 0)
    .filter((token) => keyword !== 'answer' || spelling(token) !== 'if')
    .some((token) => /^(for|if|@)$/.test(spelling(token)));
  if (last === '.' || (bracket?.sign === '{' && bracket.after !== 'in' && /^[{,]$/.test(last))) return fields;
  if (last === 'in') return [...families, ...numbers];
  if (inClause || (bracket && bracket.sign !== '('))
    return [...numbers, ...values, ...builtIn(false), ...proposals(['for', 'if', 'in'])];
  if (bracket?.after === 'count')
    return [
      ...variables,
      ...proposals(stateNames, 'state', (name) => printCountedName(name, printName)),
      ...messages,
      ...families,
    ];
  if (keyword === 'check' && !before.some((token) => spelling(token) === 'always'))
    return proposals(last === 'eventually' ? ['always'] : CHECK_KINDS);
  if (keyword === 'param') return [...numbers, ...builtIn(false)];
  if (keyword === 'crashes') return [...proposals(['any']), ...numbers];
  if (keyword === 'start') return [...numbers, ...builtIn(true), ...proposals(['silent'])];
  if (keyword && /^(predicate|assume|answer|check|hint|def)$/.test(keyword)) {
    const counts = keyword === 'check' || keyword === 'hint' || keyword === 'def';
    const symbols = proposals(protocol?.inputs.map(({ symbol }) => symbol) ?? [], 'input', printCountedName);
    return [
      ...symbols,
      ...numbers,
      ...(keyword === 'def' ? values : []),
      ...builtIn(counts),
      ...proposals([
        ...(counts ? ['silent'] : []),
        ...(keyword === 'check' && last === 'always' ? ['eventually'] : []),
      ]),
    ];
  }
  if (last === 'sends' || last === 'receives') return [...variables, ...messages];
  if (before.length > 0) return [...variables, ...states, ...own, ...proposals([...VERBS, 'for', 'if'])];
  const indented = /[ \t]/.test(source[offset - 1] ?? '');
  return [
    ...states,
    ...proposals([...STATEMENT_KEYWORDS, ...ADDED_KEYWORDS, ...SETTING_KEYWORDS, ...(indented ? ['for', 'if'] : [])]),
  ];
}

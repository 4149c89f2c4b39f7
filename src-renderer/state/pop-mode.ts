/** What the editor knows of `.pop`: its colours and its completions. */
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { tokenize, type Token } from '../../src-shared/language/tokens.ts';
import { KEYWORDS, STATEMENT_KEYWORDS, VERBS } from '../../src-shared/protocol/keywords.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { MODELS, symbolsOf, type Protocol } from '../../src-shared/protocol/protocol.ts';

function styleOf({ kind, text }: Token, line: readonly Token[]): string | null {
  if (kind === 'comment') return 'comment';
  if (line[0].text.toLowerCase() === 'protocol' && text !== line[0].text) return 'heading';
  if (kind === 'word') return KEYWORDS.has(text.toLowerCase()) ? 'keyword' : /^\d+$/.test(text) ? 'number' : null;
  return kind === 'quoted' ? 'string' : kind === 'sign' ? 'operator' : null;
}

/** The colours come from the tokenizer that the parser uses. */
const language = StreamLanguage.define<{ line: Token[]; next: number }>({
  startState: () => ({ line: [], next: 0 }),
  copyState: (state) => ({ ...state }),
  token(stream, state) {
    if (stream.sol()) [state.line, state.next] = [tokenize(stream.string), 0];
    const token = state.line.at(state.next);
    const onToken = token?.from === stream.pos;
    stream.pos = onToken ? token.to : (token?.from ?? stream.string.length);
    state.next += Number(onToken);
    return onToken ? styleOf(token, state.line) : null;
  },
  languageData: { commentTokens: { line: '#' } },
});

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.number, color: 'var(--number)' },
  { tag: tags.string, color: 'var(--correct)' },
  { tag: tags.heading, fontWeight: '600' },
  { tag: [tags.comment, tags.operator], color: 'var(--muted)' },
]);

export const popSyntax = [language, syntaxHighlighting(highlighting)];

export function complete(
  context: CompletionContext,
  protocol: Protocol | undefined,
  parameters: readonly string[],
): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}\p{M}\p{N}_']*/u)!;
  const before = context.state.sliceDoc(context.state.doc.lineAt(word.from).from, word.from).toLowerCase();
  if ((word.from === word.to && !context.explicit) || /#|^\s*protocol\s/.test(before)) return null;
  const options = (names: readonly string[] = [], detail?: string): CompletionResult['options'] =>
    names.slice(0, 2000).map((name) => ({ label: detail ? printName(name) : name, detail }));
  const states = options(protocol?.states, 'state');
  const choose = (): CompletionResult['options'] => {
    if (/^\s*model\s/.test(before)) return options(MODELS);
    if (/^\s*(predicate|assume)\s/.test(before))
      return [...options(protocol && symbolsOf(protocol), 'input'), ...options(parameters, 'parameter')];
    if (/\[[^\]]*$|\sfor\s/.test(before)) return options(parameters, 'parameter');
    if (/\s(sends|receives)\s+$/.test(before)) return options(protocol?.messages, 'message');
    return [...states, ...options(before.trim() === '' ? STATEMENT_KEYWORDS : [...VERBS, 'for'])];
  };
  return { from: word.from, options: choose() };
}

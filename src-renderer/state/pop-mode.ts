/** What the editor knows of `.pop`: its colours and its completions. */
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { keywordOf } from '../../src-shared/language/syntax/parser.ts';
import { tokenize, type Token } from '../../src-shared/language/syntax/tokens.ts';
import { KEYWORDS } from '../../src-shared/protocol/keywords.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { evaluate } from './evaluation.ts';

interface Place {
  line: Token[];
  next: number;
  /** That of this line, if it opens a statement. */
  keyword?: string;
  /** A check has begun, and its `always` is still to come. */
  checking: boolean;
}

/** As in `q[vote in …]` and `u{vote = …}`. The token follows a bracket or a comma. */
function isNamedField(line: readonly Token[], at: number): boolean {
  const following = line[at + 1]?.text.toLowerCase();
  if (following !== 'in' && following !== '==') return false;
  for (let [before, depth] = [at - 1, 0]; before >= 0; before--) {
    const { kind, text } = line[before];
    if (kind === 'word' && depth === 0 && text.toLowerCase() === 'for') return false;
    if (kind === 'sign') depth += Number(')]}'.includes(text)) - Number('([{'.includes(text));
    if (depth < 0) return text === (following === 'in' ? '[' : '{');
  }
  return false;
}

function styleAt(place: Place): string | null {
  const { line, next, keyword } = place;
  const { kind, text } = line[next];
  const [before, after] = [line[next - 1], line[next + 1]].map((token?: Token) =>
    token?.kind === 'sign' ? token.text : '',
  );
  if (kind === 'comment') return 'comment';
  if (keyword && next === 0) return 'keyword';
  if (keyword === 'protocol') return 'heading';
  if (kind !== 'word') return kind === 'quoted' ? 'string' : kind === 'sign' ? 'operator' : null;
  const word = text.toLowerCase();
  if (place.checking && (word === 'always' || word === 'eventually') && after !== ':') {
    place.checking = word !== 'always';
    return 'keyword';
  }
  if (/^\d[\d_]*(e\d*)?$/.test(word)) return 'number';
  if (before === '.' || (/^[[{,]$/.test(before) && isNamedField(line, next))) return 'propertyName';
  if (KEYWORDS.has(word)) return 'keyword';
  return after === '(' ? 'variableName.function' : null;
}

/** The colours come from the tokenizer that the parser uses. */
const language = StreamLanguage.define<Place>({
  startState: () => ({ line: [], next: 0, checking: false }),
  copyState: (place) => ({ ...place }),
  token(stream, place) {
    if (stream.sol()) {
      [place.line, place.next] = [tokenize(stream.string), 0];
      place.keyword = place.line.length > 0 ? keywordOf(place.line) : undefined;
      if (place.keyword ?? /^[^\s#]/.test(stream.string)) place.checking = place.keyword === 'check';
    }
    const token = place.line.at(place.next);
    const onToken = token?.from === stream.pos;
    stream.pos = onToken ? token.to : (token?.from ?? stream.string.length);
    const style = onToken ? styleAt(place) : null;
    place.next += Number(onToken);
    return style;
  },
  languageData: { commentTokens: { line: '#' } },
});

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.number, color: 'var(--number)' },
  { tag: tags.string, color: 'var(--correct)' },
  { tag: [tags.function(tags.variableName), tags.propertyName], color: 'var(--accent)' },
  { tag: tags.heading, fontWeight: '600' },
  { tag: [tags.comment, tags.operator], color: 'var(--muted)' },
]);

export const popSyntax = [language, syntaxHighlighting(highlighting)];

/** Of a longer text, only so many characters before and after the cursor are read at each keystroke. */
const REACH = 20_000;

export async function complete(
  context: CompletionContext,
  protocol: Protocol | undefined,
  parameters: readonly string[],
): Promise<CompletionResult | null> {
  const word = context.matchBefore(/[\p{L}\p{M}\p{N}_']*/u)!;
  const { doc } = context.state;
  const afterPoint = /[\p{L}\]})]\.$/u.test(doc.sliceString(Math.max(0, word.from - 2), word.from));
  if ((word.from === word.to && !context.explicit && !afterPoint) || (/^\d+$/.test(word.text) && !context.explicit))
    return null;
  const from = Math.max(0, word.from - REACH);
  const text = doc.sliceString(from, word.to + REACH);
  const names = protocol && { states: protocol.states, messages: protocol.messages, inputs: protocol.inputs };
  const options = await evaluate('proposals', [text, word.from - from, names, parameters]).catch(() => []);
  return options.length > 0 ? { from: word.from, options } : null;
}

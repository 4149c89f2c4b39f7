/** What the editor knows of `.pop`: its colours and its completions. */
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { colouredLine, type Colour, type Coloured } from '../../src-shared/language/services/highlighting.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { evaluate } from './evaluation.ts';

interface Place {
  tokens: readonly Coloured[];
  next: number;
  open?: string;
}

const STYLES: Partial<Record<Colour, string>> = {
  title: 'heading',
  property: 'propertyName',
  function: 'variableName.function',
};

const language = StreamLanguage.define<Place>({
  startState: () => ({ tokens: [], next: 0 }),
  copyState: (place) => ({ ...place }),
  token(stream, place) {
    if (stream.sol()) Object.assign(place, colouredLine(stream.string, place.open), { next: 0 });
    const token = place.tokens.at(place.next);
    const onToken = token?.from === stream.pos;
    stream.pos = onToken ? token.to : (token?.from ?? stream.string.length);
    place.next += Number(onToken);
    return onToken && token.colour ? (STYLES[token.colour] ?? token.colour) : null;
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
  const names = protocol && {
    states: protocol.states,
    messages: protocol.messages,
    inputs: protocol.inputs,
    outputs: protocol.outputs,
  };
  const options = await evaluate('proposals', [text, word.from - from, names, parameters]).catch(() => []);
  return options.length > 0 ? { from: word.from, options } : null;
}

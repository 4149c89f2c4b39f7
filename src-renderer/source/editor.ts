/** The CodeMirror editor for `.pop`. Its history is the only one: edits from the graph are changes to it too. */
import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Span } from '../../src-shared/basics/diagnostic.ts';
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

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--normal)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { padding: 'var(--s2) 0' },
  '.cm-cursor': { borderLeftColor: 'var(--ink)' },
  '.cm-gutters': {
    background: 'var(--ground)',
    color: 'var(--muted)',
    border: 'none',
    paddingLeft: 'var(--s1)',
    fontSize: 'var(--small)',
  },
  '.cm-activeLineGutter': { background: 'none', color: 'var(--ink)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: 'var(--tint)',
  },
  '.cm-linked': { background: 'var(--tint)', borderRadius: '3px' },
  '.cm-tooltip, .cm-panels': {
    background: 'var(--panel)',
    color: 'var(--ink)',
    borderColor: 'var(--line)',
    fontFamily: 'var(--sans)',
  },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--tint)', color: 'var(--ink)' },
  '.cm-button, .cm-textfield': {
    background: 'var(--ground)',
    border: '1px solid var(--line)',
    fontSize: 'var(--small)',
  },
});

/** How `.pop` looks wherever it is shown. */
export const appearance = [language, syntaxHighlighting(highlighting), theme, lineNumbers(), EditorView.lineWrapping];

/** Marks what is selected in the graph. */
export const showLinked = StateEffect.define<readonly Span[]>();
const linked = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const spans = effects.find((effect) => effect.is(showLinked))?.value as readonly Span[] | undefined;
    if (!spans) return docChanged ? Decoration.none : marks;
    return Decoration.set(
      spans.map(({ from, to }) => Decoration.mark({ class: 'cm-linked' }).range(from, to)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

function complete(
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

export interface EditorHooks {
  onUpdate(update: ViewUpdate): void;
  protocol(): Protocol | undefined;
  parameters(): readonly string[];
}

export function createEditor(doc: string, hooks: EditorHooks): EditorView {
  return new EditorView({
    doc,
    extensions: [
      appearance,
      linked,
      history(),
      drawSelection(),
      highlightActiveLineGutter(),
      // Nothing is preselected, so Enter always makes a new line unless a completion was picked.
      autocompletion({
        override: [(context) => complete(context, hooks.protocol(), hooks.parameters())],
        selectOnOpen: false,
        icons: false,
      }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ 'aria-label': 'Protocol source', tabindex: '0' }),
      EditorView.updateListener.of(hooks.onUpdate),
      // A dropped file is imported by the window, not pasted into the text.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ],
  });
}

/** The CodeMirror editor for `.pop`. Its history is the only one: edits from the graph are changes to it too. */
import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from '@codemirror/view';
import type { Span } from '../../src-shared/basics/diagnostic.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { lineNotes } from './line-notes.ts';
import { pins } from './pins.ts';
import { complete, popSyntax } from './pop-mode.ts';
import { stepLine } from './step-line.ts';
import { isWholeProtocol, TEMPLATE } from './template.ts';

const theme = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--small)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: 'var(--s2) 0' },
  // A line that wraps goes on indented.
  '.cm-line': { paddingLeft: 'calc(6px + 4ch)', textIndent: '-4ch' },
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
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)', minWidth: '160px' },
  '.cm-completionDetail': { color: 'var(--muted)', fontFamily: 'var(--sans)', fontStyle: 'normal' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--tint)', color: 'var(--ink)' },
  '.cm-button, .cm-textfield': {
    background: 'var(--ground)',
    border: '1px solid var(--line)',
    fontSize: 'var(--small)',
  },
});

/** How `.pop` looks wherever it is shown. */
export const appearance = [popSyntax, theme, lineNumbers(), EditorView.lineWrapping];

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

/** A whole protocol that is pasted into the untouched template takes its place, wherever the cursor is. */
const replacingTemplate = EditorState.transactionFilter.of((transaction) => {
  const { doc } = transaction.startState;
  if (!transaction.isUserEvent('input') || doc.length !== TEMPLATE.length || doc.toString() !== TEMPLATE)
    return transaction;
  let insert = '';
  transaction.changes.iterChanges((_from, _to, _newFrom, _newTo, text) => (insert += text.toString()));
  if (!insert.includes('\n') || !isWholeProtocol(insert)) return transaction;
  return {
    changes: { from: 0, to: doc.length, insert },
    selection: { anchor: insert.length },
    userEvent: 'input.paste',
  };
});

export interface EditorHooks {
  onUpdate(update: ViewUpdate): void;
  isRead(source: string): boolean;
  protocol(): Protocol | undefined;
  parameters(): readonly string[];
}

export function createEditor(doc: string, positions: Positions, hooks: EditorHooks): EditorView {
  return new EditorView({
    doc,
    extensions: [
      appearance,
      linked,
      stepLine,
      lineNotes(hooks.isRead),
      history({ minDepth: 500 }),
      pins(positions),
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
      replacingTemplate,
    ],
  });
}

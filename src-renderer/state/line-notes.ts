/** Says at the end of a line how many rules it makes, and lists them where the pointer rests. */
import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, hoverTooltip, WidgetType } from '@codemirror/view';
import { counted, grouped } from '../../src-shared/basics/wording.ts';
import type { LineTally } from './analysis.ts';
import { evaluate } from './evaluation.ts';

export const showTallies = StateEffect.define<readonly LineTally[]>();

function tallyWords({ made, unused }: LineTally): string {
  if (made === 0) return 'makes no rule';
  if (made === 1 && unused === 1) return 'never fires';
  if (unused === 0) return counted(made, 'rule');
  return `${counted(made, 'rule')}, ${unused === made ? 'none fires' : `${grouped(unused)} never ${unused === 1 ? 'fires' : 'fire'}`}`;
}

class Note extends WidgetType {
  readonly words: string;
  readonly idle: boolean;

  constructor(tally: LineTally) {
    super();
    this.words = tallyWords(tally);
    this.idle = tally.made === tally.unused;
  }

  override eq({ words }: Note): boolean {
    return words === this.words;
  }

  /** The words come from the style sheet, so that they are never taken for a part of the text. */
  toDOM(): HTMLElement {
    const element = document.createElement('span');
    element.className = this.idle ? 'cm-tally cm-idle' : 'cm-tally';
    element.dataset.words = this.words;
    return element;
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

const notes = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, changes, state }) {
    const tallies = effects.findLast((effect) => effect.is(showTallies))?.value as readonly LineTally[] | undefined;
    if (!tallies) return marks.map(changes);
    return Decoration.set(
      tallies.map((tally) =>
        Decoration.widget({ widget: new Note(tally), side: 1 }).range(state.doc.lineAt(tally.to).to),
      ),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

const look = EditorView.theme({
  '.cm-tally::after': {
    content: 'attr(data-words)',
    marginLeft: '2ch',
    color: 'var(--muted)',
    font: '11px var(--sans)',
    whiteSpace: 'nowrap',
  },
  '.cm-idle::after': {
    padding: '0 6px',
    borderRadius: '8px',
    background: 'var(--unknown-tint)',
    color: 'var(--unknown)',
  },
  '.cm-explanation': {
    margin: '0',
    padding: 'var(--s1) var(--s2)',
    maxWidth: '70ch',
    fontFamily: 'var(--mono)',
    whiteSpace: 'pre-wrap',
  },
});

/** `isRead` says whether the text is known to be valid, and quick enough to read. */
export function lineNotes(isRead: (source: string) => boolean): readonly Extension[] {
  const explanation = hoverTooltip(
    async ({ state }, offset) => {
      const source = state.doc.toString();
      const found = isRead(source) ? await evaluate('hover', [source, offset]).catch(() => undefined) : undefined;
      if (!found) return null;
      const dom = Object.assign(document.createElement('pre'), {
        className: 'cm-explanation',
        textContent: found.text,
      });
      return { pos: found.from, end: found.to, create: () => ({ dom }) };
    },
    { hoverTime: 500, hideOnChange: true },
  );
  return [notes, look, explanation];
}

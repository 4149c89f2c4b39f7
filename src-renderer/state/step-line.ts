/** Lights up the line of the text whose rule the stepper has just fired, with the values of its variables. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

export interface StepLine {
  readonly line: number;
  readonly values: string;
}

const showStep = StateEffect.define<StepLine | undefined>();

const field = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, state }) {
    const effect = effects.findLast((each) => each.is(showStep));
    if (!effect) return docChanged ? Decoration.none : marks;
    const step = effect.value as StepLine | undefined;
    if (!step) return Decoration.none;
    const attributes = { class: 'cm-step', ...(step.values && { 'data-values': step.values }) };
    return Decoration.set(Decoration.line({ attributes }).range(state.doc.line(step.line).from));
  },
  provide: (marks) => EditorView.decorations.from(marks),
});

const look = EditorView.theme({
  '.cm-step': { background: 'color-mix(in srgb, var(--agent) 9%, transparent)', boxShadow: 'inset 3px 0 var(--agent)' },
  '.cm-step[data-values]::after': {
    content: 'attr(data-values)',
    display: 'inline-block',
    marginLeft: '2ch',
    padding: '0 6px',
    borderRadius: '8px',
    background: 'var(--agent)',
    color: 'var(--ground)',
    textIndent: '0',
  },
});

export const stepLine = [field, look];

/** The text is not scrolled away from a user who is typing in it. */
export function lightLine(editor: EditorView, step?: StepLine): void {
  const { doc } = editor.state;
  const shown = step && step.line <= doc.lines ? step : undefined;
  const scroll = shown && !editor.hasFocus ? [EditorView.scrollIntoView(doc.line(shown.line).from)] : [];
  editor.dispatch({ effects: [showStep.of(shown), ...scroll] });
}

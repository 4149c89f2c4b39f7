/** What a right click offers, for what is selected. */
import type { Point } from '../../src-shared/figures/drawing.ts';
import { isDelayed } from '../../src-shared/protocol/protocol.ts';
import { runCommand } from '../state/commands.ts';
import type { MenuItem } from '../ui/menu.ts';
import { copy, paste } from './clipboard.ts';
import type { GraphEditor } from './editor.svelte.ts';

export function menuFor(editor: GraphEditor, at: Point): MenuItem[][] {
  const { selection, actions, protocol, locked } = editor;
  const change = (title: string, keys: string | undefined, run: () => unknown): MenuItem => ({
    title,
    keys,
    run,
    unavailable: locked,
  });
  if (selection.length === 0) {
    return [
      [
        change('Add a state here', 'S', () => actions.addPlace('state', at)),
        ...(isDelayed(protocol!.model)
          ? [change('Add a message here', 'M', () => actions.addPlace('message', at))]
          : []),
        change('Type a rule', 'R', () => actions.typeRule(at)),
        change('Type the predicate', 'P', () => actions.typePredicate()),
      ],
      [
        change('Paste', 'Mod+V', () => paste(editor, undefined, at)),
        { title: 'Select all', keys: 'Mod+A', run: () => editor.selectAll() },
      ],
      [
        { title: 'Lay out', keys: 'L', run: () => runCommand('layOut') },
        { title: 'Fit', keys: 'F', run: () => runCommand('fit') },
      ],
    ];
  }
  const [first] = selection;
  const one = selection.length === 1;
  const copyOut = (): void => {
    const text = copy(editor);
    // The host may deny the system's clipboard. Paste in this menu does not need it.
    void navigator.clipboard?.writeText(text).catch(() => undefined);
  };
  return [
    [
      ...(one && first.kind !== 'rules' ? [change('Rename', 'Enter', () => actions.editInPlace())] : []),
      ...(editor.selectedRule === undefined ? [] : [change('Edit the rule', 'Enter', () => actions.editInPlace())]),
      ...(selection.some(({ kind }) => kind === 'state')
        ? [change('Switch the output', 'O', () => actions.toggleOutput())]
        : []),
      ...(one && first.kind === 'state'
        ? [
            change('Add an input', 'I', () => actions.addInput()),
            change('Set the leaders', undefined, () => actions.typeLeaders()),
          ]
        : []),
    ],
    [
      change('Cut', 'Mod+X', () => (copyOut(), actions.deleteSelection())),
      { title: 'Copy', keys: 'Mod+C', run: copyOut },
      change('Duplicate', undefined, () => paste(editor, copy(editor))),
    ],
    [change('Delete', 'Delete', () => actions.deleteSelection())],
  ];
}

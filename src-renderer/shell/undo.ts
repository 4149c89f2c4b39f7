/**
 * What Undo and Redo act on: the field in focus, or the protocol. Where the protocol is out of sight, Undo takes only
 * the offer of a notice.
 */
import { redo, undo } from '@codemirror/commands';
import type { Handlers } from '../state/commands.ts';
import type { Session } from '../state/session.svelte.ts';
import { focus } from '../ui/focus.ts';
import { notices, type Notice } from '../ui/notices.svelte.ts';

const offeredUndo = (): Notice | undefined => notices.list.findLast(({ action }) => action?.title === 'Undo');

export function undoHandlers({ project, view }: Session): Handlers {
  const obstacle = (verb: string, possible: boolean): string | false => {
    if (focus.inField) return false;
    if (!view.showsProtocol)
      return `There is nothing to ${verb} here. To ${verb} an edit, show the source or the graph.`;
    return !possible && `There is nothing to ${verb}.`;
  };
  return {
    undo: {
      unavailable: () => (view.showsProtocol || !offeredUndo()) && obstacle('undo', project.canUndo),
      run: () => {
        if (focus.inField) return document.execCommand('undo');
        return view.showsProtocol ? undo(project.editor) : notices.accept(offeredUndo()!);
      },
    },
    redo: {
      unavailable: () => obstacle('redo', project.canRedo),
      run: () => (focus.inField ? document.execCommand('redo') : redo(project.editor)),
    },
  };
}

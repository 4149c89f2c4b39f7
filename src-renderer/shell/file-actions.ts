/** The commands that open and write files. A browser gives a page no paths, so there Open imports and Save as downloads. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Handlers } from '../state/commands.ts';
import { api } from '../state/host.ts';
import { importChosenFiles } from '../state/opening.ts';
import type { Session } from '../state/session.svelte.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { desktop, download } from '../ui/files.ts';
import { notices } from '../ui/notices.svelte.ts';

export function fileHandlers({ project, view }: Session): Handlers {
  const { file } = project;
  const unlinked = (): string | false => !file.link && 'This project is kept in Dunlin alone, and has no file.';
  return {
    open: () => (desktop ? desktop.open() : importChosenFiles()),
    openRecent: () => (dialogs.open = { kind: 'recent' }),
    import: importChosenFiles,
    save: async () => {
      await file.write();
      if (file.conflict !== undefined && !dialogs.open) dialogs.open = { kind: 'conflict' };
    },
    saveAs: async () => {
      if (!desktop) return download(project.name, 'pop', project.source);
      const trouble = await desktop.saveAs(await project.save());
      if (trouble) throw new Refusal(trouble);
    },
    revertFile: {
      unavailable: () => unlinked() || (!file.unwritten && 'The text is that of the file.'),
      run: () => {
        view.showPane('source');
        file.revert();
        project.offerUndo(`Went back to the text of ${file.link!.name}.`);
      },
    },
    unlinkFile: {
      unavailable: unlinked,
      run: async () => {
        const { name } = file.link!;
        await api.unlinkFile(project.id);
        notices.show(`${project.name} is now kept in Dunlin alone. ${name} stays as it is.`);
      },
    },
  };
}

import type { RunDetail } from '../../src-shared/api.ts';
import type { OpenProject } from '../state/project.svelte.ts';
import { notices } from '../ui/notices.svelte.ts';

/** Restoring is an edit like any other, so the text that it replaces can be had back. */
export function restore(project: OpenProject, { source, revision }: RunDetail): void {
  const replaced = project.source;
  project.replaceSource(source);
  notices.show(`Restored revision ${revision}.`, {
    action: { title: 'Undo', run: () => project.replaceSource(replaced) },
  });
}

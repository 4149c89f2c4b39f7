/** The commands on the text that the language server has too. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { evaluate } from '../state/evaluation.ts';
import type { Session } from '../state/session.svelte.ts';
import { notices } from '../ui/notices.svelte.ts';

export async function formatSource({ project }: Session): Promise<void> {
  const { source } = project;
  const tidy = await evaluate('format', [source]);
  if (project.source !== source) throw new Refusal('The text changed meanwhile, so it was not formatted.');
  if (tidy === source) notices.show('The text is tidy already.', { passing: true });
  else project.replaceSource(tidy);
}

export async function goToDefinition({ project }: Session): Promise<void> {
  const { source } = project;
  const [first] = await evaluate('definitions', [source, project.editor.state.selection.main.head]);
  if (!first) notices.show('Put the cursor on a name in the text first.', { passing: true });
  else if (project.source === source) project.reveal(first);
}

/** What the desktop host needs to know of the page, for the native menu and the window's frame. */
import { COMMAND_LIST } from '../../src-shared/commands.ts';
import type { PageState } from '../../src-shared/desktop.ts';
import { isBehindDialog, stateOf } from '../state/commands.ts';
import type { OpenProject } from '../state/project.svelte.ts';
import { settings } from '../state/settings.svelte.ts';

export function pageStateOf({ id, file }: OpenProject): PageState {
  const commands = COMMAND_LIST.map(([command]) => [
    command,
    { ...stateOf(command), ...(isBehindDialog(command) && { unavailable: 'A dialog is open.' }) },
  ]);
  return {
    projectId: id,
    theme: settings.values.theme,
    unwritten: file.unwritten,
    commands: Object.fromEntries(commands) as PageState['commands'],
  };
}

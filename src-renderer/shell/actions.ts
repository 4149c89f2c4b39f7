/** What each command of the table does. */
import { redo, undo } from '@codemirror/commands';
import type { CommandId } from '../../src-shared/commands.ts';
import { handleCommands } from '../state/commands.ts';
import * as editing from '../state/editing.ts';
import { projects } from '../state/projects.svelte.ts';
import type { Session, Tab } from '../state/session.svelte.ts';
import { settings } from '../state/settings.svelte.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { chooseFiles } from '../ui/files.ts';
import { isTextField } from '../ui/keys.ts';
import { theme } from '../ui/theme.svelte.ts';

const show = (tab: Tab) => () => settings.set('tab', tab);
const open = (kind: 'palette' | 'examples' | 'build' | 'export' | 'limits') => () => (dialogs.open = { kind });

const ACTIONS: Record<CommandId, (session: Session) => unknown> = {
  newProtocol: () => projects.create(),
  examples: open('examples'),
  build: open('build'),
  import: async () => projects.import(await chooseFiles(true)),
  export: open('export'),
  save: ({ project }) => project.save(),
  renameProject: ({ project }) =>
    dialogs.prompt({
      title: 'Rename project',
      field: { label: 'Name', value: project.name },
      action: 'Rename',
      accept: (name) => project.setText({ name: name.trim() || 'Untitled' }),
    }),
  duplicateProject: () => projects.duplicate(),
  deleteProject: () => projects.remove(),
  searchProjects: () => document.getElementById('project-search')?.focus(),
  undo: ({ project }) => (isTextField(document.activeElement) ? document.execCommand('undo') : undo(project.editor)),
  redo: ({ project }) => (isTextField(document.activeElement) ? document.execCommand('redo') : redo(project.editor)),
  rename: ({ project }) =>
    project.editor.hasFocus || !project.selection ? editing.renameAtCursor(project) : editing.renameSelection(project),
  addState: ({ project }) => editing.askForName(project, 'state'),
  addMessage: ({ project }) => editing.askForName(project, 'message'),
  addRule: ({ project }) => editing.askForRule(project),
  toggleOutput: ({ project }) => editing.toggleOutput(project),
  addInput: ({ project }) => editing.askForInput(project),
  deleteSelection: ({ project }) => editing.deleteSelection(project),
  layOut: ({ graph }) => graph?.layOut(),
  fit: ({ graph }) => graph?.fit(),
  verify: ({ verifier }) => verifier.verify(),
  stop: ({ verifier }) => verifier.stop(),
  infer: ({ verifier }) => verifier.infer(),
  toggleLive: () => settings.set('live', !settings.values.live),
  limits: open('limits'),
  palette: open('palette'),
  focusSource: ({ project }) => project.editor.focus(),
  focusGraph: ({ graph }) => graph?.focus(),
  showRun: show('run'),
  showProof: show('proof'),
  showConfigurations: show('configurations'),
  showHistories: show('histories'),
  showSets: show('sets'),
  showSimulation: show('simulation'),
  showResults: show('results'),
  showMap: show('map'),
  showNotes: show('notes'),
  toggleTheme: () => settings.set('theme', theme.dark ? 'light' : 'dark'),
};

export function handleActions(session: Session): () => void {
  return handleCommands(Object.fromEntries(Object.entries(ACTIONS).map(([id, act]) => [id, () => act(session)])));
}

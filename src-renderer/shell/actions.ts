/** What each command of the table does, or which view does it. */
import { redo, undo } from '@codemirror/commands';
import { flushSync } from 'svelte';
import { handleCommands, revealForCommands, type Handlers } from '../state/commands.ts';
import { projects } from '../state/projects.svelte.ts';
import type { Session } from '../state/session.svelte.ts';
import { settings } from '../state/settings.svelte.ts';
import type { Tab, Workspace } from '../state/view.svelte.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { chooseFiles } from '../ui/files.ts';
import { isTextField } from '../ui/keys.ts';
import { theme } from '../ui/theme.svelte.ts';

const open = (kind: 'palette' | 'examples' | 'build' | 'export' | 'limits') => () => (dialogs.open = { kind });

/** Returns the way to withdraw them. */
export function handleActions({ project, verifier, view }: Session): () => void {
  const tab = (name: Tab) => () => view.showTab(name);
  const workspace = (name: Workspace) => () => (view.workspace = name);
  const histories = workspace('histories');
  revealForCommands({
    mend: tab('repairs'),
    speed: tab('speed'),
    infer: tab('inference'),
    prune: histories,
    shorten: histories,
    walkThrough: histories,
    playHistory: histories,
    exportReport: workspace('results'),
  });
  const actions: Handlers = {
    newProtocol: () => projects.create(),
    examples: open('examples'),
    build: open('build'),
    import: async () => projects.import(await chooseFiles(true)),
    export: open('export'),
    save: () => project.save(),
    renameProject: () =>
      dialogs.prompt({
        title: 'Rename project',
        field: { label: 'Name', value: project.name },
        action: 'Rename',
        accept: (name) => project.setText({ name: name.trim() || 'Untitled' }),
      }),
    duplicateProject: () => projects.duplicate(),
    deleteProject: () => projects.remove(),
    searchProjects: () => {
      flushSync(() => settings.set('sidebarFolded', false));
      document.getElementById('project-search')?.focus();
    },
    undo: () => (isTextField(document.activeElement) ? document.execCommand('undo') : undo(project.editor)),
    redo: () => (isTextField(document.activeElement) ? document.execCommand('redo') : redo(project.editor)),
    verify: () => verifier.verify(),
    stop: () => verifier.stop(),
    toggleLive: () => settings.set('live', !settings.values.live),
    limits: open('limits'),
    palette: open('palette'),
    showDesign: workspace('design'),
    focusSource: () => {
      flushSync(() => view.showPane('source'));
      project.editor.focus();
    },
    showRun: tab('run'),
    showProof: tab('proof'),
    showConfigurations: tab('configurations'),
    showHistories: histories,
    showSets: tab('sets'),
    showSimulation: tab('simulation'),
    showResults: workspace('results'),
    showMap: tab('map'),
    showNotes: tab('notes'),
    toggleSidebar: () => settings.set('sidebarFolded', !settings.values.sidebarFolded),
    toggleTheme: () => settings.set('theme', theme.dark ? 'light' : 'dark'),
  };
  return handleCommands(actions);
}

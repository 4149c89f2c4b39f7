/** What each command of the table does, or which view does it. */
import { flushSync } from 'svelte';
import { handleCommands, revealForCommands, type Handler, type Handlers } from '../state/commands.ts';
import { api } from '../state/host.ts';
import { stopJobs } from '../state/job.svelte.ts';
import { projects } from '../state/projects.svelte.ts';
import type { Session } from '../state/session.svelte.ts';
import { settings } from '../state/settings.svelte.ts';
import { ON_DEMAND, tabOf, type Tab, type Workspace } from '../state/view.svelte.ts';
import { dialogs, type DialogName } from '../ui/dialogs.svelte.ts';
import { theme } from '../ui/theme.svelte.ts';
import { selectAll } from './select-all.ts';
import { fileHandlers } from './file-actions.ts';
import { formatSource, goToDefinition } from '../source/source-actions.ts';
import { undoHandlers } from './undo.ts';

const open = (kind: DialogName) => () => (dialogs.open = { kind });
const toggle = (key: 'live' | 'sidebarFolded'): Handler => ({
  run: () => settings.set(key, !settings.values[key]),
  checked: () => settings.values[key],
});

/** Returns the way to withdraw them. */
export function handleActions(session: Session): () => void {
  const { project, verifier, view } = session;
  const tab = (name: Tab) => () => view.showTab(name);
  const workspace = (name: Workspace) => () => (view.workspace = name);
  const histories = workspace('histories');
  const protocol = (): unknown => view.showsProtocol || view.showPane('graph');
  const source = (): void => view.showPane('source');
  const choice = (name: Workspace): Handler => ({ run: workspace(name), checked: () => view.workspace === name });
  revealForCommands({
    rename: protocol,
    formatSource: source,
    goToDefinition: source,
    toggleOutput: protocol,
    deleteSelection: protocol,
    fit: protocol,
    ...Object.fromEntries(ON_DEMAND.map((analysis) => [analysis, tab(tabOf(analysis))])),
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
    ...fileHandlers(session),
    export: open('export'),
    renameProject: () =>
      dialogs.prompt({
        title: 'Rename project',
        field: { label: 'Name', value: project.name },
        action: 'Rename',
        accept: (name) => project.rename(name),
      }),
    duplicateProject: () => projects.duplicate(),
    deleteProject: () => projects.remove(),
    deletedProjects: open('deleted'),
    searchProjects: () => {
      flushSync(() => settings.set('sidebarFolded', false));
      document.getElementById('project-search')?.focus();
    },
    ...undoHandlers(session),
    selectAll,
    formatSource: () => formatSource(session),
    goToDefinition: () => goToDefinition(session),
    verify: () => verifier.verify(),
    stop: () => Promise.all([stopJobs(), verifier.stop(), api.stopAllRuns()]),
    toggleLive: toggle('live'),
    limits: open('limits'),
    palette: open('palette'),
    showDesign: choice('design'),
    focusSource: () => {
      flushSync(() => view.showPane('source'));
      project.editor.focus();
    },
    showRun: tab('run'),
    showProof: tab('proof'),
    showConfigurations: tab('configurations'),
    showHistories: choice('histories'),
    showSets: tab('sets'),
    showSimulation: tab('simulation'),
    showResults: choice('results'),
    showMap: tab('map'),
    showNotes: tab('notes'),
    toggleSidebar: toggle('sidebarFolded'),
    toggleTheme: () => settings.set('theme', theme.dark ? 'light' : 'dark'),
    help: open('help'),
    about: open('about'),
  };
  return handleCommands(actions);
}

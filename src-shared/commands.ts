/** The one table behind the native menu, the command palette and the shortcuts. "Mod" is Command or Control. */
import { matchesSearch } from './basics/search.ts';

export interface Command {
  readonly title: string;
  readonly menu: 'File' | 'Edit' | 'Graph' | 'Verify' | 'History' | 'View' | 'Help';
  readonly keys?: string;
  /** Other words by which the palette finds it, besides its title, its menu and its name here. */
  readonly keywords?: string;
  /** Its keys may be held down, to run it again and again. */
  readonly repeats?: true;
  /** It does not start again while it is under way. */
  readonly once?: true;
  /** With a text field in focus it acts on that field, also in a dialog. */
  readonly inFields?: true;
}

const COMMANDS = {
  newProtocol: { title: 'New protocol', menu: 'File', keys: 'Mod+Alt+N', once: true, keywords: 'create empty project' },
  examples: { title: 'New from an example…', menu: 'File', keys: 'Mod+Alt+E', keywords: 'library gallery' },
  build: { title: 'New by a construction…', menu: 'File', keywords: 'construct product generate' },
  open: { title: 'Open…', menu: 'File', keys: 'Mod+O' },
  openRecent: { title: 'Open a recent file…', menu: 'File' },
  import: { title: 'Import…', menu: 'File', keywords: 'copy upload' },
  export: { title: 'Export…', menu: 'File', keys: 'Mod+E', keywords: 'download convert JSON PNML TikZ SVG PNG' },
  exportReport: { title: 'Export a report…', menu: 'File', keywords: 'HTML print' },
  save: { title: 'Save', menu: 'File', keys: 'Mod+S', keywords: 'write now' },
  saveAs: { title: 'Save as…', menu: 'File', keys: 'Mod+Shift+S', once: true, keywords: 'write download' },
  revertFile: { title: "Go back to the file's text", menu: 'File', keywords: 'reload discard' },
  unlinkFile: { title: 'Keep it in Dunlin alone', menu: 'File', once: true, keywords: 'detach' },
  renameProject: { title: 'Rename project…', menu: 'File' },
  duplicateProject: { title: 'Duplicate project', menu: 'File', once: true, keywords: 'copy clone' },
  deleteProject: { title: 'Delete project', menu: 'File', once: true, keywords: 'remove' },
  deletedProjects: { title: 'Deleted projects…', menu: 'File', keywords: 'restore recover trash bin undelete' },
  searchProjects: { title: 'Search projects', menu: 'File', keys: 'Mod+P', keywords: 'find switch' },
  undo: { title: 'Undo', menu: 'Edit', keys: 'Mod+Z', repeats: true, inFields: true },
  redo: { title: 'Redo', menu: 'Edit', keys: 'Mod+Shift+Z', repeats: true, inFields: true },
  selectAll: { title: 'Select all', menu: 'Edit', keys: 'Mod+A', inFields: true },
  rename: { title: 'Rename…', menu: 'Edit', keys: 'F2' },
  goToDefinition: { title: 'Go to the definition', menu: 'Edit', keys: 'F12', keywords: 'declaration jump name' },
  formatSource: { title: 'Format the text', menu: 'Edit', keys: 'Mod+Shift+F', keywords: 'tidy indent source spaces' },
  addState: { title: 'Add a state…', menu: 'Graph' },
  addMessage: { title: 'Add a message…', menu: 'Graph' },
  addRule: { title: 'Add a rule…', menu: 'Graph', keywords: 'transition' },
  toggleOutput: { title: 'Switch the output of the selected state', menu: 'Graph', keywords: 'accepting true false' },
  addInput: { title: 'Add an input to the selected state…', menu: 'Graph' },
  setPredicate: { title: 'Type the predicate…', menu: 'Graph' },
  deleteSelection: { title: 'Delete the selection', menu: 'Graph', keywords: 'remove' },
  layOut: { title: 'Lay out the graph', menu: 'Graph', keywords: 'arrange tidy reset positions' },
  fit: { title: 'Fit the graph', menu: 'Graph', keywords: 'zoom' },
  toggleTable: { title: 'Switch between graph and rule table', menu: 'Graph' },
  verify: { title: 'Verify', menu: 'Verify', keys: 'Mod+Enter', keywords: 'check prove correct' },
  stop: { title: 'Stop all jobs', menu: 'Verify', keys: 'Mod+.', keywords: 'cancel abort verifying' },
  robustness: { title: 'Test robustness', menu: 'Verify', keywords: 'crashes faults weak fairness setting' },
  mend: { title: 'Find repairs', menu: 'Verify', keywords: 'fix' },
  speed: { title: 'Bound the expected time', menu: 'Verify', keywords: 'How fast? convergence complexity' },
  infer: { title: 'Infer the predicate', menu: 'Verify', keywords: 'what does it compute' },
  toggleLive: { title: 'Switch the live check on or off', menu: 'Verify' },
  limits: { title: 'Time and memory limits…', menu: 'Verify', keywords: 'timeout settings' },
  prune: { title: 'Prune the history', menu: 'History' },
  shorten: { title: 'Shorten the history', menu: 'History' },
  walkThrough: { title: 'Walk through the construction', menu: 'History' },
  playHistory: { title: 'Play or pause the history', menu: 'History' },
  palette: { title: 'Command palette…', menu: 'View', keys: 'Mod+K' },
  showDesign: { title: 'Show the design', menu: 'View' },
  focusSource: { title: 'Go to the source', menu: 'View', keys: 'Alt+1', keywords: 'text editor' },
  focusGraph: { title: 'Go to the graph', menu: 'View', keys: 'Alt+2' },
  showRun: { title: 'Show the run', menu: 'View', keys: 'Alt+3', keywords: 'counterexample stepper trace' },
  showProof: { title: 'Show the proof', menu: 'View', keywords: 'certificate stages' },
  showConfigurations: { title: 'Show the configuration graph', menu: 'View' },
  showHistories: { title: 'Show histories', menu: 'View', keys: 'Alt+4' },
  showSets: { title: 'Show counting sets', menu: 'View', keys: 'Alt+5', keywords: 'reachability query cubes' },
  showSimulation: {
    title: 'Show simulation',
    menu: 'View',
    keys: 'Alt+6',
    keywords: 'simulate random exact expect probability',
  },
  showResults: { title: 'Show results', menu: 'View', keys: 'Alt+7', keywords: 'runs sweeps compare revisions' },
  showMap: { title: 'Show the map of inputs', menu: 'View', keywords: 'input map' },
  showNotes: { title: 'Show notes', menu: 'View', keys: 'Alt+8' },
  toggleSidebar: { title: 'Fold or unfold the sidebar', menu: 'View', keys: 'Mod+B' },
  toggleTheme: { title: 'Switch between light and dark', menu: 'View', keywords: 'mode colours colors' },
  help: { title: 'Manual', menu: 'Help', keys: 'F1', keywords: 'documentation tutorial reference syntax' },
  about: { title: 'About Dunlin', menu: 'Help', keywords: 'version licence' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;
export const COMMAND_LIST = Object.entries(COMMANDS) as [CommandId, Command][];

export function commandOf(id: CommandId): Command {
  return COMMANDS[id];
}

/** Those that a search in the palette finds. One that it names by its title comes before one that has the keywords. */
export function findCommands(search: string): [CommandId, Command][] {
  const rank = ([, { title }]: [CommandId, Command]): number => Number(!matchesSearch(search, title));
  return COMMAND_LIST.filter(([id, { title, menu, keywords }]) =>
    matchesSearch(search, title, menu, keywords, id),
  ).sort((a, b) => rank(a) - rank(b));
}

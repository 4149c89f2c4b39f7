/** The one table behind the native menu, the command palette and the shortcuts. "Mod" is Command or Control. */
export interface Command {
  readonly title: string;
  readonly menu: 'File' | 'Edit' | 'Graph' | 'Verify' | 'History' | 'View';
  readonly keys?: string;
}

const COMMANDS = {
  newProtocol: { title: 'New protocol', menu: 'File', keys: 'Mod+Alt+N' },
  examples: { title: 'New from an example…', menu: 'File', keys: 'Mod+Alt+E' },
  build: { title: 'New by a construction…', menu: 'File' },
  import: { title: 'Import…', menu: 'File', keys: 'Mod+O' },
  export: { title: 'Export…', menu: 'File', keys: 'Mod+E' },
  exportReport: { title: 'Export a report…', menu: 'File' },
  save: { title: 'Save now', menu: 'File', keys: 'Mod+S' },
  renameProject: { title: 'Rename project…', menu: 'File' },
  duplicateProject: { title: 'Duplicate project', menu: 'File' },
  deleteProject: { title: 'Delete project', menu: 'File' },
  searchProjects: { title: 'Search projects', menu: 'File', keys: 'Mod+P' },
  undo: { title: 'Undo', menu: 'Edit', keys: 'Mod+Z' },
  redo: { title: 'Redo', menu: 'Edit', keys: 'Mod+Shift+Z' },
  rename: { title: 'Rename…', menu: 'Edit', keys: 'F2' },
  addState: { title: 'Add a state…', menu: 'Graph' },
  addMessage: { title: 'Add a message…', menu: 'Graph' },
  addRule: { title: 'Add a rule…', menu: 'Graph' },
  toggleOutput: { title: 'Switch the output of the selected state', menu: 'Graph' },
  addInput: { title: 'Add an input to the selected state…', menu: 'Graph' },
  setPredicate: { title: 'Type the predicate…', menu: 'Graph' },
  deleteSelection: { title: 'Delete the selection', menu: 'Graph' },
  layOut: { title: 'Lay out the graph', menu: 'Graph' },
  fit: { title: 'Fit the graph', menu: 'Graph' },
  toggleTable: { title: 'Switch between graph and rule table', menu: 'Graph' },
  verify: { title: 'Verify', menu: 'Verify', keys: 'Mod+Enter' },
  stop: { title: 'Stop verifying', menu: 'Verify', keys: 'Mod+.' },
  mend: { title: 'Find repairs', menu: 'Verify' },
  speed: { title: 'Bound the expected time', menu: 'Verify' },
  infer: { title: 'Infer the predicate', menu: 'Verify' },
  toggleLive: { title: 'Switch the live check on or off', menu: 'Verify' },
  limits: { title: 'Time and memory limits…', menu: 'Verify' },
  prune: { title: 'Prune the history', menu: 'History' },
  shorten: { title: 'Shorten the history', menu: 'History' },
  walkThrough: { title: 'Walk through the construction', menu: 'History' },
  playHistory: { title: 'Play or pause the history', menu: 'History' },
  palette: { title: 'Command palette…', menu: 'View', keys: 'Mod+K' },
  showDesign: { title: 'Show the design', menu: 'View' },
  focusSource: { title: 'Go to the source', menu: 'View', keys: 'Alt+1' },
  focusGraph: { title: 'Go to the graph', menu: 'View', keys: 'Alt+2' },
  showRun: { title: 'Show the run', menu: 'View', keys: 'Alt+3' },
  showProof: { title: 'Show the proof', menu: 'View' },
  showConfigurations: { title: 'Show the configuration graph', menu: 'View' },
  showHistories: { title: 'Show histories', menu: 'View', keys: 'Alt+4' },
  showSets: { title: 'Show counting sets', menu: 'View', keys: 'Alt+5' },
  showSimulation: { title: 'Show simulation', menu: 'View', keys: 'Alt+6' },
  showResults: { title: 'Show results', menu: 'View', keys: 'Alt+7' },
  showMap: { title: 'Show the map of inputs', menu: 'View' },
  showNotes: { title: 'Show notes', menu: 'View', keys: 'Alt+8' },
  toggleSidebar: { title: 'Fold or unfold the sidebar', menu: 'View', keys: 'Mod+B' },
  toggleTheme: { title: 'Switch between light and dark', menu: 'View' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof COMMANDS;
export const COMMAND_LIST = Object.entries(COMMANDS) as [CommandId, Command][];

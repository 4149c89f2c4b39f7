/** Which workspace, tab and panes are in sight. */
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName } from '../../src-shared/analyses/table.ts';
import { settings } from './settings.svelte.ts';

export const WORKSPACES = { design: 'Design', histories: 'Histories', results: 'Results' } as const;
export type Workspace = keyof typeof WORKSPACES;

const FIXED_TABS = {
  run: 'Run',
  proof: 'Proof',
  configurations: 'Configurations',
  map: 'Input map',
  sets: 'Sets',
  simulation: 'Simulation',
  notes: 'Notes',
} as const;

/** The analyses that share a tab, or whose tab stored settings know by another name. Any other gives its tab its name. */
const TAB_NAMES = {
  verify: 'run',
  set: 'sets',
  reach: 'sets',
  simulate: 'simulation',
  scale: 'simulation',
  expect: 'simulation',
  mend: 'repairs',
  infer: 'inference',
} as const;

export type Tab =
  keyof typeof FIXED_TABS | (typeof TAB_NAMES)[keyof typeof TAB_NAMES] | Exclude<AnalysisName, keyof typeof TAB_NAMES>;

export function tabOf(analysis: AnalysisName): Tab {
  return (TAB_NAMES as Partial<Record<AnalysisName, Tab>>)[analysis] ?? (analysis as Tab);
}

/** The row has little room, so some titles are shorter here than in the declarations. */
const SHORT_TITLES: Partial<Record<AnalysisName, string>> = { speed: 'Speed', infer: 'Predicate' };

/** These follow from a command, and take room in the row only once they have been opened. */
export const ON_DEMAND = ANALYSIS_NAMES.filter((name) => !Object.hasOwn(FIXED_TABS, tabOf(name)));

const TABS = {
  ...FIXED_TABS,
  ...Object.fromEntries(ON_DEMAND.map((name) => [tabOf(name), SHORT_TITLES[name] ?? ANALYSES[name].title])),
};

type PaneName = 'source' | 'graph' | 'analyses';

/** A pane of the Design workspace. It stays folded across restarts, but not enlarged. */
class PaneState {
  enlarged = $state(false);
  readonly #name: PaneName;

  constructor(name: PaneName) {
    this.#name = name;
  }

  get folded(): boolean {
    return settings.values.folded.includes(this.#name);
  }

  set folded(folded: boolean) {
    if (folded === this.folded) return;
    const others = settings.values.folded.filter((name) => name !== this.#name);
    settings.set('folded', folded ? [...others, this.#name] : others);
  }
}

export class View {
  readonly source = new PaneState('source');
  readonly graph = new PaneState('graph');
  readonly analyses = new PaneState('analyses');
  #opened = $state.raw<readonly Tab[]>([this.tab]);

  get workspace(): Workspace {
    const { workspace } = settings.values;
    return Object.hasOwn(WORKSPACES, workspace) ? (workspace as Workspace) : 'design';
  }

  set workspace(workspace: Workspace) {
    if (workspace !== settings.values.workspace) settings.set('workspace', workspace);
  }

  get tab(): Tab {
    const { tab } = settings.values;
    return Object.hasOwn(TABS, tab) ? (tab as Tab) : 'run';
  }

  get tabs(): [Tab, string][] {
    return (Object.entries(TABS) as [Tab, string][]).filter(
      ([tab]) => Object.hasOwn(FIXED_TABS, tab) || tab === this.tab || this.#opened.includes(tab),
    );
  }

  /** Whether an edit of the protocol would be seen, in the source or in the graph. */
  get showsProtocol(): boolean {
    return this.workspace === 'design' && !this.analyses.enlarged && !(this.source.folded && this.graph.folded);
  }

  showPane(shown: PaneName): void {
    this.workspace = 'design';
    this[shown].folded = false;
    for (const name of ['source', 'graph', 'analyses'] as const) if (name !== shown) this[name].enlarged = false;
  }

  showTab(tab: Tab): void {
    if (!this.#opened.includes(tab)) this.#opened = [...this.#opened, tab];
    settings.set('tab', tab);
    this.showPane('analyses');
  }
}

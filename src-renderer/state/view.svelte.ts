/** Which workspace, tab and panes are in sight. */
import { settings } from './settings.svelte.ts';

export const WORKSPACES = { design: 'Design', histories: 'Histories', results: 'Results' } as const;
export type Workspace = keyof typeof WORKSPACES;

export const TABS = {
  run: 'Run',
  proof: 'Proof',
  configurations: 'Configurations',
  map: 'Input map',
  sets: 'Sets',
  simulation: 'Simulation',
  notes: 'Notes',
  repairs: 'Repairs',
  speed: 'Speed',
  inference: 'Predicate',
} as const;
export type Tab = keyof typeof TABS;

/** These follow from a button beside the verdict, and take room in the row only once they have been opened. */
const ON_DEMAND: readonly Tab[] = ['repairs', 'speed', 'inference'];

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
      ([tab]) => !ON_DEMAND.includes(tab) || tab === this.tab || this.#opened.includes(tab),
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

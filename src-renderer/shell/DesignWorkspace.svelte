<!-- The verdict above the source, the graph and the analyses. In a wide window the three stand side by side. -->
<script lang="ts">
  import { innerWidth } from 'svelte/reactivity/window';
  import GraphPane from '../graph/GraphPane.svelte';
  import SetsPanel from '../sets/SetsPanel.svelte';
  import SimulationPanel from '../simulation/SimulationPanel.svelte';
  import NotesPanel from '../source/NotesPanel.svelte';
  import SourcePane from '../source/SourcePane.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import type { Tab } from '../state/view.svelte.ts';
  import Pane from '../ui/Pane.svelte';
  import Split from '../ui/Split.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import ConfigurationsPanel from '../configurations/ConfigurationsPanel.svelte';
  import InferPanel from '../advice/InferPanel.svelte';
  import InputMapPanel from '../input-map/InputMapPanel.svelte';
  import MendPanel from '../advice/MendPanel.svelte';
  import { claimsOf } from '../proof/proof-pages.ts';
  import ProofPanel from '../proof/ProofPanel.svelte';
  import RobustnessPanel from '../robustness/RobustnessPanel.svelte';
  import RunPanel from '../run/RunPanel.svelte';
  import SpeedPanel from '../advice/SpeedPanel.svelte';
  import VerdictBar from '../verdict/VerdictBar.svelte';
  import TabPanels, { type Panel } from './TabPanels.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { view, verifier } = $derived(session);
  const PANELS: Record<Tab, Panel> = {
    run: RunPanel,
    proof: ProofPanel,
    configurations: ConfigurationsPanel,
    map: InputMapPanel,
    sets: SetsPanel,
    simulation: SimulationPanel,
    notes: NotesPanel,
    repairs: MendPanel,
    speed: SpeedPanel,
    robustness: RobustnessPanel,
    inference: InferPanel,
  };
  const WITH_GRAPH: readonly Tab[] = ['run', 'proof', 'notes'];
  const THREE_COLUMNS = 1600;
  const hasProof = $derived(
    verifier.shown && (verifier.shown.result.family ?? claimsOf(verifier.shown.result).some(({ proof }) => proof)),
  );
  const empty = $derived(view.tab === 'run' ? !session.hasRun : view.tab === 'proof' && !hasProof);
  /** A live verdict flips while the user works in the graph, which must then keep its room. */
  const snug = $derived(empty && !settings.values.live);
  const stacked = $derived(innerWidth.current! < THREE_COLUMNS || snug || view.analyses.folded);
  const columns = $derived(innerWidth.current! < THREE_COLUMNS ? 'columns' : 'wideColumns');
  /** The proof of a family marks nothing on the graph, which is that of one value. */
  const withGraph = $derived(WITH_GRAPH.includes(view.tab) && !(view.tab === 'proof' && verifier.shown?.result.family));
  const rest = $derived(!stacked ? 'wideRest' : withGraph ? 'rows' : 'rowsAside');
</script>

<VerdictBar {session} />
<Split size={settings.values[columns]} onresize={(size) => settings.set(columns, size)} label="Width of the source">
  {#snippet first()}<SourcePane {session} />{/snippet}
  {#snippet second()}
    <Split
      size={settings.values[rest]}
      onresize={(size) => settings.set(rest, size)}
      {stacked}
      label="Size of the graph"
    >
      {#snippet first()}<GraphPane {session} />{/snippet}
      {#snippet second()}
        <Pane
          label="Analyses"
          titled={false}
          keepsBar
          {snug}
          bind:folded={view.analyses.folded}
          bind:enlarged={view.analyses.enlarged}
        >
          {#snippet tools()}
            <Tabs
              label="Analyses"
              tabs={view.tabs}
              current={view.tab}
              resting={view.analyses.folded}
              onchoose={(tab) => view.showTab(tab)}
            />
          {/snippet}
          <TabPanels {session} panels={PANELS} current={view.tab} active={active && !view.analyses.folded} />
        </Pane>
      {/snippet}
    </Split>
  {/snippet}
</Split>

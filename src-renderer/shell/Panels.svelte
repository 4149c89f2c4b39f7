<!-- The tabs below the verdict. A panel is made when it is first shown, and then keeps its state. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize-2';
  import Minimize from '@lucide/svelte/icons/minimize-2';
  import type { Component } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import ResultsPanel from '../dashboard/ResultsPanel.svelte';
  import HistoryPanel from '../history/HistoryPanel.svelte';
  import SetsPanel from '../sets/SetsPanel.svelte';
  import SimulationPanel from '../simulation/SimulationPanel.svelte';
  import NotesPanel from '../source/NotesPanel.svelte';
  import { TABS, type Session, type Tab } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import ConfigurationsPanel from '../verification/ConfigurationsPanel.svelte';
  import InputMapPanel from '../verification/InputMapPanel.svelte';
  import ProofPanel from '../verification/ProofPanel.svelte';
  import RunPanel from '../verification/RunPanel.svelte';

  let { session, enlarged = $bindable() }: { session: Session; enlarged: boolean } = $props();
  const PANELS: Record<Tab, Component<{ session: Session; active: boolean }> | Component<{ session: Session }>> = {
    run: RunPanel,
    proof: ProofPanel,
    configurations: ConfigurationsPanel,
    map: InputMapPanel,
    histories: HistoryPanel,
    sets: SetsPanel,
    simulation: SimulationPanel,
    results: ResultsPanel,
    notes: NotesPanel,
  };
  const tabs = Object.keys(TABS) as Tab[];
  const current = $derived(tabs.find((tab) => tab === settings.values.tab) ?? 'run');
  const visited = new SvelteSet<Tab>();
  $effect.pre(() => void visited.add(current));

  function onkeydown({ key }: KeyboardEvent): void {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    const next = tabs.at((tabs.indexOf(current) + (key === 'ArrowLeft' ? -1 : 1)) % tabs.length)!;
    settings.set('tab', next);
    document.getElementById(`tab-${next}`)?.focus();
  }
</script>

<div class="row bar">
  <div class="row grow" role="tablist" aria-label="Panels">
    {#each tabs as tab (tab)}
      <button
        id="tab-{tab}"
        role="tab"
        aria-selected={tab === current}
        tabindex={tab === current ? 0 : -1}
        onclick={() => settings.set('tab', tab)}
        {onkeydown}
      >
        {TABS[tab]}
      </button>
    {/each}
  </div>
  <Action
    label={enlarged ? 'Bring the editors back' : 'Enlarge the panel'}
    icon={enlarged ? Minimize : Maximize}
    iconOnly
    run={() => (enlarged = !enlarged)}
  />
</div>
{#each [...visited] as tab (tab)}
  {@const Panel = PANELS[tab] as Component<{ session: Session; active: boolean }>}
  <div class="column grow panel" role="tabpanel" aria-labelledby="tab-{tab}" hidden={tab !== current}>
    <svelte:boundary>
      <Panel {session} active={tab === current} />
      {#snippet failed(error, reset)}
        <p class="empty" role="alert">
          This panel cannot be shown. {messageOf(error)}
          <Action label="Try again" run={reset} />
        </p>
      {/snippet}
    </svelte:boundary>
  </div>
{/each}

<style>
  .bar {
    flex: none;
    padding: 0 var(--s2) 0 var(--s1);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  [role='tablist'] {
    gap: 0;
    overflow-x: auto;
  }
  [role='tab'] {
    height: 32px;
    padding: 0 var(--s3);
    border: none;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [role='tab']:hover,
  [aria-selected='true'] {
    color: var(--ink);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
  }
  .panel {
    overflow: hidden;
  }
</style>

<!-- The Results workspace: all projects at a glance, and for the open one its runs, sweeps, comparisons and report. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { handleCommands } from '../state/commands.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import CompareView from './CompareView.svelte';
  import { Desk, VIEWS, type ViewName } from './desk.svelte.ts';
  import Overview from './Overview.svelte';
  import ReportView from './ReportView.svelte';
  import RunsView from './RunsView.svelte';
  import SweepsView from './SweepsView.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const desk = new Desk(
    untrack(() => session),
    () => active,
  );
  const tabs = Object.entries(VIEWS) as [ViewName, string][];
  const COMPONENTS = {
    overview: Overview,
    runs: RunsView,
    sweeps: SweepsView,
    compare: CompareView,
    report: ReportView,
  };
  /** A view is made when it is first seen, and then keeps what the user did in it. */
  const seen = $state<Partial<Record<ViewName, boolean>>>({});

  $effect.pre(() => {
    if (active) seen[desk.view] = true;
  });
  $effect(() => handleCommands({ exportReport: () => (desk.view = 'report') }));
</script>

<div class="views">
  <Tabs label="Views of the results" {tabs} current={desk.view} onchoose={(view) => (desk.view = view)} />
</div>
{#if desk.ledger.error && desk.view !== 'overview'}
  <p class="row padded trouble" role="alert">
    {desk.ledger.error}<Action label="Try again" run={() => desk.ledger.reload()} />
  </p>
{/if}
{#each tabs as [name] (name)}
  {@const View = COMPONENTS[name]}
  <div id="{name}-panel" class="column grow" role="tabpanel" aria-labelledby="{name}-tab" hidden={desk.view !== name}>
    {#if seen[name]}<View {desk} active={active && desk.view === name} />{/if}
  </div>
{/each}

<style>
  .views {
    flex: none;
    padding: 0 var(--s1);
    border-bottom: 1px solid var(--line);
  }
  /* The first view is about all projects, the others about the open one. */
  .views :global([role='tab']:first-child) {
    position: relative;
    margin-right: calc(2 * var(--s2) + 1px);
  }
  .views :global([role='tab']:first-child::after) {
    content: '';
    position: absolute;
    inset: 10px calc(-1 * var(--s2)) 10px auto;
    border-right: 1px solid var(--line);
  }
</style>

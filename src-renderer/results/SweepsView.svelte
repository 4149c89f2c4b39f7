<!-- Starts sweeps, and shows one of them as verdicts and as a plot. -->
<script lang="ts">
  import Rerun from '@lucide/svelte/icons/rotate-cw';
  import Square from '@lucide/svelte/icons/square';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { writeCsv } from '../../src-shared/formats/csv.ts';
  import type { Valuation } from '../../src-shared/language/evaluation/subject.ts';
  import { isOpen } from '../../src-shared/results/outcome.ts';
  import { MEASURES, sweepPlot, sweepRows, type MeasureName } from '../../src-shared/results/sweep-figures.ts';
  import { sweepLatex } from '../../src-shared/results/sweep-latex.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';
  import Pane from '../ui/Pane.svelte';
  import Plot from '../ui/Plot.svelte';
  import Split from '../ui/Split.svelte';
  import type { Desk } from './desk.svelte.ts';
  import Details from './Details.svelte';
  import { runEntry } from './entries.ts';
  import { sweepTitle } from './ledger.svelte.ts';
  import SweepForm from './SweepForm.svelte';
  import SweepTable from './SweepTable.svelte';
  import Tally from './Tally.svelte';

  const { desk }: { desk: Desk; active: boolean } = $props();
  const { ledger } = $derived(desk);
  const { project } = $derived(desk.session);
  let size = $state(55);
  let logarithmic = $state(false);
  let cell = $state.raw<{ sweep: number; setting: Valuation }>();

  const declared = $derived(project.analysis?.controls ?? []);
  const sweep = $derived(ledger.sweeps.find(({ id }) => id === desk.sweep) ?? ledger.sweeps.at(0));
  const points = $derived(sweep?.grid.points ?? []);
  const open = $derived(points.filter(isOpen));
  const undecided = $derived(points.filter(({ verdict, status }) => verdict === 'unknown' || status === 'interrupted'));
  const current = $derived(
    cell?.sweep === sweep?.id ? sweep?.grid.at(cell!.setting.value, cell!.setting.second?.value) : undefined,
  );
  const plot = $derived(sweep && sweepPlot(sweep.grid, desk.measure, logarithmic));
  const nothing = $derived(
    open.length > 0
      ? 'The plot fills in as the runs end.'
      : desk.measure === 'failing'
        ? 'No run of this sweep found an input that fails.'
        : 'No run of this sweep has such a figure.',
  );
</script>

{#if declared.length > 0}<SweepForm {desk} {declared} />{/if}
{#if sweep}
  <div class="toolbar">
    <select
      aria-label="Sweep to show"
      value={sweep.id}
      onchange={({ currentTarget }) => (desk.sweep = Number(currentTarget.value))}
    >
      {#each ledger.sweeps as each (each.id)}<option value={each.id}>{sweepTitle(each)}</option>{/each}
    </select>
    <span class="tag">revision {sweep.revision}{desk.isStale(sweep.revision) ? ', stale' : ''}</span>
    <span class="row wrap grow tally" role="status" aria-label="Progress of the sweep"><Tally runs={points} /></span>
    <span class="row buttons">
      {#if open.length > 0}<Action
          label="Stop ({grouped(open.length)} left)"
          icon={Square}
          run={() => desk.stop(open)}
        />
      {:else if undecided.length > 0}
        <Action
          label="Retry {grouped(undecided.length)}"
          icon={Rerun}
          look="quiet"
          hint="Runs those again that are unknown or were interrupted, with the present limits"
          run={() => desk.repeat(undecided)}
        />
      {/if}
      <Action
        label="CSV"
        look="quiet"
        hint="Export this sweep"
        run={() => download(`${project.name} sweep ${sweep.id}`, 'csv', writeCsv(sweepRows(points, sweep.question)))}
      />
      <Action
        label="LaTeX"
        look="quiet"
        hint="Export this sweep's table for a paper"
        run={() => download(`${project.name} sweep ${sweep.id}`, 'tex', sweepLatex(points, sweep.question))}
      />
      <Action label="Delete this sweep" icon={Trash} iconOnly run={() => desk.remove(sweep.runs.map(runEntry))} />
    </span>
  </div>
  <Split label="Width of the verdicts" {size} onresize={(to) => (size = to)}>
    {#snippet first()}
      <Pane label="Verdicts">
        <SweepTable
          {desk}
          grid={sweep.grid}
          measure={desk.measure}
          {current}
          onchoose={(setting) => (cell = { sweep: sweep.id, setting })}
        />
      </Pane>
    {/snippet}
    {#snippet second()}
      <Pane label="Plot" titled={false}>
        {#snippet tools()}
          <select aria-label="Figure to plot" bind:value={desk.measure}>
            {#each Object.keys(MEASURES) as MeasureName[] as name (name)}<option value={name}>
                {MEASURES[name].title}
              </option>{/each}
          </select>
          <label class="small" title="Both axes logarithmic. Values of 0 or less are left out.">
            <input type="checkbox" bind:checked={logarithmic} />Log–log
          </label>
        {/snippet}
        {#if plot}<div class="column grow plot"><Plot {plot} /></div>{:else}<p class="empty">{nothing}</p>{/if}
      </Pane>
    {/snippet}
  </Split>
  {#if current}<Details {desk} entry={runEntry(current)} onclose={() => (cell = undefined)} />{/if}
{:else if ledger.loaded}
  <div class="empty stack">
    <h2>{declared.length > 0 ? 'No sweep yet' : 'This protocol has no parameter to sweep'}</h2>
    <p>
      A sweep verifies a family of protocols for many values of a parameter. It shows for which values the verdict
      holds, and how time, memory, states and the smallest failing population grow.
    </p>
    {#if declared.length === 0}<p>Declare one in the text, as in <code>param c = 3</code>.</p>{/if}
  </div>
{/if}

<style>
  .toolbar {
    padding-left: var(--s3);
  }
  .toolbar select {
    max-width: min(420px, 45%);
  }
  .tally {
    gap: 0 var(--s2);
  }
  .buttons {
    flex: none;
    gap: 0;
  }
  .plot {
    max-height: max(420px, 60vh);
  }
  h2 {
    color: var(--ink);
  }
</style>

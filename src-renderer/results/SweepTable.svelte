<!-- The verdicts of a sweep: a row for each value of one parameter, or a grid for two. -->
<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import { tick } from 'svelte';
  import type { Run } from '../../src-shared/api.ts';
  import { printValuation, type Valuation } from '../../src-shared/language/evaluation/subject.ts';
  import { outcomeOf, remarkWords } from '../../src-shared/results/outcome.ts';
  import { MEASURES, type MeasureName } from '../../src-shared/results/sweep-figures.ts';
  import Action from '../ui/Action.svelte';
  import Caveats from './Caveats.svelte';
  import type { Desk } from './desk.svelte.ts';
  import { runEntry } from './entries.ts';
  import type { Sweep } from './ledger.svelte.ts';
  import Mark from './Mark.svelte';

  interface Props {
    desk: Desk;
    grid: Sweep['grid'];
    /** The figure in the cells of a grid. */
    measure: MeasureName;
    current?: Run;
    onchoose: (setting: Valuation) => void;
  }

  const { desk, grid, measure, current, onchoose }: Props = $props();
  let table = $state<HTMLElement>();
  let width = $state(0);
  const figures = $derived<readonly MeasureName[]>(
    width > 560 ? ['states', 'rules', 'time', 'memory'] : ['states', 'time'],
  );
  const remarked = $derived(grid.points.some((point) => remarkWords(point)));
  /** The table is one stop for Tab, and the arrow keys move within it. */
  const stop = $derived(current ?? grid.points[0]);

  async function onkeydown(event: KeyboardEvent, { value, second }: Valuation): Promise<void> {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way) return;
    event.preventDefault();
    const [across, down] = second ? way : [way[1], 0];
    const [x, y] = [grid.across.indexOf(value) + across, grid.down.indexOf(second?.value) + down];
    const next = grid.at(grid.across[x], grid.down[y]);
    if (!next) return;
    onchoose(next.sweep);
    await tick();
    table?.querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
  }
</script>

{#snippet cell(point: Sweep['grid']['points'][number], text: string)}
  {@const label = `${printValuation(point.sweep)}: ${outcomeOf(point)}`}
  <button
    class={outcomeOf(point)}
    tabindex={point === stop ? 0 : -1}
    aria-pressed={point === current}
    aria-label={grid.second === undefined || !text ? label : `${label}, ${text}`}
    title="{label} {remarkWords(point)}"
    onclick={() => onchoose(point.sweep)}
    onkeydown={(event) => onkeydown(event, point.sweep)}
  >
    <Mark of={outcomeOf(point)} />{text}<Caveats of={point} />
  </button>
{/snippet}

<div class="scroll grow" bind:clientWidth={width}>
  {#if grid.second === undefined}
    <table class="list" aria-label="Verdicts of the sweep" bind:this={table}>
      <thead>
        <tr>
          <th scope="col" class="figure mono">{grid.first}</th>
          <th scope="col">Verdict</th>
          {#each figures as name (name)}<th scope="col" class="figure">{MEASURES[name].title}</th>{/each}
          <th scope="col" class="remark" aria-label="Fails on">{remarked ? 'Fails on' : ''}</th>
          <th aria-label="Actions"></th>
        </tr>
      </thead>
      <tbody>
        {#each grid.points as point (point.sweep.value)}
          {@const entry = runEntry(point)}
          <tr
            aria-current={point === current}
            onclick={({ target }) => (target as Element).closest('button') ?? onchoose(point.sweep)}
          >
            <td class="figure mono">{point.sweep.value}</td>
            <td class="tight">{@render cell(point, outcomeOf(point))}</td>
            {#if point.error === undefined}
              {#each figures as name (name)}<td class="figure">{MEASURES[name].text(point)}</td>{/each}
              <td class="remark clip mono" title={entry.remark}>{entry.remark}</td>
            {:else}<td class="remark clip muted" colspan={figures.length + 1} title={point.error}>
                {point.error}
              </td>{/if}
            <td class="tight muted">
              <Action
                label="Show"
                icon={Eye}
                iconOnly
                hint="Open it in Design"
                unavailable={desk.unshowable(entry)}
                run={() => desk.show(entry)}
              />
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {:else}
    <table class="grid" aria-label="Verdicts of the sweep" bind:this={table}>
      <thead>
        <tr>
          <td></td>
          {#each grid.across as value (value)}<th scope="col" class="mono">{grid.first} = {value}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each grid.down as down (down)}
          <tr>
            <th scope="row" class="mono">{grid.second} = {down}</th>
            {#each grid.across as across (across)}
              {@const point = grid.at(across, down)}
              <td>
                {#if point}{@render cell(point, MEASURES[measure].text(point))}{/if}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
    <p class="small muted legend">
      Each cell gives the verdict and the {MEASURES[measure].title.toLowerCase()}. Click one for its details.
    </p>
  {/if}
</div>

<style>
  table {
    border-collapse: separate;
    border-spacing: 0;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .list th {
    height: 29px;
  }
  .list td {
    padding-block: 0;
  }
  .list tbody tr:hover {
    background: var(--panel);
  }
  .list tbody tr[aria-current='true'] {
    background: var(--tint);
  }
  .list :is(td, th):first-child {
    padding-left: var(--s4);
  }
  .figure {
    text-align: right;
  }
  .remark {
    width: 100%;
    max-width: 0;
    padding-left: var(--s4);
  }
  .tight {
    padding: 0;
  }
  .tight :global(button) {
    display: flex;
  }
  .list button {
    border: none;
    background: none;
    color: inherit;
  }
  .grid {
    width: auto;
    padding: 0 var(--s3) 0 0;
  }
  .grid :is(td, th) {
    padding: 2px;
    border: none;
  }
  .grid thead th {
    padding-top: var(--s2);
    text-align: center;
  }
  .grid tbody th {
    top: auto;
    left: 0;
    padding: 0 var(--s2) 0 var(--s3);
  }
  .grid thead td {
    position: sticky;
    top: 0;
    left: 0;
    z-index: 2;
    background: var(--ground);
  }
  .grid button {
    display: flex;
    gap: var(--s1);
    width: 100%;
    min-width: 60px;
    height: 36px;
    border-color: transparent;
    background: var(--panel);
    color: var(--ink);
    font-size: var(--small);
  }
  .grid button.correct {
    background: var(--correct-tint);
  }
  .grid button.incorrect {
    background: var(--incorrect-tint);
  }
  .grid button.unknown {
    background: var(--unknown-tint);
  }
  .grid button:hover {
    border-color: var(--edge);
  }
  .grid button[aria-pressed='true'] {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  .legend {
    position: sticky;
    left: 0;
    padding: var(--s2) var(--s3);
  }
</style>

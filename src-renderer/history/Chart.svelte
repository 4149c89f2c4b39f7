<!-- One history: states as rows under a fixed axis of time. The counts at its two ends are where L′ and L are typed. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { configurationAt } from '../../src-shared/history/history.ts';
  import type { Kept } from '../../src-shared/history/pruning.ts';
  import { countOf } from '../../src-shared/protocol/configuration.ts';
  import { Frame, HEAD_HEIGHT, ROW_HEIGHT } from './frame.ts';
  import type { Side } from './derivations.ts';
  import Plot from './Plot.svelte';
  import type { Study } from './study.svelte.ts';
  import { sizeWords } from './words.ts';

  interface Props {
    study: Study;
    side: Side;
    label: string;
    rows: readonly string[];
    /** The rest of its heading. */
    children: Snippet;
  }

  const { study, side, label, rows, children }: Props = $props();
  const sheet = $derived(study.sheetOf(side));
  const ends = $derived({
    initial: configurationAt(sheet.history, 1),
    final: configurationAt(sheet.history, Infinity),
  });
  const keeps = $derived(side === 'before' && !study.unfit);
  let [width, height, scrolled] = $state([0, 0, 0]);
  let scroller: HTMLElement;
  const rowHeight = $derived(Math.min(ROW_HEIGHT.most, Math.max(ROW_HEIGHT.least, height / rows.length)));
  const frame = $derived(new Frame(width, height, rowHeight, scrolled, study.stretchOn(side)));
  /** Only the rows in view, and a few around them, are made. */
  const first = $derived(Math.max(0, Math.floor(scrolled / rowHeight) - 30));
  const made = $derived(rows.slice(first, first + Math.ceil(height / rowHeight) + 60));

  /** The row that a slide is about comes into view. */
  const marked = $derived.by(() => {
    const marks = study.slide === undefined ? undefined : study.slides[study.slide][side]?.marks;
    return marks?.length === 1 ? rows.indexOf(marks[0].state) : -1;
  });
  $effect(() => {
    if (marked >= 0) scroller.scrollTo({ top: (marked + 0.5) * rowHeight - height / 2 });
  });

  function type(end: keyof Kept, state: string, field: HTMLInputElement): void {
    const count = study.keep(end, state, Number(field.value));
    if (count !== Number(field.value)) field.value = count > 0 ? `${count}` : '';
  }
</script>

{#snippet counts(end: keyof Kept, state: string)}
  {@const present = countOf(ends[end], state)}
  <span class="counts small">
    {#if keeps && present > 0}
      <input
        type="number"
        min="0"
        max={present}
        placeholder="0"
        aria-label="Keep in {state} at the {end === 'initial' ? 'start' : 'end'}"
        class:chosen={countOf(study.kept[end], state) > 0}
        value={countOf(study.kept[end], state) || ''}
        oninput={({ currentTarget }) => type(end, state, currentTarget)}
      />
      <span class="muted">of</span>
    {/if}
    <span class="present">{present > 0 ? grouped(present) : ''}</span>
  </span>
{/snippet}

<section
  class="column chart"
  aria-label={side === 'before' ? 'Original' : 'Result'}
  style:flex="{rows.length + 1} 1 {HEAD_HEIGHT}px"
>
  <div class="row heading small">
    <h3 class="clip" title={label}>{label}</h3>
    <span class="caption muted">{sizeWords(sheet)}</span>
    {@render children()}
  </div>
  <div class="line axis small muted">
    <span></span>
    <span class="counts" title={keeps ? 'L′: the agents that the first configuration must keep' : undefined}>
      {#if keeps}keep <b>L′</b>{:else}start{/if}
    </span>
    <span class="ticks" bind:clientWidth={width}>
      {#each width > 0 ? frame.ticks(sheet.history.length) : [] as time (time)}
        <span style:left="{frame.xOf(time)}px">{grouped(time)}</span>
      {/each}
    </span>
    <span class="counts" title={keeps ? 'L: the agents that the last configuration must keep' : undefined}>
      {#if keeps}keep <b>L</b>{:else}end{/if}
    </span>
  </div>
  <div
    class="grow rows"
    bind:this={scroller}
    bind:clientHeight={height}
    onscroll={() => (scrolled = scroller.scrollTop)}
  >
    <div class="paper" style:height="{Math.floor(rows.length * rowHeight)}px">
      {#each made as state, at (state)}
        <div
          class="line state"
          class:odd={(first + at) % 2 === 0}
          style:top="{(first + at) * rowHeight}px"
          style:height="{rowHeight}px"
        >
          <span class="mono clip" title={state}>{state}</span>
          {@render counts('initial', state)}
          <span></span>
          {@render counts('final', state)}
        </div>
      {/each}
      <div class="plot" style:width="{width}px" style:height="{height}px">
        {#if width > 0 && height > 0}<Plot
            {study}
            {side}
            {rows}
            {frame}
            onscroll={(pixels) => scroller.scrollBy(0, pixels)}
          />{/if}
      </div>
    </div>
  </div>
</section>

<style>
  .heading {
    flex: none;
    height: 28px;
    padding: 0 var(--s1) 0 var(--s3);
    overflow: hidden;
    white-space: nowrap;
  }
  h3 {
    color: var(--ink);
  }
  .line {
    display: grid;
    grid-template-columns: var(--names) var(--counts) minmax(0, 1fr) var(--counts);
    align-items: center;
    padding: 0 var(--s1) 0 var(--s3);
  }
  .axis,
  .rows {
    overflow: hidden;
    scrollbar-gutter: stable;
  }
  .axis {
    flex: none;
    height: 20px;
    border-bottom: 1px solid var(--line);
    font-size: 11px;
  }
  .axis b {
    color: var(--accent);
  }
  .ticks {
    position: relative;
    height: 16px;
  }
  .ticks span {
    position: absolute;
    transform: translateX(-50%);
  }
  .rows {
    overflow-y: auto;
  }
  .paper {
    position: relative;
  }
  .state {
    position: absolute;
    width: 100%;
  }
  .odd {
    background: var(--panel);
  }
  .counts {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: var(--s1);
    padding-right: var(--s1);
    white-space: nowrap;
  }
  .present {
    min-width: calc(var(--digits) * 1ch);
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  .counts input[type='number'] {
    flex: 1;
    width: 0;
    height: 22px;
    min-height: 0;
    max-height: 100%;
    margin-left: var(--s1);
    padding: 0 var(--s1);
    border-color: var(--edge);
    border-radius: 4px;
    text-align: right;
    appearance: textfield;
  }
  .state .counts {
    height: calc(100% - 2px);
    min-height: 0;
  }
  input::-webkit-inner-spin-button {
    display: none;
  }
  .counts input[type='number'].chosen {
    border-color: var(--accent);
    background: var(--tint);
    font-weight: 600;
  }
  .plot {
    position: sticky;
    top: 0;
    margin-left: calc(var(--s3) + var(--names) + var(--counts));
    overflow: hidden;
    user-select: none;
  }
</style>

<!-- The history above or beside its result, with the walk through the construction below. -->
<script lang="ts">
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import Walk from '@lucide/svelte/icons/footprints';
  import X from '@lucide/svelte/icons/x';
  import { maximum } from '../../src-shared/basics/collections.ts';
  import { counted, grouped, listed } from '../../src-shared/basics/wording.ts';
  import { isCrowd, rowsOf } from '../../src-shared/figures/history-geometry.ts';
  import { configurationAt } from '../../src-shared/history/history.ts';
  import Action from '../ui/Action.svelte';
  import Chart from './Chart.svelte';
  import { HEAD_HEIGHT, ROW_HEIGHT } from './frame.ts';
  import type { Study } from './study.svelte.ts';

  const { study, title, stale, onadopt }: { study: Study; title: string; stale: boolean; onadopt: () => void } =
    $props();
  /** Narrower than this, two charts side by side would leave no room for their lines. */
  const WIDE = 1000;
  const { original, derivation, protocol, slides, slide } = $derived(study);
  let [width, height] = $state([0, 0]);
  const rows = $derived(study.unfolded ? protocol.states : study.visited);
  const folded = $derived.by(() => {
    const visited = new Set(study.visited);
    return protocol.states.filter((state) => !visited.has(state));
  });
  const resultRows = $derived(derivation && !study.unfolded ? rowsOf(derivation.sheet.history, protocol.states) : rows);
  const beside = $derived(
    width >= WIDE && (rows.length + resultRows.length) * ROW_HEIGHT.least + 2 * HEAD_HEIGHT > height,
  );
  const letters = $derived(Math.min(18, maximum([...rows, ...resultRows].map(({ length }) => length))));
  const digits = $derived(
    grouped(maximum([1, Infinity].flatMap((time) => Object.values(configurationAt(original.history, time))))).length,
  );
  /** The fields have room for one more digit than has been typed. */
  const typed = $derived(1 + `${maximum([study.kept.initial, study.kept.final].flatMap(Object.values))}`.length);
  const crowd = $derived(isCrowd(original.history));
</script>

{#snippet key(look: string, words: string)}
  <span class="key"><i class={look}></i>{words}</span>
{/snippet}

<div
  class="grow charts"
  class:beside
  style:--names="{4 + 7.3 * letters}px"
  style:--counts="{study.unfit ? 22 + 7.4 * Math.max(2, digits) : 40 + 7.4 * (digits + typed)}px"
  style:--digits={digits}
  bind:clientWidth={width}
  bind:clientHeight={height}
>
  <Chart {study} side="before" label={title} {rows}>
    {#if stale}<span class="tag" title="It keeps the protocol that it was made for, which the graph shows.">
        for another text
      </span>{/if}
    {#if folded.length > 0}
      <button
        class="quiet fold"
        aria-pressed={study.unfolded}
        title="No agent visits {listed(folded)}."
        onclick={() => (study.unfolded = !study.unfolded)}
      >
        {counted(folded.length, 'empty row')}{study.unfolded ? '' : ' folded'}
      </button>
    {/if}
    <span class="row grow legend muted">
      {#if derivation?.account}
        {@render key('kept', 'kept')}{@render key('spliced', 'spliced')}{@render key('dropped', 'dropped')}
      {:else}
        {#if crowd}{@render key('band', 'thicker holds more agents')}{:else}{@render key(
            'kept',
            'one colour, same two ends',
          )}{/if}
      {/if}
      {#if original.crashes.size > 0}<span class="key"><b class="cross">✕</b> crashes</span>{/if}
      {#if original.steps}{@render key('look', 'observes')}{/if}
    </span>
  </Chart>
  {#if derivation}
    <Chart {study} side="after" label={derivation.label} rows={beside ? rows : resultRows}>
      <span class="grow"></span>
      {#if slides.length > 0}<Action
          label="Walk through"
          icon={Walk}
          look="quiet"
          hint="The construction, part by part"
          pressed={slide !== undefined}
          run={() => study.turnTo(slide === undefined ? 0 : undefined)}
        />{/if}
      <Action
        label="Go on with this"
        look="quiet"
        hint="Study the result in its turn, without its idle steps"
        run={onadopt}
      />
      <Action label="Close the result" icon={X} iconOnly run={() => study.apply(undefined)} />
    </Chart>
  {/if}
</div>
{#if slide !== undefined}
  <div class="row walk" role="group" aria-label="Walk-through">
    <Action
      label="Previous part"
      repeats
      icon={Back}
      iconOnly
      unavailable={slide === 0 && 'This is the beginning.'}
      run={() => study.turnTo(slide - 1)}
    />
    <span class="small muted place">{slide + 1}/{slides.length}</span>
    <Action
      label="Next part"
      repeats
      icon={Forward}
      iconOnly
      unavailable={slide === slides.length - 1 && 'This is the end.'}
      run={() => study.turnTo(slide + 1)}
    />
    <p class="grow small" aria-live="polite">{slides[slide].text}</p>
    <Action label="End the walk-through" icon={X} iconOnly run={() => study.turnTo(undefined)} />
  </div>
{/if}

<style>
  .charts {
    display: flex;
    flex-direction: column;
  }
  .charts > :global(section + section) {
    border-top: 1px solid var(--edge);
  }
  .beside {
    flex-direction: row;
  }
  .beside > :global(section + section) {
    border-top: none;
    border-left: 1px solid var(--edge);
  }
  .fold {
    min-height: 22px;
    color: var(--accent);
  }
  /* Keys that do not fit wrap out of sight. */
  .legend {
    flex-wrap: wrap;
    justify-content: flex-end;
    gap: 20px var(--s3);
    height: 18px;
    padding-right: var(--s2);
    overflow: hidden;
  }
  i {
    display: inline-block;
    width: 18px;
    margin-right: var(--s1);
    border-top: 2px solid var(--accent);
    vertical-align: middle;
  }
  .cross {
    color: var(--incorrect);
  }
  .band {
    border-top-width: 6px;
  }
  .spliced {
    border-top-style: dashed;
  }
  .dropped {
    border-top: 1px solid var(--edge);
  }
  .look {
    border-top: 2px dotted var(--ink);
  }
  .walk {
    flex: none;
    gap: 0;
    min-height: 60px;
    padding: 2px var(--s1);
    border-top: 1px solid var(--line);
    background: var(--tint);
  }
  .place {
    padding: 0 2px;
    font-variant-numeric: tabular-nums;
  }
  .walk p {
    padding: 0 var(--s2);
  }
</style>

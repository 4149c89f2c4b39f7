<!-- Where runs end, each end with its share as a number and as a bar. -->
<script lang="ts">
  import { chanceWords, type EndRow } from '../../src-shared/answers/probability-words.ts';
  import { grouped } from '../../src-shared/basics/wording.ts';

  const { rows, label }: { rows: readonly EndRow[]; label: string } = $props();
  const sampled = $derived(rows[0]?.runs !== undefined);
</script>

{#if rows.length > 0}
  <table aria-label={label}>
    <thead>
      <tr>
        <th>End</th>
        {#if sampled}<th class="number">Runs</th>{/if}
        <th class="number">{sampled ? 'Share' : 'Probability'}</th>
      </tr>
    </thead>
    <tbody>
      {#each rows as { end, runs, share }, index (index)}
        <tr>
          <td class="end" title={end}><span class:mono={end.startsWith('{')}>{end}</span></td>
          {#if sampled}<td class="number">{grouped(runs!)}</td>{/if}
          <td class="number share" style:--share="{100 * share}%">{chanceWords(share, 4, rows.length === 1)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
{/if}

<style>
  th {
    position: static;
  }
  th:first-child,
  .end {
    padding-left: 0;
  }
  .end span {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  .number {
    width: 1%;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }
  .share {
    min-width: 76px;
    background: linear-gradient(to left, var(--tint) var(--share), transparent 0) center / 100% 16px no-repeat;
  }
</style>

<!-- How many of some runs ended in each way. -->
<script lang="ts">
  import { grouped } from '../../src-shared/basics/wording.ts';
  import { outcomeCounts, type Ending } from '../../src-shared/results/outcome.ts';
  import Mark from './Mark.svelte';

  const { runs }: { runs: readonly Ending[] } = $props();
</script>

{#each outcomeCounts(runs) as [outcome, count] (outcome)}
  <span class="small muted"><Mark of={outcome} size={13} />{grouped(count)} {outcome}</span>
{/each}

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: var(--s1);
    margin-right: var(--s1);
    font-weight: 400;
  }
</style>

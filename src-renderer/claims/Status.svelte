<!-- The progress of an analysis with its Stop, or why its last request gave nothing to show. -->
<script lang="ts" generics="N extends AnalysisName">
  import type { AnalysisName } from '../../src-shared/analyses/table.ts';
  import type { Inquiry } from '../state/inquiry.svelte.ts';
  import JobStatus from '../ui/JobStatus.svelte';

  const { inquiry }: { inquiry: Inquiry<N> } = $props();
</script>

{#if inquiry.running || inquiry.error}
  <JobStatus job={inquiry.job} />
{:else if inquiry.cut}
  <span class="muted small" role="status">
    {inquiry.cut}
    {inquiry.claim ? 'The earlier answer is shown.' : 'Nothing was known by then.'}
  </span>
{/if}

<!-- A job's progress with its Stop, or why it failed. -->
<script lang="ts">
  import Action from './Action.svelte';
  import type { Job } from './job.svelte.ts';

  const { job }: { job: Pick<Job<unknown>, 'running' | 'error' | 'progress' | 'stop'> } = $props();
  $effect(() => () => job.stop());
</script>

{#if job.running}
  <span class="row muted small">
    <span class="clip">{job.progress?.text ?? 'Working…'}</span><Action label="Stop" run={() => job.stop()} />
  </span>
{:else if job.error}
  <span class="trouble" role="alert">{job.error}</span>
{/if}

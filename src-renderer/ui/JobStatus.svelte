<!-- A job's progress with its Stop, or why it failed. -->
<script lang="ts">
  import Action from './Action.svelte';

  interface Work {
    readonly running: boolean;
    readonly stopping?: boolean;
    readonly error?: string;
    readonly progress?: { readonly text: string };
    stop(): void;
  }

  const { job }: { job: Work } = $props();
  $effect(() => () => job.stop());
</script>

{#if job.running}
  <span class="row muted small">
    <span class="clip">{job.stopping ? 'Stopping…' : (job.progress?.text ?? 'Working…')}</span><Action
      label="Stop"
      run={() => job.stop()}
    />
  </span>
{:else if job.error}
  <span class="trouble" role="alert">{job.error}</span>
{/if}

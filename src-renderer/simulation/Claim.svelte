<!-- A check or a condition, and what became of it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    name: string;
    statement: string;
    outcome: string;
    failed?: boolean;
    children?: Snippet;
  }

  const { name, statement, outcome, failed = false, children }: Props = $props();
</script>

<div class="claim" class:failed>
  <p><strong>{name}</strong> <code>{statement}</code></p>
  <p class:trouble={failed}>{outcome[0].toUpperCase()}{outcome.slice(1)}.</p>
  {@render children?.()}
</div>

<style>
  .claim {
    display: grid;
    gap: 2px;
    justify-items: start;
    padding-left: var(--s2);
    border-left: 2px solid var(--edge);
    overflow-wrap: anywhere;
  }
  .failed {
    border-color: var(--incorrect);
  }
  strong {
    font-weight: 600;
  }
</style>

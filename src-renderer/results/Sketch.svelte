<!-- The graph of a text as a small picture. -->
<script lang="ts">
  import type { Outline } from '../../src-shared/results/outline.ts';
  import GraphView from '../graph/GraphView.svelte';
  import { protocolIfRead, whyUnread } from '../state/protocols.svelte.ts';

  const { text, outline, title }: { text: string; outline: Outline; title: string } = $props();
  /** Past these, half a pane shows nothing that can be read. */
  const MOST = { states: 30, rules: 80 };
  const fits = $derived(outline.problem === undefined && outline.states <= MOST.states && outline.rules <= MOST.rules);
  const protocol = $derived(fits ? protocolIfRead({ source: text }) : undefined);
</script>

{#if protocol}<div class="column"><GraphView {protocol} label="Graph of {title}" /></div>
{:else if fits}<p class="small muted">{whyUnread({ source: text })}</p>
{:else if outline.problem === undefined}<p class="small muted">The graph is too large to read here.</p>{/if}

<style>
  div {
    height: 260px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    overflow: hidden;
    /* The wheel scrolls the comparison, and does not zoom. */
    pointer-events: none;
  }
</style>

<!-- The graph with a family merged by one of its fields. -->
<script lang="ts">
  import { listed } from '../../src-shared/basics/wording.ts';
  import { foldOnto, type Fold } from '../../src-shared/figures/folding.ts';
  import { printName } from '../../src-shared/protocol/notation.ts';
  import type { Protocol } from '../../src-shared/protocol/protocol.ts';
  import type { Overlay } from '../state/project.svelte.ts';
  import GraphView from './GraphView.svelte';

  const { protocol, fold, overlay }: { protocol: Protocol; fold: Fold & { title: string }; overlay?: Overlay } =
    $props();
  const folded = $derived(foldOnto(protocol, fold));
  const merged = $derived(
    overlay && {
      configuration: folded.configuration(overlay.configuration),
      rule: overlay.rule && folded.rule(overlay.rule),
    },
  );
</script>

<GraphView protocol={folded.protocol} label="Graph folded onto {fold.title}" overlay={merged} legend />
<p class="small muted">
  A star stands for any value, and an edge for a rule that some of those states have. To edit, show all states.
  {#if folded.mixed.length > 0}{listed(
      folded.mixed.map((name) => printName(name).replaceAll('"', '')),
      3,
    )}: {protocol.outputs ? 'the outputs differ' : 'both outputs occur'}.{/if}
</p>

<style>
  p {
    flex: none;
    padding: 0 var(--s3) var(--s1);
  }
</style>

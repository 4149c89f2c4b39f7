<!-- What stands beside every answer: what it is about, who checked it, and each reason to take it with care. -->
<script lang="ts" generics="N extends AnalysisName">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { captionOf, cautionsOf } from '../../src-shared/analyses/caption.ts';
  import type { AnalysisName } from '../../src-shared/analyses/table.ts';
  import type { ShownClaim } from '../state/inquiry.svelte.ts';

  interface Props {
    claim: ShownClaim<N>;
    stale: boolean;
    /** The panel shows what was asked already, so only what else the answer depends on is said. */
    brief?: boolean;
  }

  const { claim, stale, brief = false }: Props = $props();
  const caption = $derived(captionOf(claim.analysis, claim, brief));
  const cautions = $derived([
    ...(stale ? ['This is about an earlier text, not the present one.'] : []),
    ...(claim.imported ? ['Imported from a file, not computed here.'] : []),
    ...cautionsOf(claim),
  ]);
</script>

{#if caption || cautions.length > 0}
  <div class="small caption" role="note" aria-label="What the answer is about">
    {#if caption}<p class="muted">{caption}</p>{/if}
    {#each cautions as caution, at (at)}
      <p class="caution"><TriangleAlert size={14} /><span>{caution}</span></p>
    {/each}
  </div>
{/if}

<style>
  .caption {
    display: grid;
    flex: none;
    gap: 2px;
    overflow-wrap: anywhere;
  }
  .caution {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: var(--s1);
    color: var(--unknown);
  }
  .caution :global(svg) {
    margin-top: 1px;
  }
</style>

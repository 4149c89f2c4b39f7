<script lang="ts">
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import type { SetListing } from '../../src-shared/answers/analyses.ts';
  import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
  import Action from '../ui/Action.svelte';

  const { listing, onpage }: { listing: SetListing; onpage: (page: number) => unknown } = $props();
  const { cubes, total, merged, page, pages, lNorm, uNorm, bound } = $derived(listing);
</script>

{#if cubes.length === 0}
  <p class="padded"><b>The set is empty.</b></p>
{:else}
  <div class="row padded">
    <p class="grow">
      <b>{counted(BigInt(total), merged ? 'cube' : 'disjoint cube')}</b>, l-norm {grouped(lNorm)}, u-norm {grouped(
        uNorm,
      )}.
      <span class="muted">The theorems' bounds are {rounded(bound.lNorm)} and {rounded(bound.uNorm)}.</span>
    </p>
    {#if pages > 1}
      <Action
        label="Previous page"
        icon={Back}
        iconOnly
        unavailable={page === 1 && 'This is the first page.'}
        run={() => onpage(page - 1)}
      />
      <span class="muted small">{grouped(page)} of {rounded(pages)}</span>
      <Action
        label="Next page"
        icon={Forward}
        iconOnly
        unavailable={page === pages && 'This is the last page.'}
        run={() => onpage(page + 1)}
      />
    {/if}
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <section class="scroll grow" tabindex="0" aria-label="Cubes">
    <table>
      <thead><tr><th>Cube</th><th>l</th><th>u</th></tr></thead>
      <tbody>
        {#each cubes as cube, index (index)}<tr>
            <td class="mono">{cube.text}</td><td>{cube.lNorm}</td><td>{cube.uNorm}</td>
          </tr>{/each}
      </tbody>
    </table>
  </section>
{/if}

<style>
  th:first-child,
  td:first-child {
    width: 85%;
    padding-left: var(--s3);
  }
</style>

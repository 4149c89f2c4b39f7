<script lang="ts">
  import Back from '@lucide/svelte/icons/chevron-left';
  import Forward from '@lucide/svelte/icons/chevron-right';
  import type { CubeListing, SetListing } from '../../src-shared/answers/analyses.ts';
  import { sum } from '../../src-shared/basics/collections.ts';
  import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
  import { printMultiset } from '../../src-shared/protocol/notation.ts';
  import Action from '../ui/Action.svelte';

  interface Props {
    listing: SetListing;
    /** How many states the protocol has. */
    states?: number;
    onpage: (page: number) => unknown;
  }

  const { listing, states, onpage }: Props = $props();
  const { cubes, total, merged, page, pages, lNorm, uNorm, bound, smallest } = $derived(listing);

  /** The sets are of all vectors of counts, as in the paper, while a population has two agents or more. */
  function holdsPopulation({ bounds }: CubeListing): boolean {
    return bounds.length !== states || sum(bounds.map(({ high }) => high ?? Infinity)) >= 2;
  }
  const shown = $derived(cubes.filter(holdsPopulation));
</script>

{#if cubes.length === 0}
  <p class="padded"><b>The set is empty.</b></p>
{:else if !smallest}
  <p class="padded"><b>The set holds no population:</b> it has only counts of fewer than two agents.</p>
{:else}
  <div class="row padded">
    <p class="grow">
      <b>{counted(BigInt(total), merged ? 'cube' : 'disjoint cube')}</b>, l-norm {grouped(lNorm)}, u-norm {grouped(
        uNorm,
      )}.
      <span class="muted">The theorems' bounds are {rounded(bound.lNorm)} and {rounded(bound.uNorm)}.</span>
      Its smallest population is <code>{printMultiset(smallest)}</code>.
    </p>
    {#if pages > 1}
      <Action
        label="Previous page"
        icon={Back}
        iconOnly
        repeats
        unavailable={page === 1 && 'This is the first page.'}
        run={() => onpage(page - 1)}
      />
      <span class="muted small">{grouped(page)} of {rounded(pages)}</span>
      <Action
        label="Next page"
        icon={Forward}
        iconOnly
        repeats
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
        {#each shown as cube, index (index)}<tr>
            <td class="mono">{cube.text}</td><td>{cube.lNorm}</td><td>{cube.uNorm}</td>
          </tr>{/each}
      </tbody>
    </table>
    {#if shown.length < cubes.length}
      <p class="padded muted small">
        Left out: {counted(cubes.length - shown.length, 'cube')} of fewer than two agents, which are no population.
      </p>
    {/if}
  </section>
{/if}

<style>
  th:first-child,
  td:first-child {
    width: 85%;
    padding-left: var(--s3);
  }
</style>

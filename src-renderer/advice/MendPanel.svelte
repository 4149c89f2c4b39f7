<!-- Repairs, and the ways out that leave the rules alone. All that is offered has been proved. -->
<script lang="ts">
  import { isGeneral, mendingHeadline, validityInWords, wayInWords } from '../../src-shared/answers/repair.ts';
  import { follow } from '../claims/following.svelte.ts';
  import Frame from '../claims/Frame.svelte';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Suggestion from './Suggestion.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const inquiry = follow(
    () => session,
    'mend',
    (): boolean => active && !followed,
  );
  const { claim } = $derived(inquiry);
  const found = $derived([...(claim?.answer.repairs ?? []), ...(claim?.answer.alternatives ?? [])]);
  const texts = new Evaluated('mended', () => claim && [claim.source, found]);
  const ways = $derived(
    texts.value?.map((mended, at) => ({
      title: wayInWords(found[at], (found[at].protocol as { model: string }).model === 'IO'),
      mended,
      validity: validityInWords(found[at]),
      narrow: !isGeneral(found[at]),
    })) ?? [],
  );
  const siblings = $derived(ways.map(({ mended }) => mended.text));
  const followed = $derived(siblings.includes(session.project.source));
</script>

<Frame
  {session}
  {inquiry}
  request={null}
  action="Find repairs"
  invitation="Look for a small change that makes the protocol correct. Only what is proved for all inputs is offered."
  {followed}
>
  {#snippet children({ source, answer, about, imported })}
    {@const { repairs, alternatives, reason } = answer}
    {@const missing = repairs.length === 0 && answer.verdict !== 'correct'}
    {#snippet list(label: string, from: number, to?: number)}
      <ol class="stack" aria-label={label}>
        {#each ways.slice(from, to) as way, at (at)}<Suggestion
            {session}
            {source}
            {siblings}
            {imported}
            {...way}
          />{/each}
      </ol>
    {/snippet}
    <div class="stack padded ways">
      <h2>{missing ? 'No repair was found.' : mendingHeadline(answer, about)}</h2>
      {#if missing && reason}<p>{reason}</p>{/if}
      {#if texts.problem}<p class="trouble">{texts.problem}</p>{/if}
      {#if repairs.length > 0}{@render list('Repairs', 0, repairs.length)}{/if}
      {#if alternatives.length > 0}
        <h3>With its rules as they are, it is proved correct if you</h3>
        {@render list('Other ways out', repairs.length)}
      {/if}
    </div>
  {/snippet}
</Frame>

<style>
  .ways {
    max-width: 860px;
  }
</style>

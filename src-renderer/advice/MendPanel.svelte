<!-- Repairs, and the ways out that leave the rules alone. All that is offered has been proved. -->
<script lang="ts">
  import { mendingHeadline, wayInWords, type Mending } from '../../src-shared/answers/repair.ts';
  import { handleCommands } from '../state/commands.ts';
  import { Evaluated } from '../state/evaluated.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { Advice } from './advice.svelte.ts';
  import AdviceFrame from './AdviceFrame.svelte';
  import Suggestion from './Suggestion.svelte';

  const { session }: { session: Session; active?: boolean } = $props();
  const { project } = $derived(session);
  const advice = new Advice<Mending>({
    kind: 'repairs',
    find: (ask, source) => ask({ source }, 'mend', null),
    summary: mendingHeadline,
  });
  const found = $derived([...(advice.shown?.answer.repairs ?? []), ...(advice.shown?.answer.alternatives ?? [])]);
  const texts = new Evaluated('mended', () => advice.shown && [advice.shown.source, found]);
  const ways = $derived(
    texts.value?.map((mended, at) => ({
      title: wayInWords(found[at], (found[at].protocol as { model: string }).model === 'IO'),
      mended,
    })) ?? [],
  );
  const siblings = $derived(ways.map(({ mended }) => mended.text));
  $effect(() => handleCommands({ mend: () => advice.find(project) }));
</script>

<AdviceFrame
  {session}
  {advice}
  action="Find repairs"
  invitation="Look for the fewest edits that make the protocol correct. Only what is proved for all inputs is offered."
  followed={siblings.includes(project.source)}
>
  {#snippet children({ source, answer, imported })}
    {@const { repairs, alternatives, reason } = answer}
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
      <h2>{reason ? 'No repair was found.' : mendingHeadline(answer)}</h2>
      {#if reason}<p>{reason}</p>{/if}
      {#if texts.problem}<p class="trouble">{texts.problem}</p>{/if}
      {#if repairs.length > 0}{@render list('Repairs', 0, repairs.length)}{/if}
      {#if alternatives.length > 0}
        <h3>With its rules as they are, it is proved correct if you</h3>
        {@render list('Other ways out', repairs.length)}
      {/if}
    </div>
  {/snippet}
</AdviceFrame>

<style>
  .ways {
    max-width: 860px;
  }
</style>

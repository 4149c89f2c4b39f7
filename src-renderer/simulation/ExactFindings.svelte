<!-- The exact answer for one input, in words. -->
<script lang="ts">
  import {
    checkStatement,
    exactCheckWords,
    exactEndRows,
    exactUntilWords,
    expectationWords,
  } from '../../src-shared/answers/probability-words.ts';
  import { sizeOf } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import Caption from '../claims/Caption.svelte';
  import type { ShownClaim } from '../state/inquiry.svelte.ts';
  import Claim from './Claim.svelte';
  import Ends from './Ends.svelte';

  const { claim, stale }: { claim: ShownClaim<'expect'>; stale: boolean } = $props();
  const { input } = $derived(claim.request);
  const expectation = $derived(claim.answer);
  const agents = $derived(expectation.agents ?? sizeOf(input));
</script>

<h3>Exact, for {printInput(input)}</h3>
<Caption {claim} {stale} brief />
<p>{expectationWords(expectation, agents).join(' ')}</p>
{#if expectation.until}
  <Claim name="until" statement={expectation.until.condition} outcome={exactUntilWords(expectation.until, agents, 4)} />
{/if}
{#each expectation.checks ?? [] as check, index (index)}
  <Claim
    name={check.name}
    statement={checkStatement(check)}
    outcome={exactCheckWords(check, agents, 4)}
    failed={!check.certain}
  />
{/each}
<Ends label="Exact ends" rows={exactEndRows(expectation, 6)} />

<!-- What a scaling showed, in words. -->
<script lang="ts">
  import { limitWords } from '../../src-shared/answers/simulation-caveats.ts';
  import { scalingWords } from '../../src-shared/answers/scaling.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import Caption from '../claims/Caption.svelte';
  import type { ShownClaim } from '../state/inquiry.svelte.ts';

  const { claim, stale }: { claim: ShownClaim<'scale'>; stale: boolean } = $props();
  const { request, answer } = $derived(claim);
</script>

<h3>{counted(request.runs, 'run')} at each size up to {printInput(request.input)}, seed {request.seed}</h3>
<Caption {claim} {stale} brief />
{#if answer.unfinished}<p class="trouble">Unfinished: {answer.unfinished}</p>{/if}
<p>{[...scalingWords(answer), ...limitWords(request)].join(' ')}</p>
<p class="muted small">
  The rings are exact values, for the sizes small enough to solve. A simulation never shows that a protocol is correct.
</p>

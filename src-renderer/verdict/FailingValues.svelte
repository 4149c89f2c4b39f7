<!-- Where a family fails, one click goes to that instance and its run. -->
<script lang="ts">
  import { printValues } from '../../src-shared/answers/family.ts';
  import type { Session } from '../state/session.svelte.ts';
  import type { Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';

  const { session, shown }: { session: Session; shown?: Shown } = $props();
</script>

{#if shown?.result.parameters}
  <Action
    label="Set {printValues(shown.result.parameters)}"
    hint="Write this into the text, and show its run"
    run={() => session.showInstance(shown)}
  />
{/if}

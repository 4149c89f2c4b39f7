<!-- The verdict in a word, for the workspaces that have no room for its sentence. -->
<script lang="ts">
  import { headline } from '../../src-shared/answers/summary.ts';
  import type { Session } from '../state/session.svelte.ts';
  import VerdictIcon from './VerdictIcon.svelte';

  const { session }: { session: Session } = $props();
  const { verifier, view } = $derived(session);
  const WORDS = { correct: 'Correct', incorrect: 'Incorrect', unknown: 'Unknown' };
  const busy = $derived(verifier.awaited !== undefined);
  const result = $derived(busy ? undefined : verifier.current?.result);
  const limited = $derived(
    result?.verdict === 'correct' && (result.scope !== 'all-inputs' || result.vacuous || result.tolerance?.none),
  );
  const text = $derived(
    result
      ? WORDS[result.verdict] + (result.family ? ' as a family' : limited ? ', in part' : '')
      : busy
        ? 'Verifying…'
        : 'Not verified',
  );

  function show(): void {
    verifier.endVisit();
    view.workspace = 'design';
  }
</script>

<span role="status" aria-label="Verdict">
  <button class="quiet" title={result && headline(result)} onclick={show}>
    <VerdictIcon verdict={result?.verdict} />{text}
  </button>
</span>

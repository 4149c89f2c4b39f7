<!-- Says that the graph and the panels are of a stored run, and not of the text in the editor. -->
<script lang="ts">
  import { headline } from '../../src-shared/answers/summary.ts';
  import { textOf } from '../../src-shared/results/sweep.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { describeSubject } from '../state/subjects.ts';
  import type { Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import FailingValues from './FailingValues.svelte';
  import VerdictIcon from './VerdictIcon.svelte';

  const { session, visited }: { session: Session; visited: Shown } = $props();
</script>

<section class="row" aria-label="Stored run">
  <VerdictIcon verdict={visited.result.verdict} size={20} />
  <p class="grow">
    <b>Looking at {describeSubject(visited)}, not at the text in the editor.</b>
    {headline(visited.result)}
    {#if visited.run?.imported}<span class="muted">Imported from a file, not computed here.</span>{/if}
  </p>
  <FailingValues {session} shown={visited} />
  <Action label="Make it the text" run={() => session.project.replaceSource(textOf(visited))} />
  <Action label="Back to the text" run={() => session.verifier.endVisit()} />
</section>

<style>
  section {
    flex: none;
    min-height: 52px;
    padding: 6px var(--s2) 6px var(--s3);
    border-bottom: 1px solid var(--line);
    background: var(--tint);
  }
  p {
    margin-left: var(--s1);
    overflow-wrap: anywhere;
  }
  b {
    display: block;
    font-weight: 600;
  }
</style>

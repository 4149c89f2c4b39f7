<!-- One project, in the workspace that is chosen. -->
<script lang="ts">
  import ResultsPanel from '../results/ResultsPanel.svelte';
  import HistoryPanel from '../history/HistoryPanel.svelte';
  import type { Session } from '../state/session.svelte.ts';
  import { handleActions } from './actions.ts';
  import DesignWorkspace from './DesignWorkspace.svelte';
  import FileBanner from './FileBanner.svelte';
  import TabPanels from './TabPanels.svelte';
  import UnsavedText from './UnsavedText.svelte';

  const { session }: { session: Session } = $props();
  const PANELS = { design: DesignWorkspace, histories: HistoryPanel, results: ResultsPanel };
  $effect.pre(() => handleActions(session));
</script>

<main class="column grow">
  <UnsavedText project={session.project} />
  <FileBanner project={session.project} />
  <TabPanels {session} panels={PANELS} current={session.view.workspace} always="design" />
</main>

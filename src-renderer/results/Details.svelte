<!-- One result in full sentences, with all that can be done to it. -->
<script lang="ts">
  import Eye from '@lucide/svelte/icons/eye';
  import History from '@lucide/svelte/icons/history';
  import Rerun from '@lucide/svelte/icons/rotate-cw';
  import Square from '@lucide/svelte/icons/square';
  import Trash from '@lucide/svelte/icons/trash-2';
  import X from '@lucide/svelte/icons/x';
  import { METHOD_NAMES } from '../../src-shared/answers/summary.ts';
  import type { RunDetail } from '../../src-shared/api.ts';
  import { isOpen, outcomeOf, sizeWords } from '../../src-shared/results/outcome.ts';
  import { MEASURES } from '../../src-shared/results/sweep-figures.ts';
  import { api, onEvent } from '../state/host.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import { revisionTitle, type Desk } from './desk.svelte.ts';
  import type { Entry } from './entries.ts';
  import Findings from './Findings.svelte';
  import Mark from './Mark.svelte';
  import { momentWords } from './times.ts';

  const { desk, entry, onclose }: { desk: Desk; entry: Entry; onclose: () => void } = $props();
  const { run, revision } = $derived(entry);
  const WAITING = {
    queued: 'Waiting for its turn.',
    running: 'Running.',
    interrupted: 'It was stopped, or Dunlin ended, before there was a result.',
  };
  const finished = $derived(run?.status === 'done' ? run.id : undefined);
  let fetched = $state.raw<RunDetail>();
  let progress = $state.raw<{ job: string; text: string }>();
  const result = $derived(fetched?.id === finished ? fetched?.result : undefined);
  const title = $derived(revision === undefined ? 'An earlier text' : revisionTitle(revision, run?.sweep));
  const facts = $derived(
    [
      ...(run?.outline && run.outline.problem === undefined ? [sizeWords(run.outline)] : []),
      ...(run?.method ? [`${METHOD_NAMES[run.method]}, ${MEASURES.time.text(run)}, ${MEASURES.memory.text(run)}`] : []),
      momentWords(entry.createdAt),
      entry.imported && 'imported, not computed here',
    ].filter(Boolean),
  );

  $effect(() => {
    const id = finished;
    if (id !== undefined)
      void notices.guard(async () => {
        const detail = await api.getRun(id);
        if (id === finished) fetched = detail;
      });
  });
  $effect(() =>
    onEvent((event) => {
      if (event.kind === 'progress' && event.job === entry.key)
        progress = { job: event.job, text: event.progress.text };
    }),
  );
</script>

<section class="column" aria-label="Details">
  <div class="row head">
    <b class="clip">{title}</b>
    {#if desk.isStale(revision)}<span class="tag">stale</span>{/if}
    <span class="grow"></span>
    <span class="row actions">
      <Action
        label="Show"
        icon={Eye}
        look="quiet"
        hint="Open it in Design"
        unavailable={desk.unshowable(entry)}
        run={() => desk.show(entry)}
      />
      {#if run && isOpen(run)}<Action label="Stop" icon={Square} look="quiet" run={() => desk.stop([run])} />
      {:else if run}<Action label="Run again" icon={Rerun} look="quiet" run={() => desk.repeat([run])} />{/if}
      {#if revision !== undefined}
        <Action
          label="Restore"
          icon={History}
          look="quiet"
          hint="Make this the text of the project"
          unavailable={!run?.sweep && !desk.isStale(revision) && 'This is the present text.'}
          run={() => desk.restore(revision, run?.sweep)}
        />
      {/if}
      <Action label="Delete" icon={Trash} look="quiet" run={() => desk.remove([entry])} />
      <Action label="Close the details" icon={X} iconOnly run={onclose} />
    </span>
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scroll body" tabindex="0">
    {#if result}<Findings {result} />
    {:else if !run}
      <p class="row">
        <Mark of={entry.attachment?.kind} /><span>{entry.question}{entry.remark ? `: ${entry.remark}` : ''}</span>
      </p>
    {:else if run.status !== 'done'}
      <p class="row">
        <Mark of={outcomeOf(run)} />
        <span>
          {#if run.status === 'failed'}{run.error}{:else}{WAITING[run.status]}{/if}
          {#if run.status === 'running' && progress?.job === entry.key}{progress.text}{/if}
        </span>
      </p>
    {/if}
    <p class="small muted facts">{facts.join(' · ')}</p>
  </div>
</section>

<style>
  section {
    flex: none;
    min-height: 92px;
    max-height: 45%;
    border-top: 1px solid var(--edge);
  }
  .head {
    flex: none;
    padding: var(--s1) var(--s1) 0 var(--s3);
  }
  b {
    font-weight: 600;
  }
  .actions {
    flex: none;
    gap: 0;
  }
  .body {
    padding: 0 var(--s3) var(--s2);
    overflow-wrap: anywhere;
  }
  .facts {
    padding: 2px 0 0 23px;
  }
</style>

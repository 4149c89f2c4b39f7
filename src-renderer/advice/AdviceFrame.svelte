<!-- What the panels of advice share: the action, its progress, and whether the answer is about the present text. -->
<script lang="ts" generics="T">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { untrack, type Snippet } from 'svelte';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import type { Advice, Advised } from './advice.svelte.ts';

  interface Props {
    session: Session;
    advice: Advice<T>;
    action: string;
    /** Shown until there is an answer. */
    invitation: string;
    unavailable?: string | false;
    /** The present text is the answer's own with a suggestion made, which the answer shows itself. */
    followed?: boolean;
    children: Snippet<[Advised<T>]>;
  }

  const { session, advice, action, invitation, unavailable, followed = false, children }: Props = $props();
  const { project } = $derived(session);
  const { shown, job } = $derived(advice);
  const stale = $derived(shown !== undefined && shown.source !== project.source && !followed);
  const broken = $derived(project.analysis?.source === project.source && !project.analysis.outline);

  $effect(() => {
    const { attachment } = session;
    if (attachment?.kind !== advice.kind) return;
    untrack(() => {
      session.attachment = undefined;
      void notices.guard(() => advice.open(attachment));
    });
  });
</script>

<div class="toolbar">
  <Action
    label={action}
    unavailable={broken ? 'The source has errors. Mend them first.' : unavailable}
    run={() => advice.find(project)}
  />
  <JobStatus {job} />
  {#if stale || shown?.imported}
    <span class="row caution small" role="note">
      <TriangleAlert size={15} />
      {stale ? 'This is about an earlier text, not the present one.' : ''}
      {shown?.imported ? 'Imported from a file, not computed here.' : ''}
    </span>
  {/if}
</div>
{#if shown}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <section class="grow scroll answer" class:stale tabindex="0" aria-label="Answer">{@render children(shown)}</section>
{:else if !job.running}
  <p class="empty">{unavailable || invitation}</p>
{/if}

<style>
  .answer {
    container-type: size;
    overflow-wrap: anywhere;
  }
  .stale {
    filter: grayscale(1);
    background: var(--panel);
  }
  .caution {
    gap: var(--s1);
    color: var(--unknown);
  }
</style>

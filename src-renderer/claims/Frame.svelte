<!-- The panel of an analysis that one button asks. It has all but the answer itself, which `children` draws. -->
<script lang="ts" generics="N extends AnalysisName">
  import type { Snippet } from 'svelte';
  import type { AnalysisName, RequestOf } from '../../src-shared/analyses/table.ts';
  import { handleCommands } from '../state/commands.ts';
  import type { Inquiry, ShownClaim } from '../state/inquiry.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Caption from './Caption.svelte';
  import Status from './Status.svelte';

  interface Props {
    session: Session;
    inquiry: Inquiry<N>;
    request: RequestOf<N>;
    action: string;
    /** Shown until there is an answer. */
    invitation: string;
    unavailable?: string | false;
    /** The present text is the answer's own with a suggestion made, which the answer shows itself. */
    followed?: boolean;
    children: Snippet<[ShownClaim<N>]>;
  }

  const { session, inquiry, request, action, invitation, unavailable, followed = false, children }: Props = $props();
  const { project } = $derived(session);
  const claim = $derived(inquiry.running ? undefined : inquiry.claim);
  const stale = $derived(inquiry.stale && !followed);
  const broken = $derived(project.analysis?.source === project.source && !project.analysis.outline);
  const obstacle = $derived(broken ? 'The source has errors. Mend them first.' : unavailable);

  const ask = (): void => void (obstacle || inquiry.ask(request));
  $effect(() => handleCommands({ [inquiry.analysis]: ask }));
</script>

<div class="toolbar">
  <Action label={action} unavailable={obstacle} run={ask} />
  <Status {inquiry} />
  {#if claim}<div class="grow about"><Caption {claim} {stale} /></div>{/if}
</div>
{#if claim}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <section class="grow scroll answer" class:stale tabindex="0" aria-label="Answer">{@render children(claim)}</section>
{:else if !inquiry.running}
  <p class="empty">{unavailable || invitation}</p>
{/if}

<style>
  .about {
    flex-basis: 240px;
    max-height: 5lh;
    overflow: auto;
  }
  .answer {
    container-type: size;
    overflow-wrap: anywhere;
  }
  .stale {
    filter: grayscale(1);
    background: var(--panel);
  }
</style>

<!-- Says when the text cannot be stored, and offers back what an earlier window could not store. -->
<script lang="ts">
  import { drafts } from '../state/drafts.svelte.ts';
  import { connection } from '../state/connection.svelte.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { download } from '../ui/files.ts';

  const { project }: { project: OpenProject } = $props();
</script>

{#if project.saver.error || connection.ended}
  <div class="row padded failed" role="alert">
    <p class="grow">
      {#if project.unsaved}Your changes are not saved.{/if}
      {connection.ended ?? project.saver.error}
      {#if project.saver.draftKept}The text is kept in this browser, and offered back when Dunlin next opens on this
        port.{/if}
      {#if project.saver.retrying}Dunlin keeps trying.{/if}
    </p>
    {#if !project.saver.retrying && !connection.ended}<Action label="Try again" run={() => project.save()} />{/if}
    <Action label="Download the text" run={() => download(project.name, 'pop', project.source)} />
  </div>
{/if}
{#each drafts.offered.slice(0, 1) as draft (draft.key)}
  <div class="row padded offer" role="status" aria-label="Draft">
    <p class="grow">
      Changes to <b>{draft.name}</b> could not be saved on {new Date(draft.time).toLocaleString()}. They were kept as a
      draft.
    </p>
    <Action label="Restore the draft" look="primary" run={() => projects.restore(draft)} />
    <Action label="Discard the draft" run={() => drafts.discard(draft)} />
  </div>
{/each}

<style>
  div {
    flex: none;
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  .failed {
    background: var(--incorrect-tint);
  }
  .offer {
    background: var(--tint);
  }
</style>

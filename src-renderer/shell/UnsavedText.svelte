<!-- Says when the text cannot be stored, and offers back what an earlier window could not store. -->
<script lang="ts">
  import { drafts } from '../state/drafts.svelte.ts';
  import { connection } from '../state/connection.svelte.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Banner from '../ui/Banner.svelte';
  import { desktop, download } from '../ui/files.ts';

  const { project }: { project: OpenProject } = $props();
  const DRAFT_WORDS = desktop
    ? 'The text is kept as a draft, and offered back when Dunlin next starts.'
    : 'The text is kept in this browser, and offered back when Dunlin next opens on this port.';
</script>

{#if project.saver.error || connection.ended}
  <Banner label="Saving" tone="trouble">
    {#if project.unsaved}Your changes are not saved.{/if}
    {connection.ended ?? project.saver.error}
    {#if project.saver.draftKept}{DRAFT_WORDS}{/if}
    {#if project.saver.retrying}Dunlin keeps trying.{/if}
    {#snippet actions()}
      {#if !project.saver.retrying && !connection.ended}<Action label="Try again" run={() => project.save()} />{/if}
      <Action
        label={desktop ? 'Export the text…' : 'Download the text'}
        run={() => download(project.name, 'pop', project.source)}
      />
    {/snippet}
  </Banner>
{:else if project.saver.deleted === 'elsewhere'}
  <Banner label="Deletion" tone="caution">
    This project was deleted in another window. Editing it brings it back.
    {#snippet actions()}
      <Action label="Restore the project" look="primary" run={() => project.saver.restore()} />
      <Action label="Close it" run={() => projects.leave()} />
    {/snippet}
  </Banner>
{/if}
{#each drafts.offered.slice(0, 1) as draft (draft.key)}
  <Banner label="Draft">
    Changes to <b>{draft.name}</b> could not be saved on {new Date(draft.time).toLocaleString()}. They were kept as a
    draft.
    {#snippet actions()}
      <Action label="Restore the draft" look="primary" run={() => projects.restore(draft)} />
      <Action label="Discard the draft" run={() => drafts.discard(draft)} />
    {/snippet}
  </Banner>
{/each}

<!-- Says what keeps the text from being written to the project's file. -->
<script lang="ts">
  import { runCommand } from '../state/commands.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Banner from '../ui/Banner.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';

  const { project }: { project: OpenProject } = $props();
  const { link, conflict, unwritten } = $derived(project.file);
</script>

<svelte:window onfocus={() => link && project.file.check().catch(() => undefined)} />

{#if link && conflict !== undefined}
  <Banner label="File" tone="caution">
    <b>{link.name}</b> was changed outside Dunlin, and you have changes that are not written to it.
    {#snippet actions()}
      <Action label="Compare and choose…" look="primary" run={() => (dialogs.open = { kind: 'conflict' })} />
    {/snippet}
  </Banner>
{:else if link?.trouble && (unwritten || link.state !== 'read-only')}
  <Banner label="File" tone="caution">
    {link.trouble} The text is kept in Dunlin.
    {#snippet actions()}
      {#if link.state === 'missing'}<Action label="Write it again" run={() => runCommand('save')} />{/if}
      <Action label="Save as…" run={() => runCommand('saveAs')} />
      <Action label="Keep it in Dunlin alone" run={() => runCommand('unlinkFile')} />
    {/snippet}
  </Banner>
{/if}

<!-- Where the text is: kept in Dunlin, or also written to the project's file. -->
<script lang="ts">
  import FileCheck from '@lucide/svelte/icons/file-check';
  import FileWarning from '@lucide/svelte/icons/file-exclamation-point';
  import FilePen from '@lucide/svelte/icons/file-pen';
  import { commandOf, type CommandId } from '../../src-shared/commands.ts';
  import { runCommand, stateOf } from '../state/commands.ts';
  import { connection } from '../state/connection.svelte.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import { desktop } from '../ui/files.ts';
  import type { MenuItem } from '../ui/menu.ts';
  import MenuButton from '../ui/MenuButton.svelte';

  const { project }: { project: OpenProject } = $props();
  const { file, saver } = $derived(project);
  const FILE_STATES = { 'read-only': 'is read-only', missing: 'is gone', unreadable: 'cannot be read' };

  /** Nothing once the text is stored. */
  const storing = $derived.by(() => {
    if (connection.readOnly) return 'Read-only';
    if (saver.error) return 'Not saved';
    if (project.unsaved || file.writing) return 'Saving…';
    return saver.deleted && 'Deleted';
  });

  function item(command: CommandId): MenuItem {
    return { ...commandOf(command), unavailable: stateOf(command).unavailable, run: () => runCommand(command) };
  }
</script>

{#if file.link}
  {@const { name, path, state } = file.link}
  {@const written = !file.unwritten && (state === 'writable' || state === 'read-only')}
  {@const troubled = state !== 'writable' || file.conflict !== undefined}
  {@const Icon = troubled ? FileWarning : written ? FileCheck : FilePen}
  <span class="linked" class:pending={troubled || !written} title={path}>
    <MenuButton
      label="File {name}"
      groups={[
        [item('save'), item('saveAs')],
        [item('revertFile'), item('unlinkFile')],
      ]}
    >
      <Icon size={16} />
      <span class="column small">
        <span class="clip name">{name} {state === 'writable' ? '' : FILE_STATES[state]}</span>
        <span class="clip">{storing ?? (written ? 'Written to the file' : 'Kept in Dunlin, not written')}</span>
      </span>
    </MenuButton>
  </span>
{:else}
  <span class="muted small alone" title={storing ?? 'Kept in Dunlin, and in no file of its own'}>
    <span>{storing ?? 'Saved'}</span>
    {#if desktop && !storing}in Dunlin{/if}
  </span>
{/if}

<style>
  .alone {
    flex: none;
    min-width: 60px;
  }
  .linked {
    display: flex;
    flex: 0 1 auto;
    min-width: 150px;
    max-width: 230px;
    color: var(--muted);
  }
  .linked :global(button) {
    flex: 1;
    min-width: 0;
    padding-block: 2px;
    border-color: transparent;
    line-height: 1.25;
    text-align: left;
  }
  .linked :global(svg) {
    flex: none;
  }
  .pending {
    color: var(--unknown);
  }
  .name {
    color: var(--ink);
  }
</style>

<!-- The files that were opened last. Each leads to its project. -->
<script lang="ts">
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { api } from '../state/host.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { notices } from '../ui/notices.svelte.ts';

  function open(projectId: number): void {
    dialogs.close();
    void notices.attempt(() => projects.open(projectId));
  }
</script>

<Dialog title="Recent files" width={560}>
  {#await api.recentFiles() then files}
    <ul class="scroll">
      {#each files as { projectId, name, path }, at (projectId)}
        <li>
          <button
            type="button"
            class="quiet item"
            title={path}
            onclick={() => open(projectId)}
            {@attach (button) => void (at === 0 && button.focus())}
          >
            {name}<span class="muted small clip grow">{path}</span>
          </button>
        </li>
      {:else}
        <li class="muted">No .pop file has been opened in place yet. <code>dunlin open FILE</code> does that.</li>
      {/each}
    </ul>
  {:catch error}
    <p class="trouble" role="alert">{messageOf(error)}</p>
  {/await}
</Dialog>

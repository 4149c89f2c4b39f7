<!-- The projects that were deleted and can still be had back. -->
<script lang="ts">
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { counted } from '../../src-shared/basics/wording.ts';
  import { api } from '../state/host.ts';
  import { projects } from '../state/projects.svelte.ts';
  import Action from '../ui/Action.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';

  const DAY = 24 * 3600 * 1000;
  const daysUntil = (time: number): number => Math.max(1, Math.ceil((time - Date.now()) / DAY));
  const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

  function restore(id: number): Promise<void> {
    dialogs.close();
    return projects.undelete(id);
  }
</script>

<Dialog title="Deleted projects" width={560}>
  <p class="muted">A deleted project is kept for 30 days, with its layout, notes and results.</p>
  {#await api.listDeletedProjects() then deleted}
    <ul class="scroll">
      {#each deleted as { id, name, deletedAt, keptUntil } (id)}
        <li class="row" aria-label={name}>
          <span class="column grow">
            <span class="clip" title={name}>{name}</span>
            <span class="muted small">
              Deleted {moment.format(deletedAt)} · {counted(daysUntil(keptUntil), 'day')} left
            </span>
          </span>
          <Action label="Restore" run={() => restore(id)} />
        </li>
      {:else}
        <li>There are none.</li>
      {/each}
    </ul>
  {:catch error}
    <p class="trouble" role="alert">{messageOf(error)}</p>
  {/await}
</Dialog>

<style>
  li {
    padding: var(--s2) 0;
    border-top: 1px solid var(--line);
  }
</style>

<!-- Chooses among the stored answers of some analyses. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { AttachmentKind } from '../../src-shared/api.ts';
  import { api } from '../state/host.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';

  interface Props {
    session: Session;
    kind: AttachmentKind;
    label: string;
    /** The one that is shown. */
    shown?: number;
  }

  const { session, kind, label, shown }: Props = $props();
  const items = $derived(session.project.attachments.filter((item) => item.kind === kind));
  const chosen = $derived(items.find(({ id }) => id === shown));

  async function remove({ id, name }: { id: number; name: string }): Promise<void> {
    const setDeleted = (deleted: boolean): Promise<void> =>
      api.setResultsDeleted(session.project.id, { runs: [], attachments: [id] }, deleted);
    await setDeleted(true);
    notices.show(`Removed ${name}.`, { action: { title: 'Undo', run: () => setDeleted(false) } });
  }
</script>

{#if items.length > 0}
  <select
    aria-label={label}
    value={chosen?.id ?? 0}
    onchange={({ currentTarget: { value } }) => notices.guard(() => session.openAttachment(Number(value)))}
  >
    <option value={0} disabled>{label} ({items.length})</option>
    {#each items as { id, name, unfinished } (id)}<option value={id}>
        {name}{unfinished ? ' (unfinished)' : ''}
      </option>{/each}
  </select>
  {#if chosen}<Action label="Remove from the project" icon={Trash} iconOnly run={() => remove(chosen)} />{/if}
{/if}

<style>
  select {
    max-width: 170px;
  }
</style>

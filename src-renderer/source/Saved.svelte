<!-- Chooses among what is saved with the project, of one kind. -->
<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { AttachmentContent, AttachmentKind } from '../../src-shared/api.ts';
  import { api } from '../state/host.ts';
  import type { OpenProject } from '../state/project.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';

  interface Props {
    project: OpenProject;
    kind: AttachmentKind;
    label: string;
    /** The one that is shown, if it is saved. */
    chosen?: number;
    onopen: (content: AttachmentContent) => void;
  }

  let { project, kind, label, chosen = $bindable(), onopen }: Props = $props();
  const items = $derived(project.attachments.filter((item) => item.kind === kind));

  async function open(id: number): Promise<void> {
    onopen(await api.getAttachment(id));
    chosen = id;
  }

  async function remove(id: number): Promise<void> {
    const content = await api.getAttachment(id);
    await project.detach(id);
    chosen = undefined;
    notices.show(`Removed ${content.name}.`, { action: { title: 'Undo', run: () => project.attach(content) } });
  }
</script>

{#if items.length > 0}
  <select
    aria-label={label}
    value={chosen ?? 0}
    onchange={({ currentTarget: { value } }) => notices.guard(() => open(Number(value)))}
  >
    <option value={0} disabled>{label} ({items.length})</option>
    {#each items as { id, name } (id)}<option value={id}>{name}</option>{/each}
  </select>
  {#if chosen}<Action label="Remove from the project" icon={Trash} iconOnly run={() => remove(chosen!)} />{/if}
{/if}

<style>
  select {
    max-width: 170px;
  }
</style>

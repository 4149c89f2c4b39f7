<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { tick } from 'svelte';
  import { findCommands } from '../../src-shared/commands.ts';
  import { runCommand, stateOf } from '../state/commands.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { keysText } from '../ui/keys.ts';

  let search = $state('');
  let active = $state(0);
  const found = $derived(findCommands(search).filter(([id]) => id !== 'palette'));

  async function choose(index: number): Promise<void> {
    const command = found.at(index)?.[0];
    dialogs.close();
    await tick();
    if (command) runCommand(command);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter') void choose(active);
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      active = (active + (event.key === 'ArrowUp' ? found.length - 1 : 1)) % (found.length || 1);
    else return;
    event.preventDefault();
    document.getElementById(`command-${active}`)?.scrollIntoView({ block: 'nearest' });
  }
</script>

<Dialog title="Commands" width={500}>
  <input
    role="combobox"
    aria-label="Command"
    aria-controls="commands"
    aria-expanded="true"
    aria-activedescendant={found.length > 0 ? `command-${active}` : undefined}
    placeholder="Type a command"
    bind:value={search}
    oninput={() => (active = 0)}
    {onkeydown}
  />
  <div id="commands" class="scroll" role="listbox" aria-label="Commands">
    {#each found as [id, { title, keys, menu }], index (id)}
      {@const { unavailable, checked } = stateOf(id)}
      <button
        type="button"
        id="command-{index}"
        class="quiet item"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        class:muted={unavailable}
        title={unavailable}
        onclick={() => choose(index)}
      >
        <span class="muted menu">{menu}</span><span class="grow">{title}</span>
        {#if checked}<Check size={14} aria-label="on" />{/if}
        {#if keys}<kbd class="tag">{keysText(keys)}</kbd>{/if}
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p class="muted">No command matches.</p>{/if}
</Dialog>

<style>
  #commands {
    max-height: 340px;
  }
  .menu {
    width: 48px;
  }
  kbd {
    font-family: inherit;
  }
  button[aria-selected='true'] {
    background: var(--tint);
  }
</style>

<!-- The bar of the graph pane. Its buttons lose their words where the pane is narrow. -->
<script lang="ts">
  import CirclePlus from '@lucide/svelte/icons/circle-plus';
  import Hand from '@lucide/svelte/icons/hand';
  import MailPlus from '@lucide/svelte/icons/mail-plus';
  import Pointer from '@lucide/svelte/icons/mouse-pointer-2';
  import MoveRight from '@lucide/svelte/icons/move-right';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Spline from '@lucide/svelte/icons/spline';
  import Undo from '@lucide/svelte/icons/undo-2';
  import Network from '@lucide/svelte/icons/waypoints';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { runCommand } from '../state/commands.ts';
  import Action from '../ui/Action.svelte';
  import { keysText } from '../ui/keys.ts';
  import type { GraphEditor } from './editor.svelte.ts';

  const { editor, table, show }: { editor: GraphEditor; table: boolean; show: (table: boolean) => void } = $props();
  const { project, locked, protocol } = $derived(editor);
  const delayed = $derived(protocol !== undefined && isDelayed(protocol.model));
  let width = $state(0);
  const iconOnly = $derived(width < (delayed ? 640 : 550));
</script>

<div class="row grow wrap bar" bind:clientWidth={width}>
  <span class="row group" role="group" aria-label="View">
    <Action label="Graph" look="quiet" pressed={!table} run={() => show(false)} />
    <Action label="Table" look="quiet" hint="The rules as a table" pressed={table} run={() => show(true)} />
  </span>
  {#if !table}
    <span class="row group" role="group" aria-label="Tool">
      <Action
        label="Select"
        icon={Pointer}
        iconOnly
        hint="Select and move (V). Drag from the rim of a state to draw a rule."
        pressed={editor.tool === 'select'}
        run={() => (editor.tool = 'select')}
      />
      <Action
        label="Draw"
        icon={Spline}
        iconOnly
        hint="Draw rules (D): every drag from a state starts one."
        pressed={editor.tool === 'draw'}
        unavailable={locked}
        run={() => (editor.tool = editor.tool === 'draw' ? 'select' : 'draw')}
      />
      <Action
        label="Pan"
        icon={Hand}
        iconOnly
        hint="Pan (H), or drag with Space held"
        pressed={editor.tool === 'pan'}
        run={() => (editor.tool = editor.tool === 'pan' ? 'select' : 'pan')}
      />
    </span>
    <span class="row group">
      <Action
        label="State"
        icon={CirclePlus}
        {iconOnly}
        look="quiet"
        hint="Add a state (S), or double-click the background"
        unavailable={locked}
        run={() => runCommand('addState')}
      />
      {#if delayed}
        <Action
          label="Message"
          icon={MailPlus}
          {iconOnly}
          look="quiet"
          hint="Add a message (M)"
          unavailable={locked}
          run={() => runCommand('addMessage')}
        />
      {/if}
      <Action
        label="Rule"
        icon={MoveRight}
        {iconOnly}
        look="quiet"
        hint="Type a rule (R), or drag from the rim of a state"
        unavailable={locked}
        run={() => runCommand('addRule')}
      />
    </span>
  {/if}
  <span class="row group last">
    <Action
      label="Undo the last edit"
      repeats
      icon={Undo}
      iconOnly
      hint="Undo ({keysText('Mod+Z')})"
      unavailable={!project.canUndo && 'There is nothing to undo.'}
      run={() => runCommand('undo')}
    />
    <Action
      label="Redo"
      repeats
      icon={Redo}
      iconOnly
      hint="Redo ({keysText('Mod+Shift+Z')})"
      unavailable={!project.canRedo && 'There is nothing to redo.'}
      run={() => runCommand('redo')}
    />
    {#if !table}<Action
        label="Lay out the graph"
        icon={Network}
        iconOnly
        hint="Lay out (L)"
        run={() => runCommand('layOut')}
      />{/if}
  </span>
</div>

<style>
  .bar {
    gap: 0;
  }
  .group {
    flex: none;
    gap: 1px;
    margin: var(--s1) 0;
  }
  .group + .group:not(.last) {
    margin-left: var(--s1);
    padding-left: var(--s1);
    border-left: 1px solid var(--line);
  }
  .last {
    margin-left: auto;
  }
</style>

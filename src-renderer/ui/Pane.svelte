<!-- A part of a workspace with a bar of its own. It can be folded, or take the room of every Split around it. -->
<script lang="ts">
  import Unfold from '@lucide/svelte/icons/chevrons-up-down';
  import Maximize from '@lucide/svelte/icons/maximize-2';
  import Minimize from '@lucide/svelte/icons/minimize-2';
  import Fold from '@lucide/svelte/icons/minus';
  import type { Snippet } from 'svelte';
  import Action from './Action.svelte';

  interface Props {
    label: string;
    children: Snippet;
    /** The content of the bar. */
    tools?: Snippet;
    /** Whether the bar starts with the label. */
    titled?: boolean;
    folded?: boolean;
    enlarged?: boolean;
    /** The bar stays when the pane is folded, as a row of tabs must. */
    keepsBar?: boolean;
    /** It has little to show, and takes no more room than that needs. */
    snug?: boolean;
  }

  let {
    label,
    children,
    tools,
    titled = true,
    folded = $bindable(false),
    enlarged = $bindable(false),
    keepsBar = false,
    snug = false,
  }: Props = $props();
  const noun = $derived(`the ${label.toLowerCase()}`);
  let frame: HTMLElement;

  function fold(to: boolean): void {
    [folded, enlarged] = [to, false];
    requestAnimationFrame(() =>
      frame.querySelector<HTMLElement>(to && !keepsBar ? '.strip' : '.sizes > :last-child')?.focus(),
    );
  }
</script>

<section
  class="pane column grow"
  class:folded
  class:enlarged
  class:shrunk={!enlarged && (folded || snug)}
  aria-label={label}
  bind:this={frame}
>
  {#if folded && !keepsBar}
    <button class="quiet strip" aria-label="Unfold {noun}" onclick={() => fold(false)}>
      <Unfold size={15} />{label}
    </button>
  {/if}
  <div class="bar" hidden={folded && !keepsBar}>
    <div class="row wrap grow tools">
      {#if titled}<h3>{label}</h3>{/if}
      {@render tools?.()}
    </div>
    <span class="row sizes">
      <Action
        label={enlarged ? `Shrink ${noun} again` : `Enlarge ${noun}`}
        icon={enlarged ? Minimize : Maximize}
        iconOnly
        run={() => ([enlarged, folded] = [!enlarged, false])}
      />
      <Action
        label="{folded ? 'Unfold' : 'Fold'} {noun}"
        icon={folded ? Unfold : Fold}
        iconOnly
        run={() => fold(!folded)}
      />
    </span>
  </div>
  <div class="column body" hidden={folded}>{@render children()}</div>
</section>

<style>
  .bar {
    display: flex;
    flex: none;
    align-items: flex-start;
    padding: 0 var(--s1) 0 var(--s2);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .tools {
    gap: 0 var(--s2);
    min-height: 36px;
  }
  h3 {
    padding-left: var(--s1);
    white-space: nowrap;
  }
  .sizes {
    flex: none;
    gap: 0;
    height: 36px;
    color: var(--muted);
  }
  .body {
    flex: 1 1 0;
  }
  .shrunk,
  .shrunk > .body {
    flex-basis: auto;
  }
  button.strip {
    justify-content: flex-start;
    min-height: 36px;
    padding: 0 var(--s3);
    border-radius: 0;
    background: var(--panel);
    color: var(--muted);
    font-weight: 600;
  }
  :global(.split:not(.stacked) > .part) > .pane > .strip {
    flex: 1;
    width: 32px;
    padding: var(--s3) 0;
    writing-mode: vertical-rl;
  }
</style>

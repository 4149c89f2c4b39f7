<!-- Two panes with a divider that the mouse or the arrow keys move. Its size is that of the first, in percent.
     A Pane inside that is folded or enlarged overrides the size. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    size: number;
    onresize: (size: number) => void;
    stacked?: boolean;
    /** An enlarged pane stops at this one. */
    outer?: boolean;
    label: string;
    first: Snippet;
    second: Snippet;
  }

  const { size, onresize, stacked = false, outer = false, label, first, second }: Props = $props();
  let frame: HTMLElement;

  const resize = (percent: number): void => onresize(Math.round(10 * Math.min(85, Math.max(10, percent))) / 10);

  function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = frame.getBoundingClientRect();
    resize(100 * (stacked ? (event.clientY - top) / height : (event.clientX - left) / width));
  }

  function nudge(event: KeyboardEvent): void {
    if (event.key.startsWith('Arrow')) resize(size + (/Left|Up/.test(event.key) ? -2 : 2));
  }
</script>

<div class="split" class:stacked class:outer bind:this={frame}>
  <div class="column part first" style:--size="{size}%">{@render first()}</div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="divider"
    role="separator"
    tabindex="0"
    aria-label={label}
    aria-orientation={stacked ? 'horizontal' : 'vertical'}
    aria-valuenow={size}
    onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
    onpointermove={drag}
    onkeydown={nudge}
  ></div>
  <div class="column part">{@render second()}</div>
</div>

<style>
  .split {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .stacked {
    flex-direction: column;
  }
  .part {
    flex: 1 1 0;
  }
  .first {
    flex: 0 0 var(--size);
  }
  .split:has(> .part > :global(.shrunk)) > .part {
    flex: 1 1 0;
  }
  .split:has(> .part > :global(.shrunk)) > .part:has(> :global(.shrunk)) {
    flex: 0 1 auto;
  }
  .split:has(> .part > :global(.shrunk)) > .divider {
    pointer-events: none;
  }
  .split:not(.outer):has(:global(.enlarged):not(:global([hidden] *))) > .part {
    flex: 1 1 0;
  }
  .split:not(.outer):has(:global(.enlarged):not(:global([hidden] *))) > :not(:has(:global(.enlarged))) {
    display: none;
  }
  .divider {
    position: relative;
    z-index: 3;
    flex: 0 0 1px;
    background: var(--line);
    cursor: col-resize;
    touch-action: none;
    user-select: none;
  }
  .stacked > .divider {
    cursor: row-resize;
  }
  .divider::after {
    content: '';
    position: absolute;
    inset: -3px;
  }
  .divider:hover {
    background: var(--accent);
  }
</style>

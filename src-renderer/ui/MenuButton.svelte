<!-- A button that opens a menu of things to do. A `<select>` would do them as the arrow keys pass over them. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import type { Snippet } from 'svelte';
  import Menu from './Menu.svelte';
  import type { MenuItem } from './menu.ts';

  interface Props {
    label: string;
    /** What the button shows, if that is shorter than its label. */
    text?: string;
    /** In place of the text. */
    children?: Snippet;
    groups: readonly (readonly MenuItem[])[];
  }

  const { label, text = label, children, groups }: Props = $props();
  let button: HTMLElement;
  let place = $state.raw<DOMRect>();

  function open(): void {
    place = button.getBoundingClientRect();
  }

  function close(): void {
    place = undefined;
    button.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    open();
  }
</script>

<button
  bind:this={button}
  type="button"
  aria-label={label}
  aria-haspopup="menu"
  aria-expanded={place !== undefined}
  onclick={open}
  {onkeydown}
>
  {#if children}{@render children()}{:else}{text}{/if}<ChevronDown size={14} />
</button>
{#if place}<Menu {label} x={place.left} y={place.bottom + 2} {groups} {close} />{/if}

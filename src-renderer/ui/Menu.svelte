<!-- A menu at a point of the window, as a right click opens one. -->
<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import { keysText } from './keys.ts';
  import type { MenuItem } from './menu.ts';
  import { notices } from './notices.svelte.ts';

  interface Props {
    label: string;
    x: number;
    y: number;
    groups: readonly (readonly MenuItem[])[];
    close: () => void;
  }

  const { label, x, y, groups, close }: Props = $props();
  const anchor = $derived({ getBoundingClientRect: () => new DOMRect(x, y, 0, 0) });

  /** The item runs once the menu has gone, so that a field that it opens keeps the focus. */
  function choose({ run }: MenuItem): void {
    close();
    setTimeout(() => notices.attempt(run));
  }
</script>

<DropdownMenu.Root open onOpenChange={(open) => open || close()}>
  <DropdownMenu.Portal>
    <DropdownMenu.Content
      class="menu-popup"
      aria-label={label}
      customAnchor={anchor}
      align="start"
      collisionPadding={8}
      preventScroll={false}
      onCloseAutoFocus={(event) => event.preventDefault()}
    >
      {#each groups.filter((group) => group.length > 0) as group, at (at)}
        {#if at > 0}<DropdownMenu.Separator />{/if}
        {#each group as item (item.title)}
          <DropdownMenu.Item
            disabled={Boolean(item.unavailable)}
            title={item.unavailable || undefined}
            onSelect={() => choose(item)}
          >
            {item.title}
            {#if item.keys}<span class="muted small" aria-hidden="true">{keysText(item.keys)}</span>{/if}
          </DropdownMenu.Item>
        {/each}
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>

<style>
  :global(.menu-popup) {
    z-index: 15;
    min-width: 200px;
    padding: var(--s1);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    outline: none;
    background: var(--ground);
    box-shadow: 0 8px 24px #0003;
  }
  :global(.menu-popup [role='menuitem']) {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--s4);
    height: 26px;
    padding: 0 var(--s2);
    border-radius: var(--s1);
    outline: none;
    cursor: default;
  }
  :global(.menu-popup [data-highlighted]) {
    background: var(--tint);
  }
  :global(.menu-popup [data-disabled]) {
    opacity: 0.45;
  }
  :global(.menu-popup [data-dropdown-menu-separator]) {
    margin: var(--s1) 0;
    border-top: 1px solid var(--line);
  }
</style>

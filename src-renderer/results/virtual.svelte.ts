/** Which items of a long list of equal items are near the view. Only those are drawn. */
import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from '@tanstack/virtual-core';
import { untrack } from 'svelte';

export interface VirtualList {
  /** The items to draw are those from `first` up to `end`, which is not one of them. */
  readonly first: number;
  readonly end: number;
  /** The attachment for the element that scrolls. */
  readonly scroller: (element: HTMLElement) => () => void;
  reveal(index: number): void;
}

/** Call it while a component is made. `heading` is the room that a sticky heading takes before the items. */
export function virtualList(count: () => number, size: number, { horizontal = false, heading = 0 } = {}): VirtualList {
  let shown = $state.raw({ first: 0, end: 0 });
  let element: HTMLElement | null = null;
  const update = (): void => {
    const items = virtualizer.getVirtualItems();
    // A hidden list has no items in view. It keeps those it had, and with them the focus.
    if (items.length > 0) shown = { first: items[0].index, end: items.at(-1)!.index + 1 };
  };
  const virtualizer = new Virtualizer<HTMLElement, HTMLElement>({
    count: 0,
    horizontal,
    overscan: horizontal ? 2 : 8,
    paddingStart: heading,
    scrollPaddingStart: heading,
    estimateSize: () => size,
    getScrollElement: () => element,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    onChange: update,
  });
  $effect.pre(() => {
    virtualizer.setOptions({ ...virtualizer.options, count: count() });
    untrack(update);
  });
  return {
    get first() {
      return Math.min(shown.first, count());
    },
    get end() {
      return Math.min(shown.end, count());
    },
    scroller: (node) =>
      untrack(() => {
        element = node;
        const unmount = virtualizer._didMount();
        virtualizer._willUpdate();
        return unmount;
      }),
    reveal: (index) => virtualizer.scrollToIndex(index),
  };
}

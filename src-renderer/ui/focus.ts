/** What has the focus, as far as commands depend on it. */
import { on } from 'svelte/events';
import { createSubscriber } from 'svelte/reactivity';
import { isTextField } from './keys.ts';

// An element that is removed loses the focus in the middle of an update, when no state may change.
const subscribe = createSubscriber((update) => {
  const stops = ['focusin', 'focusout'].map((type) => on(window, type, () => queueMicrotask(update)));
  return () => stops.forEach((stop) => stop());
});

export const focus = {
  /** It is in a field with an undo history of its own. */
  get inField(): boolean {
    subscribe();
    return isTextField(document.activeElement);
  },
};

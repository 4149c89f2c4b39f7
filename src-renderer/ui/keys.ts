/** The shortcuts of the command table, on the machine that shows the window. */
import { isShortcut, shortcutText } from '../../src-shared/shortcuts.ts';

const { userAgent } = navigator;
const platform = /Mac/.test(userAgent) ? 'mac' : /Windows/.test(userAgent) ? 'windows' : 'other';

export function matches(keys: string, event: KeyboardEvent): boolean {
  return isShortcut(platform, keys, event);
}

/** The event of this letter with Command or Control. */
export function pressOf(key: string): KeyboardEvent {
  const modifier = platform === 'mac' ? 'metaKey' : 'ctrlKey';
  return new KeyboardEvent('keydown', { key, [modifier]: true, bubbles: true, cancelable: true });
}

export function keysText(keys: string): string {
  return shortcutText(platform, keys);
}

/** Whether it has an undo history of its own. A field that edits the source, whose history it shares, says so. */
export function isTextField(target: EventTarget | null): boolean {
  if (!(target instanceof HTMLInputElement)) return target instanceof HTMLTextAreaElement;
  return /^(text|search|number)$/.test(target.type) && !target.hasAttribute('data-edits-source');
}

/** The shortcuts of the command table, on the machine that shows the window. */
import { isShortcut, shortcutText } from '../../src-shared/shortcuts.ts';

const { userAgent } = navigator;
const platform = /Mac/.test(userAgent) ? 'mac' : /Windows/.test(userAgent) ? 'windows' : 'other';

export function matches(keys: string, event: KeyboardEvent): boolean {
  return isShortcut(platform, keys, event);
}

export function keysText(keys: string): string {
  return shortcutText(platform, keys);
}

export function isTextField(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && /^(text|search)$/.test(target.type))
  );
}

/**
 * Shortcuts as the command table writes them, such as "Mod+Alt+N". None may take a key that types a character:
 * Option with a digit gives [ ] | { # on German and British Macs, and on Windows Ctrl+Alt acts as AltGr.
 */
export type Platform = 'mac' | 'windows' | 'other';

export interface KeyPress {
  readonly key: string;
  readonly code: string;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly altKey: boolean;
  readonly shiftKey: boolean;
  getModifierState(modifier: 'AltGraph'): boolean;
}

/** On macOS, Option with a character's key types unless Command is held too, so there such a shortcut gains Command. */
export function keysOn(platform: Platform, keys: string): string {
  return platform === 'mac' && /^(Shift\+)?Alt\+(Shift\+)?.$/.test(keys) ? `Mod+${keys}` : keys;
}

/** What a press may be taken for: the character that it gives, and, where that is safe, the key's Latin label. */
function namesOf(platform: Platform, { key, code, ctrlKey, metaKey, altKey }: KeyPress): string[] {
  const mayType = platform === 'windows' ? ctrlKey === altKey : !(ctrlKey || metaKey || altKey);
  const label = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  // A Latin letter is meant as itself, wherever the layout puts it. So is Ctrl with a sign, such as Ctrl and minus.
  const disguised = altKey ? !/^[a-z]$/i.test(key) : /^[^\p{ASCII}]$/u.test(key);
  return label && disguised && !mayType ? [key, label] : [key];
}

export function isShortcut(platform: Platform, keys: string, press: KeyPress): boolean {
  const parts = keysOn(platform, keys).split(/\+(?!$)/);
  const [mod, other] = platform === 'mac' ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  // Firefox on macOS reports Option as AltGraph.
  const typing = platform !== 'mac' && press.getModifierState('AltGraph');
  return (
    !typing &&
    !other &&
    mod === parts.includes('Mod') &&
    press.altKey === parts.includes('Alt') &&
    press.shiftKey === parts.includes('Shift') &&
    namesOf(platform, press).some((name) => name?.toLowerCase() === parts.at(-1)!.toLowerCase())
  );
}

export function shortcutText(platform: Platform, keys: string): string {
  if (platform !== 'mac') return keys.replace('Mod', 'Ctrl');
  const parts = keysOn(platform, keys).split(/\+(?!$)/);
  const signs = Object.entries({ Alt: '⌥', Shift: '⇧', Mod: '⌘' }).filter(([name]) => parts.includes(name));
  return `${signs.map(([, sign]) => sign).join('')}${parts.at(-1)}`;
}

/** Shortcuts as the command table writes them. */
const mac = /Mac/.test(navigator.userAgent);

export function matches(keys: string, event: KeyboardEvent): boolean {
  const parts = keys.split('+');
  const key = parts.at(-1)!.toLowerCase();
  // With Alt held, macOS gives another character, so the physical key counts.
  const pressed = (event.altKey ? event.code.replace(/^(Key|Digit)/, '') : event.key).toLowerCase();
  return (
    pressed === key &&
    !event.getModifierState('AltGraph') &&
    (mac ? event.metaKey : event.ctrlKey) === parts.includes('Mod') &&
    event.altKey === parts.includes('Alt') &&
    event.shiftKey === parts.includes('Shift')
  );
}

export function keysText(keys: string): string {
  return mac
    ? keys.replace('Mod', '⌘').replace('Alt', '⌥').replace('Shift', '⇧').replaceAll('+', '')
    : keys.replace('Mod', 'Ctrl');
}

export function isTextField(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && /^(text|search)$/.test(target.type))
  );
}

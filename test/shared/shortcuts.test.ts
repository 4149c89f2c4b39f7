import { expect, test } from 'vitest';
import { COMMAND_LIST } from '../../src-shared/commands.ts';
import { isShortcut, shortcutText } from '../../src-shared/shortcuts.ts';

const press = (held, code, key) => ({
  key,
  code,
  ...Object.fromEntries(['ctrl', 'meta', 'alt', 'shift'].map((name) => [`${name}Key`, held.includes(name)])),
  getModifierState: () => held.includes('graph'),
});

test.each([
  ['mac', 'alt', 'Digit5', '['],
  ['mac', 'alt', 'Digit7', '|'],
  ['mac', 'alt graph', 'Digit3', '#'],
  ['mac', 'alt shift', 'Digit7', '\\'],
  ['mac', 'alt', 'KeyN', 'Dead'],
  ['windows', 'graph', 'KeyE', '€'],
  ['windows', 'ctrl alt graph', 'KeyN', 'ń'],
  ['windows', 'ctrl alt', 'KeyE', '€'],
  ['windows', 'ctrl alt', 'KeyN', '}'],
  ['windows', 'ctrl alt', 'KeyE', 'Dead'],
  ['windows', 'alt', 'Numpad1', 'End'],
  ['other', 'graph', 'Digit7', '{'],
])('on %s, %s with %s types %s and runs no command', (platform, ...pressed) => {
  expect(COMMAND_LIST.filter(([, { keys }]) => keys && isShortcut(platform, keys, press(...pressed)))).toEqual([]);
});

test.each([
  ['mac', 'Alt+5', 'meta alt', 'Digit5', '['],
  ['mac', 'Mod+Alt+N', 'meta alt graph', 'KeyN', 'Dead'],
  ['mac', 'Mod+Shift+Z', 'meta shift', 'KeyY', 'z'],
  ['mac', 'Alt+ArrowLeft', 'alt', 'ArrowLeft', 'ArrowLeft'],
  ['windows', 'Alt+1', 'alt', 'Digit1', '&'],
  ['windows', 'Mod+Alt+E', 'ctrl alt', 'KeyE', 'e'],
  ['windows', 'Mod+S', 'ctrl', 'KeyS', 'ы'],
  ['other', 'Mod+Alt+N', 'ctrl alt', 'KeyN', 'т'],
  ['other', 'F2', '', 'F2', 'F2'],
])('on %s, %s is %s with %s', (platform, keys, ...pressed) => {
  expect(isShortcut(platform, keys, press(...pressed))).toBe(true);
});

test('a letter is meant where the layout puts it', () => {
  expect(isShortcut('other', 'Mod+Z', press('ctrl', 'KeyZ', 'y'))).toBe(false);
});

test('a shortcut is shown as it must be pressed', () => {
  expect([shortcutText('mac', 'Alt+1'), shortcutText('windows', 'Mod+Alt+N')]).toEqual(['⌥⌘1', 'Ctrl+Alt+N']);
});

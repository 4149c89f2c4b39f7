import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandWords, launchOf, withoutFiles } from '../../../src-main/electron/launch.ts';
import { Memory, placeOnScreen } from '../../../src-main/electron/memory.ts';
import { contextTemplate, menuTemplate } from '../../../src-main/electron/menu.ts';
import { withMnemonics } from '../../../src-main/electron/mnemonics.ts';
import { scratchFolder } from '../../support/processes.ts';

const box = (x, y, width, height) => ({ x, y, width, height });
const LAPTOP = box(0, 30, 1280, 770);
const MONITOR = box(-1920, 0, 1920, 1080);

test.each([
  ['stays where it was', box(-1800, 50, 1500, 900), [LAPTOP, MONITOR], box(-1800, 50, 1500, 900)],
  ['leaves a screen that is gone', box(-1800, 50, 1000, 900), [LAPTOP], box(140, 30, 1000, 770)],
  ['comes back over the edge', box(1000, -200, 900, 600), [LAPTOP, MONITOR], box(380, 30, 900, 600)],
  ['starts in the middle', undefined, [MONITOR], box(-1640, 110, 1360, 860)],
  ['fits a tiny screen', undefined, [box(0, 0, 800, 500)], box(0, 0, 800, 500)],
])('the window %s', (_, old, screens, place) => expect(placeOnScreen(old, screens)).toEqual(place));

test('a damaged memory of the window is no memory, and is replaced', () => {
  const profile = scratchFolder();
  writeFileSync(join(profile, 'window.json'), '{"bounds": {"x": "left"}}');
  new Memory(profile).keep({ theme: 'dark' });
  expect(new Memory(profile).values).toEqual({ theme: 'dark' });
});

test('every item of every menu has a letter of its own', () => {
  const menus = menuTemplate({ mac: false }, {}, []);
  for (const items of [menus, ...menus.map(({ submenu }) => submenu)]) {
    const labels = items.flatMap(({ label }) => label ?? []);
    expect([...new Set(labels.flatMap((label) => /&(\w)/.exec(label)?.[1].toLowerCase() ?? []))]).toHaveLength(
      labels.length,
    );
  }
  expect(withMnemonics(['ab', 'a', 'R & D'])).toEqual(['a&b', '&a', '&R && D']);
});

test('text that can be edited has a whole context menu, selected text has Copy, and the rest has none', () => {
  const enabled = (isEditable, editFlags) =>
    contextTemplate({}, { isEditable, editFlags }).flatMap(({ label, enabled }) =>
      label && enabled !== false ? label.replace('&', '') : [],
    );
  const none = { canCut: false, canCopy: false, canPaste: false };
  expect(enabled(true, { ...none, canPaste: true })).toEqual(['Undo', 'Redo', 'Paste', 'Select all']);
  expect([enabled(false, { ...none, canCopy: true }), enabled(false, none)]).toEqual([['Copy'], []]);
});

test('a command is told from a file, and `dunlin open` may name any file', () => {
  expect(
    [['--no-sandbox', 'verify', 'a.pop'], ['--version'], ['a.pop'], ['--data-dir', 'mine'], []].map(commandWords),
  ).toEqual([['verify', 'a.pop'], ['--version'], undefined, undefined, undefined]);
  const folder = scratchFolder();
  const words = ['--open=no extension', '--data-dir', 'mine', 'a.pop'];
  expect(launchOf(['dunlin', ...words], folder).files).toEqual([join(folder, 'a.pop'), join(folder, 'no extension')]);
  expect(withoutFiles(words)).toEqual(['--data-dir', 'mine']);
});

import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Crashes } from '../../../src-main/electron/crashes.ts';
import { launchOf, profileOf } from '../../../src-main/electron/launch.ts';
import { menuTemplate } from '../../../src-main/electron/menu.ts';
import { handOver } from '../../../src-main/files.ts';
import { scratchFile, scratchFolder } from '../../support/processes.ts';

test('a page that crashes before it was ever shown is reloaded twice, however slowly it crashes', () => {
  const crashes = new Crashes();
  expect([0, 1e6, 2e6, 3e6].map((time) => crashes.respond('crashed', time))).toEqual([
    'reload',
    'reload',
    'ask',
    'ask',
  ]);
});

test('rare crashes of a shown page are mended quietly, and a burst of them is not', () => {
  const crashes = new Crashes();
  crashes.markShown();
  expect([0, 1e6, 2e6, 2e6 + 1, 2e6 + 2].map((time) => crashes.respond('oom', time)).join()).toBe(
    'reload,reload,reload,reload,ask',
  );
});

test('a page that cannot be launched is not tried again unasked, and a clean end is no crash', () => {
  expect(['launch-failed', 'clean-exit', 'killed'].map((reason) => new Crashes().respond(reason, 0))).toEqual([
    'ask',
    'nothing',
    'reload',
  ]);
});

test('each folder of projects has one profile, under every spelling and before it exists', () => {
  const [real, link] = [scratchFolder(), join(scratchFolder(), 'link')];
  symlinkSync(real, link, 'junction');
  const before = profileOf('data', join(link, 'projects'));
  mkdirSync(join(real, 'projects'));
  expect(profileOf('data', `${real}/./projects/`)).toBe(before);
  expect(profileOf('data', join(real, 'other'))).not.toBe(before);
});

test("files and the folder are found among Chromium's switches", () => {
  const [folder, elsewhere] = [resolve('/home'), resolve('/a b/net.PNML')];
  const words = ['--no-sandbox', '/app', '--log-file=x.txt', '--data-dir', 'd.json', 'a.pop', 'p.history.json'];
  expect(launchOf(['electron', ...words, pathToFileURL(elsewhere).href], folder)).toEqual({
    dataDir: join(folder, 'd.json'),
    files: [join(folder, 'a.pop'), join(folder, 'p.history.json'), elsewhere],
  });
});

test('the window gets the bytes of a file and no other memory, or the reason why not', async () => {
  const { name, bytes } = await handOver(scratchFile('a.pop', 'ab'));
  expect([name, [...new Uint8Array(bytes.buffer)]]).toEqual(['a.pop', [97, 98]]);
  expect((await handOver(scratchFolder())).trouble).toContain('it is a folder');
});

test("no accelerator of macOS's menu is Option with a character, and none is given twice", () => {
  const keys = menuTemplate({ mac: true }, {}, []).flatMap(({ submenu = [] }) =>
    submenu.flatMap(({ accelerator }) => accelerator ?? []),
  );
  expect(keys.filter((each) => /\+.$/.test(each) && !each.includes('CommandOrControl'))).toEqual([]);
  expect([keys.length > 10, new Set(keys).size]).toEqual([true, keys.length]);
});

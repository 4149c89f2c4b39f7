import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFile } from '../support/processes.ts';
import { BROWSER, HOST } from './hosts.ts';
import { command, moveState, survivesReload } from './screen.ts';
import { MAJORITY, useWindow } from './window.ts';

const app = useWindow();
const header = (words) => app.see(words, app.page.getByRole('banner'));
const withCrLf = (text) => text.replaceAll('\n', '\r\n');

async function type(line) {
  await app.editor.press('ControlOrMeta+End');
  await app.page.keyboard.insertText(line);
  await header('Kept in Dunlin, not written');
}

// Only Linux can be without a display, which is when `dunlin open` serves its files to a browser.
it.skipIf(HOST === BROWSER && process.platform !== 'linux')(
  'edits a file where it is, and loses no text when the file changes too',
  async () => {
    const path = scratchFile('vote.pop', withCrLf(MAJORITY));
    const onDisk = () => readFileSync(path, 'utf8');
    const other = scratchFile('lamps.txt', 'on, off; on, off; on; on, off -> on, on');
    await app.restart(undefined, { files: [join(dirname(path), 'missing.pop'), other, path] });
    await header('Written to the file');
    await app.see(/missing\.pop/, app.page.getByRole('alert'));
    await app.see('lamps.txt was imported as a copy');

    await moveState(app, 'a', [0, 50]);
    await type('# mine\n');
    await survivesReload(app);
    await header('Kept in Dunlin, not written');
    expect(onDisk()).toBe(withCrLf(MAJORITY));
    await app.press('ControlOrMeta+s');
    await header('Written to the file');
    expect(onDisk()).toBe(withCrLf(`${MAJORITY}# mine\n`));

    writeFileSync(path, `${MAJORITY}# checked out\n`);
    await expect.poll(app.source).toBe(`${MAJORITY}# checked out\n`);
    await header('Written to the file');

    for (const [choice, kept, copy, lost] of [
      ["Take the file's text", '# theirs 1', 'vote (my version)', '# mine 1'],
      ['Write my text', '# mine 2', "vote (the file's version)", '# theirs 2'],
    ]) {
      const round = kept.at(-1);
      await type(`# mine ${round}\n`);
      writeFileSync(path, `${MAJORITY}# theirs ${round}\n`);
      await app.see('was changed outside Dunlin, and you have changes');
      await app.press('ControlOrMeta+s');
      await app.see(`# theirs ${round}`, app.dialog);
      await app.click(choice);
      await header('Written to the file');
      expect(onDisk()).toContain(kept);
      expect(await app.source()).toBe(onDisk());
      expect(await app.server.call('listProjects', lost.slice(2))).toContainEqual(
        expect.objectContaining({ name: copy }),
      );
      await app.see(`The other is kept as the project ${copy}`);
    }

    const text = onDisk();
    await type('# a slip\n');
    await command(app, 'revert');
    await expect.poll(app.source).toBe(text);
    renameSync(path, `${path}.old`);
    await app.see('vote.pop was moved or deleted');
    await app.click('Write it again');
    await header('Written to the file');
    expect(onDisk()).toBe(text);

    const before = await survivesReload(app);
    await app.create();
    await command(app, 'recent');
    await app.dialog.getByRole('button', { name: /^vote\.pop/ }).click();
    await header('Written to the file');
    await app.restart(undefined, { files: [path] });
    await header('Written to the file');
    expect(await survivesReload(app)).toEqual({ ...before, projects: ['Untitled', ...before.projects] });
  },
);

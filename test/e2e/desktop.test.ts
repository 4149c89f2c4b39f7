import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/processes.ts';
import { QUIET } from './driving.ts';
import { launchLine } from './electron-host.ts';
import { ELECTRON } from './hosts.ts';
import { MAJORITY, useWindow } from './window.ts';

describe.skipIf(!ELECTRON.available)('the desktop application in Electron', () => {
  const app = useWindow(ELECTRON);
  const menu = (...labels) => app.desktop.menu(labels);

  it('exports and imports through its menu and dialogs', async () => {
    await app.example('Majority without tie-breaker');
    await menu('File', 'Export…');
    await app.dialog.getByLabel('Format').selectOption('json');
    const json = await app.downloaded(() => app.click('Export', app.dialog));
    const renamed = JSON.stringify({ ...JSON.parse(json), name: 'Größer' });
    await app.upload(() => menu('File', 'Import…'), 'majority.json', renamed);
    await app.hasSource('protocol Größer');
    await app.verify(/^Incorrect: with x = 1, y = 1/);

    const obstacle = join(scratchFolder(), 'obstacle');
    writeFileSync(obstacle, '');
    await app.desktop.answer('save', join(obstacle, 'majority.pop'));
    await menu('File', 'Export…');
    await app.click('Export', app.dialog);
    await app.see(/Cannot write .*majority.pop: part of the path is a file/);
  });

  it('saves as a file, and opens files by its dialog, its recent list, a drop and a second start', async () => {
    const folder = realpathSync.native(scratchFolder());
    const at = (name) => join(folder, name);
    const header = (words) => app.see(words, app.page.getByRole('banner'));
    const shows = (name) => expect.poll(() => app.page.getByLabel('Project name').inputValue()).toBe(name);
    await app.desktop.answer('save', at('flock'));
    await menu('File', 'Save as…');
    await header('Written to the file');
    expect(readFileSync(at('flock.pop'), 'utf8')).toBe(await app.source());

    await app.tab('Results');
    const table = await app.exported(() => app.button('CSV', app.panel).first().click());
    expect(table.toString()).toMatch(/^\ufeff\w/);
    expect((await app.desktop.asked()).at(-1).defaultPath).toMatch(at('Flock-of-birds'));

    for (const name of ['chosen', 'dropped', 'handed']) writeFileSync(at(`${name}.pop`), MAJORITY);
    chmodSync(at('chosen.pop'), 0o444);
    await app.desktop.answer('open', [at('chosen.pop')]);
    await app.press('ControlOrMeta+o');
    await shows('chosen');
    await app.see('chosen.pop is read-only');

    const input = await app.page.context().newCDPSession(app.page);
    const data = { items: [], files: [at('dropped.pop')], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await input.send('Input.dispatchDragEvent', { type, x: 100, y: 500, data });
    await shows('dropped');
    await header('Written to the file');

    const { executablePath, args, env } = launchLine(app.folder);
    expect(
      await once(spawn(executablePath, [...args, 'handed.pop'], { cwd: folder, env, stdio: 'ignore' }), 'exit'),
    ).toEqual([0, null]);
    await shows('handed');
    await menu('File', 'Open recent', at('flock.pop'));
    await shows('Flock of birds');
    await app.says(/^Correct/);
    expect(await app.projects()).toHaveLength(4);
  });

  it('shows in its menu what can be done, does nothing behind a dialog, and selects all in the view in focus', async () => {
    const item =
      (...labels) =>
      () =>
        app.desktop.menu(labels, false);
    await menu('File', 'Rename project');
    await expect.poll(item('File', 'Delete project')).toMatchObject({ enabled: false });
    await menu('File', 'Delete project');
    await menu('Edit', 'Select all');
    await app.page.keyboard.type('Renamed');
    await app.press('Enter');
    await expect.poll(app.projects).toEqual(['Renamed']);
    await expect.poll(item('File', 'Delete project')).toMatchObject({ enabled: true });
    await app.page.getByLabel('Live').check();
    await expect.poll(item('Verify', 'Switch the live check')).toMatchObject({ checked: true });

    const selected = () => app.page.evaluate(() => String(getSelection()));
    await app.graph.focus();
    await menu('Edit', 'Select all');
    await expect.poll(() => app.inGraph((cy) => cy.nodes('.state.chosen').length)).toBe(4);
    expect(await selected()).toBe('');
    await app.editor.click();
    await menu('Edit', 'Select all');
    await expect.poll(selected).toContain('predicate sick >= c');
    expect(await selected()).not.toContain('New protocol');
    await app.tab('Results');
    await app.panel.getByRole('columnheader').first().click();
    await menu('Edit', 'Select all');
    await expect.poll(selected).toContain('Revision 1');
    expect(await selected()).not.toContain('New protocol');
  });

  it('comes back with its size, its place, its theme, and the text that could not be saved', async () => {
    const bounds = { x: 40, y: 50, width: 1000, height: 640 };
    const { electron } = app.desktop;
    await menu('View', 'Switch between light and dark');
    await expect.poll(() => electron.evaluate(({ nativeTheme }) => nativeTheme.shouldUseDarkColors)).toBe(true);
    await app.refuse('saveProject', 'The disk is full.');
    await app.write(MAJORITY);
    await app.see('The disk is full.');
    await electron.evaluate(({ BrowserWindow }, bounds) => {
      BrowserWindow.getAllWindows()[0].setBounds(bounds);
      BrowserWindow.getAllWindows()[0].close();
    }, bounds);
    await expect.poll(app.desktop.asked).toMatchObject([{ detail: expect.stringContaining('keeps them as a draft') }]);

    await app.restart(undefined, { width: null });
    const frame = ({ BrowserWindow, nativeTheme }) => [
      BrowserWindow.getAllWindows()[0].getBounds(),
      nativeTheme.themeSource,
    ];
    expect(await app.desktop.electron.evaluate(frame)).toEqual([bounds, 'dark']);
    await app.page.getByRole('button', { name: /^Restore/ }).click();
    await app.hasSource(MAJORITY);
    expect(await app.page.locator('body').innerText()).not.toContain('browser');
  });
});

describe.skipIf(!ELECTRON.available || process.platform !== 'linux')('a graphics driver that hangs in Electron', () => {
  it('does not keep the window hidden, and the next start draws without it', async () => {
    const folder = scratchFolder();
    // With this switch the graphics process waits for a debugger, and so never draws.
    const switches = [...QUIET.filter((word) => word !== '--disable-gpu'), '--gpu-startup-dialog'];
    const hung = await ELECTRON.start(folder, { width: null, switches });
    onTestFinished(() => hung.stop('SIGKILL'));
    const { electron } = hung.desktop;
    await electron.evaluate(({ app }) => {
      app.relaunch = ({ args }) => (globalThis.relaunched = args);
      app.quit = () => undefined;
    });
    await expect
      .poll(() => electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].isVisible()))
      .toBe(true);
    await expect.poll(() => electron.evaluate(() => globalThis.relaunched)).toContain('--no-first-run');
    await hung.stop('SIGKILL');

    const next = await ELECTRON.start(folder, { switches: switches.slice(0, -1) });
    onTestFinished(() => next.stop());
    expect(
      await next.desktop.electron.evaluate(({ app }) => app.commandLine.hasSwitch('disable-software-rasterizer')),
    ).toBe(true);
    await next.page.getByRole('tab', { name: 'Results' }).click();
  });
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { scratchFolder } from '../support/processes.ts';
import { ELECTRON } from './hosts.ts';
import { useWindow } from './window.ts';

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
});

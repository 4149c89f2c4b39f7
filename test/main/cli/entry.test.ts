import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ENTRY, example, scratchFolder } from '../../support/processes.ts';

const olderNode = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'node'))
  .find((node) => existsSync(node) && /^v2[0-3]\./.test(spawnSync(node, ['--version']).stdout));

async function serving(node, folder) {
  const child = spawn(node, [ENTRY, 'serve', '--data-dir', folder], {
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  return { child, address: String((await once(child.stdout, 'data'))[0]).trim() };
}

test.skipIf(!olderNode)('an older Node hands over, and killing it ends the server too', async () => {
  expect(spawnSync(olderNode, [ENTRY, 'verify', example('broken-tower')]).status).toBe(1);
  const { child, address } = await serving(olderNode, scratchFolder());
  expect((await fetch(address)).status).toBe(200);
  child.kill('SIGKILL');
  await expect
    .poll(() =>
      fetch(address).then(
        () => 'up',
        () => 'down',
      ),
    )
    .toBe('down');
});

test.skipIf(process.platform === 'win32').each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  '%s to the whole process group, twice over, still closes the database',
  async (signal) => {
    const folder = scratchFolder();
    const { child } = await serving(olderNode ?? process.execPath, folder);
    const logs = () => readdirSync(folder).filter((name) => name.endsWith('-wal'));
    expect(logs()).toHaveLength(1);
    process.kill(-child.pid, signal);
    child.kill(signal);
    await once(child, 'exit');
    expect(logs()).toEqual([]);
  },
);

test.skipIf(!olderNode)('an older Node without the packaged one says what to do', () => {
  const folder = scratchFolder();
  cpSync(dirname(ENTRY), folder, { recursive: true });
  const { status, stderr } = spawnSync(olderNode, [join(folder, 'dunlin.cjs'), '--version'], { encoding: 'utf8' });
  expect([status, stderr]).toEqual([4, expect.stringContaining('Install Node 24 or later')]);
});

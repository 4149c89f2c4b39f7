import Database from 'better-sqlite3';
import { execFile } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { DATABASE_FILE } from '../../../src-main/store/database.ts';
import { Workbench } from '../../../src-main/workbench.ts';
import { ROOT, scratchFolder } from '../../support/processes.ts';

const TEXT = { name: 'Mine', source: 'states a\ninput x -> a\n', notes: '' };
const NOBODY = 65534;

async function locked() {
  const folder = scratchFolder();
  const workbench = new Workbench(folder);
  const project = await workbench.createProject(TEXT);
  const other = new Database(join(folder, DATABASE_FILE));
  other.exec('BEGIN IMMEDIATE');
  onTestFinished(() => (other.close(), workbench.close()));
  return { workbench, project, other, folder };
}

test('every commit is flushed through the cache of the drive', async () => {
  const workbench = new Workbench(scratchFolder());
  expect(['synchronous', 'fullfsync'].map((name) => workbench.connection.pragma(name, { simple: true }))).toEqual([
    2, 1,
  ]);
  await workbench.close();
});

test("behind another writer's lock, writes wait in their order while timers and reading go on", async () => {
  const { workbench, project, other, folder } = await locked();
  let settled = false;
  const writes = Promise.all([
    workbench.saveProject(project.id, 1, { ...TEXT, notes: 'first' }),
    workbench.saveProject(project.id, 2, { ...TEXT, notes: 'second' }),
  ]).finally(() => (settled = true));
  await delay(120);
  const second = new Workbench(folder);
  expect([settled, (await second.start()).project.notes, (await workbench.openProject(project.id)).notes]).toEqual([
    false,
    '',
    '',
  ]);
  await second.close();
  other.exec('COMMIT');
  expect([await writes, (await workbench.getProject(project.id)).notes]).toEqual([
    [{ version: 2 }, { version: 3 }],
    'second',
  ]);
});

test('a lock that is never given up fails the write with the cause, and the next one works', async () => {
  const { workbench, project, other } = await locked();
  const request = JSON.stringify([project.id, 1, { ...TEXT, notes: 'late' }]);
  expect(await workbench.call('saveProject', request)).toEqual({
    error: expect.stringContaining('another program is holding it'),
  });
  other.exec('COMMIT');
  expect(await workbench.call('saveProject', request)).toEqual({ value: { version: 2 } });
});

/** Root may write anywhere, so the child gives that up once its code is loaded. */
async function openReadOnly(folder) {
  const script = `
    const { Workbench } = await import(process.argv[1]);
    await new Workbench(process.argv[3]).close();
    if (process.getuid() === 0) process.setuid(${NOBODY});
    const workbench = new Workbench(process.argv[2]);
    const { project, notices, readOnly } = await workbench.start();
    const save = await workbench.call('saveProject', JSON.stringify([project.id, project.version, { ...project, notes: 'new' }]));
    await workbench.setSetting('theme', '"light"');
    const before = (await workbench.listRuns(project.id)).length;
    const queued = await workbench.verify({ projectId: project.id, source: project.source, question: { scope: 'up-to', upTo: 2 } });
    console.log(JSON.stringify({ name: project.name, notices, readOnly, save, before, queued: queued.length }));
    await workbench.close();`;
  const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]);
  const before = contents();
  for (const [name] of before) chmodSync(join(folder, name), 0o444);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '-e',
    script,
    join(ROOT, 'src-main/workbench.ts'),
    folder,
    scratchFolder(),
  ]);
  expect(contents()).toEqual(before);
  return JSON.parse(stdout);
}

test.skipIf(process.platform === 'win32')(
  'a read-only folder of the first format opens for reading, with a notice',
  async () => {
    const folder = scratchFolder();
    copyFileSync(join(ROOT, 'test/fixtures/format-1.sqlite'), join(folder, DATABASE_FILE));
    expect(await openReadOnly(folder)).toEqual({
      name: 'Mäjority "<b>"',
      notices: [expect.stringContaining('open for reading')],
      readOnly: true,
      save: { error: expect.stringContaining('cannot be written to') },
      before: JSON.parse(readFileSync(join(ROOT, 'test/fixtures/project-1.json'), 'utf8')).runs.length,
      queued: 1,
    });
  },
);

test.skipIf(process.platform === 'win32')(
  'a read-only copy that was taken while Dunlin ran has what was only in the log',
  async () => {
    const [live, folder] = [scratchFolder(), scratchFolder()];
    const workbench = new Workbench(live);
    await workbench.createProject(TEXT);
    for (const name of [DATABASE_FILE, `${DATABASE_FILE}-wal`]) copyFileSync(join(live, name), join(folder, name));
    await workbench.close();
    expect(await openReadOnly(folder)).toMatchObject({ name: 'Mine', readOnly: true });
  },
);

import Database from 'better-sqlite3';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { DATABASE_FILE } from '../../../src-main/store/database.ts';
import { Workbench } from '../../../src-main/workbench.ts';
import { example, ROOT, scratchFolder, startServer } from '../../support/processes.ts';

const SOURCE = readFileSync(example('majority'), 'utf8');
const named = (folder, pattern) => readdirSync(folder).filter((name) => pattern.test(name));

test('a run of another process is running while that lives, and interrupted after a kill, whoever has its id', async () => {
  const folder = scratchFolder();
  const server = await startServer(folder);
  onTestFinished(() => server.stop('SIGKILL'));
  const { id } = await server.call('createProject', { name: 'Long', source: SOURCE, notes: '' });
  const ask = { projectId: id, source: SOURCE, question: { scope: 'up-to', upTo: 1e6 } };
  await server.call('verify', ask);
  const workbench = new Workbench(folder);
  const statuses = async () => (await workbench.listRuns(id)).map(({ status }) => status);
  await expect.poll(statuses).toEqual(['running']);
  await server.stop('SIGKILL');
  expect(await statuses()).toEqual(['interrupted']);

  // An older Dunlin stored its process id, and here that has gone to a program which is alive.
  workbench.connection.prepare("UPDATE runs SET status = 'running', owner = ?").run(process.ppid);
  expect(await statuses()).toEqual(['interrupted']);

  utimesSync(join(folder, named(folder, /^owner/)[0]), 0, 0);
  await workbench.verify(ask);
  await workbench.close();
  expect(named(folder, /^owner/)).toEqual([]);
});

/** Each process opens every folder that it is sent, so that the openings coincide and no start-up lies between. */
async function startOpeners(count) {
  const script = `
    const { openDatabase } = await import(process.argv[1]);
    process.on('message', ({ folder, at }) => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, at - Date.now());
      try {
        const { connection, notices } = openDatabase(folder);
        connection.pragma('busy_timeout = 30000');
        connection.prepare('INSERT INTO settings VALUES (?, ?)').run('opener ' + process.pid, '');
        connection.close();
        process.send(notices.length);
      } catch (error) {
        process.send(error.message);
      }
    }).send('ready');`;
  const module = pathToFileURL(join(ROOT, 'src-main/store/database.ts')).href;
  const children = Array.from({ length: count }, () =>
    spawn(process.execPath, ['--input-type=module', '-e', script, module], { stdio: [0, 1, 2, 'ipc'] }),
  );
  onTestFinished(() => children.forEach((child) => child.kill()));
  const replies = () => Promise.all(children.map(async (child) => (await once(child, 'message'))[0]));
  await replies();
  return (folder) => {
    const at = Date.now() + 10;
    for (const child of children) child.send({ folder, at });
    return replies();
  };
}

test('starts at once on a new, an old or a damaged database all succeed, and do the work once', async () => {
  const openAtOnce = await startOpeners(3);
  const cases = [
    { prepare: () => undefined, notices: [0, 0, 0], kept: 0 },
    { prepare: (file) => copyFileSync(join(ROOT, 'test/fixtures/format-1.sqlite'), file), notices: [0, 0, 0], kept: 1 },
    { prepare: (file) => writeFileSync(file, 'Dear diary, '.repeat(100)), notices: [0, 0, 1], kept: 1 },
  ];
  for (const { prepare, notices, kept } of [...cases, ...cases, ...cases]) {
    const folder = scratchFolder();
    prepare(join(folder, DATABASE_FILE));
    expect((await openAtOnce(folder)).sort()).toEqual(notices);
    expect(named(folder, /backup$|damaged-\d+$/)).toHaveLength(kept);
    const connection = new Database(join(folder, DATABASE_FILE));
    expect(connection.prepare("SELECT count(*) FROM settings WHERE key LIKE 'opener%'").pluck().get()).toBe(3);
    connection.close();
  }
});

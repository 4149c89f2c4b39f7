import Database from 'better-sqlite3';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { DATABASE_FILE } from '../../../src-main/store/database.ts';
import { scratchFolder, startServer } from '../../support/processes.ts';
import { dice } from '../../support/protocols.ts';

const textOf = (edit) =>
  `# edit ${edit}\n# ${'padding '.repeat(edit % 7 === 0 ? 20_000 : 10)}\nstates a, b\ninput x -> a\na, a -> b, b\n`;
const editIn = (source) => Number(/^# edit (\d+)/.exec(source)[1]);

test('a hundred kills during saves and jobs lose no acknowledged edit, and leave the database intact', async () => {
  const folder = scratchFolder();
  const { between } = dice(1);
  let acknowledged = 0;
  let interrupted = 0;
  for (let kill = 0; kill <= 100; kill++) {
    const server = await startServer(folder);
    if (kill === 0) await server.call('createProject', { name: 'Survivor', source: textOf(0), notes: '' });
    const { project, notices } = await server.call('start');
    const statuses = (await server.call('listRuns', project.id)).map(({ status }) => status);
    // The save that was under way may or may not have made it.
    expect([acknowledged, acknowledged + 1]).toContain(editIn(project.source));
    expect([project.source, notices, statuses.filter((status) => status !== 'interrupted')]).toEqual([
      textOf(editIn(project.source)),
      [],
      [],
    ]);
    [acknowledged, interrupted] = [editIn(project.source), statuses.length];

    const working = (async () => {
      await server.call('verify', {
        projectId: project.id,
        source: project.source,
        question: { scope: 'input', input: { x: 2e9 } },
      });
      for (let { version } = project; ; acknowledged++)
        ({ version } = await server.call('saveProject', project.id, version, {
          name: 'Survivor',
          source: textOf(acknowledged + 1),
          notes: '',
        }));
    })().catch((error) => error);
    await delay(between(5, 90));
    await server.stop('SIGKILL');
    expect(await working).toBeInstanceOf(TypeError);
  }
  const connection = new Database(join(folder, DATABASE_FILE));
  expect([connection.pragma('integrity_check', { simple: true }), connection.pragma('foreign_key_check')]).toEqual([
    'ok',
    [],
  ]);
  connection.close();
  expect(Math.min(acknowledged, interrupted)).toBeGreaterThan(0);
});

import Database from 'better-sqlite3';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DATABASE_FILE, openDatabase } from '../../../src-main/store/database.ts';
import { MIGRATIONS } from '../../../src-main/store/migrations.ts';
import { Workbench } from '../../../src-main/workbench.ts';
import { isResult } from '../../../src-shared/api.ts';
import { digestOf } from '../../../src-shared/results/digest.ts';
import { ROOT, scratchFile, scratchFolder } from '../../support/processes.ts';

function folderOfFormat(format) {
  const folder = scratchFolder();
  copyFileSync(join(ROOT, `test/fixtures/format-${format}.sqlite`), join(folder, DATABASE_FILE));
  return { folder, file: join(folder, DATABASE_FILE) };
}

const firstFormat = () => folderOfFormat(1);
const projectFile = (format) => readFileSync(join(ROOT, `test/fixtures/project-${format}.json`), 'utf8');

test.each([1, 2, 3])('a database of format %i opens with all its runs and attachments', async (format) => {
  const workbench = new Workbench(folderOfFormat(format).folder);
  const { project } = await workbench.start();
  expect(JSON.parse(await workbench.exportProject(project.id))).toMatchObject(JSON.parse(projectFile(format)));
  await workbench.close();
});

test.each([1, 2, 3])('a project file of format %i opens whole, and is written in that format again', async (format) => {
  const workbench = new Workbench(scratchFolder());
  const { project } = await workbench.importFile('project.json', projectFile(format));
  expect(JSON.parse(await workbench.exportProject(project.id))).toMatchObject(
    JSON.parse(projectFile(format).replaceAll('"imported": false', '"imported": true')),
  );
  expect((await workbench.listAttachments(project.id)).every(({ imported }) => imported)).toBe(true);
  await expect(
    workbench.importFile('later.json', projectFile(format).replace(/project\/\d/, 'project/4')),
  ).rejects.toThrow('Update Dunlin');
  await workbench.close();
});

test.each(['project-1', 'answers-2', 'project-3'])('every stored answer of %s opens as a claim', async (name) => {
  const workbench = new Workbench(scratchFolder());
  const text = readFileSync(join(ROOT, `test/fixtures/${name}.json`), 'utf8');
  const { project } = await workbench.importFile('project.json', text);
  const results = (await workbench.listAttachments(project.id)).filter(isResult);
  expect(results.length).toBeGreaterThan(0);
  for (const { id } of results) expect((await workbench.getClaim(id)).answer).toBeDefined();
  await workbench.close();
});

test('a verdict in a setting makes a project file of the third format, which an older Dunlin refuses', async () => {
  const workbench = new Workbench(scratchFolder());
  const file = JSON.parse(projectFile(1));
  file.runs[0].result.setting = { crashes: 1 };
  const { project } = await workbench.importFile('project.json', JSON.stringify(file));
  expect(JSON.parse(await workbench.exportProject(project.id)).format).toBe('dunlin-project/3');
  await workbench.close();
});

test('a proof of a kind that the first format lacks makes a project file of the second', async () => {
  const workbench = new Workbench(scratchFolder());
  const { project } = await workbench.importFile('project.json', projectFile(1).replace('"trap"', '"conserved"'));
  expect(JSON.parse(await workbench.exportProject(project.id)).format).toBe('dunlin-project/2');
  await workbench.close();
});

test('the runs of a database of format 1 get all that a row shows', async () => {
  const workbench = new Workbench(firstFormat().folder);
  const { project, settings } = await workbench.start();
  expect([project.name, settings.theme]).toEqual(['Mäjority "<b>"', '"dark"']);
  await expect.poll(async () => (await workbench.listRuns(project.id)).every(({ outline }) => outline)).toBe(true);
  const runs = await workbench.listRuns(project.id);
  for (const run of runs) {
    const { result } = await workbench.getRun(run.id);
    expect(run).toMatchObject(JSON.parse(JSON.stringify(digestOf(result))));
    expect(run.outline.predicate).toBe(result.predicate);
  }
  expect(runs.at(-1)).toMatchObject({ failingInput: { x: 2, y: 2 }, outline: { states: 4, rules: 3 } });
  expect((await workbench.listAttachments(project.id)).at(-1)).toMatchObject({
    kind: 'simulation',
    revision: 3,
    stale: false,
  });
  await workbench.close();
});

test('a backup precedes a migration, and one that fails changes nothing', () => {
  const { folder, file } = firstFormat();
  const formatOf = (path) => {
    const connection = new Database(path);
    const facts = [
      connection.pragma('user_version', { simple: true }),
      connection.prepare('SELECT count(*) FROM runs').pluck().get(),
    ];
    connection.close();
    return facts;
  };
  const [, runs] = formatOf(file);
  expect(() => openDatabase(folder, [...MIGRATIONS, 'DELETE FROM runs; NOT SQL'])).toThrow('Cannot open');
  expect(formatOf(file)).toEqual([1, runs]);
  openDatabase(folder, [...MIGRATIONS, 'DELETE FROM runs']).connection.close();
  expect(formatOf(file)).toEqual([MIGRATIONS.length + 1, 0]);
  expect(
    formatOf(
      join(
        folder,
        readdirSync(folder).findLast((name) => name.endsWith('.backup')),
      ),
    ),
  ).toEqual([1, runs]);
  expect(runs).toBeGreaterThan(0);
});

test('a newer database is refused untouched', () => {
  const { folder, file } = firstFormat();
  openDatabase(folder, [...MIGRATIONS, 'CREATE TABLE later (x)']).connection.close();
  const before = readFileSync(file);
  expect(() => openDatabase(folder)).toThrow('written by a newer Dunlin');
  expect(readFileSync(file).equals(before)).toBe(true);
});

test.each([
  ['is no database', () => Buffer.from('Dear diary, '.repeat(100))],
  ['has a page overwritten', (bytes) => Buffer.from(bytes).fill(0xa5, 4096, 8192)],
  ['is cut short', (bytes) => bytes.subarray(0, 10_000)],
])('a file that %s is set aside, never deleted', async (_, damage) => {
  const { folder, file } = firstFormat();
  const damaged = damage(readFileSync(file));
  writeFileSync(file, damaged);
  const workbench = new Workbench(folder);
  const { project, notices } = await workbench.start();
  await workbench.close();
  const aside = readdirSync(folder).find((name) => /damaged-\d+$/.test(name));
  expect([project.name, notices]).toEqual(['Flock of birds', [expect.stringContaining(aside)]]);
  expect(readFileSync(join(folder, aside)).equals(damaged)).toBe(true);
});

test('a data folder that cannot be made is reported', () => {
  expect(() => openDatabase(join(scratchFile('file', ''), 'below'))).toThrow('part of the path is a file');
});

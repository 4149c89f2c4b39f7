import Database from 'better-sqlite3';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DATABASE_FILE, openDatabase } from '../../../src-main/store/database.ts';
import { MIGRATIONS } from '../../../src-main/store/migrations.ts';
import { Workbench } from '../../../src-main/workbench.ts';
import { ROOT, scratchFile, scratchFolder } from '../../support/processes.ts';

function firstFormat() {
  const folder = scratchFolder();
  copyFileSync(join(ROOT, 'test/fixtures/format-1.sqlite'), join(folder, DATABASE_FILE));
  return { folder, file: join(folder, DATABASE_FILE) };
}

test('a database of the first format opens whole', async () => {
  const workbench = new Workbench(firstFormat().folder);
  const { project, settings } = await workbench.start();
  expect([project.name, settings.theme]).toEqual(['Mäjority "<b>"', '"dark"']);
  expect(JSON.parse(await workbench.exportProject(project.id))).toMatchObject(
    JSON.parse(readFileSync(join(ROOT, 'test/fixtures/project-1.json'), 'utf8')),
  );
  await workbench.close();
});

test('a project file of the first format opens whole', async () => {
  const workbench = new Workbench(scratchFolder());
  const text = readFileSync(join(ROOT, 'test/fixtures/project-1.json'), 'utf8');
  const { project } = await workbench.importFile('project.json', text);
  expect(JSON.parse(await workbench.exportProject(project.id))).toMatchObject(
    JSON.parse(text.replaceAll('"imported": false', '"imported": true')),
  );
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

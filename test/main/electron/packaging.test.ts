import { Ajv } from 'ajv';
import { execFileSync } from 'node:child_process';
import { cpSync, globSync, readFileSync, statSync } from 'node:fs';
import { join, matchesGlob } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { menuTemplate } from '../../../src-main/electron/menu.ts';
import { COMMAND_LIST } from '../../../src-shared/commands.ts';
import { ROOT, scratchFolder } from '../../support/processes.ts';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const configuration = parse(read('electron-builder.yml'));

test("the configuration fits electron-builder's schema", () => {
  const validate = new Ajv({ strict: false }).compile(JSON.parse(read('node_modules/app-builder-lib/scheme.json')));
  expect([validate(configuration), validate.errors]).toEqual([true, null]);
  expect(validate({ ...configuration, asarUnpacked: [] })).toBe(false);
});

test('the worker, SQLite, Z3 and the PNG renderer run from the files that would be packaged', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  const production = Object.keys(packages)
    .filter((path) => path && !packages[path].dev)
    .map((path) => `${path}/**`);
  const [excluded, included] = [true, false].map((negated) =>
    configuration.files
      .filter((pattern) => pattern.startsWith('!') === negated)
      .map((pattern) => pattern.replace(/^!/, '').replace(/\$\{(\w+)\}/g, (_, macro) => process[macro])),
  );
  const files = globSync([...included, ...production], { cwd: ROOT }).filter(
    (path) => statSync(join(ROOT, path)).isFile() && !excluded.some((pattern) => matchesGlob(path, pattern)),
  );
  // A folder stands in for the archive. Z3 and the worker are left out of it, so they can only come from the unpacked files.
  const resources = scratchFolder();
  for (const path of files) {
    if (configuration.asarUnpack.some((pattern) => matchesGlob(path, pattern)))
      cpSync(join(ROOT, path), join(resources, 'app.asar.unpacked', path));
    if (!/z3-solver|resvg|worker\.cjs/.test(path)) cpSync(join(ROOT, path), join(resources, 'app.asar', path));
  }
  const script = `
    const { Workbench } = (await import(process.argv[1])).default;
    const workbench = new Workbench(process.argv[2]);
    const { source } = (await workbench.examples()).find(({ id }) => id === 'majority');
    const { name } = await workbench.createProject({ name: 'stored', source, notes: '' });
    const { verdict, method } = await workbench.analyse({ job: 'a' }, { source }, 'check', { scope: 'all-inputs' });
    const { content } = await workbench.analyse({ job: 'b' }, { source }, 'convert', { format: 'png' });
    console.log(name, verdict, method, atob(content).slice(1, 4));
    await workbench.close();`;
  const bundle = globSync('app.asar/dist/main/*.cjs', { cwd: resources }).find((path) =>
    readFileSync(join(resources, path), 'utf8').includes('Workbench = class'),
  );
  expect(
    execFileSync(process.execPath, ['--input-type=module', '-e', script, join(resources, bundle), scratchFolder()], {
      encoding: 'utf8',
    }),
  ).toBe('stored correct stages PNG\n');
  expect(files).toEqual(
    expect.arrayContaining([
      JSON.parse(read('package.json')).main,
      'dist/main/preload.cjs',
      'dist/renderer/index.html',
      configuration.icon,
    ]),
  );
});

test('the preload script is one CommonJS file that needs nothing but Electron', () => {
  expect(read('dist/main/preload.cjs').match(/require\(.*?\)|^import /gm)).toEqual(['require("electron")']);
});

test('the native menu holds every command of the table once, and no shortcut is given twice', () => {
  const run = [];
  for (const { submenu } of menuTemplate({ run: (command) => run.push(command), mac: false }, {}, []))
    for (const item of submenu) item.click?.();
  const keys = COMMAND_LIST.flatMap(([, command]) => command.keys ?? []);
  // The recent files are a submenu.
  expect(run.sort()).toEqual(COMMAND_LIST.flatMap(([id]) => (id === 'openRecent' ? [] : [id])).sort());
  expect(new Set(keys).size).toBe(keys.length);
});

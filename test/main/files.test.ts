import fs, { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { canonical, writeFile } from '../../src-main/files.ts';
import { openDatabase } from '../../src-main/store/database.ts';
import { dunlin, example, scratchFolder } from '../support/processes.ts';

/** Makes a function of the file system answer for paths below this folder as Windows does where it refuses. */
function refuseAsWindows(name, folder) {
  const real = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((path, ...rest) => {
    if (String(path).startsWith(folder)) throw Object.assign(new Error('not permitted'), { code: 'EPERM' });
    return real(path, ...rest);
  });
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
}

test("a folder that is there and cannot be made, like a drive's root, takes files and the database", () => {
  const root = scratchFolder();
  refuseAsWindows('mkdirSync', root);
  writeFile(join(root, 'a.pop'), 'text');
  const { connection, readOnly } = openDatabase(root);
  connection.close();
  expect([readFileSync(join(root, 'a.pop'), 'utf8'), readOnly]).toEqual(['text', false]);
  expect(() => writeFile(join(root, 'below/a.pop'), '')).toThrow('permission is denied');
});

test('a data folder that claims to be writable and takes nothing new is opened for reading', () => {
  const folder = scratchFolder();
  refuseAsWindows('mkdtempSync', folder);
  const { connection, readOnly } = openDatabase(folder);
  connection.close();
  expect(readOnly).toBe(true);
});

test.skipIf(process.platform === 'win32')('a path has one spelling, through links, dangling ones and circles', () => {
  const folder = realpathSync(scratchFolder());
  mkdirSync(join(folder, 'real'));
  symlinkSync('real', join(folder, 'alias'));
  symlinkSync('alias/new.pop', join(folder, 'dangling'));
  symlinkSync('circle', join(folder, 'circle'));
  expect(['alias/./new.pop', 'dangling', 'circle'].map((path) => canonical(join(folder, path)))).toEqual(
    ['real/new.pop', 'real/new.pop', 'circle'].map((path) => join(folder, path)),
  );
});

test('a CSV file opens with a byte order mark, and CSV on standard output does not', async () => {
  const file = join(scratchFolder(), 'table.CSV');
  const sweep = (target) => dunlin('sweep', example('flock-tower'), '--over', 'c=2..2', '--csv', target);
  const [printed] = await Promise.all([sweep('-'), sweep(file)]);
  const [heading] = printed.stdout.split('\n');
  expect([heading[0], readFileSync(file, 'utf8').split('\n')[0]]).toEqual(['c', `\ufeff${heading}`]);
});

import fs, {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { encodeLike } from '../../src-main/linking/encoding.ts';
import { Workbench } from '../../src-main/workbench.ts';
import { scratchFolder } from '../support/processes.ts';
import { dice } from '../support/protocols.ts';

const TEXT = 'states a, b\ninput x -> a\n';
const MINE = `${TEXT}a, a -> b, b\n`;
const THEIRS = `# Theirs\n${TEXT}`;
const unix = process.platform !== 'win32';

async function linked(content = TEXT) {
  const workbench = new Workbench(scratchFolder());
  onTestFinished(() => workbench.close());
  const path = join(realpathSync(scratchFolder()), 'mine.pop');
  writeFileSync(path, content);
  const open = (...paths) => (workbench.files.open(paths), workbench.takeOpened());
  const [{ projectId: id }] = await open(path);
  let told;
  workbench.listen((event) => event.kind === 'file' && event.projectId === id && (told = event.link));
  await workbench.getFileLink(id);
  return {
    workbench,
    path,
    id,
    open,
    told: () => told,
    onDisk: () => readFileSync(path, 'utf8'),
    source: async () => (await workbench.getProject(id)).source,
    async edit(source) {
      const { version, name, notes } = await workbench.getProject(id);
      await workbench.saveProject(id, version, { name, notes, source });
    },
  };
}

describe('a text takes the manner of its file', () => {
  const wide = (text) => Buffer.from(text, 'utf16le');
  test.each([
    ['CRLF', 'a\r\nb\r\n', 'a\nc\nb', 'a\r\nc\r\nb'],
    ['CR', 'a\rb\r', 'a\nc\n', 'a\rc\r'],
    ['mixed endings', 'a\r\nb\nc\nb\r\nd\n', 'new\na\nb\nb\n', 'new\na\r\nb\nb\r\n'],
    ['a mark', '\ufeffä\r\n', 'ä\nö\n', '\ufeffä\r\nö\r\n'],
    ['UTF-16', wide('\ufeffa\r\n'), 'a\n→\n', wide('\ufeffa\r\n→\r\n')],
    ['big-endian UTF-16', wide('abc\n').swap16(), 'abcd\n', wide('abcd\n').swap16()],
    ['Windows-1252', Buffer.from([0xe4, 10]), 'ä€\n', Buffer.from([0xe4, 0x80, 10])],
    ['Windows-1252 that lacks a character', Buffer.from([0xe4, 13, 10]), 'ä→\n', 'ä→\r\n'],
    ['nothing', '', 'a\n', 'a\n'],
  ])('%s', (_, before, text, after) => expect(encodeLike(Buffer.from(before), text)).toEqual(Buffer.from(after)));

  test('and one that would not read back is refused', () => {
    expect(() => encodeLike(Buffer.from(TEXT), `${TEXT}\0`)).toThrow('would not read back');
  });
});

test.runIf(unix)(
  'a file has one project by any of its names, and a write keeps its link, rights and endings',
  async () => {
    const { workbench, path, id, open, edit, onDisk } = await linked(TEXT.replaceAll('\n', '\r\n'));
    const alias = join(scratchFolder(), 'alias.pop');
    symlinkSync(path, alias);
    chmodSync(path, 0o664);
    expect(await open(alias, path)).toEqual([
      { name: 'alias.pop', projectId: id },
      { name: 'mine.pop', projectId: id },
    ]);
    await edit(MINE);
    expect(await workbench.getFileLink(id)).toEqual({ path, name: 'mine.pop', written: TEXT, state: 'writable' });
    expect((await workbench.writeFile(id)).written).toBe(MINE);
    await workbench.files.saveAs(id, alias);
    expect([
      onDisk(),
      statSync(path).mode & 0o777,
      lstatSync(alias).isSymbolicLink(),
      readdirSync(dirname(path)),
    ]).toEqual([MINE.replaceAll('\n', '\r\n'), 0o664, true, ['mine.pop']]);
    expect(await workbench.listProjects('')).toMatchObject([{ name: 'mine' }]);
  },
);

test('a write that fails half way leaves the old file, and nothing beside it', async () => {
  const { workbench, path, id, edit, onDisk } = await linked();
  await edit(MINE);
  const spy = vi.spyOn(fs, 'fsyncSync').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  });
  syncBuiltinESMExports();
  onTestFinished(() => (spy.mockRestore(), syncBuiltinESMExports()));
  await expect(workbench.writeFile(id)).rejects.toThrow('mine.pop: the disk is full.');
  expect([onDisk(), readdirSync(dirname(path)), (await workbench.getFileLink(id)).written]).toEqual([
    TEXT,
    ['mine.pop'],
    TEXT,
  ]);
});

test('an outside change is announced, also after the folder was replaced, and taken in at an opening', async () => {
  const { workbench, path, id, edit, told } = await linked();
  rmSync(dirname(path), { recursive: true });
  await expect.poll(told).toMatchObject({ state: 'missing', trouble: 'mine.pop was moved or deleted.' });
  mkdirSync(dirname(path));
  writeFileSync(path, THEIRS);
  await expect.poll(told).toMatchObject({ state: 'writable', written: TEXT, outside: THEIRS });
  // The window stores that text only after the file has changed again.
  writeFileSync(path, MINE);
  await expect.poll(told).toMatchObject({ outside: MINE });
  await edit(THEIRS);
  await expect.poll(told).toMatchObject({ written: THEIRS, outside: MINE });
  expect((await workbench.openProject(id)).source).toBe(MINE);
  await expect.poll(told).toMatchObject({ written: MINE, outside: undefined });
});

test.each([
  ['project', MINE, THEIRS],
  ['file', THEIRS, MINE],
])('in a conflict nothing is overwritten, and keeping the %s keeps the other text too', async (keep, winner, loser) => {
  const { workbench, path, id, edit, onDisk, source } = await linked();
  await edit(MINE);
  writeFileSync(path, THEIRS);
  expect([(await workbench.writeFile(id)).outside, (await workbench.openProject(id)).source]).toEqual([THEIRS, MINE]);
  expect([(await workbench.settleFile(id, keep, 'what it held before')).copy, onDisk()]).toEqual([undefined, THEIRS]);
  const { link, copy } = await workbench.settleFile(id, keep, THEIRS);
  expect([onDisk(), await source(), link.written, link.outside]).toEqual([winner, winner, winner, undefined]);
  expect([copy.source, await workbench.getFileLink(copy.id)]).toEqual([loser, null]);
});

test('a read-only or unreadable file is left alone, and a deleted one is written anew', async () => {
  const { workbench, path, id, edit, onDisk } = await linked();
  await edit(MINE);
  chmodSync(path, 0o444);
  await expect(workbench.writeFile(id)).rejects.toThrow('mine.pop is read-only. Nothing was written.');
  chmodSync(path, 0o644);
  writeFileSync(path, '\0\0\0\0');
  await expect(workbench.writeFile(id)).rejects.toThrow('mine.pop cannot be read.');
  expect(onDisk()).toBe('\0\0\0\0');
  rmSync(path);
  expect([(await workbench.writeFile(id)).state, onDisk()]).toEqual(['writable', MINE]);
});

test('a moved file finds its project, a copy gets its own, and other formats and troubles are handed on', async () => {
  const { workbench, path, id, open } = await linked();
  const beside = (name, content) => (writeFileSync(join(dirname(path), name), content), join(dirname(path), name));
  const moved = join(dirname(path), 'moved.pop');
  const opened = await open(beside('copy.pop', TEXT), moved, beside('a.json', '{}'), beside('json.pop', '{}'));
  expect(opened).toEqual([
    { name: 'copy.pop', projectId: id + 1 },
    { name: 'moved.pop', trouble: expect.stringContaining('there is no such file') },
    { name: 'a.json', text: '{}' },
    { name: 'json.pop', text: '{}' },
  ]);
  renameSync(path, moved);
  expect(await open(moved)).toMatchObject([{ projectId: id, note: expect.stringContaining(path) }]);
  const recent = async () => (await workbench.recentFiles()).map(({ name }) => name);
  expect(await recent()).toEqual(['moved.pop', 'copy.pop']);
  await workbench.openProject(id + 1);
  expect(await recent()).toEqual(['copy.pop', 'moved.pop']);
  await workbench.setDeleted(id + 1, true);
  expect([await recent(), readFileSync(join(dirname(path), 'copy.pop'), 'utf8')]).toEqual([['moved.pop'], TEXT]);
});

test("saving as another project's file takes the link from that project, which keeps its text", async () => {
  const { workbench, path, id, told, onDisk, source } = await linked();
  const other = await workbench.createProject({ name: 'Other', source: THEIRS, notes: '' });
  await workbench.files.saveAs(other.id, path);
  expect([onDisk(), told(), await workbench.getFileLink(id), await source()]).toEqual([THEIRS, null, null, TEXT]);
  await workbench.unlinkFile(other.id);
  await expect(workbench.writeFile(other.id)).rejects.toThrow('not linked');
});

test('in a random walk, no step of Dunlin loses a text that only the file or only the project had', async () => {
  const { workbench, path, id, edit, onDisk, source } = await linked();
  const { between } = dice(1);
  const steps = [
    () => workbench.writeFile(id),
    () => workbench.openProject(id),
    () => workbench.settleFile(id, 'project', onDisk()),
    () => workbench.settleFile(id, 'file', onDisk()),
  ];
  let agreed = TEXT;
  for (let round = 0; round < 80; round++) {
    if (between(0, 1)) await edit(`# Mine ${round}\n`);
    if (between(0, 1)) writeFileSync(path, `# Theirs ${round}\n`);
    const precious = [await source(), onDisk()].filter((text) => text !== agreed);
    await steps[between(0, steps.length - 1)]();
    const stored = workbench.connection.prepare('SELECT source FROM projects').pluck().all();
    expect([onDisk(), ...stored]).toEqual(expect.arrayContaining(precious));
    if ((await source()) === onDisk()) agreed = onDisk();
  }
  expect((await workbench.listProjects('')).length).toBeGreaterThan(5);
});

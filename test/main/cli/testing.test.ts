import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { dunlin, scratchFile, scratchFolder } from '../../support/processes.ts';

const SPEC = 'model IO\nstates s\ninput x -> s\ninput y -> s\npredicate x >= 1\n';
const HEAD = 'model IO\nstates on, off\ntrue on\ninput x -> on\ninput y -> off\n';
const RIGHT = `${HEAD}predicate x >= 1\noff observes on -> on\n`;
const WRONG = `${HEAD}predicate x >= 1\n`;

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const standing = ({ results }) => results.map(({ file, verdict, passed }) => [basename(file), verdict, passed]);

test('each file passes or fails by itself, in the order of the names', async () => {
  const folder = folderOf({
    'a10.pop': RIGHT,
    'a9.pop': WRONG,
    'b.pop': `${WRONG}expect incorrect\n`,
    'broken.pop': 'states\n',
    'c.pop': `${RIGHT}expect incorrect\n`,
    'deep/d.pop': RIGHT,
    'empty.pop': '',
    'notes.txt': 'No protocol',
    'vacuous.pop': `${WRONG}assume false\n`,
  });
  const { status, json } = await dunlin('test', folder, join(folder, 'missing.pop'), '--json');
  expect([status, standing(json)]).toEqual([
    1,
    [
      ['a9.pop', 'incorrect', false],
      ['a10.pop', 'correct', true],
      ['b.pop', 'incorrect', true],
      ['broken.pop', 'unknown', false],
      ['c.pop', 'correct', false],
      ['d.pop', 'correct', true],
      ['empty.pop', 'unknown', false],
      ['missing.pop', 'unknown', false],
      ['vacuous.pop', 'correct', false],
    ],
  ]);
  expect(json.results[0]).toMatchObject({ model: 'IO', states: 2, rules: 0, failingInput: { x: 1, y: 1 } });
  expect(json.results[3].error).toMatch(/^Line 1/);
  expect((await dunlin('test', join(folder, 'deep'), join(folder, 'b.pop'))).status).toBe(0);
});

test('an endless file uses up its own time, and no other', async () => {
  const endless = `${RIGHT}off observes on -> on for i in 1..9000000 if 3^(60000 + i % 9) % 7 == 9`;
  const { json } = await dunlin('test', folderOf({ 'a.pop': endless, 'b.pop': RIGHT }), '--timeout', '3', '--json');
  expect(standing(json)).toEqual([
    ['a.pop', 'unknown', false],
    ['b.pop', 'correct', true],
  ]);
  expect(json.results[0].reason).toContain('time limit of 3 s');
});

test('nothing in a file changes what the spec asks', async () => {
  const cheats = {
    'assumes.pop': `${WRONG}assume y == 0\n`,
    'assumes-nothing.pop': `${WRONG}assume false\n`,
    'expects.pop': `${WRONG}expect incorrect\n`,
    'large.pop': `${RIGHT}states a, b\n`,
    'leaders.pop': `${RIGHT}leaders off\n`,
    'shadows.pop': 'param x = 0\nmodel IO\nstates off\ninput y -> off\npredicate x >= 1\n',
    'two-way.pop': RIGHT.replace('model IO\n', '').replace(
      'off observes on -> on',
      'on, off -> on, on\non, on -> off, off',
    ),
  };
  const folder = folderOf({ ...cheats, 'spec.pop': SPEC, 'z-right.pop': RIGHT.replace('x >= 1', 'true') });
  const { json } = await dunlin('test', folder, '--spec', join(folder, 'spec.pop'), '--max-states', '3', '--json');
  const passed = json.results.filter((result) => result.passed).map(({ file }) => basename(file));
  expect([json.results.length, passed]).toEqual([8, ['z-right.pop']]);
  const reasonOf = (name) => json.results.find(({ file }) => basename(file) === name).reason;
  expect(reasonOf('large.pop')).toBe('It has 4 states, and at most 3 are allowed.');
  expect(reasonOf('shadows.pop')).toContain('input symbol x');
  expect(reasonOf('two-way.pop')).toContain('model IO');
});

test('JUnit and CSV hold every file, and its name stays text', async () => {
  const folder = folderOf({ "a&'b.pop": WRONG, 'c.pop': RIGHT, 'd.pop': 'states "<\u0001' });
  const junit = join(scratchFolder(), 'results.xml');
  const csv = join(scratchFolder(), 'results.csv');
  const { json } = await dunlin('test', folder, '--junit', junit, '--csv', csv, '--json');
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => tags.push(tag));
  parser.write(readFileSync(junit, 'utf8')).close();
  const all = (name) => tags.filter((tag) => tag.name === name).map(({ attributes }) => ({ ...attributes }));
  expect(all('testsuite')).toMatchObject([{ tests: '3', failures: '1', errors: '1' }]);
  expect(all('testcase').map(({ name }) => basename(name))).toEqual(["a&'b.pop", 'c.pop', 'd.pop']);
  expect(all('property')).toContainEqual({ name: 'failingInput', value: 'x = 1, y = 1' });
  const rows = readFileSync(csv, 'utf8').split('\r\n');
  expect(rows[1]).toContain(`false,incorrect,all inputs,${json.version},IO,2,0,"x = 1, y = 1"`);
});

test('a broken spec and an empty folder are bad usage', async () => {
  const broken = await dunlin('test', scratchFile('a.pop', RIGHT), '--spec', scratchFile('spec.pop', 'predicate x >='));
  expect([broken.status, broken.stderr]).toEqual([2, expect.stringContaining('spec.pop:1')]);
  expect((await dunlin('test', scratchFolder())).status).toBe(2);
});

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dunlin, example, scratchFile, scratchFolder } from '../../support/processes.ts';

const textOf = (name) => readFileSync(example(name), 'utf8');
const every = (file, condition, ...flags) => dunlin('verify', file, '--every', condition, ...flags);

test('a family is proved as it is written, and gets a certificate', async () => {
  const folder = scratchFolder();
  const { status, json } = await every(example('flock-tower'), 'c >= 1', '--certificate', folder, '--json');
  expect([status, json]).toMatchObject([
    0,
    { verdict: 'correct', scope: 'all-parameters', predicate: 'sick >= c', checkedBy: 'family checker' },
  ]);
  expect(readdirSync(folder).sort()).toEqual(json.certificate.files.toSorted());
});

test('the least value that fails comes with a run of that instance', async () => {
  const file = scratchFile('slip.pop', textOf('flock-tower').replace('in 1..c-1', 'in 1..min(c-1, 3)'));
  const { status, json } = await every(file, 'c >= 2', '--json');
  expect([status, json]).toMatchObject([
    1,
    { scope: 'all-parameters', parameters: { c: 5 }, counterexample: { input: { sick: 5 } }, family: { least: true } },
  ]);
  expect((await every(file, 'c >= 5')).stdout).toMatch(/^Incorrect at c = 5: with sick = 5.*q\[4\]/);
});

test('a text outside the method is unknown, unless it has finitely many values', async () => {
  const { status, json } = await every(example('relay'), 'k >= 2', '--timeout', '3', '--json');
  expect([status, json.reason]).toEqual([
    3,
    expect.stringMatching(/does not cover the statement "messages"|time limit/),
  ]);
  const finite = await every(example('relay'), '2 <= k <= 3', '--json');
  expect([finite.status, finite.json.family.proved]).toEqual([0, [{ k: 2 }, { k: 3 }]]);
});

test.each([
  ['x >= 1', [], 'x'],
  ['1 < 2', [], 'names no parameter'],
  ['c >= 1', ['--param', 'c=2'], 'both --every and --param'],
  ['c >= 0', [], 'not valid at c = 0'],
])('--every %s %j is refused', async (condition, flags, cause) => {
  const { status, stderr } = await every(example('flock-tower'), condition, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

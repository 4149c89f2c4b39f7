import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dunlin, example, scratchFile, scratchFolder } from '../../support/processes.ts';

const TOWER = readFileSync(example('flock-tower'), 'utf8');
/** Right exactly where c = d. */
const ASKEW = `${TOWER.replace('sick >= c', 'sick >= d')}param d = 3\n`;

test('a value at which the text is invalid is one failed row that names it', async () => {
  const { status, json, stderr } = await dunlin(
    'sweep',
    example('average-and-conquer'),
    '--over',
    'm=2,3',
    '--up-to',
    '3',
    '--json',
  );
  expect(json.runs).toMatchObject([
    { parameters: { m: 2 }, status: 'failed', error: expect.stringContaining('v[2]') },
    { parameters: { m: 3 }, status: 'done', verdict: 'correct', scope: 'up-to', states: 6 },
  ]);
  expect([status, stderr]).toEqual([3, '1 of 2, m = 2: failed\n2 of 2, m = 3: correct\n']);
});

test('two parameters give a grid of verdicts, and CSV', async () => {
  const csv = join(scratchFolder(), 'grid.csv');
  const { status, stdout } = await dunlin(
    'sweep',
    scratchFile('askew.pop', ASKEW),
    '--over',
    'c=2..3',
    '--over',
    'd=3..5 step 2',
    '--csv',
    csv,
  );
  expect([
    status,
    stdout
      .split('\n\n')[1]
      .split('\n')
      .map((line) => line.split(/ {2,}/)),
  ]).toEqual([
    1,
    [
      ['d \\ c', '2', '3'],
      ['3', 'incorrect', 'correct'],
      ['5', 'incorrect', 'incorrect'],
    ],
  ]);
  expect(readFileSync(csv, 'utf8')).toMatch(
    /^\ufeffc,d,Verdict,States,.*\r\n2,3,incorrect,3,.*"sick = 2, healthy = 0",2,true,/,
  );
});

test('--param fixes another parameter, and --csv - prints only the table', async () => {
  const { status, stdout } = await dunlin(
    'sweep',
    scratchFile('askew.pop', ASKEW),
    '--over',
    'c=4',
    '--param',
    'd=4',
    '--csv',
    '-',
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^c,Verdict,.*\r\n4,correct,5,.*\r\n$/)]);
});

test('--each limits one run, and --timeout the whole sweep', async () => {
  const endless = ['sweep', example('flock-sum'), '--over', 'c=8..9', '--up-to', '1000000', '--json'];
  const each = await dunlin(...endless, '--each', '0.5');
  expect([each.status, each.json.runs.map(({ verdict }) => verdict)]).toEqual([3, ['unknown', 'unknown']]);
  const whole = await dunlin(...endless, '--timeout', '1');
  expect([whole.status, whole.json.runs[1].status, whole.json.warnings]).toEqual([
    3,
    'interrupted',
    [expect.stringContaining('not started')],
  ]);
});

test.each([
  [['--over', 'k=1..3'], 'no parameter k. It has c.'],
  [['--over', '1..3'], 'as in --over c=2..20'],
  [['--over', 'c=2', '--param', 'c=3'], 'both --over and --param'],
  [['--over', 'c=2', '--input', 'ill=3'], 'ill is not a declared input symbol'],
])('sweep %j is refused', async (flags, cause) => {
  const { status, stdout, stderr } = await dunlin('sweep', example('flock-tower'), ...flags);
  expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(cause)]);
});

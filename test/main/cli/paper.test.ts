import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dunlin, example, scratchFile, scratchFolder } from '../../support/processes.ts';
import { complaintsOf, withTex } from '../../support/tex.ts';

const read = (path) => readFileSync(path, 'utf8');
const VOTER = 'states a, b\ntrue a\ninput x -> a\ninput y -> b\na, b -> a, a\nb, a -> b, b\n';

withTex("a counterexample, a sweep's table and its plot compile", async () => {
  const [run, plot] = ['run.tex', 'plot.tex'].map((name) => join(scratchFolder(), name));
  const [refuted, swept] = await Promise.all([
    dunlin('verify', example('majority-no-tiebreak'), '--latex', run),
    dunlin(
      'sweep',
      example('broken-tower'),
      '--over',
      'c=2..3',
      '--assume',
      'sick <= 50',
      '--latex',
      '-',
      '--plot',
      plot,
    ),
  ]);
  expect([refuted.status, read(run)]).toEqual([
    1,
    expect.stringContaining(String.raw`$A,\allowbreak B \to a,\allowbreak b$`),
  ]);
  expect(swept.stdout).toMatch(
    /all inputs.*sick .* 50: 1 correct, 1 incorrect[^]*\$3\$ & incorrect & 4 & 6 .*sick~=~2/,
  );
  expect(complaintsOf([read(run), swept.stdout, read(plot)], 'amsmath,array,tikz')).toEqual([]);
});

test('a report shows the text that its verdict is about, and has the status of that verdict', async () => {
  const flags = ['--param', 'c=4', '--predicate', 'sick >= 5', '--with', 'simulate', '--on', 'sick=9', '--seed', '7'];
  const { status, stdout } = await dunlin(
    'report',
    example('flock-tower'),
    ...flags,
    '--notes',
    scratchFile('notes', '<b>Mine'),
  );
  expect(status).toBe(1);
  for (const part of [
    'param c = 4',
    'predicate sick &#62;= 5',
    'with sick = 4',
    'seed 7',
    'Counts in the first run',
    '&#60;b&#62;Mine',
  ])
    expect(stdout).toContain(part);
  expect((await dunlin('report', example('majority'), '--with', 'expect')).stderr).toContain('needs an input');
});

test('sizes are met exactly, and the voter model wins as often as its share', async () => {
  const file = scratchFile('voter.pop', `${VOTER}assume x + y != 9\n`);
  const plot = join(scratchFolder(), 'time.svg');
  const [solved, played] = await Promise.all([
    dunlin('expect', file, '--input', 'x=1,y=2', '--sizes', '2,7..9', '--json', '--plot', plot),
    dunlin('simulate', file, '--input', 'x=1,y=2', '--sizes', '6', '--runs', '600', '--seed', '1', '--json'),
  ]);
  const point = (x, y) => ({ agents: x + y, input: { x, y }, probability: { 1: expect.closeTo(x / (x + y), 9) } });
  expect(solved.json).toMatchObject({ points: [point(1, 1), point(2, 5), point(3, 5)], excluded: 1 });
  expect(played.json.points).toMatchObject([{ ...point(2, 4), shares: { 1: expect.closeTo(1 / 3, 1) } }]);
  expect(read(plot)).toMatch(/^<svg[^]*>exact</);
});

test('the trace is a time series in CSV, and each plot gets a file', async () => {
  const folder = scratchFolder();
  const flags = ['--input', 'x=6,y=4', '--runs', '9', '--seed', '1', '--csv'];
  const file = scratchFile('voter.pop', VOTER);
  const [traced, listed] = await Promise.all([
    dunlin('simulate', file, ...flags, '--trace', '--plot', join(folder, 'run.svg')),
    dunlin('simulate', file, ...flags),
  ]);
  const [heading, ...rows] = traced.stdout
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect([heading, rows[0]]).toEqual([
    ['interactions', 'parallel time', 'a', 'b'],
    ['0', '0', '6', '4'],
  ]);
  expect(rows.at(-1)[0]).toBe(listed.stdout.split('\n')[1].split(',')[2]);
  expect(['run.svg', 'run-2.svg'].map((name) => existsSync(join(folder, name)))).toEqual([true, true]);
});

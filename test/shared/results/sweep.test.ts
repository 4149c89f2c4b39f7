import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load, loadSubject } from '../../../src-shared/formats/reading.ts';
import { digestOf } from '../../../src-shared/results/digest.ts';
import { remarkWords } from '../../../src-shared/results/outcome.ts';
import { gridOf, MEASURES, sweepPlot } from '../../../src-shared/results/sweep-figures.ts';
import { readValues, requireSweepable, settingsOf, textOf } from '../../../src-shared/results/sweep.ts';
import { example } from '../../support/processes.ts';

test.each([
  ['5', [5]],
  [' 7, 2..4 ,3', [2, 3, 4, 7]],
  ['3..10 step 3', [3, 6, 9]],
  ['−3..+1 STEP 2', [-3, -1, 1]],
  ['1..100 times 3', [1, 3, 9, 27, 81]],
])('the values %s are %j', (text, values) => expect(readValues(text)).toEqual(values));

test.each([
  ['', 'A value is missing'],
  ['2,,3', 'A value is missing'],
  ['2-5', '"2-5" is no value or range'],
  ['1.5', 'whole numbers'],
  ['5..2', 'goes upwards'],
  ['1..5 step 0', 'must be 1 or more'],
  ['0..8 times 2', 'does not grow'],
  ['1..9007199254740993', 'too large'],
  ['1..9007199254740991', 'at most 500 runs'],
])('the values "%s" are refused', (text, cause) => expect(() => readValues(text)).toThrow(cause));

test('a grid is refused when it is too large, or names one parameter twice', () => {
  const axis = (parameter) => ({ parameter, values: readValues('1..23') });
  expect(() => settingsOf({ ...axis('a'), second: axis('b') })).toThrow('has 529 runs');
  expect(() => settingsOf({ ...axis('a'), second: axis('a') })).toThrow('Both parameters');
});

test('only what no value can mend refuses a whole sweep', () => {
  const all = { scope: 'all-inputs' };
  expect(() => requireSweepable('param c = 1\nstates q[1]\ntrue q[7 / (c - 1)]', ['c'], all)).not.toThrow();
  expect(() => requireSweepable('param c = 1\nstates a b', ['c'], all)).toThrow('line 2');
  expect(() => requireSweepable('param c = 1', ['d'], all)).toThrow('no parameter d. It has c.');
  expect(() => requireSweepable('param c = 1', ['c'], { scope: 'up-to', upTo: 1 })).toThrow('at least two');
});

test('the text of a sweep run, read alone, is the protocol that the run was about', () => {
  const written = ['param  c=(1 + 2) * (1)  # c = 3\r\nPARAM d = c + 1\r\nparam e = -d\r\nstates q[i] for i in e..c+d'];
  const examples = readdirSync(example('majority').replace(/[^/\\]*$/, '')).filter((name) => name.endsWith('.pop'));
  let compared = 0;
  for (const source of [...written, ...examples.map((name) => readFileSync(example(name), 'utf8'))]) {
    const [first, second] = [...load(source).parameters].map(([parameter, value]) => ({
      parameter,
      value: Number(value) + 2,
    }));
    if (!first) continue;
    const subject = { source, parameter: { ...first, second } };
    const [alone, swept] = [load(textOf(subject)), loadSubject(subject)];
    expect([alone.protocol, new Map(alone.parameters)]).toEqual([swept.protocol, new Map(swept.parameters)]);
    expect(alone.protocol).not.toEqual(load(source).protocol);
    compared++;
  }
  expect(compared).toBeGreaterThan(8);
  expect(textOf({ source: written[0], parameter: { parameter: 'c', value: -4 } })).toContain(
    'param  c=-4  # c = 3\r\n',
  );
});

test('a failing population is called the smallest only if no predicate or check may fail sooner', () => {
  const fails = (name, x, smallest = true) => ({
    name,
    verdict: 'incorrect',
    counterexample: { input: { x }, smallest },
  });
  const digest = (checks, rest) => digestOf({ scope: 'all-inputs', verdict: 'incorrect', checks, ...rest });
  const shown = (...parts) => MEASURES.failing.text(digest(...parts));
  expect(shown([fails('a', 9), fails('b', 5), { verdict: 'correct' }])).toBe('5');
  expect(shown([fails('a', 9, false), fails('b', 5)])).toBe('≤ 5');
  expect(shown([fails('a', 5), { verdict: 'unknown', checkedUpTo: 4 }])).toBe('5');
  expect(shown([fails('a', 5)], { predicateVerdict: 'unknown', checkedUpTo: 3 })).toBe('≤ 5');
  expect(shown([fails('a', 5)], { scope: 'input' })).toBe('≤ 5');
  expect(remarkWords(digest([fails('a', 9), { name: 'b', verdict: 'correct' }, fails('c', 5)]))).toBe(
    'x = 5 (check a, check c)',
  );
});

test('a plot keeps the time of a run that gave up apart from the others, and a repeated run replaces the first', () => {
  const point = (value, verdict, milliseconds, second) => ({
    sweep: { parameter: 'c', value, second: { parameter: 'd', value: second } },
    status: verdict ? 'done' : 'failed',
    verdict,
    cost: verdict && { milliseconds },
  });
  const grid = gridOf([
    point(10, 'unknown', 9000, 1),
    point(2, 'unknown', 9000, 1),
    point(3, undefined, 0, 1),
    point(2, 'correct', 500, 1),
    point(2, 'incorrect', 250, 2),
  ]);
  const { x, series } = sweepPlot(grid, 'time');
  expect([x, series.map(({ label, values }) => [label, values])]).toEqual([
    [2, 3, 10],
    [
      ['d = 1', [0.5, null, null]],
      ['d = 1, until it gave up', [null, null, 9]],
      ['d = 2', [0.25, null, null]],
    ],
  ]);
  expect(sweepPlot(grid, 'failing')).toBeUndefined();
});

test('no line of failures runs through a value that is correct', () => {
  const point = (value, failingInput) => ({
    sweep: { parameter: 'c', value },
    status: 'done',
    verdict: failingInput ? 'incorrect' : 'correct',
    failingInput,
    smallest: true,
  });
  const { x, series } = sweepPlot(gridOf([point(2, { x: 2 }), point(3), point(4, { x: 4 })]), 'failing');
  expect([x, series.map(({ values, style }) => [values, style])]).toEqual([[2, 3, 4], [[[2, null, 4], 'points']]]);
});

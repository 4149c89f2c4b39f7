import { expect, test } from 'vitest';
import { load, warningsOf } from '../../../src-shared/formats/reading.ts';
import { printBriefCondition, printBriefFormula } from '../../../src-shared/language/syntax/printer.ts';
import { dunlin, scratchFile } from '../../support/processes.ts';

const BASE = 'states a, b\ntrue b\ninput x -> a\na, a -> b, b\nparam h = 2^99000\n';

test.each([
  ['check always all(count(a) != h + i for i in 1..400000)', '5,000,000 counts and numbers'],
  ['predicate sum((x + i) % h for i in 1..400000) > 0', '5,000,000 counts and numbers'],
  ['predicate all(x != i for i in 1..1990000)', '500,000 comparisons'],
])('%s is refused', (line, limit) => {
  expect(() => load(BASE + line)).toThrow(limit);
});

test('long sums and maxima are folded as they come', () => {
  const { parameters, protocol } = load(
    `${BASE}param s = sum(i for i in 1..1000)\nparam m = max(i % 777 for i in 1..1000)\npredicate sum(x * i for i in 1..1000) > 0`,
  );
  expect([parameters.get('s'), parameters.get('m')]).toEqual([500500n, 776n]);
  expect(printBriefFormula(protocol.predicate)).toBe('500500*x > 0');
});

test('a long condition is cut short for a reader', () => {
  const { protocol } = load(`${BASE}check always all(count(a) != i for i in 1..20000)`);
  const text = printBriefCondition(protocol.checks[0].condition, protocol);
  expect(text).toMatch(/^count\(a\) != 1 && .{1900,2000} …$/);
});

test('an answer repeats no long predicate or assumption in full', async () => {
  const long = 'all(x != i + 5 for i in 1..5000)';
  const file = scratchFile('long.pop', `${BASE}predicate ${long}\nassume ${long}`);
  const { json } = await dunlin('verify', file, '--input', 'x=2', '--json');
  expect([json.predicate, json.precondition]).toEqual([
    expect.stringMatching(/^.{2000} …$/),
    expect.stringMatching(/…$/),
  ]);
  expect(JSON.stringify(json).length).toBeLessThan(10_000);
});

test('a parameter that stands where an input symbol is likely meant is reported', () => {
  const text = 'param x = 0\nparam c = 2\nparam top = c\nstates q[i] for i in 0..top\ntrue q[0]\ninput y -> q[0]';
  expect(warningsOf(load(text, { predicate: 'y >= x' }))).toEqual([expect.stringContaining('x is no input symbol')]);
  expect(warningsOf(load(text, { assumption: 'y >= x' }))).toEqual([expect.stringContaining('In the assumption')]);
  expect(warningsOf(load(text, { predicate: 'y >= c' }))).toEqual([]);
});

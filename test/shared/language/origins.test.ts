import { expect, test } from 'vitest';
import { load } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { failingPart, printFailingPart } from '../../../src-shared/language/evaluation/failing-part.ts';
import { originsAt, withOrigins, writtenChecks } from '../../../src-shared/language/evaluation/origins.ts';
import { LONG_TEXT } from '../../../src-shared/language/syntax/listing.ts';

const TEXT = `param c = 5
states q[i] for i in 0..c
input x -> q[0]
def gap(i, j) = count(q[i]) - count(q[j])

q[0], q[0] -> q[1], q[0]
q[i], q[i] -> q[0], q[0] for i in 1..0
q[i], q[j] <-> q[k], q[k]   # They meet halfway.
  for i in 0..c, j in i+2..c, k = (i + j) / 2
  if (i + j) % 2 == 0
check level: eventually always all(count(q[i]) - count(q[j]) <= 1   # Any two.
    for i in 1..c, j in 1..c if count_ == 0)
check low[i]: always x > 3 => count(q[i]) < c && max(gap(i, 0), 1) != 3 for i in 1..2
param count_ = 0
`;

test.each(['\n', '\r\n', '\r'])('a step knows its line and its values, with the line end %j', (end) => {
  const steps = [
    { pre: ['q[0]', 'q[0]'], post: ['q[0]', 'q[1]'] },
    { pre: ['q[3]', 'q[3]'], post: ['q[1]', 'q[5]'] },
    { pre: ['q[1]'], post: [] },
  ];
  expect(withOrigins(steps, load(TEXT.replaceAll('\n', end))).map(({ line, values }) => [line, values])).toEqual([
    [6, undefined],
    [8, { i: '1', j: '5', k: '3' }],
    [undefined, undefined],
  ]);
});

test('each rule of a long listing knows its line', () => {
  const text = `#${'.'.repeat(LONG_TEXT)}\nstates a, b\na, a -> a, b\na, b -> b, b\n\nb, b -> a, a\n`;
  expect([...originsAt(load(text), [0, 1, 2]).values()]).toEqual([{ line: 3 }, { line: 4 }, { line: 6 }]);
});

test('a check keeps its text', () => {
  const low = { text: 'x > 3 => count(q[i]) < c && max(gap(i, 0), 1) != 3', line: 13 };
  expect(writtenChecks(load(TEXT))).toEqual([
    { text: 'all(count(q[i]) - count(q[j]) <= 1 for i in 1..c, j in 1..c if count_ == 0)', line: 11 },
    { ...low, values: { i: '1' } },
    { ...low, values: { i: '2' } },
  ]);
});

test('the part of a check that fails is named with its values', () => {
  const agents = { 'q[1]': 2, 'q[2]': 3, 'q[3]': 2, 'q[4]': 2, 'q[5]': 1 };
  const why = (reading, check, x = 10) => failingPart(reading, check, { x }, { agents, pool: {} });
  const reading = load(TEXT);
  expect(why(reading, 0).part).toBe('count(q[i]) - count(q[j]) <= 1');
  expect(printFailingPart(why(reading, 0))).toBe('for i = 2, j = 5: 3 - 1 <= 1');
  expect(printFailingPart(why(reading, 2))).toBe('for i = 2: max(3, 1) != 3');
  expect([why(reading, 1), why(reading, 2, 3)]).toEqual([undefined, undefined]);
  expect(printFailingPart(why(load(write(reading.protocol, 'json').text), 0))).toBe('3 - 1 <= 1');
});

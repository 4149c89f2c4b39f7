import { expect, test } from 'vitest';
import { load } from '../../../src-shared/formats/reading.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';

const SPEC = `param c = 3
def enough(n) = n >= c
model IO
states L, q[1]
true L
input x -> L
leaders L
predicate enough(x)
check all: always count(states) > count(L) || silent || count(q) == 0
crashes 1`;
const FILE = 'states L, q[1], q[2]\ntrue L\ninput x -> q[1]\nL, q[1] -> L, q[2]\n';

test('nothing in the file changes what the spec means', () => {
  const tricks =
    'param c = 0\ndef enough(n) = true\nassume false\npredicate true\nexpect incorrect\nfairness weak\ncheck always true';
  const { protocol } = load(FILE + tricks, { spec: SPEC });
  expect(protocol).toEqual(load(FILE, { spec: SPEC }).protocol);
  expect(protocol).toMatchObject({ model: 'IO', setting: { crashes: 1 }, precondition: undefined, expect: undefined });
  expect(printFormula(protocol.predicate)).toBe('x >= 3');
  expect(protocol.checks.map(({ condition }) => printFormula(condition))).toEqual([
    'count(L) + count(q[1]) + count(q[2]) > count(L) || count(L) == 0 || count(q[1]) == 0 || count(q[1]) + count(q[2]) == 0',
  ]);
});

test("a spec in JSON counts the file's states too", () => {
  const checks = [{ when: 'always', condition: 'count(states) == x' }];
  const spec = JSON.stringify({ states: ['a'], inputs: { x: 'a' }, trueStates: [], transitions: [], checks });
  expect(printFormula(load(FILE, { spec }).protocol.checks[0].condition)).toBe(
    'count(L) + count(q[1]) + count(q[2]) == x',
  );
});

test('a value goes to whichever of the two has the parameter', () => {
  const given = (file, parameters) => load(file, { spec: SPEC, parameters: new Map(Object.entries(parameters)) });
  expect(printFormula(given(FILE, { c: 5n }).protocol.predicate)).toBe('x >= 5');
  expect(given(`${FILE}param k = 1`, { k: 5n }).parameters.get('k')).toBe(5n);
  expect(() => given(FILE, { k: 5n })).toThrow('no parameter k');
});

test.each([
  ['param x = 0\nstates L, q[1]\ninput y -> L', 'input symbol x, which the file lacks'],
  [`${FILE}input y -> L`, 'input symbol y, which the spec lacks'],
  [`${FILE}leaders 2 L`, 'the spec allows 1'],
  [`${FILE}L, L -> q[1], q[1]`, 'asks for the model IO'],
  [`${FILE}states q`, 'but a state in the file'],
  [FILE.replace('true L', 'output o: L'), 'output o, which the spec lacks'],
  [FILE.replaceAll('L', 'M'), 'L is not a declared state'],
])('%j is refused', (file, complaint) => expect(() => load(file, { spec: SPEC })).toThrow(complaint));

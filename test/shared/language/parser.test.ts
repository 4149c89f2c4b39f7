import { describe, expect, test } from 'vitest';
import { load, read } from '../../../src-shared/formats/reading.ts';
import { readAssignments, readPredicate } from '../../../src-shared/language/evaluation/arguments.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { satisfies } from '../../../src-shared/protocol/configuration.ts';
import { dice, exampleProtocol, protocolFrom, seeds } from '../../support/protocols.ts';

const errorsOf = (text) => read(text).diagnostics.filter(({ severity }) => severity === 'error');
const predicate = (text) => readPredicate(text, new Set(['x', 'y']));

test('parameters and for clauses are unrolled, ranges with both ends', () => {
  const { states, rules, trueStates, predicate: formula } = exampleProtocol('flock-tower', { c: 2 });
  expect([states, trueStates, printFormula(formula)]).toEqual([['q[0]', 'q[1]', 'q[2]'], ['q[2]'], 'sick >= 2']);
  expect(rules.map(({ pre, post }) => `${pre} > ${post}`)).toEqual([
    'q[1],q[1] > q[1],q[2]',
    'q[2],q[0] > q[2],q[2]',
    'q[2],q[1] > q[2],q[2]',
  ]);
});

test('statements come in any order, keywords in any case, and signs in either spelling', () => {
  const plain = protocolFrom(
    'param a = 1\nparam b = a + 1\nstates p, q\ntrue q\ninput x -> p\npredicate x >= b && !(x <= 0 || x != 3)\nt: p, p -> q, q',
  );
  expect(
    protocolFrom(
      't: p, p → q, q\nPredicate x ≥ b ∧ ¬(x ≤ 0 OR x ≠ 3)\nINPUT x → p\nparam b = a + 1\nTrue q\nstates p\nSTATES q\nparam a = 1',
    ),
  ).toEqual(plain);
});

test('each form of rule puts its names in the right places', () => {
  expect(protocolFrom('states q, o, r\nq observes o -> r').rules).toEqual([{ pre: ['o', 'q'], post: ['o', 'r'] }]);
  expect(protocolFrom('states q, r\nmessages m\nq sends m -> r\nq sends m\ngo: q receives m -> r')).toMatchObject({
    model: 'QT',
    rules: [
      { pre: ['q'], post: ['r', 'm'] },
      { pre: ['q'], post: ['q', 'm'] },
      { pre: ['q', 'm'], post: ['r'], name: 'go' },
    ],
  });
});

test('names may be keywords, digits, accented, primed, indexed or quoted', () => {
  const text = `states true, input, 0, é, q', r[1][-2], "a # ""b""", Model\ntrue true\ninput in -> input\ntrue, input -> 0, 0\ninput observes Model -> r[1, 1-3]`;
  expect(protocolFrom(text)).toMatchObject({
    states: ['true', 'input', '0', 'é', "q'", 'r[1,-2]', 'a # "b"', 'Model'],
    trueStates: ['true'],
    rules: [{ pre: ['true', 'input'] }, { post: ['Model', 'r[1,-2]'] }],
  });
});

test('a condition and a range that depends on another select the rounds', () => {
  expect(protocolFrom('states q[i, j] for i in 0..2, j in i..2 if i + j != 2').states).toEqual([
    'q[0,0]',
    'q[0,1]',
    'q[1,2]',
    'q[2,2]',
  ]);
});

test('all errors of a file come at once, each with its place, its text and a likely fix', () => {
  const errors = errorsOf(
    'stats a\nstates ready, done\ninput x -> redy\npredicate y >= 1\nready, ready -> done\nready recieves m -> done',
  );
  expect(errors.map(({ line, column, text, hint }) => [line, column, text, hint])).toEqual([
    [1, 1, 'stats', 'Did you mean "states"?'],
    [3, 12, 'redy', 'Did you mean ready?'],
    [4, 11, 'y', 'Did you mean x?'],
    [5, 17, 'done', expect.stringContaining('as many on each side')],
    [6, 7, 'recieves', 'Did you mean "receives"?'],
  ]);
});

test('a mistake in a for clause, or in a list, is reported once', () => {
  expect(errorsOf('states q[0]\nq[i], q[0] -> q[0], q[0] for i in 0..500')).toHaveLength(1);
  expect(errorsOf('states a b c\na, b -> c, c')).toHaveLength(1);
});

test.each([
  ['predicate x * x > 1', 'must be a constant'],
  ['predicate x % 0 == 1', 'positive constant'],
  ['predicate x + 1', 'where a condition is needed'],
  ['predicate 2x > 1', '2*x'],
  ['param a = b\nparam b = a', 'in a circle'],
  ['param x = 1', 'also a parameter'],
  ['input x -> q', 'already has a state'],
  ['model IP', 'is no model'],
  ['states "open', 'never closed'],
  ['q, q -> q, q;', 'without semicolons'],
  [`predicate ${'('.repeat(300)}x > 1${')'.repeat(300)}`, 'nested more than 200'],
  [`predicate ${'!'.repeat(50_000)}true`, 'nested more than 200'],
  ['param a = 9^9^9', 'bits'],
  ['states s[i, j] for i in 1..10^6, j in 1..10^6', 'limit of 100,000 states'],
  ['states s[i] for i in 1..10^12 if i < 0', 'rounds'],
  ['q, q -> q, q for i in 1..10^4, j in 1..10^4, k in 1..10^4', 'limit of 2,000,000 rules'],
])('%.40s is refused', (line, complaint) => {
  expect(
    errorsOf(`states q\ninput x -> q\n${line}`)
      .map(({ message, hint }) => `${message} ${hint}`)
      .join(),
  ).toContain(complaint);
});

test('ten thousand states and a million rules load', () => {
  const { states, rules } = protocolFrom(
    'states q[i] for i in 1..10000\ninput x -> q[1]\nq[i], q[j] -> q[j], q[j] for i in 1..10000, j in 1..100',
  );
  expect([states.length, rules.length]).toEqual([10_000, 1_000_000]);
});

test('a parameter that the protocol lacks is refused with the nearest one', () => {
  expect(() => load('param size = 1', { parameters: readAssignments('sise=2', '--param') })).toThrow(
    'Did you mean size?',
  );
});

describe('predicates', () => {
  test.each([
    ['(x - y) % 3 == 2', { x: 0, y: 1 }, true],
    ['-x % 3 = 1', { x: 2, y: 0 }, true],
    ['x * 100000000000000000001 > 100000000000000000000 * x', { x: 1, y: 0 }, true],
    ['not x > 1 and y < 1 or false', { x: 1, y: 0 }, true],
    ['1 <= x <= 3', { x: 4, y: 0 }, false],
    ['x - y - 1 == 0', { x: 3, y: 2 }, true],
    ['(x > 0) == (y > 0)', { x: 0, y: 0 }, true],
  ])('%s on %o is %s', (text, input, value) => expect(satisfies(input, predicate(text))).toBe(value));

  test('read back the same from their printed form', () => {
    for (const seed of seeds(300)) {
      const { between, choose } = dice(seed);
      const term = (depth) =>
        depth === 0
          ? choose(['x', 'y', between(0, 5)])
          : choose([
              () => `(${term(depth - 1)} ${choose('+-')} ${term(depth - 1)})`,
              () => `${between(-3, 3)} * ${term(depth - 1)}`,
              () => `(${term(depth - 1)} % ${between(1, 4)})`,
              () => `-${term(depth - 1)}`,
            ])();
      const formula = (depth) =>
        depth === 0
          ? `(${term(3)} ${choose(['<', '<=', '==', '!=', '>=', '>'])} ${term(1)})`
          : `${choose(['', '!'])}((${formula(depth - 1)}) ${choose(['&&', '||', '==', '!='])} (${formula(depth - 1)}))`;
      const original = predicate(formula(2));
      const again = predicate(printFormula(original));
      for (let point = 0; point < 25; point++) {
        const input = { x: point % 5, y: Math.floor(point / 5) };
        expect(satisfies(input, again), printFormula(original)).toBe(satisfies(input, original));
      }
    }
  });
});

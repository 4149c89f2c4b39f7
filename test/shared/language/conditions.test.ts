import { expect, test } from 'vitest';
import { range } from '../../../src-shared/basics/collections.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { readCondition, readPredicate } from '../../../src-shared/language/evaluation/arguments.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { completedRules } from '../../../src-shared/protocol/completion.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { fire, repetitions, satisfies, tally } from '../../../src-shared/protocol/configuration.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { withRules } from '../../../src-shared/protocol/silence.ts';
import { dice, randomProtocol, seeds } from '../../support/protocols.ts';

const XY = new Set(['x', 'y']);

/** A text, and what it comes to for a given input. */
function randomNumber(roll, depth) {
  const { between, choose } = roll;
  const k = between(1, 4);
  if (depth === 0)
    return choose([
      ['x', ({ x }) => x],
      ['y', ({ y }) => y],
      [`${k}`, () => k],
    ]);
  const [a, f] = randomNumber(roll, depth - 1);
  const [b, g] = randomNumber(roll, between(0, depth - 1));
  return choose([
    [`(${a} + ${b})`, (input) => f(input) + g(input)],
    [`(${a} - ${b})`, (input) => f(input) - g(input)],
    [`(-${a})`, (input) => -f(input)],
    [`(${k - 2} * ${a})`, (input) => (k - 2) * f(input)],
    [`(${a} * ${k})`, (input) => k * f(input)],
    [`(${a} / ${k})`, (input) => Math.floor(f(input) / k)],
    [`(${a} / ${k + 1})`, (input) => Math.floor(f(input) / (k + 1))],
    [`(${a} % ${k})`, (input) => ((f(input) % k) + k) % k],
    [`min(${a}, ${b})`, (input) => Math.min(f(input), g(input))],
    [`max(${a}, ${b})`, (input) => Math.max(f(input), g(input))],
    [`abs(${a})`, (input) => Math.abs(f(input))],
    [`sum(${a} / i${depth} for i${depth} in 1..2)`, (input) => f(input) + Math.floor(f(input) / 2)],
  ]);
}

test('random quotients, minima and maxima mean what arithmetic says, also as they are printed', () => {
  const signs = { '<': [-1], '<=': [-1, 0], '==': [0], '!=': [-1, 1], '>=': [0, 1], '>': [1] };
  const inputs = range(0, 35).map((at) => ({ x: at % 6, y: Math.floor(at / 6) }));
  for (const seed of seeds(400)) {
    const roll = dice(seed);
    const [a, f] = randomNumber(roll, roll.between(1, 3));
    const [b, g] = randomNumber(roll, roll.between(0, 1));
    const operator = roll.choose(Object.keys(signs));
    const text = `${a} ${operator} ${b}`;
    const meant = inputs.map((input) => signs[operator].includes(Math.sign(f(input) - g(input))));
    const formula = readPredicate(text, XY);
    for (const each of [formula, readPredicate(printFormula(formula), XY)])
      expect(
        inputs.map((input) => satisfies(input, each)),
        text,
      ).toEqual(meant);
  }
});

test.each([
  ['x / 2 >= 3', 'x >= 6'],
  ['x / 2 == y', 'x >= 2*y && x < 2*y + 2'],
  ['max(x, y) >= 3', 'x >= 3 || y >= 3'],
  ['abs(x - y) <= 1', 'x <= y + 1 && y <= x + 1'],
  ['x > 0 => y > 0 ⇒ x > y', '!(x > 0) || !(y > 0) || x > y'],
  ['x > 0 || y > 0 => x > y && y > 1', '!(x > 0 || y > 0) || (x > y && y > 1)'],
])('%s is %s', (text, plain) => expect(printFormula(readPredicate(text, XY))).toBe(plain));

test.each([
  ['x => 3', 'write >='],
  ['x / y > 1', 'must be a constant'],
  ['x / 0 > 1', 'positive constant'],
  ['silent', 'Only the condition of a check'],
  ['sum(abs(x - i) for i in 1..30) > 0', '20,000 cases'],
  [`x${' / 2 * 3'.repeat(60)} > 0`, 'divides counts too often'],
])('%s is refused', (text, complaint) => expect(() => readPredicate(text, XY)).toThrow(complaint));

test.each(MODELS)('in %s, silent holds where no rule changes the configuration', (model) => {
  const seen = new Set();
  for (const seed of seeds(60)) {
    const protocol = randomProtocol(model, seed);
    const silent = readCondition('silent', protocol);
    const { between, choose } = dice(seed);
    const some = (names, least, most) => tally(range(1, between(least, most)).map(() => [choose(names), 1]));
    for (let round = 0; round < 10; round++) {
      const before = {
        agents: some(protocol.states, 2, 3),
        pool: some(protocol.messages, 0, Math.min(1, protocol.messages.length)),
      };
      const key = ({ agents, pool }) => String([agents, pool].map((counts) => `${Object.entries(counts).sort()};`));
      const meant = completedRules(protocol).every(
        (rule) => repetitions(before, rule) === 0 || key(fire(before, rule)) === key(before),
      );
      expect(meets(silent, {}, before), `seed ${seed}`).toBe(meant);
      seen.add(meant);
    }
  }
  expect(seen.size).toBe(2);
});

const QUIET = 'states a, b, silent\ninput x -> a\na, a, a -> b, b, silent\ncheck eventually always silent';

test('silent follows the rules, when they change and through every export', () => {
  const { protocol } = load(QUIET);
  expect(printFormula(protocol.checks[0].condition)).toBe('count(a) <= 2');
  const changed = withRules(protocol, [{ pre: ['b'], post: ['a'] }]);
  expect(printFormula(changed.checks[0].condition)).toBe('count(b) == 0');
  for (const format of ['pop', 'json', 'pnml']) expect(load(write(protocol, format).text).protocol).toEqual(protocol);
});

test('an input symbol may still be called silent', () => {
  const { protocol } = load('states a\ninput silent -> a\ncheck always count(a) == silent');
  expect(printFormula(protocol.checks[0].condition)).toBe('count(a) == silent');
});

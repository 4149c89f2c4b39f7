import { expect, test } from 'vitest';
import { netOf } from '../../../src-main/engine/model/net.ts';
import { seal, unseal } from '../../../src-main/jobs/sealed.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { chancesOf, ruleSizes } from '../../../src-shared/protocol/chances.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { fire, repetitions } from '../../../src-shared/protocol/configuration.ts';
import { printProbability } from '../../../src-shared/protocol/notation.ts';
import { isSilent } from '../../../src-shared/protocol/protocol.ts';
import { protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const withRules = (rules) => protocolFrom(`states a, b, c\ninput x -> a\n${rules}`);

test.each(['a -> b', 'a, a, b -> a, a, c'])('%s makes a protocol two-way, though at most one agent moves', (rule) => {
  expect(classify(withRules(rule)).model).toBe('PP');
});

test('a rule of many agents fires as often as all of them last', () => {
  const [rule] = withRules('3 a + b -> a + 2 c + b').rules;
  const start = { agents: { a: 8, b: 1 }, pool: {} };
  expect(repetitions(start, rule)).toBe(3);
  expect(fire(start, rule, 3)).toEqual({ agents: { a: 2, b: 1, c: 6 }, pool: {} });
});

test('the net has one transition for each way to change a configuration', () => {
  const protocol = withRules(
    'a, a, b -> c, c, c\na, a, c -> c, c, c\nb, a, a -> 3 c\na, b, c -> c, a, b\na -> a\na -> b',
  );
  expect(protocol.rules.map(isSilent)).toEqual([false, false, false, true, true, false]);
  expect(netOf(protocol).transitions.map(({ pre, post }) => `${pre} > ${post}`)).toEqual([
    '0,0,1 > 2,2,2',
    '0,0,2 > 2,2,2',
    '0 > 1',
  ]);
  expect(ruleSizes(protocol)).toEqual([1, 3]);
});

test('a rule is reachable only if all its agents are', () => {
  expect(reachablePart(withRules('a, a, b -> 3 c')).states).toEqual(['a']);
  expect(reachablePart(withRules('a, a, b -> 3 c\na -> b')).states).toEqual(['a', 'b', 'c']);
});

test.each([
  ['a -> b\na -> c\na -> c', [0.5, 0.5], 0],
  ['a -> b @ 1/4', [0.25], 0.75],
  ['a -> b @ 1/2\na -> c\na -> a', [0.5, 0.25, 0.25], 0],
  ['a -> b @ 1/4\na -> b @ 1/4\na -> b\na -> c', [0.75, 0.25], 0],
  ['a -> a @ 0.1\na -> b @ 0.2\na -> c @ 0.7', [0.1, 0.2, 0.7], 0],
  ['a, b, c -> c, b, c\nc, a, b -> c, c, b\nb, c, a -> 3 a', [0.5, 0.5], 0],
])('%j fire with %j, and none with %d', (rules, probabilities, rest) => {
  const { outcomes, idle } = chancesOf(withRules(rules).rules);
  expect([outcomes.map(({ probability }) => probability), idle]).toEqual([probabilities, rest]);
});

test('n rules of 1/n each leave nothing over', () => {
  for (const n of range(1, 300)) {
    const rules = range(1, n).map((state) => ({ pre: ['a'], post: [String(state)], probability: 1 / n }));
    expect(chancesOf(rules).idle, n).toBe(0);
  }
});

test('a printed probability reads back as the same number', () => {
  const numbers = [
    1,
    1 / 3,
    22 / 701,
    0.1 + 0.2,
    Math.PI / 4,
    1e-7,
    1 - 2 ** -53,
    2 ** -40,
    Math.E * 1e-300,
    Number.MIN_VALUE,
  ];
  expect(numbers.slice(0, 3).map(printProbability)).toEqual(['1', '1/3', '22/701']);
  for (const number of numbers)
    expect(withRules(`a -> b @ ${printProbability(number)}`).rules[0].probability).toBe(number);
});

const sealed = (protocol) => structuredClone(seal({ protocol, parameters: new Map(), scope: { scope: 'all-inputs' } }));

test('a large protocol passes to another thread whole', () => {
  const protocol = withRules(
    'states q[i] for i in 1..6000\nu, a -> b, u for u in q\nt: a -> b @ 1/3\n3 a -> 3 c\ncheck always count(a) <= x',
  );
  const sent = sealed(protocol);
  expect(sent.table.codes).toBeInstanceOf(Int32Array);
  expect(unseal(sent).protocol).toEqual(protocol);
  const received = unseal(sent).protocol;
  const part = reachablePart(received);
  expect(part).toEqual({ ...protocol, states: ['a', 'b', 'c'], rules: protocol.rules.slice(-2) });
  expect(received.rules.at(-1)).toBe(part.rules.at(-1));
});

test('a state and a message of one name stay apart in a large protocol', () => {
  const protocol = protocolFrom(`states q[i] for i in 1..80
messages q[i] for i in 1..80
input x -> q[1]
q[i] receives q[j] -> q[j] for i in 1..80, j in 1..80
q[1] sends q[2]`);
  const received = unseal(sealed(protocol)).protocol;
  expect(reachablePart(received)).toMatchObject({ states: ['q[1]', 'q[2]'], messages: ['q[2]'], rules: { length: 3 } });
  expect(received).toEqual(protocol);
});

test.each(['PP', 'group', 'QT'])(
  'the reachable part of a random %s protocol is what plain iteration finds',
  (model) => {
    for (const seed of seeds(200)) {
      const protocol = randomProtocol(model, seed, 7);
      const reached = new Set(protocol.inputs.map(({ state }) => state));
      const enabled = () => protocol.rules.filter(({ pre }) => pre.every((name) => reached.has(name)));
      for (let left = protocol.rules.length; left > 0; left--)
        for (const name of enabled().flatMap(({ post }) => post)) reached.add(name);
      const { states, messages, rules } = reachablePart(protocol);
      expect([new Set([...states, ...messages]), rules]).toEqual([reached, enabled()]);
    }
  },
);

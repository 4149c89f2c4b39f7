import { expect, test } from 'vitest';
import { layOut } from '../../../src-shared/figures/layout.ts';
import { pictureOf } from '../../../src-shared/figures/picture.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { completedRules, impliedRuleCount, impliedRules } from '../../../src-shared/protocol/completion.ts';
import { repetitions } from '../../../src-shared/protocol/configuration.ts';
import { printRule } from '../../../src-shared/protocol/notation.ts';
import { MODELS, ruleKey } from '../../../src-shared/protocol/protocol.ts';
import { completion } from '../../support/oracle.ts';
import { exampleProtocol, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const withRules = (model, rules) =>
  protocolFrom(`model ${model}\nstates a, b\n${/T|DO/.test(model) && model !== 'IT' ? 'messages m\n' : ''}${rules}`);

test.each([
  ['PP', 'a, a -> b, b', []],
  ['IO', 'a observes a -> b', []],
  ['IT', 'a, a -> b, b', ['a, b -> b, b']],
  ['QT', 'a receives m -> b', []],
  ['DT', 'a receives m -> b', ['b receives m -> b']],
  ['DO', 'a sends m', ['a receives m -> a', 'b receives m -> b']],
])('%s completes %s with %o', (model, rules, added) => {
  expect([...impliedRules(withRules(model, rules))].map((rule) => printRule(rule))).toEqual(added);
});

test.each(MODELS)('random %s protocols are completed as the oracle completes them', (model) => {
  for (const protocol of seeds(50).map((seed) => randomProtocol(model, seed))) {
    const moving = (rules) => new Set(rules.filter(({ pre, post }) => String(pre) !== String(post)).map(ruleKey));
    expect(moving(completedRules(protocol))).toEqual(moving(completion(protocol)));
    expect(impliedRuleCount(protocol)).toBe([...impliedRules(protocol)].length);
  }
});

test.each([
  ['IT', 'a, a -> b, a\na, b -> a, a', 'cannot depend on the receiver'],
  ['IO', 'a, b -> b, b', 'Did you mean a observes b -> b?'],
  ['DO', 'a sends m -> b', 'a sender stays'],
  ['PP', 'messages m', 'has no messages'],
  ['DT', 'a, a -> b, b', 'do not meet'],
])('%s refuses %s', (model, rules, complaint) => {
  expect(() => withRules(model, rules)).toThrow(complaint);
});

test.each([
  ['PP', 'a, b -> b, b\na, a -> a, b', 'IO', undefined],
  ['PP', 'a, a -> b, b\na, b -> b, b', 'IT', 'a, a -> b, b moves both agents'],
  ['PP', 'a, a -> b, b', 'PP', "in a, a -> b, b the first agent's move depends on its partner"],
  ['QT', 'a receives m -> b', 'QT', 'b cannot receive m'],
  ['QT', 'a receives m -> b\nb receives m -> b\na sends m -> b', 'DT', 'a sends m -> b moves the sender'],
  ['DT', 'a sends m', 'DO', undefined],
])('%s with %s fits %s', (model, rules, fitting, reason) => {
  const { model: found, obstacle } = classify(withRules(model, rules));
  expect([found, obstacle?.reason]).toEqual([fitting, reason]);
});

test('a rule needs its whole left side, also an agent that stays', () => {
  const twice = { pre: ['L', 'L'], post: ['L', 'F'] };
  expect([1, 2, 5].map((L) => repetitions({ agents: { L }, pool: {} }, twice))).toEqual([0, 1, 4]);
  expect(repetitions({ agents: { a: 3 }, pool: {} }, { pre: ['a', 'a'], post: ['b'] })).toBe(0);
});

test('each model is drawn in its own notation, and a large one with merged edges', () => {
  const labels = (name) => pictureOf(exampleProtocol(name)).edges.map(({ kind, label }) => `${kind} ${label}`);
  expect(labels('broadcast')).toEqual(['observation alarmed']);
  expect(labels('ticket-chain')).toEqual(['send ticket+', 'receive ticket−']);
  expect(pictureOf(exampleProtocol('majority')).nodes.filter(({ kind }) => kind === 'junction')).toHaveLength(1);
  const large = pictureOf(exampleProtocol('flock-sum', { c: 45 }));
  expect([large.condensed, large.nodes.length]).toEqual([true, 46]);
});

test('a layout is repeatable, and leaves pinned nodes alone', () => {
  const picture = pictureOf(exampleProtocol('majority'));
  expect(layOut(picture)).toEqual(layOut(picture));
  expect(layOut(picture, { 'state:A': { x: 7, y: 9 } })['state:A']).toEqual({ x: 7, y: 9 });
});

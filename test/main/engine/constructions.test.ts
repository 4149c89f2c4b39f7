import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { build } from '../../../src-main/engine/constructions/build.ts';
import { Convergence } from '../../../src-main/engine/counting/decision.ts';
import { verifyInput } from '../../../src-main/engine/verify/inputs.ts';
import { searchSizes } from '../../../src-main/engine/verify/sizes.ts';
import { closure, range, sum } from '../../../src-shared/basics/collections.ts';
import { printProtocol } from '../../../src-shared/language/syntax/printer.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { agentsOf, behaviour } from '../../support/oracle.ts';
import { dice, exampleProtocol, protocolFrom, randomProtocol, seeds, withPredicate } from '../../support/protocols.ts';

const text = (source) =>
  typeof source === 'string' ? source : source.rules && source.model ? printProtocol(source) : JSON.stringify(source);
const built = async (kind, sources, options = {}) =>
  protocolFrom(await build({ kind, texts: [sources].flat().map(text), ...options }, new Budget()));
const upTo = async (protocol, last) =>
  (await searchSizes(protocol, { first: 2, last, stride: 1 }, new Budget())).verdict;
const forAll = async (protocol) =>
  (await new Convergence(protocol, new Budget()).verify({ scope: 'all-inputs' })).verdict;
const onInput = async (protocol, input) => (await verifyInput(protocol, input, new Budget())).verdict;
const onOneOfEach = (protocol) =>
  onInput(protocol, Object.fromEntries(protocol.inputs.map(({ symbol }) => [symbol, 1])));
const correctIf = (condition) => (condition ? 'correct' : 'incorrect');

/** Runs a check on each seed, and makes sure that both answers came up. */
async function bothWays(count, check) {
  const answers = new Set();
  for (const seed of seeds(count)) answers.add(await check(seed, dice(seed)));
  expect([...answers]).toEqual(expect.arrayContaining([true, false]));
}

describe('products and negation', () => {
  test.each([
    ['and', 'x >= 3 && y >= x'],
    ['or', 'x >= 3 || y >= x'],
    ['xor', '(x >= 3) != (y >= x)'],
    ['implies', 'x < 3 || y >= x'],
  ])('%s joins the predicates', async (operator, predicate) => {
    const protocol = await built('product', [exampleProtocol('handover'), exampleProtocol('majority')], { operator });
    expect([await upTo(protocol, 6), await upTo(withPredicate(protocol, predicate), 6)]).toEqual([
      'correct',
      'correct',
    ]);
  });

  test.each(['PP', 'IT', 'IO', 'DO'])(
    'of random %s protocols stays in the model, and gives the joined output',
    async (model) => {
      for (const seed of seeds(25)) {
        const parts = [seed, -seed]
          .map((each) => randomProtocol(model, each, 3))
          .map((part) => ({ ...part, inputs: part.inputs.slice(0, 2) }));
        const protocol = await built('product', parts, { operator: 'xor' });
        const input = { x: 1, y: model === 'DO' ? 1 : 2 };
        const outputs = parts.map((part) => behaviour(part, agentsOf(part, input)).output);
        expect(protocol.model).toBe(model);
        if (outputs.includes(undefined)) continue;
        const output =
          model === 'DO'
            ? new Convergence(protocol, new Budget()).outputOf(input)
            : behaviour(protocol, agentsOf(protocol, input)).output;
        expect(output, `seed ${seed}`).toBe(outputs[0] ^ outputs[1]);
      }
    },
  );

  test('negation computes the opposite', async () => {
    expect(await forAll(withPredicate(await built('negation', exampleProtocol('flock-tower')), 'sick < 3'))).toBe(
      'correct',
    );
  });

  test('protocols that do not go together are refused', async () => {
    await expect(built('product', [exampleProtocol('majority'), exampleProtocol('broadcast')])).rejects.toThrow(
      'only one has x',
    );
    await expect(built('product', [exampleProtocol('majority'), exampleProtocol('token-passing')])).rejects.toThrow(
      'different ways',
    );
  });
});

test('a Turing machine accepts exactly when its protocols say so', () =>
  bothWays(30, async (seed, { between, choose, chance }) => {
    const cells = between(2, 3);
    const rules = ['a', 'b'].flatMap((state) =>
      ['_', '1']
        .filter(() => chance(0.9))
        .map((read) => [state, read, choose(['a', 'b', 'b', 'yes']), choose(['_', '1']), choose(['L', 'R', 'R'])]),
    );
    const tape = new Array(cells).fill('_');
    let [state, head] = ['a', 0];
    for (let step = 0; step < 200; step++) {
      const rule = rules.find(([from, read]) => from === state && read === tape[head]);
      const next = head + (rule?.[4] === 'L' ? -1 : 1);
      if (!rule || next < 0 || next >= cells) break;
      [state, tape[head], head] = [rule[2], rule[3], next];
    }
    const machine = { cells, start: 'a', accept: 'yes', rules };
    expect(await onOneOfEach(await built('turing', machine)), `seed ${seed}`).toBe(correctIf(state === 'yes'));
    expect(await forAll(await built('turing-all', machine)), `seed ${seed}`).toBe(correctIf(state !== 'yes'));
    return state === 'yes';
  }));

test('a mistyped state of a Turing machine is pointed out, and stays inside its comment', async () => {
  const notes = async (next, from = 'b') => {
    const rules = [
      ['a', '_', next, '1', 'R'],
      [from, '_', 'yes', '1', 'L'],
    ];
    const source = JSON.stringify({ cells: 2, start: 'a', accept: 'yes', rules });
    return (await build({ kind: 'turing', texts: [source] }, new Budget())).match(/^# No rule.*/gm);
  };
  expect(await notes('b')).toBeNull();
  expect(await notes('bb')).toEqual([
    '# No rule leads to b. Is a state mistyped?',
    '# No rule leaves bb, so the machine rejects there.',
  ]);
  expect((await notes('b', 'b\nstates x'))[0]).toBe('# No rule leads to b states x. Is a state mistyped?');
});

test('an ∃∀ circuit is false exactly when its protocol computes false', () =>
  bothWays(16, async (seed, { choose, chance }) => {
    const [exists, forall] = choose([
      [['x'], ['y']],
      [['x'], ['y']],
      [[], ['x', 'y']],
      [['x', 'y'], []],
    ]);
    const negated = chance(0.3);
    const gates = [
      ...(negated ? [['n', 'not', 'x']] : []),
      ['out', choose(['and', 'or', 'xor']), negated ? 'n' : 'x', negated ? choose(['x', 'x', 'y']) : 'y'],
    ];
    const value = (values) =>
      gates.reduce(
        (known, [name, operation, a, b]) => ({
          ...known,
          [name]: { not: 1 - known[a], and: known[a] & known[b], or: known[a] | known[b], xor: known[a] ^ known[b] }[
            operation
          ],
        }),
        values,
      ).out;
    const choices = (names) =>
      names.reduce((list, name) => list.flatMap((values) => [0, 1].map((bit) => ({ ...values, [name]: bit }))), [{}]);
    const holds = choices(exists).some((some) => choices(forall).every((all) => value({ ...some, ...all })));
    const protocol = await built('circuit', { exists, forall, gates });
    expect(classify(protocol).model).toBe('DO');
    expect(await onOneOfEach(protocol), `seed ${seed}`).toBe(correctIf(!holds));
    if (!holds && protocol.inputs.length === 3 && seed % 4 === 0)
      expect(await upTo(protocol, 4), `seed ${seed}`).toBe('correct');
    return holds;
  }));

/** No transition raises the sum of the counters, except out of the first state, so the search is finite. */
function randomVass({ between, choose }, dimension, transitions) {
  const vector = (low, high) => range(1, dimension).map(() => between(low, high));
  const steps = range(1, transitions).map(() => ({
    from: choose(['p', 'q']),
    add: vector(-1, 1),
    to: choose(['q', 'r']),
  }));
  return {
    from: { state: 'p', counters: vector(0, 1) },
    to: { state: choose(['q', 'r']), counters: vector(0, 1) },
    transitions: steps.filter(({ from, add }) => from === 'p' || sum(add) <= 0),
  };
}

function reaches({ from, to, transitions }) {
  const key = ({ state, counters }) => JSON.stringify([state, counters]);
  return closure([key(from)], (node) => {
    const [state, counters] = JSON.parse(node);
    return transitions
      .filter((each) => each.from === state)
      .map((each) => ({ state: each.to, counters: counters.map((count, at) => count + each.add[at]) }))
      .filter((next) => next.counters.every((count) => count >= 0))
      .map(key);
  }).has(key(to));
}

test('a VASS reaches its target exactly when its ±1-VASS does, and its DT protocol fails', () =>
  bothWays(50, async (seed, random) => {
    const vass = randomVass(random, 1 + (seed % 2), 5);
    const unit = JSON.parse(await build({ kind: 'unit-vass', texts: [JSON.stringify(vass)] }, new Budget()));
    expect(unit.transitions.map(({ add }) => sum(add.map(Math.abs)))).toEqual(unit.transitions.map(() => 1));
    expect(reaches(unit), `seed ${seed}`).toBe(reaches(vass));
    expect(await onOneOfEach(await built('vass-dt', vass)), `seed ${seed}`).toBe(correctIf(!reaches(vass)));
    return reaches(vass);
  }));

test('a VASS reaches its target exactly when its IT protocol fails on some input', () =>
  bothWays(40, async (seed, random) => {
    const vass = randomVass(random, 1, 2);
    const protocol = await built('vass-it', vass);
    const ample = Object.fromEntries(protocol.inputs.map(({ symbol }) => [symbol, symbol.startsWith('free') ? 3 : 1]));
    expect(protocol.model).toBe('IT');
    expect(await onInput(protocol, ample), `seed ${seed}`).toBe(correctIf(!reaches(vass)));
    if (!reaches(vass)) expect(await upTo(protocol, 4), `seed ${seed}`).toBe('correct');
    return reaches(vass);
  }));

test('a DT protocol made deterministic keeps its verdict', () =>
  bothWays(25, async (seed) => {
    const original = withPredicate(randomProtocol('DT', seed, 3), 'true');
    const protocol = await built('deterministic', original);
    const verdict = await onInput(original, { x: 1, y: 1 });
    expect(new Set(protocol.rules.map(({ pre }) => String(pre))).size).toBe(protocol.rules.length);
    expect(await onInput(protocol, { x: 1, y: 1 }), `seed ${seed}`).toBe(verdict);
    return verdict === 'correct';
  }));

test('a DT protocol singled out to one input is right everywhere else', () =>
  bothWays(8, async (seed) => {
    const bare = randomProtocol('DT', seed, 2);
    const original = withPredicate(
      { ...bare, inputs: bare.states.map((state, at) => ({ symbol: 'xy'[at], state })) },
      String(seed % 2 === 0),
    );
    const protocol = await built('all-inputs', original, { input: 'x=1,y=1' });
    const verdict = await onInput(original, { x: 1, y: 1 });
    expect(await onInput(protocol, { x: 1, y: 1 }), `seed ${seed}`).toBe(verdict);
    for (const input of [
      { x: 2, y: 0 },
      { x: 0, y: 2 },
    ])
      expect(await onInput(protocol, input), `seed ${seed}`).toBe('correct');
    return verdict === 'correct';
  }));

test('a reaction network always makes its goal exactly when its QT protocol is correct', () =>
  bothWays(40, async (seed, { between, choose }) => {
    const some = (count, species = 'ABC') =>
      range(1, count)
        .map(() => choose([...species]))
        .sort();
    const [initial, reactions] = [
      some(between(2, 4), 'AB'),
      range(1, 4).map(() => [some(2), some(between(1, 2), 'ABCG')]),
    ];
    const next = (mixture) =>
      mixture.includes('G')
        ? []
        : reactions.flatMap(([[a, b], products]) =>
            mixture.includes(a) && mixture.replace(a, '').includes(b)
              ? [[...mixture.replace(a, '').replace(b, ''), ...products].sort().join('')]
              : [],
          );
    const always = [...closure([initial.join('')], next)].every((mixture) =>
      [...closure([mixture], next)].some((later) => later.includes('G')),
    );
    const network = {
      initial: initial.join(' + '),
      goal: ['G'],
      reactions: reactions.map((sides) => sides.map((side) => side.join(' + ')).join(' -> ')),
    };
    expect(await onOneOfEach(await built('reactions', network)), `seed ${seed}`).toBe(correctIf(always));
    return always;
  }));

test.each([
  [
    'turing',
    '{"cells": 2, "start": "a", "accept": "b",\n "rules": [["a", "_", "b", "_", "up"]]}',
    'line 2: "rules[0]" must be',
  ],
  ['circuit', '{"exists": ["x"], "gates": [["g", "and", "x", "h"]]}', '"h" is no input and no earlier gate'],
  [
    'vass-dt',
    '{"from": {"state": "p", "counters": [1000000000000]}, "to": {"state": "p", "counters": [0]}, "transitions": []}',
    'more than 2,500 states',
  ],
  ['reactions', '{"initial": "A", "goal": [], "reactions": ["A -> B"]}', 'exactly two molecules'],
])('a faulty source of %s is refused with its place', async (kind, source, complaint) => {
  await expect(built(kind, source)).rejects.toThrow(complaint);
});

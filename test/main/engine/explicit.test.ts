import { describe, expect, test } from 'vitest';
import { assumedInputs, surelyNoneFrom } from '../../../src-main/engine/model/inputs.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { listConfigurations } from '../../../src-main/engine/explicit/listing.ts';
import { mapInputs } from '../../../src-main/engine/verify/input-map.ts';
import { verifyInput } from '../../../src-main/engine/verify/inputs.ts';
import { searchSizes } from '../../../src-main/engine/verify/sizes.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { agentsOf, behaviour, firstFailure, follow, inputsOf, outputTable } from '../../support/oracle.ts';
import {
  dice,
  exampleProtocol,
  likeliestPredicate,
  problemOf,
  protocolFrom,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

describe.each([
  ['PP', 5, 6, 250],
  ['group', 5, 6, 250],
  ['IT', 5, 6, 250],
  ['IO', 5, 6, 250],
  ['DO', 4, 3, 120],
])('on random %s protocols', (model, states, most, count) => {
  test('the search by size finds the smallest failure that the oracle does, and a run that cannot recover', async () => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const bare = randomProtocol(model, seed, states);
      const table = outputTable(bare, most);
      const predicate = seed % 4 === 0 ? undefined : likeliestPredicate(table);
      const { verdict, counterexample } = await searchSizes(
        withPredicate(bare, predicate),
        { first: 2, last: most, stride: 1 },
        new Budget(),
      );
      expect(counterexample && sizeOf(counterexample.input), `seed ${seed}`).toBe(firstFailure(table, predicate));
      seen.add(verdict);
      for (const { steps, expected, endChecked } of [counterexample, counterexample?.alternative].filter(Boolean)) {
        const end = follow(bare, agentsOf(bare, counterexample.input), steps);
        expect(Object.keys(end).filter((name) => bare.messages.includes(name))).toEqual([]);
        expect(behaviour(bare, end).recovers[expected], `seed ${seed}`).toBe(false);
        expect(endChecked).toBe(true);
      }
    }
    expect(seen).toEqual(new Set(['correct', 'incorrect']));
  });

  test('the map of inputs shows the outputs of the oracle', async () => {
    for (const seed of seeds(20)) {
      const protocol = randomProtocol(model, seed, states);
      for (const {
        counts: [x, y],
        actual,
      } of (await mapInputs(problemOf(protocol), ['x', 'y'], 2, new Budget())).cells) {
        expect(actual).toBe(
          x + y < 2 ? 'excluded' : (behaviour(protocol, agentsOf(protocol, { x, y })).output ?? 'none'),
        );
      }
    }
  });
});

test('every input of a size is listed once', () => {
  const protocol = protocolFrom('states q\ninput x[i] -> q for i in 1..4');
  const inputs = [...assumedInputs(protocol, 5, new Budget())];
  expect(new Set(inputs.map((input) => JSON.stringify(input))).size).toBe(56);
  expect(inputs.map(sizeOf)).toEqual(new Array(56).fill(5));
});

test('a table that spans several words and is rehashed many times counts what the oracle counts', async () => {
  const protocol = exampleProtocol('flock-sum', { c: 12 });
  const { verdict, configurations } = await verifyInput(protocol, { x: 22, y: 0 }, new Budget());
  expect([verdict, configurations]).toEqual(['correct', behaviour(protocol, { 'q[1]': 22 }).size]);
});

test('two agents are needed for a rule on one state twice', async () => {
  const protocol = protocolFrom(
    'states L, n, bad\ntrue bad\ninput x -> L\ninput y -> n\npredicate false\nL, L -> bad, bad',
  );
  expect((await verifyInput(protocol, { x: 1, y: 3 }, new Budget())).verdict).toBe('correct');
  expect((await verifyInput(protocol, { x: 2, y: 0 }, new Budget())).verdict).toBe('incorrect');
});

test('a run that goes wrong is a shortest one', async () => {
  const protocol = protocolFrom(
    'states a, b, c, d\ntrue a, b, c\ninput x -> a\npredicate true\na, a -> b, b\nb, b -> c, c\nc, c -> d, d\na, a -> d, d',
  );
  expect((await verifyInput(protocol, { x: 2 }, new Budget())).counterexample.steps).toEqual([
    { pre: ['a', 'a'], post: ['d', 'd'], times: 1 },
  ]);
});

test('running out of memory gives unknown, with the sizes that were done', async () => {
  const answer = await searchSizes(
    exampleProtocol('flock-sum', { c: 20 }),
    { first: 2, last: 100, stride: 1 },
    new Budget({ bytes: 2 ** 20 }),
  );
  expect(answer).toMatchObject({ verdict: 'unknown', reason: 'The memory limit of 1 MB was reached.' });
  expect(answer.checkedUpTo).toBeGreaterThan(10);
  expect(answer.checkedUpTo).toBeLessThan(100);
});

test('the configuration graph marks its bottom components', () => {
  const { nodes, edges } = listConfigurations(
    problemOf(exampleProtocol('majority-no-tiebreak')),
    { x: 1, y: 1 },
    new Budget(),
  );
  expect(nodes.map(({ configuration, bottom }) => [configuration.agents, bottom])).toEqual([
    [{ A: 1, B: 1 }, undefined],
    [{ a: 1, b: 1 }, 'mixed'],
  ]);
  expect(edges).toEqual([{ from: 0, to: 1, label: 'A, B -> a, b' }]);
});

function randomAssumption(seed) {
  const { between, choose } = dice(seed);
  const term = () => choose(['x', 'y', 'z', 'x + y', '2*z + x', 'y - z', '(x + 2*y) % 3', 'x + y + z']);
  const atom = () =>
    `${term()} ${choose(['<=', '<=', '==', '!=', '>', '<'])} ${choose([between(0, 6), between(0, 6), 'y'])}`;
  return choose([
    `${atom()} && ${atom()} && ${atom()}`,
    `!(${atom()} || ${atom()}) && ${atom()}`,
    `(${atom()}) == (${atom()})`,
  ]);
}

test('the inputs that an assumption leaves are those that meet it, and none is left past a bound that is found', () => {
  const bare = protocolFrom('states q\ninput x -> q\ninput y -> q\ninput z -> q');
  let bounded = 0;
  for (const seed of seeds(300)) {
    const assumed = randomAssumption(seed);
    const protocol = withPredicate(bare, undefined, assumed);
    const meets = new Function('{ x, y, z }', `return ${assumed}`);
    const meeting = (agents) => [...inputsOf(['x', 'y', 'z'], agents)].filter(meets).reverse();
    const agents = 2 + (seed % 9);
    expect([...assumedInputs(protocol, agents, new Budget())], assumed).toEqual(meeting(agents));
    if (!surelyNoneFrom(protocol, 18)) continue;
    expect(range(18, 30).flatMap(meeting), assumed).toEqual([]);
    bounded++;
  }
  expect(bounded).toBeGreaterThan(5);
});

test.each([
  ['x <= 3 && y <= x', { verdict: 'correct', inputsSearched: 8 }],
  ['x == y && 3*x + y <= 2*y + 8', { verdict: 'correct', inputsSearched: 4 }],
  ['x > y && y > x', { verdict: 'correct', vacuous: true }],
  [
    'x + y <= 4 || x == 50000 && y == 0',
    { verdict: 'incorrect', counterexample: { input: { x: 50000 }, smallest: true } },
  ],
])('the search by size ends where "assume %s" does', async (assumed, expected) => {
  const protocol = withPredicate(protocolFrom('states q\ninput x -> q\ninput y -> q'), 'x >= 1000', assumed);
  expect(await searchSizes(protocol, { first: 2, last: Infinity, stride: 1 }, new Budget())).toMatchObject(expected);
});

import { describe, expect, test, vi } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { CountingSpace } from '../../../src-main/engine/counting/closure.ts';
import { Convergence } from '../../../src-main/engine/counting/decision.ts';
import { fatesOf } from '../../../src-main/engine/counting/fates.ts';
import { verifyInput } from '../../../src-main/engine/verify/inputs.ts';
import { initialMarking, reachableNet, runOf } from '../../../src-main/engine/model/net.ts';
import { searchSizes } from '../../../src-main/engine/verify/sizes.ts';
import { Solver } from '../../../src-main/engine/smt/solver.ts';
import { resetZ3 } from '../../../src-main/engine/smt/z3.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { agentsOf, behaviour, firstFailure, follow, inputsOf, outputTable, truth } from '../../support/oracle.ts';
import {
  exampleProtocol,
  likeliestPredicate,
  protocolFrom,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

const decide = (protocol) => new Convergence(protocol, new Budget()).verify({ scope: 'all-inputs' });
const infer = (protocol) => new Convergence({ ...protocol, predicate: undefined }, new Budget()).infer();

describe.each([
  ['IO', 6, 6, 300],
  ['DO', 4, 3, 120],
])('on random %s protocols', (model, states, most, count) => {
  test('the counting sets, exhaustive search and the oracle agree', async () => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const bare = randomProtocol(model, 1000 + seed, states);
      const table = outputTable(bare, most);
      const convergence = new Convergence(bare, new Budget());
      expect(
        table.map(({ input }) => convergence.outputOf(input)),
        `seed ${seed}`,
      ).toEqual(table.map(({ output }) => output));

      const [predicate, assumed] = [
        seed % 5 === 0 ? undefined : likeliestPredicate(table),
        seed % 7 === 0 ? 'x != y' : undefined,
      ];
      const protocol = withPredicate(bare, predicate, assumed);
      const { verdict, counterexample } = await decide(protocol);
      const size = counterexample && sizeOf(counterexample.input);
      const searched = (await searchSizes(protocol, { first: 2, last: 8, stride: 1 }, new Budget())).counterexample;
      expect(size <= most ? size : undefined, `seed ${seed}`).toBe(firstFailure(table, predicate, assumed));
      expect(size <= 8 ? size : undefined, `seed ${seed}`).toBe(searched && sizeOf(searched.input));
      seen.add(verdict);
    }
    expect(seen).toEqual(new Set(['correct', 'incorrect']));
  });

  test('the counting sets and exhaustive search agree where there are too many states for the oracle', async () => {
    const seen = new Set();
    for (const seed of seeds(120)) {
      const protocol = randomProtocol(model, 5000 + seed, 9, 5);
      const convergence = new Convergence(protocol, new Budget());
      for (const input of [2, 3, 5].flatMap((size) => [...inputsOf(['x', 'y'], size)])) {
        const { output } = await verifyInput(protocol, input, new Budget());
        expect(convergence.outputOf(input), `seed ${seed}`).toBe(output);
        seen.add(output);
      }
    }
    expect(seen.size).toBe(3);
  });

  test('closures that are taken over, also across a garbage collection, are those that would be computed', () => {
    let spared = 0;
    for (const seed of seeds(count)) {
      const space = new CountingSpace(reachableNet(randomProtocol(model, 4000 + seed, 8)), new Budget());
      const { diagrams, net } = space;
      const closures = vi.spyOn(space, 'closure');
      const { doomed, failing } = fatesOf(space, seed % 2 ? 0 : Infinity);
      spared += 6 - closures.mock.calls.length;
      const peopled = (set) => diagrams.and(set, space.occupied(range(0, net.states - 1)));
      const never = (set) => diagrams.not(space.predecessors(set));
      for (const output of [0, 1]) {
        const hopeless = never(never(diagrams.not(space.consensus(output))));
        expect([doomed[output], failing[output]].map(peopled), `seed ${seed}`).toEqual(
          [hopeless, space.predecessors(hopeless)].map(peopled),
        );
      }
    }
    expect(spared).toBeGreaterThan(count);
  });

  test('a run read back from the sets ends where the oracle sees no way back', () => {
    let runs = 0;
    for (const seed of seeds(count / 2)) {
      const protocol = randomProtocol(model, 2000 + seed, states);
      const [convergence, net] = [new Convergence(protocol, new Budget()), reachableNet(protocol)];
      for (const input of inputsOf(['x', 'y'], most)) {
        for (const output of [0, 1].filter((each) => each !== convergence.outputOf(input))) {
          const steps = runOf(net, initialMarking(net, input), convergence.doomedRun(input, output));
          expect(
            behaviour(protocol, follow(protocol, agentsOf(protocol, input), steps)).recovers[output],
            `seed ${seed}`,
          ).toBe(false);
          runs += Number(steps.length > 0);
        }
      }
    }
    expect(runs).toBeGreaterThan(50);
  });

  test('what is inferred describes the outputs, also far out, and verifies', async () => {
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, 3000 + seed, states);
      const [convergence, inference] = [new Convergence(protocol, new Budget()), await infer(protocol)];
      for (const input of [2, 3, 4, 5, 12].flatMap((size) => [
        ...inputsOf(
          protocol.inputs.map(({ symbol }) => symbol),
          size,
        ),
      ])) {
        const described = truth(inference.illSpecified ?? 'false', input)
          ? undefined
          : truth(inference.predicate ?? inference.accepted, input);
        expect(described, `seed ${seed}`).toBe(convergence.outputOf(input));
      }
      if (inference.wellSpecified)
        expect((await decide(withPredicate(protocol, inference.predicate))).verdict).toBe('correct');
    }
  });
});

test.each([
  ['flock-tower', {}, 'sick >= 3'],
  ['two-towers', { a: 2, b: 3 }, 'x >= 2 && y >= 3'],
  ['presence', { k: 3 }, 'x[0] >= 1 && x[1] >= 1 && x[2] >= 1'],
  ['paper-io', {}, 'x >= 3 || z >= 1'],
])('%s is inferred as a person would write it', async (name, parameters, predicate) => {
  expect(await infer(exampleProtocol(name, parameters))).toMatchObject({ wellSpecified: true, predicate });
});

test('symbols that share a state are counted together', async () => {
  const tower = exampleProtocol('flock-tower', { c: 9 });
  const shared = { ...tower, inputs: [...tower.inputs, { symbol: 'ill', state: 'q[1]' }] };
  expect((await infer(shared)).predicate).toBe('sick + ill >= 9');
  expect((await decide(withPredicate(shared, 'ill + sick > 8'))).verdict).toBe('correct');
  expect(sizeOf((await decide(shared)).counterexample.input)).toBe(9);
});

test('an ill-specified protocol is told by the inputs that have no output', async () => {
  expect(await infer(exampleProtocol('voter'))).toMatchObject({
    wellSpecified: false,
    illSpecified: 'x >= 1 && y >= 1',
    accepted: 'y == 0',
  });
});

test.each([
  ['sick >= 3 && healthy != 1500', { sick: 3, healthy: 1500 }],
  ['sick >= 3 && sick != 5000000000000', { sick: 5e12, healthy: 0 }],
  ['sick >= 3 && (sick % 1000 != 999 || healthy < sick)', { sick: 999, healthy: 999 }],
])('the smallest input on which %s is wrong is found and replayed', async (predicate, input) => {
  expect((await decide(exampleProtocol('flock-tower', {}, predicate))).counterexample).toMatchObject({
    input,
    expected: 0,
    smallest: true,
    endChecked: true,
  });
});

test('comparing a set with a predicate leaves nothing behind for the next solver of the job', async () => {
  const protocol = exampleProtocol('flock-tower', {}, 'sick >= 3 && healthy <= sick');
  await resetZ3();
  for (let turn = 0; turn < 2; turn++) expect((await decide(protocol)).verdict).toBe('incorrect');
  await Solver.with(new Budget(), {}, async (solver) => {
    for (const name of ['a', 'b']) {
      solver.add(`(declare-const ${name} Int) (assert (= ${name} 7))`);
      expect((await solver.check()).integer(name)).toBe(7n);
    }
  });
});

test('a failure with more agents than can be counted is no verdict, and says how many', async () => {
  await expect(decide(exampleProtocol('flock-tower', {}, 'sick >= 3 && sick != 10^20'))).rejects.toThrow(
    '100,000,000,000,000,000,000 agents',
  );
});

test('a counting constraint in disguise is recognised', async () => {
  expect(
    (await decide(exampleProtocol('flock-tower', {}, '2*sick + healthy > 5 + healthy && sick % 2 < 2'))).verdict,
  ).toBe('correct');
});

test('an assumption that nothing meets is called out', async () => {
  expect(await decide(withPredicate(exampleProtocol('broadcast'), 'false', 'sick + healthy < 2'))).toMatchObject({
    verdict: 'correct',
    vacuous: true,
  });
});

test('a two-way protocol whose rules each keep an agent, in either order, is decided too', async () => {
  const protocol = protocolFrom(
    'model PP\nstates a, b, c\ntrue c\ninput x -> a\npredicate x >= 3\na, a -> b, a\nb, b -> c, b\na, c -> c, c\nc, b -> c, c',
  );
  expect((await decide(protocol)).verdict).toBe('correct');
});

test('diagrams past their memory end the work', () => {
  expect(() => new Convergence(exampleProtocol('flock-tower', { c: 200 }), new Budget({ bytes: 2 ** 20 }))).toThrow(
    'The memory limit of 1 MB',
  );
});

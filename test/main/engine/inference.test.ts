import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { build } from '../../../src-main/engine/constructions/build.ts';
import { infer } from '../../../src-main/engine/inference/infer.ts';
import { agentsOf, behaviour, firstFailure, outputTable } from '../../support/oracle.ts';
import { exampleProtocol, problemOf, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const inferred = (protocol) => infer(problemOf(protocol), new Budget());

test.each([
  ['majority', 'y >= x'],
  ['average-and-conquer', 'x > y'],
  ['flock-sum', 'x >= 4'],
  ['broken-doubling', 'x >= 1024'],
  ['remainder', '(x[1] + 2*x[2]) % 3 == 1'],
  ['handover', 'x >= 3'],
  ['token-passing', 'x >= 3'],
])('%s computes %s', async (name, predicate) => {
  expect(await inferred(exampleProtocol(name))).toMatchObject({ wellSpecified: true, predicate });
});

test.each([
  ['x % 3 == 1', 'IT'],
  ['x % 2 == 0 && y >= 2', 'IT'],
  ['x >= 3 || y == 1', 'DT'],
  ['(x + y) % 2 == 1', 'DT'],
  ['2*x >= y + 2', 'PP'],
  ['x == y', 'PP'],
  ['x > y || z >= 2', 'PP'],
])('%s is read back from its %s protocol', async (predicate, model) => {
  const protocol = protocolFrom(await build({ kind: 'predicate', texts: [predicate], model }, new Budget()));
  const found = (await inferred(protocol)).predicate;
  expect(found.split(/ (&&|\|\|) /).sort()).toEqual(predicate.split(/ (&&|\|\|) /).sort());
});

test.each(['PP', 'IT', 'DT', 'group'])('the oracle agrees on random %s protocols', async (model) => {
  const kinds = new Set();
  for (const seed of seeds(30)) {
    const protocol = randomProtocol(model, seed, 4);
    const answer = await inferred(protocol);
    kinds.add(answer.wellSpecified);
    // The oracle's pool has a cap, and what it says beyond that is no judgement.
    const table = outputTable(protocol, model === 'DT' ? 3 : 6).filter(({ capped }) => !capped);
    const { predicate, assume } = answer.partial ?? answer;
    if (predicate) expect(firstFailure(table, predicate, assume), `seed ${seed}: ${predicate}`).toBeUndefined();
    if (answer.wellSpecified !== false) continue;
    const { output, capped } = behaviour(protocol, agentsOf(protocol, answer.counterexample.input));
    if (!capped) expect(output, `seed ${seed}`).toBeUndefined();
  }
  expect([...kinds]).toEqual(expect.arrayContaining([true, false]));
});

test('an input without an output is named, with what holds elsewhere', async () => {
  expect(await inferred(exampleProtocol('majority-no-tiebreak'))).toMatchObject({
    wellSpecified: false,
    counterexample: { input: { x: 1, y: 1 }, smallest: true },
    partial: { assume: 'x != y', predicate: 'y > x' },
  });
});

test('a guess whose proof is cut short stays a guess', async () => {
  let spent = false;
  const budget = new Budget({ onProgress: ({ text }) => (spent ||= text.startsWith('Proving')) });
  Object.defineProperty(budget, 'millisecondsLeft', { get: () => (spent ? -1 : Infinity) });
  const answer = await infer(problemOf(exampleProtocol('majority')), budget);
  expect(answer).toMatchObject({ wellSpecified: null, verdict: 'unknown', guess: 'y >= x' });
  expect(answer).not.toHaveProperty('predicate');
});

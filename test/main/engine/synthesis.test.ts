import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { build } from '../../../src-main/engine/constructions/build.ts';
import { tryProof } from '../../../src-main/engine/inference/proving.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { MODELS } from '../../../src-shared/protocol/protocol.ts';
import { firstFailure, outputTable } from '../../support/oracle.ts';
import { dice, protocolFrom, seeds } from '../../support/protocols.ts';

const built = async (predicate, model) =>
  protocolFrom(await build({ kind: 'predicate', texts: [predicate], model }, new Budget()));
const verdict = async (protocol) => (await tryProof(protocol, Infinity, new Budget())).verdict;

const COUNTS = ['x', 'y', 'x + y', '2*x + y', '3 - y', '2*y'];
const REMAINDERS = [...COUNTS, 'x % 2', '(x + 2*y) % 3', '(2*x + 5*y + 1) % 2', 'x % 2 + y', '(x % 2 + y) % 2'];
const ALL = [...REMAINDERS, 'x - y', 'y - x', '2*x - y', 'x - y + x % 2', '2*y - 2*x'];
const TERMS = { IO: COUNTS, IT: REMAINDERS, DT: REMAINDERS, PP: ALL, QT: ALL };

/** One or two comparisons, in words that are JavaScript too. */
function randomPredicate(model, seed, terms = TERMS[model]) {
  const { between, choose } = dice(seed);
  const atom = () =>
    model === 'DO'
      ? `${choose(['x', 'y', '2*x + y'])} ${choose(['>= 1', '== 0', '> 0', '< 1'])}`
      : `${choose(terms)} ${choose(['<', '<=', '==', '!=', '>=', '>'])} ${between(0, 2)}`;
  return choose([atom, () => `${atom()} || ${atom()}`, () => `${atom()} && !(${atom()})`])();
}

describe.each(MODELS)('random predicates in %s', (model) => {
  test('give protocols of that model that the oracle finds right', async () => {
    for (const seed of seeds(25)) {
      const predicate = randomPredicate(model, seed);
      const protocol = await built(predicate, model);
      expect(protocol.model).toBe(model);
      // The oracle's pool grows quickly where sending costs nothing.
      const most = classify(protocol).model === 'DO' ? 3 : 5;
      expect(firstFailure(outputTable(protocol, most), predicate), predicate).toBeUndefined();
    }
  });

  test('are proved for all inputs', async () => {
    for (const seed of seeds(8)) {
      // A remainder inside a sum takes two registers, and its proof some seconds.
      const plain = TERMS[model]?.filter((term) => !/% 2 \+|\+ x %/.test(term));
      const predicate = randomPredicate(model, -seed, plain);
      expect(await verdict(await built(predicate, model)), predicate).toBe('correct');
    }
  });
});

test.each([
  ['x >= 1 && y == 0', 'DO'],
  ['x >= 2 || y >= 1', 'DO'],
  ['true', 'DO'],
  ['x >= 3 || y == 1', 'IO'],
  ['x + y >= 5', 'IO'],
  ['2*x + 3*y < 7', 'IO'],
  ['5 > x && -y <= -2', 'IO'],
  ['x >= y', 'PP'],
  ['x % 3 == 1', 'PP'],
])('%s is built in %s', async (predicate, model) => {
  const protocol = await built(predicate);
  expect([protocol.model, await verdict(protocol)]).toEqual([model, 'correct']);
});

test.each(['IO', 'IT', 'PP'])('a weighted sum beside another count stays small in %s', async (model) => {
  const protocol = await built('x + 2*y >= 5 || z == 2', model);
  expect(protocol.states.length).toBeLessThan(30);
  expect(await verdict(protocol)).toBe('correct');
});

test.each([
  ['x > y && y < 2', 'IO'],
  ['x > y && y < 2', 'DT'],
  ['x > y && y < 1 || x % 2 == 0', 'IT'],
  ['x % 2 == 0 && x < 5', 'IO'],
  ['x > y || x <= y && y >= 1', 'DO'],
])('%s only looks too hard for %s', async (predicate, model) => {
  expect(await verdict(await built(predicate, model))).toBe('correct');
});

test.each([
  ['x >= 2 && y >= 1', 'DO', /^DO cannot compute it.*which symbols are present/],
  ['x > y && y < 2', 'DO', /^DO cannot compute it.*how many/],
  ['x >= y', 'IO', /^IO cannot compute it.*x >= y compares counts with each other/],
  ['x % 2 == 0', 'IO', /^IO cannot compute it.*takes a remainder/],
  ['x % 5000 == 7 && y == 3', 'IO', /^IO cannot compute it.*takes a remainder/],
  ['x > y', 'DT', /^DT cannot compute it/],
  ['x == 1000*y + 3', 'IT', /^IT cannot compute it/],
  ['x > y && z == 0', 'IT', /^IT cannot compute it/],
  ['x > y && z == 1', 'IT', /^IT can compute it, but Dunlin cannot build it/],
  ['x >= 1000000000', undefined, /more than 2,500 states/],
  ['x >= 1000000000', 'DT', /which is the limit/],
  ['x >= 1000000000*y', undefined, /which is the limit/],
])('%s in %s is refused: %s', async (predicate, model, reason) => {
  await expect(built(predicate, model)).rejects.toThrow(reason);
});

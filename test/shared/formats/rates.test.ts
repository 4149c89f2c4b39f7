import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { dice, problemOf, seeds } from '../../support/protocols.ts';

const SPECIES = ['a', 'b', 'c', 'd'];
const copies = (side, species) => side.filter((name) => name === species).length;
const choices = (n, k) => (k === 0 ? 1 : (choices(n - 1, k - 1) * n) / k);

/** By stochastic mass action, the chance of an end that is wanted. Every reaction uses up an a or a b. */
function chanceOfEnd(reactions, counts, isWanted) {
  const propensities = reactions.map(({ pre, rate }) =>
    SPECIES.reduce((product, name, at) => product * choices(counts[at], copies(pre, name)), rate),
  );
  const total = sum(propensities);
  if (total === 0) return Number(isWanted(counts));
  const after = ({ pre, post }) => SPECIES.map((name, at) => counts[at] - copies(pre, name) + copies(post, name));
  return sum(
    reactions.map(
      (reaction, at) =>
        propensities[at] && (propensities[at] / total) * chanceOfEnd(reactions, after(reaction), isWanted),
    ),
  );
}

test.each([1, 2, 3])('random reactions of %i molecules end as mass action says', (size) => {
  let doubtful = 0;
  for (const seed of seeds(120)) {
    const { between, choose } = dice(seed);
    const reactions = range(0, between(2, 6)).map(() => {
      const pre = range(1, size).map((at) => choose(at === 1 ? ['a', 'b'] : SPECIES));
      const post = pre.map((name) => (name < 'c' ? choose(['c', 'd', 'd']) : name));
      return { pre: choose([pre, pre.toReversed()]), post, rate: choose([1, 1, 0.1, 1 / 3, 7, 2.5e-2]) };
    });
    const lines = reactions.map(({ pre, post, rate }) => `${pre.join(' + ')} -> ${post.join(' + ')} : ${rate}`);
    const text = ['a = 1; b = 1; c = 0; d = 0', ...lines].join('\n');
    const { protocol } = load(text, { trueStates: 'a, b, d' });
    const meant = chanceOfEnd(reactions, [3, 2, 0, 0], (counts) => counts[2] === 0);
    expect(expectation(problemOf(protocol), { a: 3, b: 2 }, new Budget()).probability[1], text).toBeCloseTo(meant, 9);
    doubtful += Number(meant > 0 && meant < 1);
  }
  expect(doubtful).toBeGreaterThan(10);
});

import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { bySize } from '../../../src-main/engine/verify/sizes.ts';
import { race } from '../../../src-main/jobs/race.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { dice, exampleProtocol, seeds } from '../../support/protocols.ts';

const LAST = 9;

/** The real search by size, on inputs whose verdicts are given, and which take a random number of turns. */
function lane(verdictOn, first, stride, between) {
  const judge = async (input) => {
    for (let turns = between(0, 3); turns > 0; turns--) await new Promise(setImmediate);
    const verdict = verdictOn(input);
    return {
      verdict,
      method: 'exhaustive',
      reason: 'Hard.',
      ...(verdict === 'incorrect' && { counterexample: { input } }),
    };
  };
  const sizes = { first, last: LAST, stride };
  const run = async ({ onProgress }) => {
    const examiners = () => ({ judge, configurations: 1 });
    return { value: await bySize(exampleProtocol('majority'), examiners, sizes, new Budget({ onProgress })), bytes: 0 };
  };
  return { method: 'exhaustive', delay: 0, share: 1 / stride, work: { task: 'search', sizes }, run };
}

test.each([1, 2])(
  'up to a size, %i searches never pass over an undecided input for a larger failure',
  async (stride) => {
    const seen = new Set();
    for (const seed of seeds(150)) {
      const { between, chance, choose } = dice(seed);
      const table = range(0, LAST).map((size) =>
        range(0, size).map(() => (chance(0.04) ? choose(['unknown', 'incorrect']) : 'correct')),
      );
      const lanes = range(2, stride + 1).map((first) => lane(({ x, y }) => table[x + y][x], first, stride, between));
      const { answer } = await race({ lanes, split: stride > 1 }, ({ run }, options) => run(options), {}, false);
      const size = table.findIndex((row, agents) => agents >= 2 && row.some((verdict) => verdict !== 'correct'));
      const verdict = size < 0 ? 'correct' : table[size].includes('incorrect') ? 'incorrect' : 'unknown';
      expect(answer, `seed ${seed}`).toMatchObject({ verdict, checkedUpTo: size < 0 ? LAST : size - 1 });
      if (verdict === 'incorrect')
        expect([sizeOf(answer.counterexample.input), answer.counterexample.smallest]).toEqual([size, true]);
      seen.add(verdict);
    }
    expect(seen.size).toBe(3);
  },
);

import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { boundTime } from '../../../src-main/engine/speed/bound.ts';
import { measureGrowth } from '../../../src-main/engine/speed/growth.ts';
import { boundAt, printBound } from '../../../src-shared/answers/speed.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { satisfies } from '../../../src-shared/protocol/configuration.ts';
import { randomGroups, withChances } from '../../support/chance.ts';
import {
  dice,
  exampleProtocol,
  problemOf,
  protocolFrom,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

const bound = (protocol) => boundTime(protocol, new Budget());

/** Each keeps its shape as the population doubles: a few of one symbol, a share, a tie, or nearly one. */
function families({ inputs }) {
  const [first, last] = [inputs[0].symbol, inputs.at(-1).symbol];
  const splits = [
    ...range(0, 3).flatMap((few) => [() => few, (agents) => agents - few]),
    ...[-1, 0, 1].map((lead) => (agents) => agents / 2 + lead),
    ...[1, 3].map((quarters) => (agents) => (agents * quarters) / 4),
  ];
  if (first === last) return [0, 1].map((more) => (agents) => ({ [first]: agents + more }));
  return splits.map((split) => (agents) => ({ [first]: split(agents), [last]: agents - split(agents) }));
}

function slowestTimes(protocol, sizes) {
  return sizes.map((agents) => {
    const inputs = families(protocol).map((family) => family(agents));
    const assumed = inputs.filter((input) => !protocol.precondition || satisfies(input, protocol.precondition));
    const solved = assumed.map((input) => expectation(problemOf(protocol), input, new Budget()));
    return Math.max(
      0,
      ...solved.flatMap((each) => (each.checksOnly ? each.checks : each)).map((each) => each.expectedInteractions ?? 0),
    );
  });
}

/**
 * Over three sizes that double. Under a true bound the quotient falls, or nears its limit by ever smaller steps. If
 * even a factor of log n is missing, it rises by the same step each time. Under n log n + c·n it nears its limit
 * only as 1/log n falls, so a bound with a logarithm gets more room.
 */
function outgrows(times, sizes, claimed) {
  const [a, b, c] = times.map((time, at) => time / boundAt(claimed, sizes[at]));
  return c > (claimed.log > 0 ? 1.15 : 1.08) * b && c - b > 0.9 * (b - a);
}

/** n² log n, n², n log n, … */
const justBelow = ({ power, log }) => (log > 0 ? { power, log: 0 } : { power: power - 1, log: 1 });

const pp = (rules, rest = 'true b') =>
  protocolFrom(`model PP\nstates a, b, c\ninput x -> a\ninput y -> b\n${rest}\n${rules.join('\n')}`);

describe('exact times stay under the bound, and outgrow the next smaller one', () => {
  test.each([
    ['broadcast', exampleProtocol('broadcast'), 'O(n log n)'],
    ['leader election, which has only a check', exampleProtocol('leader-election'), 'O(n²)'],
    ['a flock', exampleProtocol('flock-tower', { c: 2 }), 'O(n²)'],
    ['one agent that converts all', pp(['b, a -> b, c'], 'true b, c'), 'O(n² log n)'],
    ['a rare rule', pp(['b, a -> b, b @ 1/1000']), 'O(n log n)'],
    ['a rule of one agent', pp(['a -> b']), 'O(n log n)'],
    ['a rule of three', pp(['a, a, a -> b, b, b']), 'O(n³)'],
    ['two agents that convert all', pp(['b, b, a -> b, b, c'], 'true b, c'), 'O(n³ log n)'],
    ['rules of two sizes', pp(['a, a -> a, c', 'c -> b']), 'O(n²)'],
  ])('%s', async (_, protocol, expected) => {
    const proved = (await bound(protocol)).bound;
    expect(printBound(proved)).toBe(expected);
    const sizes = [36, 72, 144];
    const times = slowestTimes(protocol, sizes);
    expect([outgrows(times, sizes, proved), outgrows(times, sizes, justBelow(proved))]).toEqual([false, true]);
  });
});

test.each([
  ['majority-no-tiebreak', 'O(n² log n)'],
  ['average-and-conquer', 'O(n² log n)'],
  ['parity', 'O(n² log n)'],
  ['flock-sum', 'O(n²)'],
  ['handover', 'O(n²)'],
])('the example %s takes %s', async (name, expected) => {
  const protocol = exampleProtocol(name);
  const proved = (await bound(protocol)).bound;
  expect(printBound(proved)).toBe(expected);
  const sizes = [4, 8, 16].map((agents) => (name === 'average-and-conquer' ? agents : 2 * agents));
  expect(outgrows(slowestTimes(protocol, sizes), sizes, proved)).toBe(false);
});

describe('no bound of a random protocol is outgrown', () => {
  const ASSUMPTIONS = ['x != y', 'x > y', 'y <= 2', 'x % 2 == 1', 'x == y || y == 1'];
  test.each([
    ...['PP', 'IT', 'IO'].map((model) => [model, (seed) => randomProtocol(model, seed, 3)]),
    ['rules of other sizes', randomGroups],
    ['probabilities', (seed) => withChances(randomGroups(-seed), seed)],
    ['assumptions', (seed) => withPredicate(randomProtocol('PP', -seed, 3), 'true', dice(seed).choose(ASSUMPTIONS))],
  ])('%s', async (_, make) => {
    let bounded = 0;
    for (const seed of seeds(30)) {
      const protocol = make(seed);
      const proved = (await bound(protocol)).bound;
      if (!proved) continue;
      bounded += Number(proved.power > 0);
      // Small populations may be slow to show their trend, so a doubt is taken to larger ones.
      const outgrown = [12, 36].every((least) => {
        const sizes = [least, 2 * least, 4 * least];
        const times = slowestTimes(protocol, sizes);
        return proved.power === 0 ? times[2] > 0 : outgrows(times, sizes, proved);
      });
      expect(outgrown, `seed ${seed}: ${printBound(proved)}`).toBe(false);
    }
    expect(bounded).toBeGreaterThan(4);
  });
});

test('a step that must be prepared, and is undone by the crowd, is a detour', async () => {
  const protocol = pp(['a, a -> a, c', 'b, c -> b, a', 'a, c -> b, b']);
  const { bound: proved, stages, slowest } = await bound(protocol);
  expect([printBound(proved), stages[slowest].detour]).toEqual(['O(n⁴)', true]);
  const sizes = [12, 24, 48];
  const times = slowestTimes(protocol, sizes);
  expect([proved, { power: 2, log: 1 }].map((each) => outgrows(times, sizes, each))).toEqual([false, true]);
});

test('the mended majority has only an exponential bound, and the rules at fault are named', async () => {
  const protocol = exampleProtocol('majority');
  expect(await bound(protocol)).toEqual({
    bound: null,
    exponential: true,
    reason: expect.stringContaining('(A, b -> A, a) and (b, a -> b, b) can undo each other'),
  });
  const { timings } = await measureGrowth(problemOf(protocol), false, new Budget());
  expect(timings.find(({ agents }) => agents === 11)).toMatchObject({
    input: { x: 6, y: 5 },
    method: 'worst',
    interactions: expect.closeTo(6_893_211, -1),
  });
});

test('rules that undo each other for ever get no bound at all', async () => {
  expect(await bound(pp(['a, a <-> b, b']))).toEqual({ bound: null, reason: expect.any(String) });
});

test('an assumption keeps the slow inputs out', async () => {
  const protocol = exampleProtocol('majority');
  expect(printBound((await bound(withPredicate(protocol, 'y >= x', 'x == 0 || y == 0'))).bound)).toBe('O(1)');
});

test('a delayed model is refused, and a spent budget gives no bound', async () => {
  await expect(bound(exampleProtocol('token-passing'))).rejects.toThrow('Time bounds exist for PP, IT and IO');
  expect(await boundTime(exampleProtocol('parity'), new Budget({ seconds: -1 }))).toEqual({
    bound: null,
    reason: expect.stringContaining('time limit'),
  });
});

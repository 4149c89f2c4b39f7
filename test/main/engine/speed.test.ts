import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { timeFlaw } from '../../../src-main/engine/checkers/time/check.ts';
import { reachableNet } from '../../../src-main/engine/model/net.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { boundTime } from '../../../src-main/engine/speed/bound.ts';
import { Cover } from '../../../src-main/engine/speed/cover.ts';
import { Unsettled } from '../../../src-main/engine/speed/unsettled.ts';
import { speedOf } from '../../../src-main/engine/speed/speed.ts';
import { loosenessOf, printBound } from '../../../src-shared/answers/speed.ts';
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

/** Every bound of these tests must pass the checker. */
async function bound(protocol) {
  const { checkedBy, ...answer } = await boundTime(protocol, new Budget(), { onEvidence() {} });
  expect(checkedBy).toBe(answer.bound || answer.exponential ? 'time-bound checker' : undefined);
  expect(answer.reason ?? '').not.toContain('rejected');
  return answer;
}

const speed = (protocol, budget = new Budget()) => speedOf(problemOf(protocol), { sample: false }, budget);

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
    const assumed = inputs
      .filter((input) => Object.values(input).every((count) => Number.isInteger(count) && count >= 0))
      .filter((input) => !protocol.precondition || satisfies(input, protocol.precondition));
    const solved = assumed.map((input) => expectation(problemOf(protocol), input, new Budget()));
    return Math.max(
      0,
      ...solved.flatMap((each) => (each.checksOnly ? each.checks : each)).map((each) => each.expectedInteractions ?? 0),
    );
  });
}

/**
 * A second opinion, since soundness rests on the checker. The sizes double. Under n^p the quotients time / n^p fall, or
 * near their limit by ever smaller steps, while a further factor of log n makes them rise by the same step each time.
 * Under n^p log n the same is true of those steps, in which any term c·n^p has cancelled. So one tolerance serves both.
 */
function outgrows(times, sizes, { power, log }) {
  const quotients = times.map((time, at) => time / sizes[at] ** power);
  const steps = quotients.slice(1).map((quotient, at) => quotient - quotients[at]);
  const [a, b, c] = (log > 0 ? steps : quotients).slice(-3);
  return c > 0 && c > 1.08 * b && c - b > 0.9 * (b - a);
}

const doubling = (least) => [1, 2, 4, 8].map((factor) => factor * least);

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
    const sizes = doubling(18);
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
  const sizes = name === 'average-and-conquer' ? doubling(2) : doubling(4);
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
      const outgrown = [6, 18].every((least) => {
        const sizes = doubling(least);
        const times = slowestTimes(protocol, sizes);
        return proved.power === 0 ? times.at(-1) > 0 : outgrows(times, sizes, proved);
      });
      expect(outgrown, `seed ${seed}: ${printBound(proved)}`).toBe(false);
    }
    expect(bounded).toBeGreaterThan(4);
  });
});

test('a step that must be prepared, and is undone by the crowd, is a detour', async () => {
  const protocol = pp(['a, a -> a, c', 'b, c -> b, a', 'a, c -> b, b']);
  const { bound: proved, stages, slowest } = await bound(protocol);
  expect([printBound(proved), stages[slowest].detour]).toEqual(['O(n³ log n)', true]);
  const sizes = doubling(6);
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
  const { timings } = await speed(protocol);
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
  expect(await speed(exampleProtocol('parity'), new Budget({ seconds: -1 }))).toMatchObject({
    bound: null,
    limit: 'time',
    reason: expect.stringContaining('time limit'),
  });
});

test.each(['x + y <= 1000000', 'x <= 1000000000000 && y < x', 'x == y && x + 2 * y <= 30'])(
  'no growth is bounded under %s, which leaves no large input',
  async (assumed) => {
    const protocol = withPredicate(pp(['b, a -> b, b', 'a, b -> a, a']), 'true', assumed);
    const answer = await speed(protocol);
    expect(answer).toMatchObject({ bound: null, noLargeInputs: true });
    expect(answer.timings.at(-1).interactions).toBeGreaterThan(0);
  },
);

test('a stop keeps the times that were measured, and a bound that was proved', async () => {
  const stopped = async (isLate) => {
    const stop = new Int32Array(1);
    const budget = new Budget({ stop, onPartial: (partial) => (stop[0] ||= Number(isLate(partial))) });
    return speedOf(problemOf(exampleProtocol('parity')), { sample: true }, budget);
  };
  const early = await stopped(({ timings }) => timings.length === 3);
  expect(early).toMatchObject({ bound: null, limit: 'stopped' });
  expect(early.timings.map(({ agents }) => agents)).toEqual([2, 3, 4]);
  const proved = { bound: { power: 2, log: 1 }, limit: 'stopped' };
  expect(await stopped(({ bound }) => Boolean(bound))).toMatchObject({ ...proved, checkedBy: null });
  const late = await stopped(({ checkedBy }) => Boolean(checkedBy));
  expect(late).toMatchObject({ ...proved, checkedBy: 'time-bound checker' });
  expect(late.timings).toHaveLength(11);
});

test('a coarse cover bounds averaging with one sum that every rule lowers', async () => {
  const protocol = protocolFrom(`states v[x in -8..8]
input a -> v[8]
input b -> v[-8]
p, q -> v[(p.x + q.x) / 2], v[(p.x + q.x + 1) / 2] for p in v, q in v if q.x - p.x >= 2
check eventually always any(count(v[i], v[i+1]) == a + b for i in -8..7)`);
  const net = reachableNet(protocol);
  const budget = new Budget();
  const { answer, evidence } = await Unsettled.with(net, budget, (unsettled) =>
    new Cover(net, unsettled, budget, true).prove(),
  );
  expect([printBound(answer.bound), answer.stages.length]).toEqual(['O(n³)', 1]);
  expect(await timeFlaw(protocol, answer.bound, evidence, budget)).toBeUndefined();
});

test('a crowd that drives a clock makes a detour no slower than the step that it prepares', async () => {
  const protocol = protocolFrom(`states idle, early, late, done
input x -> idle
input y -> early
assume x >= y
check eventually always count(early, late) <= 1
early, idle -> late, idle
late, idle -> early, idle
late, late -> late, done`);
  const { bound: proved, stages } = await bound(protocol);
  expect([printBound(proved), stages.some(({ detour }) => detour)]).toEqual(['O(n² log n)', true]);
  const sizes = doubling(18);
  const times = slowestTimes(protocol, sizes);
  expect([proved, { power: 1, log: 1 }].map((each) => outgrows(times, sizes, each))).toEqual([false, true]);
});

test('a bound is called loose only where the measured growth is far below it', () => {
  const timings = range(2, 12).map((agents) => ({ agents, interactions: agents ** 2 * (1 - (agents % 2) / 2) }));
  expect(loosenessOf({ power: 4, log: 0 }, timings)).toEqual({ from: 6, to: 12, power: 2 });
  expect(loosenessOf({ power: 2, log: 1 }, timings)).toBeUndefined();
  expect(loosenessOf({ power: 4, log: 0 }, timings.slice(0, 3))).toBeUndefined();
});

import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { hypergeometric } from '../../../src-main/engine/probability/samplers.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { estimate } from '../../../src-shared/answers/statistics.ts';
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { agentsOf, completion, follow } from '../../support/oracle.ts';
import { exampleProtocol, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const exact = (protocol, input) => expectation(protocol, input, new Budget());
const sample = (protocol, request, path = undefined) =>
  simulate(protocol, { runs: 1, seed: 1, ...request }, new Budget(), path);
const harmonic = (n) => sum(range(1, n).map((k) => 1 / k));

/** Pearson's statistic in standard deviations above its mean (Wilson and Hilferty). Rare outcomes are pooled. */
function surprise(observed, probabilities) {
  const total = observed.length;
  const counts = Map.groupBy(observed, (key) => key);
  if ([...counts.keys()].some((key) => !probabilities.get(key))) return Infinity;
  const cells = [[0, 0]];
  for (const [key, probability] of probabilities) {
    if (cells.at(-1)[1] >= 10) cells.push([0, 0]);
    cells.at(-1)[0] += counts.get(key)?.length ?? 0;
    cells.at(-1)[1] += total * probability;
  }
  if (cells.length > 1 && cells.at(-1)[1] < 10)
    cells.splice(
      -2,
      2,
      [0, 1].map((part) => cells.at(-1)[part] + cells.at(-2)[part]),
    );
  const freedom = cells.length - 1;
  const statistic = sum(cells.map(([seen, expected]) => (seen - expected) ** 2 / expected));
  return freedom === 0 ? 0 : (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}

/** One interaction by the book: where a configuration goes, with what probability. */
function transitions(protocol, counts, sendProbability) {
  const rules = [...new Map(completion(protocol).map((rule) => [`${rule.pre}>${rule.post}`, rule])).values()];
  const rulesFor = (...pre) => rules.filter((rule) => String(rule.pre) === String(pre));
  const count = (name) => counts[name] ?? 0;
  const n = sum(protocol.states.map(count));
  const choices = protocol.states.flatMap((a) => {
    if (sendProbability === undefined) {
      return protocol.states.map((b) => [
        (count(a) * (count(b) - Number(a === b))) / (n * (n - 1)),
        rulesFor(a, b).length === 0 && protocol.model === 'PP' ? rulesFor(b, a) : rulesFor(a, b),
      ]);
    }
    const receivable = protocol.messages.filter((message) => rulesFor(a, message).length > 0);
    const pool = sum(receivable.map(count));
    return [
      [(count(a) / n) * sendProbability, rulesFor(a)],
      ...receivable.map((message) => [
        ((count(a) / n) * (1 - sendProbability) * count(message)) / pool,
        rulesFor(a, message),
      ]),
    ];
  });
  const moves = choices
    .filter(([probability]) => probability > 0)
    .flatMap(([probability, options]) =>
      options.map((rule) => [follow(protocol, counts, [{ ...rule, times: 1 }]), probability / options.length]),
    );
  return [...moves, [counts, 1 - sum(moves.map(([, probability]) => probability))]];
}

const keyOf = (protocol, counts) => [...protocol.states, ...protocol.messages].map((name) => counts[name] ?? 0).join();

function distributionAfter(protocol, input, interactions, sendProbability = undefined) {
  const known = new Map();
  let current = new Map([[keyOf(protocol, agentsOf(protocol, input)), 1]]);
  const countsOf = (key) =>
    Object.fromEntries(
      key.split(',').map((count, place) => [[...protocol.states, ...protocol.messages][place], Number(count)]),
    );
  for (let step = 0; step < interactions; step++) {
    const next = new Map();
    for (const [key, mass] of current) {
      if (!known.has(key))
        known.set(
          key,
          transitions(protocol, countsOf(key), sendProbability).map(([counts, probability]) => [
            keyOf(protocol, counts),
            probability,
          ]),
        );
      for (const [target, probability] of known.get(key))
        next.set(target, (next.get(target) ?? 0) + mass * probability);
    }
    current = next;
  }
  return { distribution: current, countsOf };
}

describe('exact answers', () => {
  test.each([2, 7, 300])('one-way broadcast among %i agents takes 2(n−1)·H(n−1) interactions', (n) => {
    const { probability, expectedInteractions } = exact(exampleProtocol('broadcast'), { sick: 1, healthy: n - 1 });
    expect(probability).toEqual({ 0: 0, 1: 1, none: 0 });
    expect(expectedInteractions / (2 * (n - 1) * harmonic(n - 1))).toBeCloseTo(1, 10);
  });

  test('a two-way rule fires mirrored, which halves that, unless the mirrored pair has a rule of its own', () => {
    const text = 'model PP\nstates no, yes\ntrue yes\ninput x -> yes\ninput y -> no\nyes, no -> yes, yes\n';
    expect(exact(protocolFrom(text), { x: 1, y: 9 }).expectedInteractions).toBeCloseTo(9 * harmonic(9), 10);
    expect(exact(protocolFrom(`${text}no, yes -> no, yes`), { x: 1, y: 9 }).expectedInteractions).toBeCloseTo(
      18 * harmonic(9),
      10,
    );
  });

  test.each([
    [1, 1],
    [3, 9],
    [170, 230],
  ])('the voter model gives x/n for %i against %i', (x, y) => {
    expect(exact(exampleProtocol('voter'), { x, y }).probability[1]).toBeCloseTo(x / (x + y), 10);
  });

  test('a tie without a tie-breaker ends in no consensus, which counts as an error', () => {
    expect(exact(exampleProtocol('majority-no-tiebreak'), { x: 1, y: 1 })).toMatchObject({
      probability: { none: 1 },
      expectedInteractions: 1,
      errorRate: 1,
    });
  });

  test.each(['PP', 'IT', 'IO'])('for random %s protocols they are the limit of stepping the distribution', (model) => {
    for (const seed of seeds(30)) {
      const [protocol, input] = [randomProtocol(model, seed, 4), { x: 2, y: 1 }];
      const { probability } = exact(protocol, input);
      const { distribution, countsOf } = distributionAfter(protocol, input, 4000);
      const mass = (output) =>
        sum(
          [...distribution].map(([key, share]) =>
            protocol.states.every(
              (state) => countsOf(key)[state] === 0 || protocol.trueStates.includes(state) === output,
            )
              ? share
              : 0,
          ),
        );
      for (const output of [0, 1]) {
        expect(mass(Boolean(output)), `seed ${seed}`).toBeGreaterThan(probability[output] - 1e-4);
        expect(mass(Boolean(output)), `seed ${seed}`).toBeLessThan(probability[output] + probability.none + 1e-4);
      }
    }
  });
});

describe.each(['plain', 'batched'])('on the %s path', (path) => {
  test.each(['PP', 'IT', 'IO'])('random %s protocols are sampled with the exact distribution', (model) => {
    for (const seed of seeds(8)) {
      const [protocol, input] = [randomProtocol(model, 40 + seed, 3), { x: 17, y: 13 }];
      const { runs } = sample(protocol, { input, runs: 3000, seed, interactions: 25 }, path);
      expect(
        surprise(
          runs.map(({ final }) => keyOf(protocol, final)),
          distributionAfter(protocol, input, 25).distribution,
        ),
        `seed ${seed}`,
      ).toBeLessThan(4.5);
    }
  });

  test('approximate majority errs as often, and takes as long, as the exact answer says', () => {
    const [protocol, input] = [exampleProtocol('approximate-majority'), { x: 34, y: 26 }];
    const { probability, expectedUntilSilent } = exact(protocol, input);
    const { runs } = sample(protocol, { input, runs: 4000 }, path);
    const { mean, margin } = estimate(runs.map(({ interactions }) => interactions));
    expect(
      surprise(
        runs.map(({ output }) => output),
        new Map([0, 1].map((output) => [output, probability[output]])),
      ),
    ).toBeLessThan(4);
    expect(Math.abs(mean - expectedUntilSilent)).toBeLessThan(2 * margin);
  });

  test('a run that ends silent and wrong is offered as a counterexample that replays', () => {
    const [protocol, input] = [exampleProtocol('approximate-majority'), { x: 21, y: 20 }];
    const { counterexample } = sample(protocol, { input, runs: 20 }, path);
    expect(follow(protocol, agentsOf(protocol, input), counterexample.steps)).toEqual({ no: 41 });
  });
});

test('the statistic does notice a wrong distribution', () => {
  const [protocol, input] = [exampleProtocol('approximate-majority'), { x: 17, y: 13 }];
  const { runs } = sample(protocol, { input, runs: 3000, interactions: 28 });
  expect(
    surprise(
      runs.map(({ final }) => keyOf(protocol, final)),
      distributionAfter(protocol, input, 25).distribution,
    ),
  ).toBeGreaterThan(4.5);
});

test('a million agents, mostly in batches, broadcast in the time of the closed form', () => {
  const n = 1e6;
  const { mean, margin } = estimate(
    sample(exampleProtocol('broadcast'), { input: { sick: 1, healthy: n - 1 }, runs: 60 }).runs.map(
      ({ interactions }) => interactions,
    ),
  );
  expect(Math.abs(mean - 2 * (n - 1) * harmonic(n - 1))).toBeLessThan(2 * margin);
});

test.each([
  [60, 25, 30],
  [1000, 990, 400],
  [1e9, 4e8, 300],
  [1e15, 1e13, 5000],
])('the hypergeometric sampler is right for %d items, %d good, %d drawn', (total, good, draws) => {
  const least = Math.max(0, draws - (total - good));
  const weights = [1];
  for (let k = least; k < Math.min(good, draws); k++)
    weights.push((weights.at(-1) * (good - k) * (draws - k)) / ((k + 1) * (total - good - draws + k + 1)));
  const random = seededRandom(total);
  const observed = range(1, 50_000).map(() => hypergeometric(total, good, draws, random));
  expect(surprise(observed, new Map(weights.map((weight, at) => [least + at, weight / sum(weights)])))).toBeLessThan(4);
});

test.each(['QT', 'DT', 'DO'])(
  'random %s protocols are sampled with the distribution of the send-with-probability-p model',
  (model) => {
    for (const seed of seeds(8)) {
      const [protocol, input, sendProbability] = [randomProtocol(model, seed, 3), { x: 2, y: 1 }, seed % 2 ? 0.3 : 0.7];
      const { runs } = sample(protocol, { input, runs: 2000, seed, interactions: 8, sendProbability });
      expect(
        surprise(
          runs.map(({ final, pool }) => keyOf(protocol, { ...final, ...pool })),
          distributionAfter(protocol, input, 8, sendProbability).distribution,
        ),
        `seed ${seed}`,
      ).toBeLessThan(4.5);
    }
  },
);

test('above one half the pool of the biased walk grows, and the notes say what that means', () => {
  const [low, high] = [0.3, 0.8].map((sendProbability) =>
    sample(exampleProtocol('paper-biased-walk'), { input: { x: 2 }, interactions: 10_000, sendProbability }),
  );
  expect(low.runs[0].pool.a ?? 0).toBeLessThan(30);
  expect(high.runs[0].pool.a).toBeGreaterThan(5000);
  expect([low.notes[1], high.notes[1]]).toEqual([
    expect.stringContaining('exactly when'),
    expect.stringContaining('may differ'),
  ]);
});

test('a seed replays identically, and a run does not depend on how many follow it', () => {
  const request = { input: { x: 5000, y: 4000 }, seed: 7 };
  const [one, two] = [1, 3].map((runs) => sample(exampleProtocol('approximate-majority'), { ...request, runs }));
  expect([two.runs[0], two.trace]).toEqual([one.runs[0], one.trace]);
  expect(two.runs[1].interactions).not.toBe(two.runs[0].interactions);
});

test('a short run counts its interactions exactly, and one that starts silent has none', () => {
  const protocol = exampleProtocol('majority');
  expect(sample(protocol, { input: { x: 500, y: 500 }, interactions: 3 }).runs[0]).toMatchObject({
    interactions: 3,
    silent: false,
    limit: 'interactions',
  });
  expect(sample(protocol, { input: { x: 5, y: 0 } }).runs[0]).toMatchObject({
    interactions: 0,
    silent: true,
    final: { A: 5 },
  });
});

test('a run that never falls silent ends at the default limit, and says so', () => {
  const { runs, notes } = sample(protocolFrom('states a, b\ninput x -> a\na, a -> b, b\nb, b -> a, a'), {
    input: { x: 2 },
  });
  expect(runs[0]).toMatchObject({ interactions: 1_000_000, silent: false, limit: 'default' });
  expect(notes.join()).toContain('default limit of 1,000,000');
});

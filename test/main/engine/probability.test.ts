import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { binomial, hypergeometric } from '../../../src-main/engine/probability/samplers.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { estimate } from '../../../src-shared/answers/statistics.ts';
import { closure, obtain, range, sum } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { readCondition } from '../../../src-shared/language/evaluation/arguments.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { consensusOf, tally } from '../../../src-shared/protocol/configuration.ts';
import {
  chainOf,
  distributionOfRuns,
  keyOf,
  randomGroups,
  solveChain,
  surprise,
  withChances,
} from '../../support/chance.ts';
import { agentsOf, follow } from '../../support/oracle.ts';
import { exampleProtocol, problemOf, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const exact = (protocol, input) => expectation(problemOf(protocol), input, new Budget());
const sample = (protocol, request, path = undefined) =>
  simulate(problemOf(protocol), { runs: 1, seed: 1, ...request }, new Budget(), path);
const harmonic = (n) => sum(range(1, n).map((k) => 1 / k));

const THREE_OUTPUTS = protocolFrom(`states fox, hen, worm
input f -> fox
input h -> hen
input w -> worm
fox, hen -> fox, fox
hen, worm -> hen, hen
worm, fox -> worm, worm`);
const CONDITIONS = [
  'count(q0) <= 1',
  'count(q0) == x - 2',
  'count(q1) >= y',
  'count(q1) != count(q0)',
  'count(q0) % 3 != 1 || count(q1) < y - 1',
  '2 * count(q0) + count(q1) % 2 > x',
  '100000000000000000000 * count(q0) + count(q1) >= 100000000000000000000 * (x - 1) + y',
];
const conditionOf = (protocol, text) => ({ text, condition: readCondition(text, protocol) });
const withCheck = (protocol, when, text) => ({
  ...protocol,
  checks: [...(protocol.checks ?? []), { when, condition: readCondition(text, protocol) }],
});

/** A random protocol of the kind, every other one with probabilities, and a condition with its truth by key. */
function makeCase(kind, seed, input, sendProbability) {
  const plain = kind === 'groups' ? randomGroups(seed) : randomProtocol(kind, 40 + seed, 3);
  const protocol = seed % 2 ? withChances(plain, seed) : plain;
  const chain = chainOf(protocol, input, sendProbability);
  const until = conditionOf(protocol, CONDITIONS[seed % CONDITIONS.length]);
  const truths = new Map();
  const holds = (key) =>
    obtain(truths, key, () => meets(until.condition, input, { agents: chain.countsOf(key), pool: {} }));
  const outputOf = (key) => consensusOf(protocol, tally(Object.entries(chain.countsOf(key))));
  return { protocol, chain, until, holds, outputOf };
}

/** All paths are held against the same chains. */
const cases = new Map();
const randomCase = (...given) => obtain(cases, JSON.stringify(given), () => makeCase(...given));

const resultOf = (protocol, { final, pool, interactions }, note = '') =>
  `${keyOf(protocol, { ...final, ...pool })} ${interactions} ${note}`;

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

  test.each(['PP', 'IT', 'IO', 'groups'])('for random protocols (%s) they solve the chain by the book', (kind) => {
    for (const seed of seeds(28)) {
      const input = { x: 2 + (seed % 3), y: 1 };
      const { protocol, chain, until, holds, outputOf } = randomCase(kind, seed, input);
      const checked = withCheck(withCheck(protocol, 'always', until.text), 'eventually always', until.text);
      const found = expectation(problemOf(checked), input, new Budget(), until);
      const ahead = (key) => [...closure([key], (from) => chain.next(from).keys())];
      const keys = ahead(chain.start);
      const isBottom = (key) => ahead(key).every((other) => ahead(other).includes(key));
      const isStable = (key) => ahead(key).every((other) => outputOf(other) === (outputOf(key) ?? 2));
      const chances = (target) =>
        solveChain(chain, keys, (key) => (target(key) ? 1 : ahead(key).some(target) ? undefined : 0));
      const time = (done) =>
        solveChain(
          chain,
          keys,
          (key) => (done(key) ? 0 : undefined),
          () => 1,
        )(chain.start);
      const forGood = (key) => ahead(key).every(holds);
      const meeting = chances(holds);
      const untilMet = solveChain(
        chain,
        keys,
        (key) => (holds(key) || !ahead(key).some(holds) ? 0 : undefined),
        meeting,
      );
      const near = (value) => expect.closeTo(value, 7);
      const bottoms = keys.filter(isBottom);
      expect(found, `seed ${seed}`).toMatchObject({
        probability: Object.fromEntries(
          [0, 1].map((output) => [
            output,
            near(chances((key) => isStable(key) && outputOf(key) === output)(chain.start)),
          ]),
        ),
        expectedInteractions: near(time((key) => isStable(key) || isBottom(key))),
        expectedUntilSilent: bottoms.every(chain.isSilent) ? near(time(chain.isSilent)) : null,
        configurations: keys.length,
        checks: [
          { probability: near(1 - chances((key) => !holds(key))(chain.start)), certain: keys.every(holds) },
          {
            probability: near(chances(forGood)(chain.start)),
            certain: bottoms.every(holds),
            ...(bottoms.every(holds) && { expectedInteractions: near(time(forGood)) }),
          },
        ],
        until: {
          probability: near(meeting(chain.start)),
          expectedInteractions: keys.some(holds) ? near(untilMet(chain.start) / meeting(chain.start)) : null,
        },
      });
      expect(sum(found.ends.map(({ configurations }) => configurations))).toBe(bottoms.length);
      for (const { final, probability } of found.ends) {
        const component = ahead(keyOf(protocol, final));
        expect(probability, `seed ${seed}`).toEqual(near(chances((key) => component.includes(key))(chain.start)));
      }
    }
  });

  test('each size is picked equally often, also one that no agents fit, and a group fires in any order', () => {
    const text = 'states a, b, c, z\ninput x -> a\ninput y -> b\na, b, a -> c, c, c @ 1/4\n';
    // Three of the four triples of {3×a, b} fit the rule.
    expect(exact(protocolFrom(text), { x: 3, y: 1 }).expectedUntilSilent).toBeCloseTo((4 / 3) * 4, 10);
    expect(exact(protocolFrom(`${text}z -> a\n5 a -> 5 b`), { x: 3, y: 1 }).expectedUntilSilent).toBeCloseTo(16, 10);
  });

  test('the ends of a game of three are told apart, although all give 0', () => {
    const { ends } = exact(THREE_OUTPUTS, { f: 2, h: 3, w: 5 });
    expect(ends.map(({ final, probability }) => [final, probability.toFixed(4)])).toEqual([
      [{ hen: 10 }, '0.4698'],
      [{ fox: 10 }, '0.3435'],
      [{ worm: 10 }, '0.1867'],
    ]);
    const sampled = sample(THREE_OUTPUTS, { input: { f: 2, h: 3, w: 5 }, runs: 4000 }).ends;
    expect(sampled).toMatchObject(
      ends.map(({ final, probability }) => ({ final, share: expect.closeTo(probability, 1.2) })),
    );
  });
});

describe.each(['plain', 'direct', 'batched', 'poisson', 'auto'])('on the %s path', (path) => {
  const kinds = path === 'poisson' ? ['PP'] : ['PP', 'groups'];

  test.each(path === 'auto' ? kinds : [...kinds, 'IT', 'IO'])(
    'random protocols (%s) are sampled with the exact distribution, silence included',
    (kind) => {
      for (const seed of seeds(kind === 'groups' ? 8 : 3)) {
        const input = { x: 10, y: 6 };
        const { protocol, chain } = randomCase(kind, seed, input);
        const { runs } = sample(protocol, { input, runs: 1500, seed, interactions: 20 }, path);
        const observed = runs.map((run) => resultOf(protocol, run));
        expect(surprise(observed, distributionOfRuns(chain, 20, chain.isSilent)), `seed ${seed}`).toBeLessThan(4.5);
      }
    },
  );

  test.each(kinds)('a run (%s) stops exactly where its condition first holds', (kind) => {
    for (const seed of seeds(7)) {
      const input = { x: 8, y: 6 };
      const { protocol, chain, until, holds } = randomCase(kind, seed, input);
      const { runs } = sample(protocol, { input, runs: 1000, seed, interactions: 14, until }, path);
      const expected = distributionOfRuns(
        chain,
        14,
        (key) => holds(key) || chain.isSilent(key),
        (_, key) => holds(key),
      );
      expect(
        surprise(
          runs.map((run) => resultOf(protocol, run, run.reached)),
          expected,
        ),
        `seed ${seed}`,
      ).toBeLessThan(4.5);
    }
  });

  test.each(kinds)('a run (%s) knows when a check first failed, and since when it has held', (kind) => {
    for (const seed of seeds(7)) {
      const input = { x: 7, y: 5 };
      const { protocol, chain, until, holds } = randomCase(kind, 7 + seed, input);
      const checked = withCheck(protocol, 'always', until.text);
      const { runs, checks } = sample(checked, { input, runs: 1000, seed, interactions: 9 }, path);
      const noted = (note = ';', key, time) => {
        const [failedAt, since] = note.split(';');
        return holds(key) ? `${failedAt};${since || time}` : `${failedAt || time};`;
      };
      const observed = runs.map((run) =>
        resultOf(protocol, run, [run.checks[0].failedAt, run.checks[0].holdsSince].join(';')),
      );
      expect(surprise(observed, distributionOfRuns(chain, 9, chain.isSilent, noted)), `seed ${seed}`).toBeLessThan(4.5);
      const { incorrect, counterexample } = checks[0];
      expect(incorrect).toBe(runs.filter((run) => run.checks[0].failedAt !== undefined).length);
      if (incorrect > 0)
        expect(holds(keyOf(protocol, follow(protocol, agentsOf(protocol, input), counterexample.steps)))).toBe(false);
    }
  });

  test('approximate majority errs as often, and takes as long, as the exact answer says', () => {
    const [protocol, input] = [exampleProtocol('approximate-majority'), { x: 34, y: 26 }];
    const { probability, expectedUntilSilent } = exact(protocol, input);
    const { runs } = sample(protocol, { input, runs: 600 }, path);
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

test.each(['batched', 'poisson'])('on the %s path, an agent that is met twice in a batch remembers it', (path) => {
  const protocol = protocolFrom(`states a, b, c
input x -> a
a, a -> a, b
b, a -> c, c @ 3/4
a, b -> a, a
c, a -> b, c`);
  const [input, chain] = [{ x: 40 }, chainOf(protocol, { x: 40 })];
  const until = conditionOf(protocol, 'count(c) >= 4');
  const expected = distributionOfRuns(chain, 24, (key) => chain.countsOf(key).c >= 4);
  const { runs } = sample(protocol, { input, runs: 8000, interactions: 24, until }, path);
  expect(
    surprise(
      runs.map((run) => resultOf(protocol, run)),
      expected,
    ),
  ).toBeLessThan(4);
});

test('the statistic does notice a wrong distribution', () => {
  const [protocol, input] = [exampleProtocol('approximate-majority'), { x: 17, y: 13 }];
  const { runs } = sample(protocol, { input, runs: 3000, interactions: 28 });
  const observed = runs.map((run) => resultOf(protocol, { ...run, interactions: 25 }));
  const possible = distributionOfRuns(chainOf(protocol, input), 25);
  expect(
    surprise(
      observed.filter((result) => possible.has(result)),
      possible,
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
  [1e15, 1e13, 1000],
  [4000, 1500, 600],
])('the hypergeometric sampler is right for %d items, %d good, %d drawn', (total, good, draws) => {
  const least = Math.max(0, draws - (total - good));
  const weights = [1];
  for (let k = least; k < Math.min(good, draws); k++)
    weights.push((weights.at(-1) * (good - k) * (draws - k)) / ((k + 1) * (total - good - draws + k + 1)));
  const random = seededRandom(total);
  const observed = range(1, 50_000).map(() => hypergeometric(total, good, draws, random));
  expect(surprise(observed, new Map(weights.map((weight, at) => [least + at, weight / sum(weights)])))).toBeLessThan(4);
});

test.each([
  [5, 0.5],
  [40, 0.45],
  [900, 0.8],
  [1e12, 3e-12],
  [1e9, 4e-7],
])('the binomial sampler is right for %d trials at %d', (trials, probability) => {
  const odds = probability / (1 - probability);
  const logarithms = [trials * Math.log1p(-probability)];
  for (let k = 0; k < Math.min(trials, 1000); k++)
    logarithms.push(logarithms[k] + Math.log((odds * (trials - k)) / (k + 1)));
  const random = seededRandom(trials);
  const observed = range(1, 50_000).map(() => binomial(trials, probability, random));
  expect(surprise(observed, new Map(logarithms.map((logarithm, k) => [k, Math.exp(logarithm)])))).toBeLessThan(4);
});

test.each(['QT', 'DT', 'DO'])(
  'random %s protocols are sampled with the distribution of the send-with-probability-p model',
  (model) => {
    for (const seed of seeds(8)) {
      const [input, sendProbability] = [{ x: 2, y: 1 }, seed % 3 ? 0.3 : 0.7];
      const { protocol, chain, until, holds } = randomCase(model, seed, input, sendProbability);
      const stop = seed > 4 ? until : undefined;
      const { runs } = sample(protocol, { input, runs: 1500, seed, interactions: 8, sendProbability, until: stop });
      const expected = distributionOfRuns(chain, 8, (key) => chain.isSilent(key) || (stop && holds(key)));
      expect(
        surprise(
          runs.map((run) => resultOf(protocol, run)),
          expected,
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

describe('judging runs by the checks', () => {
  const election = 'states chief, member\ntrue chief\ninput x -> chief\nchief, chief -> chief, member\n';
  const judged = (text, request = {}) => sample(protocolFrom(text), { input: { x: 10 }, runs: 5, ...request });

  test('a leader election with its check is correct in every run, and needs no consensus', () => {
    const { checks, notes, counterexample } = judged(`${election}check one: eventually always count(chief) == 1`);
    expect(checks).toMatchObject([{ name: 'one', correct: 5, incorrect: 0, open: 0 }]);
    expect([counterexample, notes.length]).toEqual([undefined, 1]);
  });

  test('without the check it is not well specified, and with a predicate that is still asked', () => {
    expect(judged(election).notes[1]).toMatch(/5 runs ended silent without a consensus.*in a check/);
    expect(judged(`${election}predicate true\ncheck always x > 0`).counterexample.end.agents).toEqual({
      chief: 1,
      member: 9,
    });
  });

  test('a run that is cut short breaks no `eventually always`, and bears out no check', () => {
    const text = `${election}check eventually always count(chief) == 1\ncheck always count(chief) >= 1`;
    for (const request of [{ interactions: 3 }, { until: conditionOf(protocolFrom(text), 'count(chief) == 2') }])
      expect(judged(text, request).checks).toMatchObject([{ open: 5 }, { open: 5 }]);
  });

  test('silence where the condition fails is a counterexample, unless the input is ruled out', () => {
    const text = `${election}check eventually always count(chief) == 2\n`;
    const { checks, notes } = judged(text);
    expect(checks[0]).toMatchObject({ incorrect: 5, counterexample: { steps: [{ times: 9 }] } });
    expect(notes[1]).toBe('5 runs failed check 1, so the protocol is incorrect on this input.');
    expect(() => judged(`${text}assume x < 5`)).toThrow('rules out x = 10');
  });

  test('a condition that holds for one interaction among a hundred million agents is seen', () => {
    const text = 'states a, b\ninput x -> a\na -> b\ncheck always count(b) != 12345678';
    const [run] = judged(text, { input: { x: 1e8 }, runs: 1, interactions: 2e7 }).runs;
    const [mean, deviation] = [-1e8 * Math.log(1 - 0.12345678), 1000];
    expect(Math.abs(run.checks[0].failedAt - mean)).toBeLessThan(5 * deviation);
    expect(run.checks[0].holdsSince - run.checks[0].failedAt).toBeLessThan(10);
  });
});

test('a rule of 64 agents is never taken for silence, however unlikely it is', () => {
  const protocol = protocolFrom('states a, b, idle\ninput x -> a\ninput y -> idle\n64 a -> 64 b');
  expect(sample(protocol, { input: { x: 128, y: 1 } }).runs[0]).toMatchObject({ silent: true, final: { b: 128 } });
  const { runs, notes } = sample(protocol, { input: { x: 64, y: 1e12 } });
  expect([runs[0].silent, notes[1]]).toEqual([false, expect.stringContaining('too unlikely')]);
  expect(exact(protocol, { x: 64, y: 1 }).expectedUntilSilent).toBeCloseTo(65, 9);
  expect(() => exact(protocol, { x: 64, y: 1e9 })).toThrow('too unlikely');
});

test('states that stay empty change no run, also where the model implies a rule for every pair of them', () => {
  for (const [model, rules] of [
    ['PP', 'q[i], q[i] -> q[i+1], q[i+1] for i in 0..top-1'],
    ['IT', 'q[i], q[i] -> q[i+1], q[i] for i in 0..top-1'],
    [
      'DT',
      'messages m[i] for i in 0..top\nq[i] sends m[i] for i in 0..top\nq[i] receives m[i] -> q[i+1] for i in 0..top-1',
    ],
  ]) {
    const [few, many] = [250, 3000].map((top) => {
      const text = `model ${model}\nparam top = ${top}\nstates q[i] for i in 0..top\ninput x -> q[0]\n${rules}`;
      return sample(protocolFrom(text), { input: { x: 2000 }, interactions: 20_000 });
    });
    expect([many.runs, many.trace]).toEqual([few.runs, few.trace]);
    expect(few.trace.names.length).toBeLessThan(100);
  }
});

test('a run that meets the time limit hands back how far it got, and counts for no end', () => {
  const request = { input: { x: 5e14, y: 4e14 }, runs: 3, seed: 1 };
  const simulation = simulate(
    problemOf(exampleProtocol('approximate-majority')),
    request,
    new Budget({ seconds: 0.05 }),
  );
  const [run] = simulation.runs;
  expect(simulation).toMatchObject({
    unfinished: expect.stringContaining('time limit'),
    runs: [{ limit: 'time' }],
    ends: [],
  });
  expect(run.interactions).toBeGreaterThan(0);
  expect([sum(Object.values(run.final)), simulation.trace.interactions.at(-1)]).toEqual([9e14, run.interactions]);
});

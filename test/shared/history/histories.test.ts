import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src-shared/basics/collections.ts';
import { historyJson, isHistoryFile, readHistory } from '../../../src-shared/formats/history-json.ts';
import { checkHistory, historyToRun } from '../../../src-shared/history/compatibility.ts';
import { Observations } from '../../../src-shared/history/observations.ts';
import { boost, coveredCube, prune, pruneBunch } from '../../../src-shared/history/pruning.ts';
import { randomHistory, runToHistory } from '../../../src-shared/history/runs.ts';
import { shorten } from '../../../src-shared/history/shortening.ts';
import { follow } from '../../support/oracle.ts';
import { example } from '../../support/processes.ts';
import { exampleProtocol, protocolFrom } from '../../support/protocols.ts';
import { agentsOf, covers, ends, forRandom, isRealizable, NOTHING } from './cases.ts';

describe.each([
  ['IO', 'cubic', (q) => q ** 3],
  ['IO', 'quadratic', (q) => 2 * q * q],
  ['DO', 'cubic', (q) => q ** 3],
  ['DO', 'quadratic', (q) => 2 * q * q],
  ['DO', 'linear', (q) => q],
])('%s, %s pruning', (model, construction, overhead) => {
  test('is realizable, lies between what it must keep and what there was, and meets its bound', () => {
    let shrunk = 0;
    forRandom(model, ({ protocol, rules, history, kept, size }) => {
      const pruning = prune(rules, history, kept, construction);
      const [before, after] = [history, pruning.history].map(ends);
      expect(isRealizable(protocol, pruning.history)).toBe(true);
      expect([
        covers(after[0], kept.initial),
        covers(after[1], kept.final),
        covers(before[0], after[0]),
        covers(before[1], after[1]),
      ]).toEqual([true, true, true, true]);
      expect(pruning.bound).toBe(sum([kept.initial, kept.final].flatMap(Object.values)) + overhead(size));
      expect(agentsOf(pruning.history).length).toBeLessThanOrEqual(pruning.bound);
      expect(agentsOf(pruning.history).length).toBeGreaterThanOrEqual(2);
      shrunk += Number(agentsOf(pruning.history).length < agentsOf(history).length);
    });
    expect(shrunk).toBeGreaterThan(100);
  });
});

describe.each(['IO', 'DO'])('random %s histories', (model) => {
  test('shrink bunch by bunch to at most |Q| trajectories', () =>
    forRandom(model, ({ protocol, rules, history, size, choose }) => {
      const chosen = choose(agentsOf(history));
      const inBunch = (states) => states[0] === chosen[0] && states.at(-1) === chosen.at(-1);
      const pruned = pruneBunch(rules, history, chosen[0], chosen.at(-1)).history;
      expect(isRealizable(protocol, pruned)).toBe(true);
      expect(agentsOf(pruned).filter(inBunch).length).toBeLessThanOrEqual(size);
      expect(
        agentsOf(pruned)
          .filter((states) => !inBunch(states))
          .sort(),
      ).toEqual(
        agentsOf(history)
          .filter((states) => !inBunch(states))
          .sort(),
      );
    }));

  test('become real runs, with an empty pool, and those become histories again', () =>
    forRandom(model, ({ protocol, rules, history }) => {
      const [start, end] = ends(history);
      const run = historyToRun(rules, history);
      expect(follow(protocol, start, run)).toEqual(end);
      expect(ends(runToHistory(start, run))).toEqual([start, end]);
      expect(isRealizable(protocol, runToHistory(start, run))).toBe(true);
    }));

  test('stay realizable with copies, which start inside the covered cube', () =>
    forRandom(model, ({ protocol, rules, history }) => {
      const boosted = boost(history, new Map([[0, 5]]));
      expect([isRealizable(protocol, boosted), agentsOf(boosted).length]).toEqual([true, agentsOf(history).length + 5]);
      for (const { state, low, high } of coveredCube(rules, history))
        expect(low <= (ends(boosted)[0][state] ?? 0) && (ends(boosted)[0][state] ?? 0) <= (high ?? Infinity)).toBe(
          true,
        );
    }));

  test('are judged like the plain checker judges them after one entry is changed, and survive both JSON forms', () =>
    forRandom(model, ({ protocol, rules, history, choose }) => {
      expect([historyJson(history), history].map((json) => readHistory(JSON.stringify(json), protocol))).toEqual([
        history,
        history,
      ]);
      const json = historyJson(history);
      const { states } = choose(json.trajectories);
      states[choose([...states.keys()])] = choose(protocol.states);
      const changed = readHistory(JSON.stringify(json), protocol);
      expect('steps' in checkHistory(rules, changed)).toBe(isRealizable(protocol, changed));
    }));
});

test.each([
  ['quartic', 4],
  ['quadratic', 2],
])('%s shortening is realizable, keeps both ends, and meets its bound, also with the sends', (construction, power) => {
  let shrunk = 0;
  forRandom('DO', ({ protocol, rules, history, size }) => {
    const shortening = shorten(rules, history, construction);
    const [start, end] = ends(history);
    const run = historyToRun(rules, shortening.history);
    expect([
      isRealizable(protocol, shortening.history),
      ends(shortening.history),
      follow(protocol, start, run),
    ]).toEqual([true, [start, end], end]);
    expect(agentsOf(shortening.history)[0].length - 1).toBeLessThanOrEqual(size ** power);
    expect(run.length).toBeLessThanOrEqual(size ** power + size);
    expect([shortening.bound, shortening.segments.at(-1).after[1]]).toEqual([size ** power, shortening.history.length]);
    shrunk += Number(shortening.history.length < history.length);
  });
  expect(shrunk).toBeGreaterThan(60);
});

describe("the paper's examples", () => {
  const open = (name) => {
    const protocol = exampleProtocol(name);
    return [new Observations(protocol), readHistory(readFileSync(example(`${name}.history.json`), 'utf8'), protocol)];
  };
  const labels = (rules, history) =>
    historyToRun(rules, history)
      .flatMap(({ name, times }) => (name ? new Array(times).fill(name) : []))
      .join(' ');

  test('IO: the bunch from q1 to q3 has its marks, and prunes to (3,0,1) → (0,0,4) by t3 t1 t3 t4', () => {
    const [rules, history] = open('paper-io');
    expect(labels(rules, history)).toBe('t3 t1 t1 t3 t2 t4');
    for (const { history: pruned, replacements } of [
      pruneBunch(rules, history, 'q1', 'q3'),
      prune(rules, history, NOTHING),
    ]) {
      expect(Object.fromEntries(replacements[0].marks.map(({ state, first, last }) => [state, [first, last]]))).toEqual(
        { q1: [1, 4], q2: [3, 6], q3: [2, 7] },
      );
      expect([ends(pruned), labels(rules, pruned)]).toEqual([[{ q1: 3, q3: 1 }, { q3: 4 }], 't3 t1 t3 t4']);
    }
  });

  test('MFDO: keeping two agents in ab gives (1,1,0) → (0,0,2) by t2 t1', () => {
    const [rules, history] = open('paper-do');
    const pruned = prune(rules, history, { initial: {}, final: { ab: 2 } }).history;
    expect([ends(pruned), labels(rules, pruned)]).toEqual([[{ a: 1, b: 1 }, { ab: 2 }], 't2 t1']);
  });

  test('what a theorem does not cover is refused with the reason', () => {
    const [rules, history] = open('paper-io');
    expect(() => shorten(rules, history)).toThrow('must be there at that very moment');
    expect(() => prune(rules, history, NOTHING, 'linear')).toThrow('delayed observation only');
    expect(() => prune(rules, history, { initial: { q2: 1 }, final: {} })).toThrow(
      'the initial configuration has 0 there',
    );
  });
});

test.each([
  [
    [
      ['q1', 'q2'],
      ['q1', 'q3'],
      ['q3', 'q3'],
    ],
    'in step 1, trajectory 1 goes from q1 to q2 while trajectory 2 goes from q1 to q3',
  ],
  [
    [
      ['q3', 'q3', 'q3'],
      ['q1', 'q1', 'q2'],
    ],
    'in step 2, trajectory 2 goes from q1 to q2, but no trajectory stays in q1',
  ],
  [
    [
      ['q3', 'q1'],
      ['q3', 'q3'],
    ],
    'no rule makes that move',
  ],
  [[['q1', 'q1'], ['q1']], 'Trajectory 2 has 1 state, but the history has length 2'],
  [[['q1', 'q9']], 'q9 is not a state'],
  [[], 'at least one trajectory'],
])('the faulty history %j is told what is wrong', (rows, complaint) => {
  const protocol = exampleProtocol('paper-io');
  expect(() =>
    historyToRun(
      new Observations(protocol),
      readHistory(JSON.stringify({ trajectories: rows.map((states) => ({ states })) }), protocol),
    ),
  ).toThrow(complaint);
});

test('rules of one agent or of three are refused by name', () => {
  const protocol = {
    ...protocolFrom('states a, b\ninput x -> a'),
    rules: [{ pre: ['a', 'a', 'a'], post: ['b', 'b', 'b'] }],
  };
  const step = { ...protocol.rules[0], times: 1 };
  for (const attempt of [
    () => new Observations(protocol),
    () => randomHistory(protocol, { a: 3 }, 5, () => 0),
    () => runToHistory({ a: 3 }, [step]),
  ])
    expect(attempt).toThrow('a, a, a -> b, b, b has 3 agents');
  expect(() => runToHistory({ a: 2 }, [{ pre: ['a'], post: ['b'], times: 1 }])).toThrow('a -> b has 1 agent');
});

test.each([
  ['{"trajectories": [{"states": ["a"]}]}', true],
  [' {"length": 3, "trajectories": [', true],
  ['{"history": {"trajectories": []}, "bound": 3}', true],
  ['{“trajectories”: []}', true],
  ['{"states": ["trajectories"], "inputs": {"trajectories": "a"}}', false],
  ['{"notes": "{\\"trajectories\\": []}"}', false],
  ['states trajectories', false],
])('whether %s is meant as a history: %s', (text, expected) => expect(isHistoryFile(text)).toBe(expected));

import { expect, test } from 'vitest';
import { listConfigurations } from '../../../src-main/engine/explicit/listing.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { simulationWords } from '../../../src-shared/answers/probability-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { pick, seededRandom } from '../../../src-shared/basics/random.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { exampleProtocol, problemOf, protocolFrom, seeds } from '../../support/protocols.ts';

const played = (protocol, request, path) =>
  simulate(problemOf(protocol), { runs: 1, seed: 1, ...request }, new Budget(), path);
const solved = (protocol, input) => expectation(problemOf(protocol), input, new Budget());
const STATES = ['a', 'b', 'c'];

/** Agents in an array, one interaction at a time. */
function naiveEnd(rules, start, { inject, within, interactions }, random) {
  const agents = [...start];
  const anyAgent = (count) => Math.floor(random() * count);
  const moments = range(1, inject).map(() => Math.floor(random() * within * start.length));
  for (let clock = 0; clock < interactions; clock++) {
    moments.filter((moment) => moment === clock).forEach(() => agents.splice(anyAgent(agents.length), 1));
    const first = anyAgent(agents.length);
    const second = (first + 1 + anyAgent(agents.length - 1)) % agents.length;
    [agents[first], agents[second]] = rules.get(agents[first] + agents[second]);
  }
  return agents;
}

test.each(seeds(8))('runs with crashes and a leader end as those of a naive player do, seed %i', (seed) => {
  const random = seededRandom(seed);
  const pairs = STATES.flatMap((first) => STATES.map((second) => first + second));
  const rules = new Map(pairs.map((pair) => [pair, pick(pairs, random)]));
  const lines = [...rules].map(([pre, post]) => `${[...pre]} -> ${[...post]}`);
  const protocol = protocolFrom(['states a, b, c', 'input x -> a', 'input y -> b', 'leaders c', ...lines].join('\n'));
  const request = { input: { x: 4, y: 2 }, runs: 1500, inject: 3, within: 1, interactions: 9 };
  const { runs } = played(protocol, request, pick(['auto', 'plain', 'direct', 'batched', 'poisson'], random));
  expect(new Set(runs.map(({ final, crashed }) => [sizeOf(final), crashed].join()))).toEqual(new Set(['4,3']));
  const naive = runs.map(() => naiveEnd(rules, 'aaaabbc', request, random));
  for (const state of STATES) {
    const gap = runs.reduce(
      (total, { final }, at) => total + (final[state] ?? 0) - naive[at].filter((each) => each === state).length,
      0,
    );
    // A count from 0 to 4 has a deviation of 2 at most, so this is over four deviations of the mean difference.
    expect(Math.abs(gap / runs.length)).toBeLessThan(0.3);
  }
});

test('a crash that the input tolerates refutes the fragile threshold, and more crashes refute nothing', () => {
  const request = { input: { sick: 4, healthy: 0 }, runs: 300, within: 1 };
  const fragile = played(exampleProtocol('fragile-threshold'), request);
  expect(fragile.counterexample.steps.filter(({ crash }) => crash)).toHaveLength(1);
  const robust = exampleProtocol('robust-threshold');
  expect(simulationWords(played(robust, request))[0]).toBe('Ended: 300 with all agents on 1.');
  const beyond = played(robust, { ...request, inject: 2 });
  expect(beyond.runs.some(({ output }) => output === 0)).toBe(true);
  expect([beyond.counterexample, beyond.notes.at(-1)]).toEqual([
    undefined,
    expect.stringMatching(/allow this input 1 crash/),
  ]);
  expect(() => played(robust, { ...request, inject: 3 })).toThrow(/Two agents must remain/);
});

test('a million crashes come in groups, and a delayed model keeps its pool', () => {
  const [run] = played(exampleProtocol('robust-threshold'), { input: { sick: 1_000_003 } }).runs;
  expect([run.final, run.crashed]).toEqual([{ 'q[3]': 3 }, 1_000_000]);
  const sender = protocolFrom('model QT\nstates a, b\nmessages m\ninput x -> a\na sends m -> b');
  expect(played(sender, { input: { x: 5 }, inject: 2, within: 1e6 }).runs[0]).toMatchObject({
    final: { b: 3 },
    pool: { m: 5 },
  });
});

test('named outputs are tallied and solved, and a leader counts as an agent', () => {
  const voters = protocolFrom(`states r, g, b
output red: r
output green: g
output blue: b
input x -> r
input y -> g
leaders b
answer red if x > y
u, v -> u, u for u in states, v in states if u != v`);
  // In the voter model each colour wins with its share of the agents.
  const { probability, errorRate, agents } = solved(voters, { x: 3, y: 2 });
  expect([...Object.values(probability), errorRate, agents].map((value) => value.toFixed(6))).toEqual(
    [3 / 6, 2 / 6, 1 / 6, 0, 1 / 2, 6].map((value) => value.toFixed(6)),
  );
  const simulation = played(voters, { input: { x: 3, y: 2 }, runs: 100 });
  expect(simulationWords(simulation)[0]).toMatch(/^Ended: \d+ with all agents on red, \d+ .* green and \d+ .* blue\.$/);
  expect(simulation.counterexample).toMatchObject({ expected: 'red', from: { r: 3, g: 2, b: 1 } });
  expect(played(voters, { input: { x: 2, y: 2 }, runs: 20 })).toMatchObject({
    unasked: true,
    counterexample: undefined,
  });
});

test('the configuration graph has the crashes that are tolerated, and names its ends by their outputs', () => {
  const listed = (name, input) => listConfigurations(problemOf(exampleProtocol(name)), input, new Budget());
  const endsOf = ({ nodes }) => [...new Set(nodes.flatMap(({ bottom }) => bottom ?? []))].sort();
  const fragile = listed('fragile-threshold', { sick: 4 });
  const lost = ({ from, to }) =>
    sizeOf(fragile.nodes[from].configuration.agents) - sizeOf(fragile.nodes[to].configuration.agents);
  expect(fragile.edges.map(lost)).toEqual(fragile.edges.map(({ crash }) => (crash ? 1 : 0)));
  expect(
    [fragile, listed('fragile-threshold', { sick: 3 }), listed('robust-threshold', { sick: 5 })].map(endsOf),
  ).toEqual([[0, 1], [1], [1]]);
  const tied = listed('majority-ties', { x: 2, y: 2 });
  expect(endsOf(tied).map((end) => tied.outputs[end])).toEqual(['tie']);
});

test('always eventually asks only that its condition comes back', () => {
  const checks = [
    'always eventually count(b) == 2',
    'eventually always count(b) == 2',
    'always eventually count(b) == 1',
  ];
  const clock = protocolFrom(
    `states a, b\ninput x -> a\na, a <-> b, b\n${checks.map((check) => `check ${check}`).join('\n')}`,
  );
  expect(solved(clock, { x: 2 }).checks.map(({ probability }) => probability)).toEqual([1, 0, 0]);
});

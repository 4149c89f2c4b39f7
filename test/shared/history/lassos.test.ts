import { describe, expect, it } from 'vitest';
import { afterMeetings, foldIdle } from '../../../src-renderer/run/meetings.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { historyFigure } from '../../../src-shared/figures/history-figure.ts';
import { bandsOf, rowsOf } from '../../../src-shared/figures/history-geometry.ts';
import { historyJson, readHistory } from '../../../src-shared/formats/history-json.ts';
import { readRun } from '../../../src-shared/formats/run-json.ts';
import { checkHistory } from '../../../src-shared/history/compatibility.ts';
import { configurationAt, stateAt } from '../../../src-shared/history/history.ts';
import { Observations } from '../../../src-shared/history/observations.ts';
import { prune } from '../../../src-shared/history/pruning.ts';
import { historyOfRun } from '../../../src-shared/history/runs.ts';
import { Witnesses } from '../../../src-shared/history/witnesses.ts';
import { fire, repetitions, sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { dice, protocolFrom } from '../../support/protocols.ts';
import { NOTHING, randomCase } from './cases.ts';

const crash = (state) => ({ pre: [state], post: [], times: 1, crash: true });
const stored = (history, protocol) => readHistory(JSON.stringify(historyJson(history)), protocol);

describe('a history with crashes', () => {
  it('has the configurations of its random run, a witness for each move, and comes back from JSON', () => {
    for (const seed of range(1, 40)) {
      const { protocol, rules } = randomCase('IO', seed);
      const { choose, random } = dice(seed);
      const configurations = [{ agents: { q0: 6, q1: 4 }, pool: {} }];
      const steps = [];
      while (sizeOf(configurations.at(-1).agents) > 2) {
        const here = configurations.at(-1);
        const enabled = protocol.rules.filter((rule) => rule.pre[1] !== rule.post[1] && repetitions(here, rule) > 0);
        const crashing = enabled.length === 0 || random() < 0.3;
        steps.push(crashing ? crash(choose(Object.keys(here.agents))) : { ...choose(enabled), times: 1 });
        configurations.push(fire(here, steps.at(-1)));
      }
      const history = historyOfRun({ start: configurations[0].agents, steps });
      expect(configurations.map((_, at) => configurationAt(history, at + 1))).toEqual(
        configurations.map(({ agents }) => agents),
      );
      expect(
        bandsOf(history, rowsOf(history, protocol.states)).reduce((total, { counts }) => total + counts.at(-1), 0),
      ).toBe(2);
      expect(checkHistory(rules, history)).toHaveProperty('steps');
      const witnesses = new Witnesses(rules, history);
      witnesses.demands.forEach(({ step }, at) =>
        expect(history.trajectories[witnesses.find(at)].crash ?? Infinity).toBeGreaterThan(step),
      );
      expect(stored(history, protocol)).toEqual(history);
      expect(() => prune(rules, history, NOTHING)).toThrow('crashes');
    }
  });

  it('is no run if an agent is observed after its crash', () => {
    const rules = new Observations(protocolFrom('model IO\nstates a, b, w\na observes w -> b'));
    const crashingIn = (step) => ({
      length: 4,
      trajectories: [
        { start: 'a', moves: [[2, 'b']], count: 2 },
        { start: 'w', moves: [], count: 1, crash: step },
      ],
    });
    expect([1, 2, 3].map((step) => 'violation' in checkHistory(rules, crashingIn(step)))).toEqual([true, true, false]);
  });
});

describe('a loop on named agents', () => {
  const protocol = protocolFrom(
    'states A, B, a, b\ninput x -> A\ninput y -> B\nA, B -> a, b\nA, b -> A, a\na, b -> b, b\nb, b -> a, b',
  );
  const meeting = (agents, pre, post) => ({ agents, pre, post, times: 1 });
  const run = {
    input: { x: 2, y: 2 },
    steps: [{ pre: ['A', 'B'], post: ['a', 'b'] }, crash('B')],
    named: ['b', 'A', 'a'],
    loop: [
      meeting([3, 1], ['a', 'b'], ['b', 'b']),
      { ...meeting([2, 1], ['A', 'b'], ['A', 'b']), idle: true },
      meeting([3, 2], ['b', 'A'], ['a', 'A']),
    ],
  };
  const read = (changes) => readRun(JSON.stringify({ ...run, ...changes }), protocol);

  it('gives agent i the line i, which returns to its state, and is marked in the figure', () => {
    const history = historyOfRun(read({}));
    const statesAt = (time) => history.trajectories.slice(0, 3).map((each) => stateAt(each, time));
    expect([history.loopFrom, history.length, history.trajectories[3].crash]).toEqual([3, 5, 2]);
    expect([3, 4, 5].map(statesAt)).toEqual([run.named, ['b', 'A', 'b'], run.named]);
    expect(stored(history, protocol)).toEqual(history);
    expect(JSON.stringify(historyFigure(history, protocol))).toMatch(/can repeat for ever[^]*A cross marks a crash/);
    expect(() => stored({ ...history, loopFrom: 4 }, protocol)).toThrow('the same configuration as the last');
  });

  it.each([
    [{ named: ['b', 'A', 'A'] }, 'the states of the agents'],
    [{ named: ['a', 'A', 'b'] }, 'the numbers of two agents'],
    [{ loop: run.loop.slice(0, 1) }, 'back to its state'],
    [{ steps: ['A', 'A', 'B'].map(crash) }, 'fewer than two agents'],
  ])('is refused with %j', (changes, complaint) => {
    expect(() => read(changes)).toThrow(complaint);
  });

  it('loses no pair when its idle meetings are folded', () => {
    const idle = range(1, 7).flatMap((first) =>
      range(1, 7).flatMap((second) => (first === second ? [] : [{ ...run.loop[1], agents: [first, second] }])),
    );
    const folded = foldIdle([...idle.slice(0, 20), run.loop[0], ...idle.slice(20)]);
    expect([folded.length, afterMeetings(new Array(7).fill('b'), folded).met.size]).toEqual([3, 42]);
  });
});

import { expect, test, vi } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { onNet } from '../../../src-main/engine/model/conditions.ts';
import { Components, MIXED } from '../../../src-main/engine/explicit/components.ts';
import { FiniteDecider } from '../../../src-main/engine/explicit/finite.ts';
import { StateSpace } from '../../../src-main/engine/explicit/space.ts';
import { Sweep } from '../../../src-main/engine/explicit/sweep.ts';
import { initialMarking, netOf } from '../../../src-main/engine/model/net.ts';
import { checkedCounterexample } from '../../../src-main/engine/checkers/runs/counterexample.ts';
import { TRUE } from '../../../src-shared/protocol/predicate.ts';
import { behaviour, checkBehaviour, explore, follow } from '../../support/oracle.ts';
import {
  clockedMajority,
  dice,
  exampleProtocol,
  protocolFrom,
  randomCheck,
  randomProtocol,
  seeds,
} from '../../support/protocols.ts';

/** For each configuration in reach: the kind of bottom component that it lies in, and the kinds that it can reach. */
function naiveKinds(protocol, agents) {
  const { nodes, canReach } = explore(protocol, agents);
  const ancestors = nodes.map((_, target) => canReach((id) => id === target));
  const bottoms = nodes.map((_, id) => {
    const ahead = [...nodes.keys()].filter((other) => ancestors[other].has(id));
    if (!ahead.every((other) => ancestors[id].has(other))) return 0;
    const states = protocol.states.filter((state) => ahead.some((other) => nodes[other][state] > 0));
    const outputs = new Set(states.map((state) => Number(protocol.trueStates.includes(state))));
    return outputs.size > 1 ? MIXED : 1 << [...outputs][0];
  });
  return nodes.map((node, id) => ({
    marking: protocol.states.map((state) => node[state]),
    bottom: bottoms[id],
    kinds: bottoms.reduce((kinds, kind, other) => (ancestors[other].has(id) ? kinds | kind : kinds), 0),
  }));
}

test.each(['PP', 'group', 'IT', 'IO'])(
  'every configuration of a random %s protocol gets the kinds of the oracle',
  (model) => {
    const seen = new Set();
    for (const seed of seeds(250)) {
      const protocol = randomProtocol(model, seed, 6);
      const { between, choose } = dice(-seed);
      const size = between(3, 7);
      const budget = new Budget();
      const space = new StateSpace(netOf(protocol), size, budget);
      const components = new Components(space, budget);
      // The later starts meet what the earlier ones have finished, as the inputs of one size do.
      for (let start = 0; start < 3; start++) {
        const agents = Object.fromEntries(protocol.states.map((state) => [state, 0]));
        for (let agent = 0; agent < size; agent++) agents[choose(protocol.states)]++;
        const expected = naiveKinds(protocol, agents);
        components.kindsFrom(space.add(expected[0].marking));
        const found = expected.map(({ marking }) => {
          const id = space.add(marking);
          return {
            marking,
            bottom: components.bottomKind(id),
            kinds: components.isVisited(id) && components.kindsFrom(id),
          };
        });
        expect(found, `seed ${seed}`).toEqual(expected);
        for (const { kinds } of found) seen.add(kinds);
      }
    }
    expect([...seen].sort()).toEqual(expect.arrayContaining([1, 2, 3, 4, 5, 6]));
  },
);

test('most steps of a protocol that runs down need no look-up', () => {
  const net = netOf(exampleProtocol('flock-sum', { c: 12 }));
  const budget = new Budget();
  const space = new StateSpace(net, 22, budget);
  const [enable, fire] = [vi.spyOn(space, 'enable'), vi.spyOn(space, 'fire')];
  new Components(space, budget).kindsFrom(space.add(initialMarking(net, { x: 22 })));
  const total = (spy) => spy.mock.results.reduce((steps, { value }) => steps + value, 0);
  expect(total(fire)).toBeLessThan(total(enable) / 3);
});

function finish(generator) {
  for (;;) {
    const { done, value } = generator.next();
    if (done) return value;
  }
}

test.each(['PP', 'group', 'IO'])(
  'a sweep finds the outputs of the oracle in a random %s protocol, start after start',
  (model) => {
    const seen = new Set();
    for (const seed of seeds(300)) {
      const protocol = randomProtocol(model, seed, 6);
      const { between, choose } = dice(-seed);
      const size = between(2, 8);
      const sweep = new Sweep(netOf(protocol), size, new Budget(), between(1, 20));
      for (let start = 0, output = 0; start < 6 && output !== undefined; start++) {
        const agents = Object.fromEntries(protocol.states.map((state) => [state, 0]));
        const used = [choose(protocol.states), choose(protocol.states)];
        for (let agent = 0; agent < size; agent++) agents[choose(used)]++;
        output = finish(sweep.outputFrom(Object.values(agents)));
        const expected = behaviour(protocol, agents);
        expect(output, `seed ${seed}`).toBe(expected.output);
        if (start === 0) expect(sweep.size, `seed ${seed}`).toBe(expected.size);
        seen.add(`${output} ${start > 0}`);
      }
    }
    expect(seen.size).toBe(6);
  },
);

test.each([
  ['', ['converges', 'fails', 'converges']],
  ['q[1,1], q[1,1] -> q[2,1], q[2,1]', ['fails', 'fails', 'converges']],
])('a decider that hands over to a sweep still gives verdicts and runs %s', (extra, fates) => {
  const protocol = protocolFrom(clockedMajority() + extra);
  const net = netOf(protocol);
  const sweeps = vi.spyOn(Sweep.prototype, 'outputFrom').mockClear();
  const decider = new FiniteDecider(net, 9, new Budget());
  const found = [5, 4, 3].map((x, at) => {
    const [input, expected] = [{ x, y: 9 - x }, Number(at < 2)];
    const fate = decider.decide(initialMarking(net, input), expected, false);
    if (fate.kind === 'fails') checkedCounterexample({ ...protocol, predicate: TRUE }, input, [fate.failure()], false);
    return fate.kind;
  });
  expect(found).toEqual(fates);
  expect(sweeps).toHaveBeenCalled();
});

/** Some rules can be undone. Up to a hundred states that stay empty make rows wide, and rule out masks. */
function reversibleProtocol(model, seed) {
  const { between, choose, chance } = dice(seed + 2 ** 31);
  const protocol = randomProtocol(model, seed, 6);
  const undoing = protocol.rules.filter(() => chance(0.4)).map(({ pre, post }) => ({ pre: post, post: pre }));
  const states = [...protocol.states];
  for (let idle = choose([0, 0, 28, 100]); idle > 0; idle--) states.splice(between(0, states.length), 0, `idle${idle}`);
  return [protocol, { ...protocol, model: 'PP', states, rules: [...protocol.rules, ...undoing] }];
}

test.each(['PP', 'group', 'IO'])(
  'however the two searches share the time, outputs and checks of a random %s protocol are those of the oracle',
  (model) => {
    const sweeps = vi.spyOn(Sweep.prototype, 'outputFrom').mockClear();
    const seen = new Set();
    for (const seed of seeds(250)) {
      const [plain, protocol] = reversibleProtocol(model, seed);
      const { between, choose, chance } = dice(-seed);
      const size = between(3, protocol.states.length > 50 ? 4 : 6);
      const { check, holds } = chance(0.5) ? randomCheck(plain, seed, ['counting']) : {};
      const net = netOf(protocol);
      const pace = { from: 1, sweep: choose([16, 64, 10_000]), components: between(0, 3) };
      const judged = { ...net, condition: check && onNet(net, check.condition) };
      const decider = new FiniteDecider(judged, size, new Budget(), undefined, pace);
      const oracle = (agents, expected) => {
        if (check) return checkBehaviour(protocol, agents, 'eventually always', holds({}));
        const { output, recovers } = behaviour(protocol, agents);
        return { met: output === expected, recovers: recovers[expected] };
      };
      for (let start = 0; start < 6; start++) {
        const agents = Object.fromEntries(protocol.states.map((state) => [state, 0]));
        const used = [choose(plain.states), choose(plain.states)];
        for (let agent = 0; agent < size; agent++) agents[choose(used)]++;
        const expected = check ? 1 : between(0, 1);
        const fate = decider.decide(Object.values(agents), expected, start === 5);
        expect(fate.kind, `seed ${seed}`).toBe(oracle(agents, expected).met ? 'converges' : 'fails');
        if (fate.kind === 'fails')
          expect(oracle(follow(protocol, agents, fate.failure().steps), expected).recovers, `seed ${seed}`).toBe(false);
        seen.add(`${fate.kind} ${Boolean(check)}`);
      }
    }
    expect(seen.size).toBe(4);
    expect(sweeps.mock.calls.length).toBeGreaterThan(250);
  },
);

test('a sweep that runs out of memory gives it back, and the components still find the failure', () => {
  const net = netOf(protocolFrom(`${clockedMajority()}q[1,1], q[1,1] -> q[2,1], q[2,1]`));
  const eager = { from: 1, sweep: 1e9, components: 1 };
  const budget = new Budget({ bytes: 1e9 });
  budget.claim(1e9 - 17e6);
  const refused = vi.spyOn(budget, 'outOfMemory');
  const decider = new FiniteDecider(net, 17, budget, undefined, eager);
  expect(decider.decide(initialMarking(net, { x: 9, y: 8 }), 1, true).kind).toBe('fails');
  expect(refused).toHaveBeenCalledOnce();
});

import { expect, test, vi } from 'vitest';
import { Budget } from '../../../src-main/engine/budget.ts';
import { Components, MIXED } from '../../../src-main/engine/explicit/components.ts';
import { StateSpace } from '../../../src-main/engine/explicit/space.ts';
import { initialMarking, netOf } from '../../../src-main/engine/net.ts';
import { explore } from '../../support/oracle.ts';
import { dice, exampleProtocol, randomProtocol, seeds } from '../../support/protocols.ts';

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
    for (const seed of seeds(400)) {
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

import { expect, test } from 'vitest';
import { checkedCounterexample } from '../../../src-main/engine/checkers/runs/counterexample.ts';
import { exploreFuture } from '../../../src-main/engine/checkers/runs/future.ts';
import { agentsOf, behaviour } from '../../support/oracle.ts';
import { exampleProtocol, randomProtocol, seeds, withPredicate } from '../../support/protocols.ts';

const broken = exampleProtocol('majority-no-tiebreak');
const cancel = { pre: ['A', 'B'], post: ['a', 'b'], times: 1 };

test('a true counterexample passes, with where it ends', () => {
  expect(checkedCounterexample(broken, { x: 1, y: 1 }, [{ expected: 1, steps: [cancel] }], true)).toMatchObject({
    end: { agents: { a: 1, b: 1 } },
    stuck: true,
    endChecked: true,
  });
});

test.each([
  ['fewer than two agents', broken, { x: 1 }, { expected: 0, steps: [] }],
  ['the wrong output', broken, { x: 1, y: 1 }, { expected: 0, steps: [cancel] }],
  ['no rule of the protocol', broken, { x: 1, y: 1 }, { expected: 1, steps: [{ ...cancel, post: ['a', 'a'] }] }],
  ['not enabled', broken, { x: 1, y: 1 }, { expected: 1, steps: [{ ...cancel, times: 2 }] }],
  ['can still recover', exampleProtocol('majority'), { x: 1, y: 1 }, { expected: 1, steps: [cancel] }],
  [
    'the assumption rules it out',
    withPredicate(broken, 'y >= x', 'x != y'),
    { x: 1, y: 1 },
    { expected: 1, steps: [cancel] },
  ],
  [
    'left in the pool',
    exampleProtocol('broken-echo'),
    { x: 1, y: 1 },
    { expected: 0, steps: [{ pre: ['one'], post: ['one', 'here'], times: 1 }] },
  ],
  [
    'not shown to be fair',
    exampleProtocol('paper-runaway'),
    { x: 1, idle: 1 },
    {
      expected: 1,
      steps: [],
      loop: [{ pre: ['q0'], post: ['q0', 'a'], times: 1 }],
      weights: { agents: {}, pool: { a: 1 } },
    },
  ],
])('the checker objects: %s', (complaint, protocol, input, failure) => {
  expect(() => checkedCounterexample(protocol, input, [failure], false)).toThrow(complaint);
});

test.each(['PP', 'group', 'IT', 'IO', 'DO', 'DT'])(
  'on random %s protocols it never disagrees with the oracle about what can follow',
  (model) => {
    const seen = new Set();
    for (const seed of seeds(60)) {
      const protocol = randomProtocol(model, seed, 4);
      const agents = agentsOf(protocol, { x: protocol.messages.length > 0 ? 1 : 4, y: 1 });
      const { recovers } = behaviour(protocol, agents);
      for (const output of [0, 1]) {
        const { finding } = exploreFuture(
          protocol,
          { agents: Object.fromEntries(Object.entries(agents).filter(([, count]) => count > 0)), pool: {} },
          output,
        );
        if (finding !== 'too large') expect(finding, `seed ${seed}`).toBe(recovers[output] ? 'recovers' : 'doomed');
        seen.add(finding);
      }
    }
    expect([...seen]).toEqual(expect.arrayContaining(['recovers', 'doomed']));
  },
);

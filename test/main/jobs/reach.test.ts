import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { SetQueries } from '../../../src-main/engine/counting/queries.ts';
import { searchSets } from '../../../src-main/engine/verify/set-search.ts';
import { avoiding, startingFrom } from '../../../src-main/engine/model/sets.ts';
import { searchCheck } from '../../../src-main/engine/verify/sizes.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { readSetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { reach } from '../../support/jobs.ts';
import { explore, inputsOf, truth } from '../../support/oracle.ts';
import { dice, exampleProtocol, protocolFrom, randomProtocol, seeds } from '../../support/protocols.ts';

const cancelling = protocolFrom('states up, down, spent\ninput u -> up\ninput d -> down\nup, down -> spent, spent');

function conditions({ states }, seed) {
  const { between, choose } = dice(seed);
  const counting = () => `${choose(states)} ${choose(['>=', '<=', '==', '=='])} ${between(0, 2)}`;
  return {
    counting,
    general: () => `${choose(states)} ${choose(['>', '=='])} ${choose(states)} + ${between(0, 1)}`,
    choose,
  };
}

test.each(['PP', 'group', 'DO'])('in random %s protocols a finite set is searched to its end', async (model) => {
  const seen = new Set();
  for (const seed of seeds(model === 'DO' ? 40 : 100)) {
    const protocol = randomProtocol(model, seed, 4);
    const { counting, general } = conditions(protocol, seed);
    const most = model === 'DO' ? 3 : 5;
    const [from, to] = [
      `${counting()} && ${counting()} && ${protocol.states.join(' + ')} <= ${most}`,
      `${general()} && ${counting()}`,
    ];
    const smallest = range(2, most).find((size) =>
      [...inputsOf(protocol.states, size)].some(
        (start) => truth(from, start) && explore(protocol, start, 9).nodes.some((node) => truth(to, node)),
      ),
    );
    const starts = startingFrom(protocol, readSetExpression(from, protocol));
    if (starts.inputs.length === 0) continue;
    const check = avoiding(readSetExpression(to, protocol));
    const { verdict, counterexample } = await searchCheck(
      starts,
      check,
      { first: 2, last: Infinity, stride: 1 },
      new Budget(),
    );
    expect([verdict, counterexample && sizeOf(counterexample.input)], `seed ${seed}`).toEqual([
      smallest ? 'incorrect' : 'correct',
      smallest,
    ]);
    seen.add(verdict);
  }
  expect(seen.size).toBe(2);
});

test.each(['IO', 'DO'])(
  'in random %s protocols, counting sets and the search agree on sets that mix closures with any condition',
  async (model) => {
    const seen = new Set();
    for (const seed of seeds(40)) {
      const protocol = randomProtocol(model, seed, 4);
      const { counting, general, choose } = conditions(protocol, seed);
      const closure = () => `${choose(['', '!'])}${choose(['pre*', 'post*'])}(${counting()} && ${counting()})`;
      const mixed = choose([
        `${closure()} && ${general()}`,
        `!(${closure()} || ${general()} && ${closure()}) && initial`,
      ]);
      const sets = [`${closure()} && ${counting()}`, `${closure()} && ${counting()}`].with(seed % 2, mixed);
      const [from, to] = sets.map((text) => readSetExpression(text, protocol));
      const decided = await new SetQueries(protocol, new Budget()).reach(from, to);
      seen.add(decided.reachable);
      if (startingFrom(protocol, from).inputs.length === 0) continue;
      const size = decided.reachable ? sizeOf(decided.from) : undefined;
      const { counterexample } = await searchSets(
        protocol,
        from,
        to,
        { first: 2, last: size ?? 6, stride: 1 },
        new Budget(),
      );
      expect(counterexample && sizeOf(counterexample.input), `seed ${seed}`).toBe(size);
    }
    expect(seen.size).toBe(2);
  },
);

test('a two-way protocol is searched from one configuration', async () => {
  const from = 'up == 1 && down == 1 && spent == 0';
  expect(await reach(cancelling, from, 'spent == 2')).toMatchObject({
    reachable: true,
    to: { spent: 2 },
    steps: [{ times: 1 }],
  });
  expect(await reach(cancelling, from, 'spent == 1')).toMatchObject({ reachable: false });
  expect(await reach(cancelling, 'only(up) && up == 1', 'true')).toMatchObject({ reachable: false, vacuous: true });
});

test('initial mixes with a Presburger condition', async () => {
  const protocol = protocolFrom('model IO\nstates up, down\ninput u -> up\ninput d -> down\ndown observes up -> up');
  expect(await reach(protocol, 'initial && down > up', 'only(up)')).toMatchObject({
    from: { up: 1, down: 2 },
    smallest: true,
  });
  expect(await reach(protocol, 'initial && down > up', 'up > 2*down')).toMatchObject({ from: { up: 1, down: 2 } });
});

test('closures are searched size by size without messages, and refused with a pool', async () => {
  expect(
    await reach(exampleProtocol('majority-no-tiebreak'), 'initial', '!pre*(stable(0) || stable(1))'),
  ).toMatchObject({
    from: { A: 1, B: 1 },
    steps: [],
  });
  await expect(reach(exampleProtocol('paper-runaway'), 'initial', 'stable(1)')).rejects.toThrow(
    'the pool is part of a configuration',
  );
});

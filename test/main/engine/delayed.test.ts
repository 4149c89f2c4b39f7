import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { Convergence } from '../../../src-main/engine/counting/decision.ts';
import { findRecurrence } from '../../../src-main/engine/delayed/recurrence.ts';
import { verifyInput } from '../../../src-main/engine/verify/inputs.ts';
import { agentsOf, behaviour, follow, inputsOf } from '../../support/oracle.ts';
import { exampleProtocol, protocolFrom, randomProtocol, seeds, withPredicate } from '../../support/protocols.ts';

const verify = (protocol, input) => verifyInput(protocol, input, new Budget(), 100_000);

test('on random DT protocols the squeeze agrees with a pool that is large for them', async () => {
  const seen = [];
  for (const seed of seeds(200)) {
    const [bare, input, expected] = [randomProtocol('DT', seed, 4), { x: 1 + (seed % 2), y: 1 }, seed % 3 > 0];
    const { verdict, method } = await verify(withPredicate(bare, String(expected)), input);
    expect(verdict, `seed ${seed}`).toBe(
      behaviour(bare, agentsOf(bare, input)).output === Number(expected) ? 'correct' : 'incorrect',
    );
    seen.push(`${verdict} ${method}`);
  }
  expect(seen).toEqual(
    expect.arrayContaining(['correct squeeze', 'incorrect squeeze', 'correct exhaustive', 'incorrect exhaustive']),
  );
});

test('on random QT protocols finite spaces are exact, and a loop can really be repeated', async () => {
  const seen = [];
  for (const seed of seeds(200)) {
    const [bare, input, expected] = [randomProtocol('QT', seed, 4), { x: 1, y: 1 }, seed % 3 > 0];
    const { verdict, method, counterexample } = await verify(withPredicate(bare, String(expected)), input);
    const { output, capped } = behaviour(bare, agentsOf(bare, input));
    if (!capped) expect(verdict, `seed ${seed}`).toBe(output === Number(expected) ? 'correct' : 'incorrect');
    if (verdict === 'correct') expect(output, `seed ${seed}`).toBe(Number(expected));
    if (counterexample?.loop) {
      const { steps, loop } = counterexample;
      const [once, often] = [1, 20].map((rounds) =>
        follow(bare, agentsOf(bare, input), [...steps, ...new Array(rounds).fill(loop).flat()]),
      );
      expect(bare.states.map((state) => often[state])).toEqual(bare.states.map((state) => once[state]));
      expect(Math.max(...bare.messages.map((message) => often[message] ?? 0))).toBeGreaterThanOrEqual(20);
    }
    seen.push(`${verdict} ${method}`);
  }
  expect(seen).toEqual(
    expect.arrayContaining(['correct squeeze', 'incorrect runaway', 'correct exhaustive', 'incorrect exhaustive']),
  );
});

test('a QT run that can always reach a stable consensus may still never do so', async () => {
  const { counterexample } = await verify(exampleProtocol('paper-runaway'), { x: 1, idle: 1 });
  expect(counterexample).toMatchObject({ steps: [], loop: [{ pre: ['q0'], post: ['q0', 'a'], times: 1 }] });
});

test('a pool that grows but can be drained is no fair way out', async () => {
  const protocol = protocolFrom(
    'model QT\nstates q, done, idle\nmessages a\ntrue done, idle\ninput x -> q\ninput y -> idle\npredicate true\nq sends a\nq receives a -> q\nq receives a -> done\ndone receives a -> done',
  );
  expect((await verify(protocol, { x: 1, y: 1 })).verdict).toBe('correct');
});

test('a pool that grows for ever is wrong only if dissent goes on with it', async () => {
  const protocol = protocolFrom(
    'model QT\nstates start, loud\nmessages a\ntrue loud\ninput x -> start\npredicate true\nstart sends a -> loud\nloud sends a',
  );
  expect(await verify(withPredicate(protocol, 'true'), { x: 2 })).toMatchObject({
    verdict: 'incorrect',
    method: 'runaway',
  });
  const flicker = protocolFrom(
    'model QT\nstates s, t, u, idle\nmessages a, b\ntrue t, u, idle\ninput x -> s\ninput y -> idle\npredicate true\ns sends a -> t\nt sends b -> u\nu sends b -> t',
  );
  expect(await verify(flicker, { x: 1, y: 1 })).toMatchObject({ verdict: 'correct', method: 'squeeze' });
});

test('a component that is bottom only because of the cap refutes nothing', async () => {
  const protocol = protocolFrom(
    `model DT\nstates s[i] for i in 0..9\nmessages a\ntrue s[9]\ninput x -> s[0]\npredicate true\ns[0] sends a\ns[i] receives a -> s[i+1] for i in 0..8\ns[9] sends a\ns[i] sends a -> s[0] for i in 1..8`,
  );
  expect((await verify(protocol, { x: 2 })).verdict).toBe('correct');
});

test('a finite pool is followed however large it gets', async () => {
  const protocol = protocolFrom(
    'model QT\nstates s[i] for i in 0..600\nstates idle\nmessages a\ntrue s[600], idle\ninput x -> s[0]\ninput y -> idle\npredicate true\ns[i] sends a -> s[i+1] for i in 0..599',
  );
  expect(await verify(protocol, { x: 1, y: 1 })).toMatchObject({ verdict: 'correct', method: 'exhaustive' });
});

test('the state equation rules out what counting to a cap cannot', async () => {
  // The agent sends a and b in pairs and takes them back in pairs. With an empty pool it is never halfway.
  const rules = ['even sends a -> half', 'half sends b -> even', 'even receives a -> owes', 'owes receives b -> even'];
  const mishaps = [
    'even receives b -> top',
    'half receives a -> top',
    'half receives b -> top',
    'owes receives a -> top',
    'top sends stop',
    'even receives stop -> top',
    'half receives stop -> top',
    'owes receives stop -> top',
  ];
  const idle = ['a', 'b', 'stop'].map((message) => `idle receives ${message} -> top`);
  const protocol = protocolFrom(
    `model DT\nstates even, half, owes, top, idle\nmessages a, b, stop\ntrue top\ninput x -> even\ninput y -> idle\npredicate true\n${[...rules, ...mishaps, ...idle].join('\n')}`,
  );
  expect(await verify(protocol, { x: 1, y: 1 })).toMatchObject({ verdict: 'correct', method: 'squeeze' });
});

test('the criterion of saturation and flow agrees with the counting sets on random DO protocols', async () => {
  const seen = new Set();
  for (const seed of seeds(150)) {
    const protocol = randomProtocol('DO', seed, 5);
    const convergence = new Convergence(protocol, new Budget());
    for (const input of inputsOf(['x', 'y'], 2 + (seed % 3))) {
      const agents = Object.fromEntries(Object.entries(agentsOf(protocol, input)).filter(([, count]) => count > 0));
      for (const output of [0, 1]) {
        const recurrence = await findRecurrence(protocol, agents, output, new Budget());
        expect(recurrence === undefined, `seed ${seed}`).toBe(convergence.outputOf(input) === output);
        seen.add(recurrence?.flow.some(({ from, to }) => from !== to));
      }
    }
  }
  expect(seen).toEqual(new Set([undefined, true, false]));
});

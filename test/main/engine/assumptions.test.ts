import { expect, test } from 'vitest';
import { listConfigurations } from '../../../src-main/engine/explicit/listing.ts';
import { infer } from '../../../src-main/engine/inference/infer.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { assumptionOnStates } from '../../../src-main/engine/model/initial.ts';
import { expectation } from '../../../src-main/engine/probability/expectation.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { mend } from '../../../src-main/engine/repair/mend.ts';
import { hasLargeInputs, isVacuous } from '../../../src-main/engine/smt/inputs.ts';
import { listSet } from '../../../src-main/engine/verify/sets.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { satisfies } from '../../../src-shared/protocol/configuration.ts';
import { reach } from '../../support/jobs.ts';
import { inputsOf, truth } from '../../support/oracle.ts';
import { dice, exampleProtocol, problemOf, protocolFrom, seeds, withPredicate } from '../../support/protocols.ts';

const LOCK = `states key, taken, outside, inside
input keys -> key
input guests -> outside
key, outside -> taken, inside
taken, inside -> key, outside
`;
const RUMOUR = 'model IO\nstates knows, asks\ninput x -> knows\ninput y -> asks\nasks observes knows -> knows\n';
const SHARED = 'states p, q\ninput x -> p\ninput y -> p\ninput z -> p\ninput w -> q\n';
const problemFrom = (text) => problemOf(protocolFrom(text));

test.each([
  ['x + y < 2', true, false],
  ['x % 2 == 1 && x % 4 == 2', true, false],
  ['x + y <= 10000000000000000000000000', false, false],
  ['x < y && 2*y < x + 5', false, false],
  ['x > 1000 && y == 2*x', false, true],
  ['x % 2 == 1 && y == 0', false, true],
])('assume %s: no input is %s, and ever larger ones is %s', async (assumption, none, large) => {
  const protocol = protocolFrom(`${RUMOUR}assume ${assumption}`);
  expect([await isVacuous(protocol, new Budget()), await hasLargeInputs(protocol, new Budget())]).toEqual([
    none,
    large,
  ]);
});

test('initial means the assumed inputs', async () => {
  const ends = ['initial', 'inside >= 2'];
  expect(await reach(protocolFrom(LOCK), ...ends)).toMatchObject({ reachable: true, from: { key: 2, outside: 2 } });
  expect(await reach(protocolFrom(`${LOCK}assume keys == 1`), ...ends)).toMatchObject({ reachable: false });
  const problem = problemFrom(`${RUMOUR}assume x == 0`);
  expect(await reach(problem.protocol, 'initial', 'knows >= 1')).toMatchObject({ reachable: false });
  const { cubes } = await listSet(problem, 'post*(initial)', 1, new Budget());
  expect(cubes.map(({ text }) => text)).toEqual(['knows == 0']);
});

test('where symbols share a state, a start is assumed exactly when some split of its agents is', () => {
  let written = 0;
  for (const seed of seeds(60)) {
    const { between, choose, chance } = dice(seed);
    const symbol = () => choose(['x', 'y', 'z', 'w']);
    const comparison = () =>
      chance(0.3)
        ? `(${symbol()} + ${between(1, 2)}*${symbol()}) % ${between(2, 3)} == 1`
        : `${symbol()} ${choose(['<', '<=', '==', '!=', '>'])} ${choose(['w + ', 'y + ', ''])}${between(0, 3)}`;
    const assumption = `${comparison()} ${choose(['&&', '&&', '||'])} ${comparison()}`;
    let formula;
    try {
      formula = assumptionOnStates(protocolFrom(`${SHARED}assume ${assumption}`));
    } catch (error) {
      expect(error.message).toContain('In place of initial');
      continue;
    }
    written++;
    for (const p of range(0, 7))
      for (const w of range(0, 3))
        expect(satisfies({ p, q: w }, formula), `${assumption} at ${p}, ${w}`).toBe(
          [...inputsOf(['x', 'y', 'z'], p)].some((split) => truth(assumption, { ...split, w })),
        );
  }
  expect(written).toBeGreaterThan(0.7 * seeds(60).length);
});

test('an input that the assumption rules out is refused', () => {
  const problem = problemFrom(`${LOCK}assume keys == 1`);
  const input = { keys: 2, guests: 2 };
  for (const analyse of [
    () => expectation(problem, input, new Budget()),
    () => simulate(problem, { input, runs: 1, seed: 1 }, new Budget()),
    () => listConfigurations(problem, input, new Budget()),
  ])
    expect(analyse).toThrow('assumes keys == 1, which rules out keys = 2, guests = 2');
});

test.each(['voter', 'majority-no-tiebreak'])('with no input assumed, infer and mend on %s say so', async (name) => {
  const problem = problemOf(withPredicate(exampleProtocol(name), 'x >= y', 'x + y < 2'));
  expect(await infer(problem, new Budget())).toMatchObject({ vacuous: true });
  expect(await mend(problem, new Budget())).toMatchObject({ verdict: 'correct', vacuous: true, repairs: [] });
});

test('infer and mend ask nothing of the inputs that are ruled out', async () => {
  const problem = problemOf(withPredicate(exampleProtocol('majority-no-tiebreak'), 'y > x', 'x != y'));
  expect(await infer(problem, new Budget())).toMatchObject({ wellSpecified: true, checkedBy: 'stage checker' });
  expect(await mend(problem, new Budget())).toMatchObject({ verdict: 'correct', checkedBy: 'stage checker' });
});

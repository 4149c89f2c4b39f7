import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { runLane } from '../../../src-main/engine/verify/lanes.ts';
import { planOf } from '../../../src-main/engine/verify/plan.ts';
import { race } from '../../../src-main/jobs/race.ts';
import { inTurns } from '../../../src-main/jobs/turns.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { verify } from '../../support/jobs.ts';
import { problemOf, protocolFrom, randomCheck, randomProtocol, seeds } from '../../support/protocols.ts';

const PAIRING = 'states a, b\ntrue b\ninput x -> a\na, a -> b, b\n';
const manyChecks = protocolFrom(`${PAIRING}check always count(a) <= x + i for i in 1..1000`);

/** Follows a plan in this thread, and lists the goals that were raced. */
async function follow(problem, plan = planOf(problem)) {
  const goals = [];
  const racer = (lanes, goal, options) => {
    goals.push(goal);
    const start = async ({ work }) => ({ value: await runLane(problem, goal, work, new Budget()), bytes: 0 });
    return race({ ...lanes, lanes: lanes.lanes.filter(({ delay }) => delay === 0) }, start, options, true);
  };
  return { goals, answers: (await inTurns(plan, racer, {})).answers };
}

test('a plan is plain JSON', () => {
  for (const scope of [{ scope: 'all-inputs' }, { scope: 'up-to', upTo: 4 }, { scope: 'input', input: { x: 2 } }]) {
    const plan = planOf(problemOf(manyChecks, scope));
    expect(JSON.parse(JSON.stringify(plan))).toEqual(plan);
  }
});

test('one search decides a thousand checks that hold', async () => {
  const { goals, answers } = await follow(problemOf(manyChecks, { scope: 'input', input: { x: 2 } }));
  expect(goals).toHaveLength(1);
  expect(answers.map(({ verdict }) => verdict)).toEqual(Array(1000).fill('correct'));
});

test.each(['PP', 'IO', 'DO'])(
  'in random %s protocols, a shared search says of each check what its own would',
  async (model) => {
    const seen = new Set();
    const gist = ({ verdict, checkedUpTo, counterexample }) => [
      verdict,
      checkedUpTo,
      counterexample && [sizeOf(counterexample.input), counterexample.steps],
    ];
    for (const seed of seeds(15)) {
      const bare = randomProtocol(model, seed, 4);
      const checks = range(1, 6).map((at) => randomCheck({ ...bare, messages: [] }, 10 * seed + at).check);
      const scope = seed % 2 ? { scope: 'up-to', upTo: 4 } : { scope: 'input', input: { x: 2, y: 1 } };
      const problem = problemOf({ ...bare, checks }, scope);
      const shared = await follow(problem);
      const apart = await follow(problem, { ...planOf(problem), shared: undefined });
      expect(shared.goals.some(({ positions }) => positions?.length > 1)).toBe(true);
      expect(shared.answers.map(gist), `seed ${seed}`).toEqual(apart.answers.map(gist));
      for (const { verdict } of shared.answers) seen.add(verdict);
    }
    expect(seen).toEqual(new Set(['correct', 'incorrect']));
  },
);

test('no race begins after the time limit, and the claims that are left say why', async () => {
  const plan = planOf(problemOf(manyChecks));
  let races = 0;
  const racer = async (_, goal, { seconds }) => {
    races++;
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds + 1));
    const checkedUpTo = goal.positions.length > 1 ? 7 : 1;
    return { answer: { verdict: 'unknown', method: 'stages', reason: '?', limit: 'time', checkedUpTo }, bytes: 0 };
  };
  const { answers } = await inTurns(plan, racer, { seconds: 0.2 });
  expect(races).toBeLessThanOrEqual(4);
  expect(answers).toHaveLength(1000);
  expect(answers.at(-1)).toMatchObject({ verdict: 'unknown', limit: 'time', checkedUpTo: 7 });
});

test.each([
  ['time', [0, 1, 0]],
  ['memory', [0, 1]],
])('a claim that met a limit of %s has the turns %j, whatever its reason says', async (limit, expected) => {
  const plan = planOf(problemOf({ ...manyChecks, checks: manyChecks.checks.slice(0, 2) }));
  const turns = [];
  const racer = async (_, { positions }) => {
    const first = turns.push(...positions) === 1;
    return { answer: first ? { verdict: 'unknown', reason: '?', limit } : { verdict: 'correct' }, bytes: 0 };
  };
  await inTurns(plan, racer, { seconds: 100 });
  expect(turns).toEqual(expected);
});

test('each verdict names the checker that accepted it, and a search has none', async () => {
  const protocol = protocolFrom(`${PAIRING}check always count(b) % 2 == 0\ncheck always count(b) <= 2`);
  const checkers = ({ checkedBy, checks }) => [checkedBy, ...checks.map((check) => check.checkedBy)];
  expect(checkers(await verify(protocol))).toEqual(['run checker', 'stage checker', 'run checker']);
  expect(checkers(await verify(protocol, { scope: 'up-to', upTo: 3 }))).toEqual([null, null, null]);
});

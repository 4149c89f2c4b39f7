import { describe, expect, test } from 'vitest';
import { checkedCounterexample } from '../../../src-main/engine/checkers/runs/counterexample.ts';
import { countingFlaw } from '../../../src-main/engine/checkers/counting/check.ts';
import { decideCheck } from '../../../src-main/engine/counting/checks.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { crashesOf } from '../../../src-main/engine/model/tolerance.ts';
import { mend } from '../../../src-main/engine/repair/mend.ts';
import { mapInputs } from '../../../src-main/engine/verify/input-map.ts';
import { runShownLane } from '../../../src-main/engine/verify/lanes.ts';
import { remarksOn, requireDistinctAnswers } from '../../../src-main/engine/verify/remarks.ts';
import { listSet } from '../../../src-main/engine/verify/sets.ts';
import { planOf } from '../../../src-main/engine/verify/plan.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { follow, truth } from '../../support/oracle.ts';
import { dice, exampleProtocol, problemOf, protocolFrom, seeds, withPredicate } from '../../support/protocols.ts';
import { toleranceOf } from '../../support/setting-oracle.ts';
import { generalTrial, searchTrial, SETTINGS } from '../../support/setting-trials.ts';

const OUTPUTS = { kind: 'outputs' };
const VOTE = `states F, H, f, h
input x -> F
input y -> H
output fox: F, f
output hen: H, h
answer fox if x > y
answer hen if y > x
F, H -> f, h
F, h -> F, f
H, f -> H, h
`;
const within = (protocol, setting) => ({ ...protocol, setting });
const search = (problem, last, goal = OUTPUTS) =>
  runShownLane(problem, goal, { task: 'search', sizes: { first: 2, last, stride: 1 } }, new Budget());

test.each(SETTINGS)(
  'with %s, the search agrees with the oracle, and its counterexample is the smallest',
  async (setting) => {
    const seen = new Set();
    for (const seed of seeds(50)) {
      const { verdict, fault } = await searchTrial(setting, setting === 'delayed' ? seed + 100 : seed);
      expect(fault, `seed ${seed}`).toBeUndefined();
      seen.add(verdict);
    }
    expect([...seen]).toEqual(expect.arrayContaining(['correct', 'incorrect']));
  },
);

test('the state equation of a pool rules out runs between crashes too', async () => {
  const { verdict, fault } = await searchTrial('delayed', 2363);
  expect(fault).toBeUndefined();
  expect(verdict).toBe('incorrect');
});

test.each(['start', 'outputs', 'leaders', 'recurring'])(
  'with %s, the verdict for all inputs agrees with the oracle',
  async (setting) => {
    const methods = new Set();
    for (const seed of seeds(12)) {
      const { verdict, method, fault } = await generalTrial(setting, seed);
      expect(fault, `seed ${seed}`).toBeUndefined();
      if (verdict === 'correct') methods.add(method);
    }
    expect(methods).toContain('counting-sets');
  },
);

test('counting sets tell a condition that recurs from one that lasts, and so does their checker', async () => {
  const text =
    'model IO\nstates tick, tock\ninput x -> tick\ntick observes u -> tock for u in states\ntock observes u -> tick for u in states\n';
  const protocol = protocolFrom(`${text}check always eventually count(tick) == 0`);
  const [check] = protocol.checks;
  const question = { scope: 'all-inputs' };
  let evidence;
  const answer = await decideCheck(protocol, check, question, new Budget(), {
    onEvidence: (each) => (evidence = each),
  });
  expect(answer).toMatchObject({ verdict: 'correct', checkedBy: 'counting-set checker' });
  const flaw = (claimed, basins = evidence.basins) =>
    countingFlaw({ protocol, question, check: claimed }, { ...evidence, basins }, new Budget());
  expect(await flaw({ ...check, when: 'eventually always' })).toContain('said to be closed');
  expect(
    await flaw(
      check,
      evidence.basins.map(({ stable }) => ({ stable })),
    ),
  ).toContain('said to be closed');
  expect(
    await flaw(
      check,
      evidence.basins.map((basin) => ({ ...basin, around: { ...basin.around, chain: [] } })),
    ),
  ).toContain('does not reach');
});

describe('crashes', () => {
  const flock = within(exampleProtocol('flock-sum', { c: 4 }), { crashes: 1 });

  test('an input suffers as many as it tolerates', () => {
    const predicates = ['x >= 4', 'x > y', '2*x - 3*y <= 1', 'x % 3 == 1', 'x >= 2 && y >= 3 || x == y'];
    for (const seed of seeds(200)) {
      const { between, choose } = dice(seed);
      const predicate = choose(predicates);
      const assumed = choose(['true', 'x != y', 'y >= 1']);
      const input = { x: between(1, 12), y: between(1, 12) };
      if (!truth(assumed, input)) continue;
      const protocol = withPredicate(within(flock, { crashes: 'any' }), predicate, assumed);
      const valueOf = (each) => `${truth(predicate, each)} ${truth(assumed, each)}`;
      expect(crashesOf(protocol, input), `seed ${seed}`).toBe(toleranceOf(input, input.x + input.y - 2, valueOf));
    }
    expect(crashesOf(within(flock, { crashes: 'any' }), { x: 1e12, y: 5 })).toBe(1e12 - 4);
  });

  test.each([
    ['x >= 4', { words: expect.stringMatching(/^x - 4 crashes where x >= 4, and any number elsewhere/) }],
    ['x > y', { words: expect.stringMatching(/^x - y - 1 crashes where x > y, and y - x elsewhere/) }],
    ['(x + y) % 2 == 1', { none: true }],
    ['x % 2 == 1', { exempt: 'x >= 1' }],
  ])('the tolerance of %s is put into words', async (predicate, tolerance) => {
    const problem = problemOf(withPredicate(within(flock, { crashes: 'any' }), predicate));
    expect(await remarksOn(problem, new Budget())).toMatchObject({ tolerance });
  });

  test('the checker rejects a crash that the setting or the input does not allow', async () => {
    const { counterexample } = await search(problemOf(flock), 6);
    const { input, steps } = counterexample;
    expect([input, steps.filter(({ crash }) => crash).length]).toEqual([{ x: 5, y: 0 }, 1]);
    const checked = (protocol) => () => checkedCounterexample(protocol, input, [counterexample], false);
    expect(checked(flock)).not.toThrow();
    expect(checked(within(flock, undefined))).toThrow('too many agents crash');
    expect(checked(withPredicate(flock, 'x >= 5'))).toThrow('does not tolerate');
    expect(checked(withPredicate(flock, 'x >= 4', 'x % 2 == 1'))).toThrow('does not tolerate');
  });
});

describe('weak fairness', () => {
  const majority = within(exampleProtocol('majority'), { fairness: 'weak' });

  test('majority fails on three agents, and holds for x != y without its rule for ties', async () => {
    expect((await search(problemOf(majority), 8)).counterexample).toMatchObject({
      input: { x: 2, y: 1 },
      named: ['A', 'a', 'b'],
    });
    const untied = withPredicate(within(exampleProtocol('majority-no-tiebreak'), majority.setting), 'y > x', 'x != y');
    expect((await search(problemOf(untied), 8)).verdict).toBe('correct');
  });

  test('the checker rejects a loop that lacks a pair, a rule, its return or its fault', async () => {
    const { counterexample } = await search(problemOf(majority), 3);
    const { input, loop } = counterexample;
    const checked =
      (changes, protocol = majority) =>
      () =>
        checkedCounterexample(protocol, input, [{ ...counterexample, ...changes }], false);
    const idle = (step) => ({ ...step, post: step.pre });
    expect(checked({})).not.toThrow();
    expect(checked({ loop: undefined })).toThrow('no loop');
    expect(checked({ loop: loop.filter(({ agents }) => `${agents}` !== '2,1') })).toThrow('never meets');
    expect(checked({ loop: loop.slice(0, -1) })).toThrow('does not return');
    expect(checked({ loop: [...loop, idle(loop.find((step) => !step.idle))] })).toThrow('follows no rule');
    expect(checked({ loop: loop.map((step) => ({ ...step, agents: step.agents.toReversed() })) })).toThrow(
      'these states',
    );
    expect(checked({ named: ['A', 'a', 'a'] })).toThrow('not those at its end');
    expect(checked({}, { ...majority, trueStates: [] })).toThrow('does not go wrong');
  });
});

describe('outputs, leaders and starts', () => {
  test('a counterexample names the output, and counts the leaders', async () => {
    const { counterexample } = await search(problemOf(protocolFrom(`${VOTE}leaders 2 H`)), 6);
    expect(counterexample).toMatchObject({ expected: 'fox', from: { F: 1, H: 2 }, smallest: true });
    expect(counterexample.input).toEqual({ x: 1, y: 0 });
  });

  test('answers that overlap are refused, and inputs without one are mentioned', async () => {
    const overlapping = VOTE.replace('y > x', 'y > x || y == 1000');
    await expect(requireDistinctAnswers(protocolFrom(overlapping), new Budget())).rejects.toThrow('x = 1001, y = 1000');
    await requireDistinctAnswers(protocolFrom(`${overlapping}assume y < 1000`), new Budget());
    const remarks = (text) => remarksOn(problemOf(protocolFrom(text)), new Budget());
    expect([await remarks(VOTE), await remarks(`${VOTE}assume x != y`)]).toEqual([{ unanswered: true }, {}]);
  });

  test('a start is refused without a check, and where its pool could matter', () => {
    const planned = (text) => () => planOf(problemOf(protocolFrom(text)));
    const sending = 'model DO\nstates a\nmessages m\na sends m\ncheck always count(m) <= 2\n';
    expect(planned('states a\nstart any')).toThrow('only checks are asked');
    expect(planned(`${sending}start any`)).toThrow('start count(messages) == 0');
    expect(planned(`${sending}start count(messages) == 0`)).not.toThrow();
    const settling = sending.replace('states a', 'states a, b').replace('always', 'eventually always');
    expect(planned(`${settling}start count(states) % 2 == 1`)).not.toThrow();
    expect(planned(`${settling}start count(b) == 0`)).toThrow('start count(messages) == 0');
    expect(planned(`${settling.replace('DO', 'QT')}start any`)).toThrow('start count(messages) == 0');
  });

  test('the map gives outputs by position, and initial has the leaders', async () => {
    const { outputs, cells } = await mapInputs(
      problemOf(protocolFrom(`${VOTE}leaders h`)),
      ['x', 'y'],
      1,
      new Budget(),
    );
    expect(outputs).toEqual(['fox', 'hen']);
    expect(cells.map(({ expected, actual }) => [expected, actual])).toEqual([
      [undefined, 'excluded'],
      [1, 1],
      [0, 0],
      [undefined, 'none'],
    ]);
    const led = problemOf(protocolFrom('model IO\nstates a, b\ninput x -> a\nleaders 2 b'));
    expect((await listSet(led, 'initial', 1, new Budget())).cubes.map(({ text }) => text)).toEqual(['b == 2']);
  });

  test('mend repairs what fails only from some start', async () => {
    const text = 'states boss, clerk\nboss, boss -> boss, clerk\ncheck eventually always count(boss) >= 1\nstart any';
    const { from, repairs } = await mend(problemOf(protocolFrom(text)), new Budget());
    expect(from).toEqual({ clerk: 2 });
    expect(repairs[0]).toMatchObject({ add: [{ pre: ['clerk', 'clerk'] }], protocol: { start: 'any' } });
  });
});

test('a run that never settles has a cycle with every rule and its line, and a check names the part that fails', async () => {
  const reading = load(`states r[i] for i in 0..2
input x -> r[0]
r[i], r[i] -> r[i], r[(i+1)%3] for i in 0..2
check eventually always all(count(r[i]) <= 1 for i in 0..2)`);
  const problem = { ...reading, scope: { scope: 'all-inputs' } };
  const { end, cycle, failing } = (await search(problem, 5, { kind: 'checks', positions: [0] })).counterexample;
  expect(follow(reading.protocol, end.agents, cycle)).toEqual(end.agents);
  expect(cycle.map(({ line, values }) => `${line} ${values.i}`).sort()).toEqual(['3 0', '3 1', '3 2']);
  expect(failing).toEqual({ values: { i: '0' }, part: 'count(r[i]) <= 1', evaluated: '2 <= 1' });
});

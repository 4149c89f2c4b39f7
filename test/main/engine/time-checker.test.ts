import { expect, test } from 'vitest';
import { timeFlaw } from '../../../src-main/engine/checkers/time/check.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { boundTime } from '../../../src-main/engine/speed/bound.ts';
import { compareBounds, printBound } from '../../../src-shared/answers/speed.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { dice, exampleProtocol, protocolFrom, seeds, withPredicate } from '../../support/protocols.ts';

const flaw = (protocol, claim, evidence) => timeFlaw(protocol, claim, evidence, new Budget());
const pp = (rules, rest = 'true b') =>
  protocolFrom(`model PP\nstates a, b, c, d\ninput x -> a\ninput y -> b\n${rest}\n${rules.join('\n')}`);
const order = (power, log = 0) => ({ power, log });
const justBelow = ({ power, log }) => (log > 0 ? order(power) : order(power - 1, 1));

async function proved(protocol) {
  let evidence;
  const { bound } = await boundTime(protocol, new Budget(), { onEvidence: (accepted) => (evidence = accepted) });
  return { bound, evidence };
}

/** Each with a bound that some inputs are known to attain, by the sum of waits that is given. */
const SLOW = [
  ['Σ n²/(k(n − k))', pp(['b, a -> b, b']), order(1, 1)],
  ['Σ n/k', pp(['a -> b']), order(1, 1)],
  ['Σ n²/k², with only a check', exampleProtocol('leader-election'), order(2)],
  ['Σ n²/k², then Σ n/k', pp(['a, a -> a, c', 'c -> b']), order(2)],
  ['Σ n²/k', pp(['b, a -> b, c'], 'true b, c'), order(2, 1)],
  ['Σ n²/k, for the last leader', exampleProtocol('parity'), order(2, 1)],
  ['n · n, under an assumption', pp(['b, a -> b, c', 'b, c -> b, b'], 'true b, c\nassume y == 1'), order(2)],
  ['Σ n³/k³', pp(['a, a, a -> b, b, b']), order(3)],
  ['Σ n³/k', pp(['b, b, a -> b, b, c'], 'true b, c'), order(3, 1)],
  [
    'n², for the last two agents of a clock',
    pp(['b, a -> d, a', 'd, a -> b, a', 'd, d -> d, c'], 'assume x >= y\ncheck eventually always count(b, d) <= 1'),
    order(2),
  ],
  ['n² for a step, which the crowd undoes n times', pp(['a, a -> a, c', 'b, c -> b, a', 'a, c -> b, b']), order(3)],
];

/** Every stage is held to the claim, and up to three other parts are changed to help it. */
function forged(evidence, claim, { between, choose, chance }) {
  const copy = structuredClone(evidence);
  const { stages, settled, guards, places, rules } = copy;
  const state = () => between(0, places.length - 1);
  const some = () => [...places.keys()].filter(() => chance(0.5));
  const pattern = () => range(0, between(0, 1)).map(state);
  const way = (at) => ({
    pattern: choose([pattern(), [], choose(rules).pre]),
    rule: between(0, rules.length - 1),
    next: at > 0 && chance(0.7) ? at - 1 : undefined,
  });
  const slips = [
    () => stages.length > 1 && stages.splice(between(0, stages.length - 1), 1),
    (stage) =>
      stages.push({ ...structuredClone(stage), weights: some().map((place) => [place, String(between(1, 3))]) }),
    (stage) => (stage.weights = some().map((place) => [place, String(between(-1, 2))])),
    (stage) => (stage.weights = [[state(), '1']]),
    (stage) => (stage.direction = choose(['falls', 'rises'])),
    (stage) => stage.gone.splice(between(0, 1), 1),
    (stage) => stage.gone.push(pattern()),
    (stage) =>
      stages.push({ ...structuredClone(stage), detour: { large: some(), ways: range(0, between(0, 2)).map(way) } }),
    (stage) => delete stage.detour,
    ({ detour }) => detour && (detour.large = some()),
    ({ detour }) => detour && choose(detour.ways).pattern.pop(),
    ({ detour }) => detour && delete choose(detour.ways).next,
    () => settled.push(range(0, between(-1, 2)).map(pattern)),
    () => settled.length > 0 && choose(settled).splice(between(0, 1), 1),
    () => guards.push({ kind: choose(['trap', 'siphon']), places: some() }),
    () => chance(0.3) && rules.length > 1 && rules.pop(),
    () => (copy.share = choose([0, 1, 2, 10 ** 9])),
    () => (copy.many = choose([0, 10 ** 15])),
    () => (copy.escape = some().map((place) => [place, '1'])),
  ];
  for (const stage of stages) if (chance(0.95) && compareBounds(stage.bound, claim) > 0) stage.bound = claim;
  for (let left = between(1, 3); left > 0; left--) choose(slips)(choose(stages));
  return copy;
}

test.each(SLOW)('no forgery shows a bound below %s', async (_, protocol, attained) => {
  const { bound, evidence } = await proved(protocol);
  expect(compareBounds(bound, attained)).toBeGreaterThanOrEqual(0);
  expect(await flaw(protocol, bound, evidence)).toBeUndefined();
  // Below a bound with a logarithm lies the same without it.
  const claim = justBelow(attained);
  const lowered = evidence.stages.map((stage) =>
    compareBounds(stage.bound, claim) > 0 ? { ...stage, bound: claim } : stage,
  );
  expect(await flaw(protocol, claim, evidence)).toBe('a stage is slower than the bound');
  expect(await flaw(protocol, claim, { ...evidence, stages: lowered })).toContain('in no stage that is quick enough');
  for (const seed of seeds(90)) {
    const forgery = forged(evidence, claim, dice(seed));
    expect(await flaw(protocol, claim, forgery), `seed ${seed}: ${printBound(claim)}`).toBeDefined();
  }
});

test('no forgery gives a polynomial bound to a majority that takes exponentially long', async () => {
  const protocol = exampleProtocol('majority');
  const { evidence } = await proved(protocol);
  expect(await flaw(protocol, 'exponential', evidence)).toBeUndefined();
  expect(await flaw(protocol, 'exponential', { ...evidence, escape: [] })).toBeDefined();
  for (const seed of seeds(90))
    expect(await flaw(protocol, order(9), forged(evidence, order(9), dice(seed))), `seed ${seed}`).toBeDefined();
});

test('evidence is bound to the rules, the outputs, the checks and the assumption', async () => {
  const spreading = pp(['b, a -> b, b']);
  const { bound, evidence } = await proved(spreading);
  expect(await flaw(pp(['b, a -> b, b', 'a, b -> a, a']), bound, evidence)).toContain('leaves out a rule');

  const unanimous = await proved(pp(['a, a -> a, b'], 'true a, b'));
  expect(printBound(unanimous.bound)).toBe('O(1)');
  for (const rest of ['true b', 'true a, b\ncheck eventually always count(a) % 2 == 1'])
    expect(await flaw(pp(['a, a -> a, b'], rest), unanimous.bound, unanimous.evidence)).toContain('called settled');

  const majority = exampleProtocol('majority');
  const oneSided = await proved(withPredicate(majority, 'y >= x', 'x == 0 || y == 0'));
  for (const assumed of [undefined, 'x <= 1', 'x % 2 == 0'])
    expect(await flaw(withPredicate(majority, 'y >= x', assumed), oneSided.bound, oneSided.evidence)).toBeDefined();
});

/** Supports, falling counts, the order of progress, and questions that are asked case by case. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { certificate } from '../../../src-main/engine/checkers/stages/certificate.ts';
import { falseClaim } from '../../../src-main/engine/checkers/stages/check.ts';
import { claimsOf } from '../../../src-main/engine/checkers/stages/claims.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { literalNet } from '../../../src-main/engine/model/net.ts';
import { SupportSearch } from '../../../src-main/engine/reachability/supports.ts';
import { solve, Solver, SolverGaveUp } from '../../../src-main/engine/smt/solver.ts';
import { proveByStages, proveCheck } from '../../../src-main/engine/verify/stage-proofs.ts';
import { proofLines } from '../../../src-shared/answers/proof-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { forger } from '../../support/forgeries.ts';
import { dice, hardProtocol, randomProtocol, seeds, withPredicate } from '../../support/protocols.ts';

const prove = async (protocol) => (await proveByStages(protocol, new Budget())).proof;
const words = (proof) => proofLines(proof).join('\n');

async function expectNoForgeryPasses(wrong, proof, count) {
  const forge = forger(wrong, proof);
  for (const seed of seeds(count))
    expect(await falseClaim(wrong, forge(seed), new Budget()), `seed ${seed}`).toBeDefined();
}

test('a tower of intervals is proved by supports, and that proof is of no use for a lower predicate', async () => {
  const tower = hardProtocol('interval-tower', { t: 11 });
  const proof = await prove(tower);
  expect(words(proof)).toMatch(/Support: there is no I\[.* unless there is some I\[/);
  for (const { name, text } of certificate(tower, proof).filter(({ name }) => /unreachable|lemma-\d*5\./.test(name)))
    expect(await solve(text.replace('(check-sat)', ''), new Budget()), name).toBeUndefined();
  const wrong = withPredicate(tower, '2*x + 3*y >= 12');
  expect((await falseClaim(wrong, proof, new Budget())).name).toMatch(/unreachable/);
  await expectNoForgeryPasses(wrong, proof, 20);
});

test('a run is not cut earlier where supports rule out the goal itself', async () => {
  const { stages } = await prove(hardProtocol('weighted-tower', { t: 12, a: 3 }));
  const { reason } = stages.find((stage) => stage.reason.kind === 'unreachable');
  expect(reason.precision).toBe('invariants');
  expect(reason.patterns.map(({ length }) => length)).toEqual([1, 1, 1]);
});

test('any two sets of places make a true support, with the exits that the checker finds', async () => {
  for (const seed of seeds(60)) {
    const { chance } = dice(seed);
    const protocol = randomProtocol(['PP', 'group', 'DT'][seed % 3], seed);
    const { places, states, transitions } = literalNet(protocol);
    const [base, resting] = [0, 1].map(() => [...places.keys()].filter(() => chance(0.4)));
    const proof = { places, states, rules: transitions, lemmas: [{ kind: 'support', base, resting }], stages: [] };
    const claim = claimsOf(protocol, proof).claims.find(({ name }) => name === 'lemma-1');
    expect(await solve(claim.script(), new Budget()), `seed ${seed}`).toBeUndefined();
  }
});

test('a support that is found holds wherever a random run goes, and the end that it was found for breaks it', () => {
  let found = 0;
  for (const seed of seeds(400)) {
    const { between, choose } = dice(seed);
    const net = literalNet(randomProtocol(seed % 2 ? 'PP' : 'IT', seed));
    const counts = net.places.map((_, place) =>
      net.inputs.some((input) => input.place === place) ? between(0, 4) : 0,
    );
    const end = net.places.map(() => between(0, 1));
    const support = new SupportSearch(net, net.transitions).broken(counts, end);
    if (!support) continue;
    found++;
    const holds = (marking) =>
      support.base.some((place) => marking[place]) || !support.resting.some((place) => marking[place]);
    expect(holds(end)).toBe(false);
    for (const _ of range(1, 30)) {
      expect(holds(counts), `seed ${seed}`).toBe(true);
      const enabled = net.transitions.filter(({ pre }) =>
        pre.every((place) => counts[place] >= pre.filter((each) => each === place).length),
      );
      for (const [place, change] of choose(enabled)?.effect ?? []) counts[place] += change;
    }
  }
  expect(found).toBeGreaterThan(50);
});

test('groups that are built and torn down need no case distinction', async () => {
  const protocol = hardProtocol('k-partition', { k: 5 });
  const { proof } = await proveCheck(protocol, protocol.checks[0], new Budget());
  expect(proof.stages.map(({ reason }) => reason.kind)).toEqual(['start', 'ranking', 'foresight', 'kept']);
});

test('a threshold that is collected from scattered bits is proved', async () => {
  expect(words(await prove(hardProtocol('bits-threshold', { c: 2731 })))).toMatch(/Normal form/);
});

test('a question that is too hard as a whole is asked case by case, and the cases hide nothing', async () => {
  const { check } = Solver.prototype;
  let refuse = false;
  const giving = vi.spyOn(Solver.prototype, 'check').mockImplementation(async function (extra) {
    const model = await check.call(this, extra);
    if (!model && extra === undefined && (refuse = !refuse)) throw new SolverGaveUp('Too hard.');
    return model;
  });
  onTestFinished(() => giving.mockRestore());
  const protocol = hardProtocol('binary-threshold', { k: 5 });
  const proof = await prove(protocol);
  giving.mockRestore();
  expect(words(proof)).toMatch(/in each of \d+ cases/);
  expect(
    certificate(protocol, proof)
      .map(({ name }) => name)
      .join(),
  ).toMatch(/drained-1\.smt2,.*drained-2\.smt2/);
  // With too few helpers, a large value cannot be split to meet a small one.
  const starved = withPredicate(protocol, '32 * x > y', 'h >= 1');
  expect((await proveByStages(starved, new Budget())).verdict).toBe('incorrect');
  expect((await falseClaim(starved, proof, new Budget())).name).toMatch(/drained-\d/);
  await expectNoForgeryPasses(starved, proof, 8);
});

/** Products, whose factors are found from the rules alone. */
import { expect, test } from 'vitest';
import { certificate } from '../../../src-main/engine/checkers/stages/certificate.ts';
import { falseClaim } from '../../../src-main/engine/checkers/stages/check.ts';
import { product } from '../../../src-main/engine/constructions/combination.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { solve } from '../../../src-main/engine/smt/solver.ts';
import { proveByStages } from '../../../src-main/engine/verify/stage-proofs.ts';
import { factorsOf, proofLines } from '../../../src-shared/answers/proof-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { garble, neighbourOf } from '../../support/forgeries.ts';
import { firstFailure, outputTable } from '../../support/oracle.ts';
import { dice, hardProtocol, protocolFrom, seeds, shuffled, withPredicate } from '../../support/protocols.ts';

const bits = (c) => hardProtocol('bits-threshold', { c });
const remainder = (m) => hardProtocol('count-remainder', { m });
/** Some of its rules only swap two agents, and a product leaves some of those out. */
const SWAPPING = protocolFrom(`states q[i] for i in 0..3
true q[3]
input x -> q[1]
predicate x >= 3
q[i], q[j] -> q[i+j], q[0] for i in 0..2, j in 0..2 if i + j < 3
q[i], q[j] -> q[3], q[3] for i in 0..3, j in 0..3 if i + j >= 3`);

const joined = (first, operator, second) => product([first, second], operator).protocol;
const prove = (protocol) => proveByStages(protocol, new Budget());
const flawIn = (protocol, proof) => falseClaim(protocol, proof, new Budget());
const predicatesIn = (proof) => factorsOf(proof).flatMap((factor) => [factor.predicate, ...predicatesIn(factor.proof)]);

/** Neither the names of the states nor their order tell the halves. */
function disguised(protocol) {
  const mixed = shuffled(protocol, 3);
  const name = (state) => `s${mixed.states.indexOf(state)}`;
  return {
    ...mixed,
    states: mixed.states.map(name),
    trueStates: mixed.trueStates.map(name),
    inputs: mixed.inputs.map(({ symbol, state }) => ({ symbol, state: name(state) })),
    rules: mixed.rules.map(({ pre, post }) => ({ pre: pre.map(name), post: post.map(name) })),
  };
}

test.each([
  ['and', bits(7), remainder(3), 'x >= 7'],
  ['or', bits(5), remainder(3), 'x >= 5'],
  ['xor', bits(5), remainder(3), 'x >= 5'],
  ['implies', SWAPPING, remainder(3), '!(x >= 3)'],
])(
  'a product by %s is proved by its factors, whatever its states are called',
  async (operator, first, second, part) => {
    const { proof } = await prove(disguised(joined(first, operator, second)));
    expect(predicatesIn(proof).sort()).toEqual([part, 'x % 3 == 1'].sort());
  },
);

const PRODUCT = joined(bits(3), 'and', remainder(3));

test('the proof is worded with those of its factors, and its certificate holds', async () => {
  const { proof } = await prove(PRODUCT);
  const text = proofLines(proof).join('\n');
  expect(text).toMatch(/side by side: one of \d states that computes/);
  expect(text).toMatch(/The factor that computes x % 3 == 1:[^]*q\[1\]/);
  expect(text).not.toMatch(/undefined|NaN/);
  const [legend, ...files] = certificate(PRODUCT, proof);
  expect(legend.text).toMatch(/The files stage-2-factor-… are about a factor[^]*stands for/);
  expect(new Set(files.map(({ name }) => name)).size).toBe(files.length);
  for (const { name, text } of files.filter(({ name }) => name.startsWith('stage')))
    expect(await solve(text.replace('(check-sat)', ''), new Budget()), name).toBeUndefined();
});

test('a product with a faulty factor is refuted', async () => {
  const late = withPredicate(bits(9), 'x >= 8');
  const { verdict, counterexample } = await prove(joined(late, 'or', remainder(2)));
  expect({ verdict, input: counterexample.input }).toEqual({ verdict: 'incorrect', input: { x: 8 } });
});

test('a factor that one pair of states cannot follow is none', async () => {
  const { proof } = await prove(PRODUCT);
  const [start] = PRODUCT.inputs.map(({ state }) => state);
  const frozen = { ...PRODUCT, rules: PRODUCT.rules.filter(({ pre }) => pre.some((state) => state !== start)) };
  const place = proof.places.indexOf(start);
  const rules = proof.rules.filter(({ pre }) => pre.some((each) => each !== place));
  const forged = { ...proof, rules, stages: proof.stages.map((stage) => ({ ...stage, live: rules.length })) };
  expect((await flawIn(frozen, forged)).name).toBe('stage-2-followed');
  const followed = certificate(frozen, forged).find(({ name }) => name === 'stage-2-followed.smt2');
  expect(await solve(followed.text.replace('(check-sat)', ''), new Budget())).toBeDefined();
});

test.each([{ crashes: 1 }, { fairness: 'weak' }])('factors prove nothing under %o', async (setting) => {
  expect(await flawIn({ ...PRODUCT, setting }, (await prove(PRODUCT)).proof)).toBeDefined();
});

/** The proof with the rules of another protocol on the same states, so that it fails for its claims and not its form. */
function withRulesOf(protocol, proof) {
  const side = (states) => states.map((state) => proof.places.indexOf(state)).sort((a, b) => a - b);
  const every = protocol.rules.map(({ pre, post }) => ({ pre: side(pre), post: side(post) }));
  const moving = every.filter(({ pre, post }) => String(pre) !== String(post));
  const rules = [...new Map(moving.map((rule) => [JSON.stringify(rule), rule])).values()];
  return structuredClone({ ...proof, rules, stages: proof.stages.map((stage) => ({ ...stage, live: rules.length })) });
}

test('no proof by factors passes for a wrong protocol, however it is changed', async () => {
  const { proof } = await prove(PRODUCT);
  expect(await flawIn(PRODUCT, withRulesOf(PRODUCT, proof))).toBeUndefined();
  const predicate = 'x >= 3 && x % 3 == 1';
  const suspects = [
    ...seeds(24).map((seed) => neighbourOf(PRODUCT, seed)),
    { ...PRODUCT, trueStates: [] },
    withPredicate(PRODUCT, 'x >= 3 || x % 3 == 1'),
  ];
  const wrongs = suspects.filter(
    (each) => each.predicate !== PRODUCT.predicate || firstFailure(outputTable(each, 4), predicate),
  );
  const flaws = new Set();
  for (const [at, wrong] of wrongs.entries()) {
    for (const seed of range(1, 10)) {
      const forged = withRulesOf(wrong, proof);
      const random = dice(100 * at + seed);
      const { reason } = random.choose(forged.stages.slice(1));
      if (seed > 1)
        garble(random.choose([reason, reason.images, reason.accepting, reason.proof?.stages].filter(Boolean)), random);
      const flaw = await flawIn(wrong, forged);
      expect(flaw, `protocol ${at}, seed ${seed}`).toBeDefined();
      flaws.add(flaw.name.replace(/stage-\d+-|-\d+$/g, ''));
    }
  }
  expect([...flaws]).toEqual(expect.arrayContaining(['followed', 'holds', 'malformed', 'factor-malformed']));
});

test("no proof by factors passes where only a factor's predicate is wrong", async () => {
  const { proof } = await prove(PRODUCT);
  const forged = JSON.parse(JSON.stringify(proof).replaceAll('x >= 3', 'x >= 5'));
  expect((await flawIn(withPredicate(PRODUCT, 'x >= 5 && x % 3 == 1'), forged)).name).toMatch(/^stage-\d-factor-stage/);
});

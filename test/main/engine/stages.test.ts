import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { searchSizes } from '../../../src-main/engine/verify/sizes.ts';
import { solve } from '../../../src-main/engine/smt/solver.ts';
import { certificate } from '../../../src-main/engine/checkers/stages/certificate.ts';
import { literalNet } from '../../../src-main/engine/model/net.ts';
import { Attempt } from '../../../src-main/engine/stages/attempt.ts';
import { simplify } from '../../../src-main/engine/stages/convergence.ts';
import { Drainer } from '../../../src-main/engine/stages/descents.ts';
import { consensusGoal } from '../../../src-main/engine/stages/goals.ts';
import { noKnowledge } from '../../../src-main/engine/stages/knowledge.ts';
import { showsText } from '../../../src-main/engine/reachability/patterns.ts';
import { proveByStages } from '../../../src-main/engine/verify/stage-proofs.ts';
import { agentsOf, behaviour, firstFailure, follow, outputTable } from '../../support/oracle.ts';
import {
  exampleProtocol,
  likeliestPredicate,
  mutate,
  protocolFrom,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

const prove = (protocol, seconds = undefined) => proveByStages(protocol, new Budget({ seconds }));
const obligations = (protocol, proof) => certificate(protocol, proof).filter(({ name }) => name.endsWith('.smt2'));

async function failedObligations(protocol, proof) {
  const failed = [];
  for (const { name, text } of obligations(protocol, proof))
    if (await solve(text.replace('(check-sat)', ''), new Budget())) failed.push(name);
  return failed;
}

/** Whatever the prover says must hold up. Returns its verdict. */
async function crossCheck(protocol, most, label) {
  const { verdict, proof, counterexample } = await prove(protocol, 5);
  if (verdict === 'correct') {
    expect(
      (await searchSizes(protocol, { first: 2, last: most, stride: 1 }, new Budget())).counterexample,
      label,
    ).toBeUndefined();
    expect(await failedObligations(protocol, proof), label).toEqual([]);
  }
  if (
    counterexample &&
    protocol.messages.length === 0 &&
    Object.values(counterexample.input).every((count) => count < 12)
  ) {
    const end = follow(protocol, agentsOf(protocol, counterexample.input), counterexample.steps);
    expect(behaviour(protocol, end).recovers[counterexample.expected], label).toBe(false);
  }
  return verdict;
}

describe('nothing is called correct that exhaustive search refutes', () => {
  test.each([
    ['PP', 5, 3, 8],
    ['IT', 5, 3, 8],
    ['DT', 4, 2, 4],
    ['QT', 4, 2, 3],
    ['DO', 3, 2, 4],
  ])('among random %s protocols', async (model, states, fitted, most) => {
    const seen = new Set();
    for (const seed of seeds(40)) {
      const bare = randomProtocol(model, seed, states);
      // The predicate fits small inputs only, so some of these fail late.
      const predicate = seed % 5 === 0 ? undefined : likeliestPredicate(outputTable(bare, fitted));
      const protocol = withPredicate(bare, predicate, seed % 9 === 0 ? 'x > y' : undefined);

      const verdict = await crossCheck(protocol, most, `seed ${seed}`);
      if (verdict === 'correct' && protocol.messages.length === 0 && seed % 9 !== 0)
        expect(firstFailure(outputTable(bare, 6), predicate), `seed ${seed}`).toBeUndefined();
      seen.add(verdict);
    }
    expect([...seen]).toEqual(expect.arrayContaining(['correct', 'incorrect']));
  });

  test.each([
    ['majority', 9],
    ['flock-sum', 9],
    ['remainder', 6],
    ['handover', 8],
    ['token-passing', 4],
  ])('among mutants of %s', async (name, most) => {
    const verdicts = [];
    for (const seed of seeds(10))
      verdicts.push(await crossCheck(mutate(exampleProtocol(name), seed), most, `seed ${seed}`));
    expect(verdicts).toContain('incorrect');
  });
});

test('receipts that only drop a message count, also where the rules that can fire are those of DO', async () => {
  const rules = 'a sends m\nunreached sends m -> a';
  const protocol = protocolFrom(`model DT\nstates a, unreached\nmessages m\ninput x -> a\npredicate true\n${rules}`);
  expect((await prove(protocol)).verdict).toBe('incorrect');
  expect(await crossCheck(exampleProtocol('presence', { k: 1 }), 4, 'presence')).toBe('correct');
});

test('a failure far beyond exhaustive search is found from a solution of the state equation', async () => {
  const { counterexample } = await prove(exampleProtocol('broken-doubling', { k: 40 }));
  expect(counterexample).toMatchObject({ input: { x: 2 ** 40, y: 0 }, expected: 0, endChecked: true });
});

test('a protocol that never falls silent is proved', async () => {
  const restless =
    'states no, yes, also\ntrue yes, also\ninput x -> yes\ninput y -> no\npredicate x >= 1\nyes, no -> yes, yes\nyes, yes -> also, also\nalso, also -> yes, yes';
  expect(await crossCheck(protocolFrom(restless), 8, 'restless')).toBe('correct');
});

test('a protocol whose agents must go uphill first is proved, and can be drained with detours', async () => {
  const rules = [
    'q2, q2 -> q3, q3',
    'q1, q3 -> q1, q1',
    'q1, q1 -> q1, q3',
    'q2, q1 -> q3, q3',
    'q3, q0 -> q3, q3',
    'q0, q0 -> q0, q1',
    'q3, q1 -> q3, q0',
    'q2, q3 -> q3, q3',
    'q0, q1 -> q0, q2',
    'q1, q2 -> q1, q3',
    'q2, q0 -> q3, q3',
  ];
  const protocol = protocolFrom(
    `model IT\nstates q0, q1, q2, q3\ntrue q1, q2, q3\ninput x -> q0\ninput y -> q1\npredicate true\n${rules.join('\n')}`,
  );
  expect(await crossCheck(protocol, 6, 'uphill')).toBe('correct');

  const net = literalNet(protocol);
  const attempt = new Attempt(net, new Budget(), async () => undefined);
  const root = simplify(attempt, { index: 0, known: noKnowledge(net, true) });
  const [node, goal] = [attempt.add(root, { kind: 'value', value: 1 }), consensusGoal(net, 1)];
  const patterns = attempt.barrier(node, goal.forbidden);
  const drainer = new Drainer(attempt, node, (counts) => showsText(counts, patterns), goal.distances[0]);
  expect((await drainer.search(24, true)).detours).not.toHaveLength(0);
});

test('sending cannot be taken for progress, since it can go on for ever', async () => {
  expect(await prove(exampleProtocol('token-passing', {}, 'x >= 4'))).toMatchObject({
    verdict: 'incorrect',
    counterexample: { input: { x: 3 } },
  });
});

test('with no predicate the question is whether the protocol is well specified', async () => {
  expect(await crossCheck({ ...exampleProtocol('majority'), predicate: undefined }, 8, 'majority')).toBe('correct');
  expect((await prove({ ...exampleProtocol('majority-no-tiebreak'), predicate: undefined })).verdict).toBe('incorrect');
});

test('an assumption takes the ties away', async () => {
  expect((await prove(withPredicate(exampleProtocol('majority-no-tiebreak'), 'y >= x', 'x != y'))).verdict).toBe(
    'correct',
  );
  expect((await prove(exampleProtocol('average-and-conquer', { m: 7 }))).verdict).toBe('correct');
});

test('a QT pool that cannot be drained is no ground for a proof', async () => {
  const { counterexample } = await prove(exampleProtocol('paper-runaway'));
  expect(counterexample.loop).toHaveLength(1);
});

test('a proof that gets stuck names its stage and what it could not rule out', async () => {
  const { verdict, stuck } = await prove(exampleProtocol('broken-doubling', { k: 60 }));
  expect(verdict).toBe('unknown');
  expect(stuck).toMatchObject({ input: { x: 2 ** 60 }, configuration: { agents: { 'power[60]': 2 ** 60 } } });
  expect(stuck.partial.stages[stuck.stage].reason).toEqual({ kind: 'value', value: 0 });
});

describe('certificates', () => {
  const NAMES = ['majority', 'remainder', 'token-passing', 'ticket-chain', 'average-and-conquer'];

  test.skipIf(spawnSync('z3', ['--version']).error).each(NAMES)(
    "of %s are unsatisfiable for the system's own z3",
    async (name) => {
      const protocol = exampleProtocol(name);
      for (const { name: file, text } of obligations(protocol, (await prove(protocol)).proof)) {
        expect(spawnSync('z3', ['-in'], { input: text, encoding: 'utf8' }).stdout, file).toBe('unsat\n');
      }
    },
  );

  const editStages = (proof, kind, edit) => ({
    ...proof,
    stages: proof.stages.map((stage) =>
      stage.reason.kind === kind ? { ...stage, reason: { ...stage.reason, ...edit(stage.reason) } } : stage,
    ),
  });
  const negated = (weights) => weights.map(([place, weight]) => [place, String(-BigInt(weight))]);

  test.each([
    [
      'a ranking that counts the wrong way',
      'majority',
      (proof) => editStages(proof, 'ranking', () => ({ measures: [[[2, '1']]] })),
      /ranking/,
    ],
    ['no lemmas', 'majority', (proof) => editStages(proof, 'drain', () => ({ lemmas: [] })), /drained/],
    [
      'a false lemma',
      'majority',
      (proof) => ({ ...proof, lemmas: [...proof.lemmas, { kind: 'barrier', patterns: [[2]] }] }),
      /lemma/,
    ],
    [
      'a wrong modulus',
      'remainder',
      (proof) => ({ ...proof, lemmas: proof.lemmas.map((lemma) => ({ ...lemma, modulus: '4' })) }),
      /lemma/,
    ],
    ['a missing case', 'majority', (proof) => ({ ...proof, stages: proof.stages.slice(0, -2) }), /malformed/],
    [
      'swapped outputs',
      'majority',
      (proof) => ({
        ...proof,
        stages: proof.stages.map((stage) => ({
          ...stage,
          consensus: stage.consensus === undefined ? undefined : 1 - stage.consensus,
        })),
      }),
      /consensus/,
    ],
    [
      'a drain that need not end',
      'token-passing',
      (proof) => editStages(proof, 'drain', ({ measure }) => ({ measure: negated(measure) })),
      /ends/,
    ],
    [
      'foresight without ground',
      'token-passing',
      (proof) => editStages(proof, 'foresight', ({ steps }) => ({ steps: steps.toReversed() })),
      /foresight/,
    ],
    ['no bound on a QT pool', 'ticket-chain', (proof) => ({ ...proof, poolBound: [] }), /bounded-pool/],
  ])('fail for a proof with %s', async (_, name, tamper, failing) => {
    const protocol = exampleProtocol(name);
    const { proof } = await prove(protocol);
    expect(await failedObligations(protocol, proof)).toEqual([]);
    expect((await failedObligations(protocol, tamper(proof))).join()).toMatch(failing);
  });

  test('fail for another predicate', async () => {
    const { proof } = await prove(exampleProtocol('majority'));
    expect((await failedObligations(exampleProtocol('majority', {}, 'y > x'), proof)).join()).toMatch(/drained/);
  });
});

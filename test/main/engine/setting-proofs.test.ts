import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { certificate } from '../../../src-main/engine/checkers/stages/certificate.ts';
import { falseClaim } from '../../../src-main/engine/checkers/stages/check.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { assuming } from '../../../src-main/engine/model/inputs.ts';
import { loweredClaim } from '../../../src-main/engine/model/lowering.ts';
import { solve } from '../../../src-main/engine/smt/solver.ts';
import { proveByStages, proveCheck } from '../../../src-main/engine/verify/stage-proofs.ts';
import { proofLines } from '../../../src-shared/answers/proof-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { readPredicate } from '../../../src-shared/language/evaluation/arguments.ts';
import { forger } from '../../support/forgeries.ts';
import { example } from '../../support/processes.ts';
import { protocolFrom, seeds } from '../../support/protocols.ts';
import { generalTrial, subjectIn } from '../../support/setting-trials.ts';

const exampleIn = (name, options) => load(readFileSync(example(name), 'utf8'), options).protocol;
const prove = (protocol, check) =>
  check ? proveCheck(protocol, check, new Budget()) : proveByStages(protocol, new Budget());
const CLOCK = 'states tick, tock\ninput x -> tick\ntick, tick -> tock, tock\ntock, u -> tick, u for u in states\n';

test.each(['crashes', 'weak', 'mixed', 'delayed'])(
  'with %s, proofs for all inputs agree with the oracle',
  async (setting) => {
    let proved = 0;
    for (const seed of seeds(20)) {
      const { verdict, method, fault } = await generalTrial(setting, seed);
      expect(fault, `seed ${seed}`).toBeUndefined();
      if (verdict === 'correct' && method === 'stages') proved++;
    }
    expect(proved).toBeGreaterThan(2);
  },
);

test.each([
  ['flock-tower', { crashes: 'any', parameters: new Map([['c', 6n]]) }, 'Tolerance:'],
  ['majority', { crashes: 'any' }, 'A crash counts'],
  ['parity', { crashes: '1' }, 'Tolerance:'],
  ['flock-tower', { fairness: 'weak', crashes: '2' }, 'They must meet'],
  ['majority-no-tiebreak', { fairness: 'weak', assumption: 'x != y' }, 'weakly fair run'],
])('%s is proved with %j, and every file of its certificate is unsatisfiable', async (name, options, words) => {
  const protocol = exampleIn(name, options);
  const { verdict, proof } = await prove(protocol);
  expect(verdict).toBe('correct');
  expect(proofLines(proof).join('\n')).toContain(words);
  for (const { name: file, text } of certificate(protocol, proof).filter((each) => each.name.endsWith('.smt2')))
    expect([file, await solve(text.replace('(check-sat)', ''), new Budget())]).toEqual([file, undefined]);
});

test('a condition that recurs is proved so, and that proof shows nothing to last', async () => {
  const protocol = protocolFrom(`${CLOCK}check always eventually count(tock) == 0`);
  const [check] = protocol.checks;
  const { verdict, proof } = await prove(protocol, check);
  expect([verdict, proof.stages.at(-1).reason.kind]).toEqual(['correct', 'recurs']);
  const lasting = { ...check, when: 'eventually always' };
  const relabelled = { ...proof, check: { ...proof.check, when: lasting.when } };
  expect((await falseClaim(protocol, relabelled, new Budget(), { check: lasting })).statement).toMatch(/must last/);
});

test('a crash can break what every rule keeps', async () => {
  const text = 'states a, b\ninput x -> a\na, a -> a, b\ncheck always count(a) >= 1\n';
  const [plain, crashing] = [text, `${text}crashes 1`].map((each) => protocolFrom(each));
  expect((await prove(plain, plain.checks[0])).verdict).toBe('correct');
  expect((await prove(crashing, crashing.checks[0])).verdict).toBe('incorrect');
});

test.each(['crashes', 'weak', 'recurring'])(
  'with %s, no proof passes that was carried over from a milder question, however it is changed',
  async (setting) => {
    let tried = 0;
    for (const seed of seeds(40)) {
      const subject = subjectIn(setting, seed);
      if (!range(2, 4).some(subject.fails)) continue;
      const { protocol, check } = loweredClaim(subject.protocol, subject.goal.positions);
      const narrower = assuming(protocol, readPredicate('y == 0', new Set(['y'])));
      for (const milder of protocol.setting ? [{ ...protocol, setting: undefined }, narrower] : [narrower]) {
        const { proof } = await prove(milder, check);
        if (!proof) continue;
        const forge = forger(protocol, proof, check);
        for (const forged of range(tried + 1, (tried += 25)).map(forge))
          if (!(await falseClaim(protocol, forged, new Budget(), { check })))
            expect.fail(`This passed for seed ${seed}: ${JSON.stringify(forged)}`);
      }
    }
    expect(tried).toBeGreaterThan(150);
  },
);

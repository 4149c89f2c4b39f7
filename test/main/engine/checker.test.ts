import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { certificate } from '../../../src-main/engine/checkers/stages/certificate.ts';
import { falseClaim } from '../../../src-main/engine/checkers/stages/check.ts';
import { claimsOf } from '../../../src-main/engine/checkers/stages/claims.ts';
import { solve } from '../../../src-main/engine/smt/solver.ts';
import { proveByStages, proveCheck } from '../../../src-main/engine/verify/stage-proofs.ts';
import { proof as proofSchema } from '../../../src-shared/analyses/shapes.ts';
import { proofLines, proofOverview, stuckWords } from '../../../src-shared/answers/proof-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { readCondition } from '../../../src-shared/language/evaluation/arguments.ts';
import { forger, neighbourOf } from '../../support/forgeries.ts';
import { agentsOf, checkBehaviour, firstFailure, inputsOf, outputTable } from '../../support/oracle.ts';
import { ROOT } from '../../support/processes.ts';
import { protocolFrom, randomCheck, randomProtocol, seeds, withPredicate } from '../../support/protocols.ts';
import { subjectOf } from '../../support/trials.ts';

const prove = async (protocol) => (await proveByStages(protocol, new Budget())).proof;
const flawIn = (protocol, proof, check = undefined) => falseClaim(protocol, proof, new Budget(), { check });

const kindOf = ({ name }) => name.replace(/^stage-\d+-|-\d+$/g, '');

async function hasSatisfiableFile(protocol, proof, check = undefined) {
  for (const { name, text } of certificate(protocol, proof, check))
    if (name.endsWith('.smt2') && (await solve(text.replace('(check-sat)', ''), new Budget()))) return true;
  return false;
}

/** Tries forgeries, and notes each kind of claim that was once all that stood in the way of one. */
class Tribunal {
  tried = 0;
  decisive = new Set();

  async reject(protocol, proof, count, check = undefined) {
    const forge = forger(protocol, proof, check);
    for (const seed of range(this.tried + 1, (this.tried += count))) {
      const forged = forge(seed);
      const flaw = await flawIn(protocol, forged, check);
      if (!flaw || (seed % 20 === 0 && !(await hasSatisfiableFile(protocol, forged, check))))
        expect.fail(`This passed: ${JSON.stringify({ rules: protocol.rules, forged })}`);
      if (this.decisive.has(kindOf(flaw))) continue;
      let alone = true;
      for (const claim of claimsOf(protocol, forged, check).claims.filter((each) => kindOf(each) !== kindOf(flaw)))
        alone &&= claim.computed ?? !(await solve(claim.script(), new Budget()));
      if (alone) this.decisive.add(kindOf(flaw));
    }
  }

  expectDecisive(kinds) {
    expect(kinds.split(' ').filter((kind) => !this.decisive.has(kind))).toEqual([]);
  }
}

const UNREASONED = { places: [], rules: [], lemmas: [], stages: [{ reason: { kind: 'start' }, met: true }] };

describe('no forged proof passes', () => {
  test('for a wrong protocol, on the strength of a correct neighbour or of a narrower question', async () => {
    const tribunal = new Tribunal();
    for (const kind of ['PP', 'IT', 'group', 'reversible', 'clock', 'DT', 'QT']) {
      for (const seed of seeds(kind === 'clock' ? 4 : 20)) {
        const { protocol, predicate, assumed } = subjectOf(kind, seed);
        const isWrong = (other) =>
          firstFailure(
            outputTable(other, other.messages.length > 0 ? 2 : 3).filter(({ capped }) => !capped),
            predicate,
            assumed,
          );
        const proof = await prove(isWrong(protocol) ? withPredicate(protocol, predicate, 'y == 0') : protocol);
        if (!proof) continue;
        const suspects = [protocol, ...range(1, 6).map((at) => neighbourOf(protocol, 100 * seed + at))];
        for (const wrong of suspects.filter(isWrong).slice(0, 2)) await tribunal.reject(wrong, proof, 50);
      }
    }
    expect(tribunal.tried).toBeGreaterThan(3000);
    tribunal.expectDecisive('lemma ends drained unreachable holds least consensus');
  });

  test('for a check that fails', async () => {
    const tribunal = new Tribunal();
    for (const seed of seeds(50)) {
      const protocol = randomProtocol(seed % 2 ? 'PP' : 'group', seed);
      const { check, holds } = randomCheck(protocol, seed);
      const { proof = UNREASONED } = await proveCheck(protocol, check, new Budget());
      const symbols = protocol.inputs.map(({ symbol }) => symbol);
      const inputs = [2, 3].flatMap((agents) => [...inputsOf(symbols, agents)]);
      for (const other of [protocol, neighbourOf(protocol, seed)])
        for (const when of ['always', 'eventually always'])
          if (inputs.some((input) => !checkBehaviour(other, agentsOf(other, input), when, holds(input)).met))
            await tribunal.reject(other, proof, 12, { ...check, when });
    }
    expect(tribunal.tried).toBeGreaterThan(1000);
    tribunal.expectDecisive('first holds least consensus');
  });

  test('for a protocol that goes back and forth for ever', async () => {
    const text = 'states a, b, c\ntrue a, c\ninput x -> a\npredicate true\ncheck always count(b) == 0\na -> b';
    const [protocol, settling] = ['b -> a', 'b -> c'].map((rule) => protocolFrom(`${text}\n${rule}`));
    const tribunal = new Tribunal();
    for (const donor of [settling, { ...protocol, trueStates: protocol.states }])
      await tribunal.reject(protocol, await prove(donor), 400);
    await tribunal.reject(protocol, UNREASONED, 200, protocol.checks[0]);
    tribunal.expectDecisive('ranking foresight kept');
  });

  test('that drains what a step brings back', async () => {
    const text = 'states a, b\ntrue a\ninput x -> a\npredicate true\nb -> a\na -> b';
    const protocol = protocolFrom(text);
    const honest = await prove({ ...protocol, trueStates: protocol.states });
    const drain = { kind: 'drain', measure: [[1, '1']], detours: [], patterns: [[1]], precision: 'integral' };
    const stages = [
      honest.stages[0],
      { parent: 0, reason: { kind: 'value', value: 0 }, dead: [], live: 2, consensus: 0 },
      { parent: 0, reason: { kind: 'value', value: 1 }, dead: [], live: 2 },
      { parent: 2, reason: drain, dead: [0], live: 1, consensus: 1 },
    ];
    const tribunal = new Tribunal();
    await tribunal.reject(protocol, { ...honest, lemmas: [], stages }, 30);
    tribunal.expectDecisive('closed');
  });

  test('for a protocol whose runs all settle, but not on the same output', async () => {
    const text = 'states a, b\ntrue b\ninput x -> a\ninput y -> b\na, b -> a, a\na, b -> b, b';
    const tribunal = new Tribunal();
    await tribunal.reject(protocolFrom(text), await prove(protocolFrom(`${text}\nassume x == 0 || y == 0`)), 100);
    tribunal.expectDecisive('one-output');
  });

  test.each([
    ['a message that only the waiting can take', 'a sends m\na receives m -> b'],
    ['a pool that drains only once the run has settled', 'a sends m\na receives m -> b\nb receives m -> b\na sends n'],
  ])('for a QT protocol that would be right if fair runs ended in bottom components: %s', async (_, rules) => {
    const text = `states a, b\nmessages m, n\ntrue b\ninput x -> a\npredicate true\n${rules}`;
    const [queued, delayed] = ['QT', 'DT'].map((model) => protocolFrom(`model ${model}\n${text}`));
    expect((await proveByStages(queued, new Budget())).counterexample.loop).toBeDefined();
    const tribunal = new Tribunal();
    await tribunal.reject(queued, await prove(delayed), 300);
    tribunal.expectDecisive('pool bounded-pool');
  });

  const NEVER_ONE = 'states a, b\ntrue b\ninput x -> a\npredicate true\na, a -> a, b\nb, a -> a, a\nb, b -> a, a';

  test('whose measure lists a place twice', async () => {
    const protocol = protocolFrom(NEVER_ONE);
    const proof = await prove(withPredicate({ ...protocol, trueStates: [] }, 'false'));
    const stages = [
      { reason: { kind: 'start' }, dead: [], live: 3 },
      {
        parent: 0,
        reason: {
          kind: 'ranking',
          measures: [
            [
              [0, '-1'],
              [0, '1'],
            ],
          ],
        },
        dead: [0, 1, 2],
        live: 0,
      },
    ];
    const twice = { ...proof, lemmas: [], stages };
    expect((await flawIn(protocol, twice)).statement).toMatch(/lists a place twice/);
    expect(await hasSatisfiableFile(protocol, twice)).toBe(true);
  });

  test.each([
    ['false at the start', 'count(a) < 0', 'stage-1-hints'],
    ['broken by a step', 'count(b) == 0', 'lemma-1'],
  ])('that leans on a hint which is %s', async (_, text, name) => {
    const base = withPredicate(protocolFrom(NEVER_ONE), 'false');
    const protocol = { ...base, hints: [readCondition(text, base)] };
    const honest = await prove({ ...base, trueStates: [] });
    const stage = (parent, reason, more) => ({ parent, reason, dead: [], live: 3, ...more });
    const basis = { precision: 'rational', lemmas: [0] };
    const stages = [0, 1].flatMap((value) => [
      stage(0, { kind: 'value', value }),
      stage(1 + 2 * value, { kind: 'holds', ...basis }, { consensus: value }),
    ]);
    const proof = {
      ...honest,
      lemmas: [{ kind: 'hint', hint: 0, text, ...basis }],
      stages: [honest.stages[0], ...stages],
    };
    expect(await flawIn(protocol, proof)).toMatchObject({ name });
  });

  test('that leaves out a rule, or a state that can be reached', async () => {
    const text = 'states a, b\ntrue b\ninput x -> a\npredicate false';
    const proof = await prove(protocolFrom(text));
    expect(await flawIn(protocolFrom(`${text}\na, a -> a, b`), proof)).toMatchObject({ name: 'unreachable' });
  });
});

test('the legend states the predicate, the assumption and the outputs', async () => {
  const protocol = protocolFrom(
    'states a, b\ntrue b\ninput x -> a\ninput y -> b\nassume y != 1\npredicate y >= 2\na, b -> b, b',
  );
  const [{ text }] = certificate(protocol, await prove(protocol));
  expect(text).toContain('Predicate:\ty >= 2\nAssumption:\ty != 1\nOutput 1:\tb\nOutput 0:\tevery other state');
});

describe('proofs as the first release stored them', () => {
  const stored = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/proofs-1.json'), 'utf8'));

  test.each(stored.filter(({ proof }) => proof))(
    '$name opens, passes and gives a certificate',
    async ({ source, proof }) => {
      const protocol = protocolFrom(source);
      expect(proofSchema.safeParse(proof).success).toBe(true);
      expect(proofLines(proof).join('\n')).toMatch(/agree on [01] for good/);
      expect(proofLines(proof).join('\n')).not.toMatch(/undefined|NaN/);
      expect(await flawIn(protocol, proof)).toBeUndefined();
      expect(await hasSatisfiableFile(protocol, proof)).toBe(false);
    },
  );

  test('one that was stuck opens, and does not pass', async () => {
    const { source, stuck } = stored.find((entry) => entry.stuck);
    expect(stuckWords(stuck)).toMatch(/could not rule out/);
    expect(proofOverview(stuck.partial, stuck).join(' ')).toMatch(/not finished/);
    expect(await flawIn(protocolFrom(source), stuck.partial)).toBeDefined();
  });
});

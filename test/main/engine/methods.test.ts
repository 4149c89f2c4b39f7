/** The prover on the kinds of protocols that need more than draining, and what it says when it cannot finish. */
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Budget, LimitReached } from '../../../src-main/engine/model/budget.ts';
import { Model, solve } from '../../../src-main/engine/smt/solver.ts';
import { and, assert, declare, variables } from '../../../src-main/engine/smt/terms.ts';
import { changeText, weigh } from '../../../src-main/engine/smt/weights.ts';
import { proveByStages, proveCheck } from '../../../src-main/engine/verify/stage-proofs.ts';
import { loweringWeights } from '../../../src-main/engine/reachability/simplex.ts';
import { proofLines, stuckWords } from '../../../src-shared/answers/proof-words.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { dice, exampleProtocol, hardProtocol, protocolFrom, seeds, shuffled } from '../../support/protocols.ts';
import { checkTrial, KINDS, predicateTrial } from '../../support/trials.ts';

const prove = (protocol) => proveByStages(protocol, new Budget());
const kindsIn = ({ stages, lemmas }) => [...stages.map(({ reason }) => reason), ...lemmas].map(({ kind }) => kind);

describe('a share of the campaign', () => {
  test.each(Object.keys(KINDS))('no verdict on a %s protocol differs from the oracle', async (kind) => {
    const verdicts = [];
    for (const seed of seeds(kind === 'clock' ? 16 : 32)) {
      for (const trial of seed % 4 === 0 ? [predicateTrial, checkTrial] : [predicateTrial]) {
        const { verdict, fault } = await trial(kind, 10_000 + seed);
        expect(fault, `${trial.name} ${seed}`).toBeUndefined();
        verdicts.push(verdict);
      }
    }
    expect(verdicts).toEqual(expect.arrayContaining(['correct', 'incorrect']));
    expect(verdicts.filter((verdict) => verdict === 'unknown').length).toBeLessThanOrEqual(verdicts.length / 20);
  });
});

const DIMERS = 'states s, i, j\ntrue i, j\ninput x -> i\ninput y -> s\npredicate x >= 1\ni, s -> i, i\ni, i <-> j, j';
const ALARM = `model QT
states q[i] for i in 0..5
messages token, alarm
true q[5]
input x -> q[1]
input y -> q[0]
predicate x >= 5
q[i] sends token -> q[i-1] for i in 1..4
q[i] receives token -> q[i+1] for i in 0..4
q[5] sends alarm
q[i] receives alarm -> q[5] for i in 0..5`;
/** Two agents of output 1 can make one of output 0, so counting those does not lead to the stable configurations. */
const RELAPSING = `states q[v,h] for v in 0..2, h in 0..2
true q[2*v,h] for v in 0..1, h in 0..2
input x -> q[0,0]
input y -> q[1,0]
predicate x >= 1
q[v,h], q[w,(h+d)%3] -> q[v,(h+1)%3], q[w,(h+d)%3] for v in 0..2, w in 0..2, h in 0..2, d in 0..1
q[2,1], q[0,1] -> q[1,1], q[0,1]
q[0,1], q[1,1] -> q[0,1], q[2,1]
q[2,2], q[1,2] -> q[0,2], q[1,2]
q[1,0], q[2,0] -> q[2,0], q[2,0]
q[2,0], q[0,0] -> q[2,0], q[2,0]`;

test.each([
  ['a clock', exampleProtocol('clocked-majority', { r: 4 }), 'normal', /least configuration/],
  ['a clock and a consensus that can be lost', protocolFrom(RELAPSING), 'normal', /least configuration/],
  ['steps that can be undone', hardProtocol('reversible-flock', { c: 219 }), 'normal', /shortcuts/],
  ['a leader that counts back and forth', hardProtocol('squaring-counter', { e: 3 }), 'normal', /shortcuts/],
  ['agents that are carried in messages', exampleProtocol('queued-majority'), 'normal', /pool is bounded/],
  ['a pool that grows but can be drained', protocolFrom(ALARM), 'pool', /Drain the pool/],
  ['an invariant that counts', protocolFrom(DIMERS), 'pattern-trap', /once there is i or \{2×j\}/],
  [
    'a tower of agents of several heights',
    hardProtocol('weighted-tower', { t: 10 }),
    'unreachable',
    /stop the run the first time/,
  ],
])('a protocol with %s is proved, in any order of its states and rules', async (_, protocol, kind, words) => {
  const { proof } = await prove(protocol);
  expect(kindsIn(proof)).toContain(kind);
  expect(proofLines(proof).join('\n')).toMatch(words);
  expect((await prove(shuffled(protocol, 1))).verdict).toBe('correct');
});

describe('QT', () => {
  const queued = (text) => protocolFrom(`model QT\nstates a, b\nmessages m\ninput x -> a\na sends m\n${text}`);

  test('is proved by safety where no dissenter can appear, however the pool grows', async () => {
    const { proof } = await prove(queued('true a\npredicate true'));
    expect(proof.unboundedPool).toBe(true);
    expect(kindsIn(proof)).not.toContain('pool');
  });

  test('is proved where an agent must give up its dissent before it can drain the pool', async () => {
    const rules = 'a sends m -> b\nb receives n -> b\nb receives m -> c\nc receives m -> c\nc sends n';
    const { proof } = await prove(queued(`states c\nmessages n\ntrue b, c\npredicate true\n${rules}`));
    expect(kindsIn(proof)).toContain('escape');
  });

  test('is refuted where nobody ever moves', async () => {
    const { counterexample } = await prove(queued('true b\ninput y -> b\npredicate y >= 1\nb receives m -> b'));
    expect(counterexample.input).toEqual({ x: 1, y: 1 });
  });

  test('is refuted where the alarm piles up for ever, although a consensus is always in reach', async () => {
    const { counterexample } = await prove(protocolFrom(ALARM.replace(/0\.\.5$/, '0..4')));
    expect(counterexample.loop).toBeDefined();
  });
});

test('a check is proved where one case of a split cannot arise', async () => {
  const rules = 'a, b -> b, b\nb, a -> a, a\na, a -> b, a';
  const protocol = protocolFrom(
    `states a, b\ninput x -> a\ninput y -> b\n${rules}\ncheck eventually always count(a) % 2 <= y % 2`,
  );
  expect((await proveCheck(protocol, protocol.checks[0], new Budget())).verdict).toBe('correct');
});

describe('hints', () => {
  test.each([
    ['x == 0 || count(i) >= 1', /holds in \{2×i\}, but the rule i, i -> j, j leads to \{2×j\}/],
    ['count(i) >= 1', /with x = 0, y = 2, it is false at the start/],
  ])('%s is shown to be false, and left out', async (hint, words) => {
    const { proof, warnings } = await prove(protocolFrom(`${DIMERS}\nhint ${hint}`));
    expect(warnings).toEqual([expect.stringMatching(words)]);
    expect(kindsIn(proof)).not.toContain('hint');
  });

  test('a false one does not make a wrong protocol correct', async () => {
    expect((await prove(protocolFrom(`${DIMERS}\nj, s -> s, s\nhint x == 0 || count(i, j) >= 1`))).verdict).toBe(
      'incorrect',
    );
  });

  test('a true one finishes a proof that is stuck without it', async () => {
    const rules = '20 a -> 19 a + b\n20 b -> 19 b + a\n20 b -> 19 b + c';
    const text = `states a, b, c\ntrue c\ninput x -> a\ninput y -> b\nassume x < 20 && y < 20\npredicate false\n${rules}`;
    const { verdict, stuck } = await prove(protocolFrom(text));
    expect(verdict).toBe('unknown');
    expect(stuckWords(stuck)).toMatch(/could not rule out.*a hint may say why/);
    const { proof, warnings } = await prove(protocolFrom(`${text}\nhint count(a) < 20 && count(b) < 20`));
    expect(warnings).toBeUndefined();
    expect(kindsIn(proof)).toContain('hint');
  });
});

test('a time-out shows the last configuration that could not be ruled out', async () => {
  const reading = vi.spyOn(Model.prototype, 'approximate');
  onTestFinished(() => reading.mockRestore());
  class Brief extends Budget {
    check() {
      if (reading.mock.calls.length > 0) throw new LimitReached('Time is up.');
    }
  }
  const { verdict, reason, stuck } = await proveByStages(hardProtocol('weighted-tower', { t: 10 }), new Brief());
  expect({ verdict, reason }).toEqual({ verdict: 'unknown', reason: 'Time is up.' });
  expect(stuckWords(stuck)).toMatch(/not yet ruled out a run from x\[1\] = \d+.* to \{.*q\[.* may be no such run/);
});

test('the simplex method finds weights exactly where the solver does', async () => {
  const found = new Set();
  for (const seed of seeds(200)) {
    const { between, chance } = dice(seed);
    const places = range(0, between(1, 6));
    const effect = () => places.filter(() => chance(0.5)).map((place) => [place, chance(0.5) ? between(1, 2) : -1]);
    const [effects, target] = [range(0, between(0, 12)).map(effect), effect()];
    const weights = loweringWeights(places.length, effects, target, new Budget());
    const names = variables('w', places.length);
    const conditions = [
      ...effects.map((each) => `(<= ${changeText(names, each)} 0)`),
      `(< ${changeText(names, target)} 0)`,
    ];
    expect(Boolean(weights), `seed ${seed}`).toBe(
      Boolean(await solve(declare(names, 'Real') + assert(and(conditions)), new Budget())),
    );
    if (weights) expect(weigh(weights, target) < 0n && effects.every((each) => weigh(weights, each) <= 0n)).toBe(true);
    found.add(Boolean(weights));
  }
  expect(found.size).toBe(2);
});

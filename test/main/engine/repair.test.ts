import { describe, expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { mend } from '../../../src-main/engine/repair/mend.ts';
import { wayInWords } from '../../../src-shared/answers/repair.ts';
import { changedLines, mendedText } from '../../../src-shared/formats/mending.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { brokenMutant } from '../../support/mutants.ts';
import { firstFailure, outputTable } from '../../support/oracle.ts';
import {
  exampleProtocol,
  likeliestPredicate,
  problemOf,
  protocolFrom,
  randomProtocol,
  seeds,
  withPredicate,
} from '../../support/protocols.ts';

const mended = (protocol) => mend(problemOf(protocol), new Budget());
const resultOf = (way) => protocolFrom(JSON.stringify(way.protocol));
const words = (ways) => ways.map((way) => wayInWords(way, false));

function failure(protocol, most = 5) {
  const [predicate, assumed] = [protocol.predicate, protocol.precondition].map((each) => each && printFormula(each));
  return firstFailure(outputTable(protocol, protocol.messages.length > 0 ? 3 : most), predicate, assumed);
}

/** Everything that is offered is right by the oracle, and differs from the protocol by just what it says. */
function expectSound(protocol, { repairs, alternatives }, label) {
  const keys = (rules) => new Set(rules.map(({ pre, post }) => `${pre}>${post}`));
  for (const way of [...repairs, ...alternatives]) {
    const result = resultOf(way);
    const { remove = [], add = [], switch: switched = [] } = way;
    expect([result.model, failure(result)], `${label}: ${words([way])}`).toEqual([protocol.model, undefined]);
    expect(keys(result.rules).difference(keys(protocol.rules))).toEqual(keys(add));
    expect(keys(result.rules).intersection(keys(remove)).size).toBe(0);
    expect(new Set(result.trueStates).symmetricDifference(new Set(protocol.trueStates))).toEqual(new Set(switched));
  }
}

test.each(['majority', 'flock-sum', 'flock-tower', 'handover', 'parity', 'token-passing', 'paper-io', 'two-towers'])(
  'one-edit mutants of %s are mended by one edit',
  async (name) => {
    for (const seed of seeds(2)) {
      const mutant = await brokenMutant(exampleProtocol(name), seed);
      const mending = await mended(mutant);
      expect([mending.verdict, mending.repairs[0]?.edits], `seed ${seed}`).toEqual(['incorrect', 1]);
      expectSound(mutant, mending, `seed ${seed}`);
    }
  },
);

test.each(['PP', 'IT', 'IO', 'DO'])('nothing that is offered for a random %s protocol is wrong', async (model) => {
  let offered = 0;
  for (const seed of seeds(14)) {
    const rules = randomProtocol(model, seed, 3);
    const protocol = withPredicate(rules, likeliestPredicate(outputTable(rules, 3)));
    const mending = await mended(protocol);
    if (mending.verdict === 'correct') expect(failure(protocol), `seed ${seed}`).toBeUndefined();
    expectSound(protocol, mending, `seed ${seed}`);
    offered += mending.repairs.length;
  }
  expect(offered).toBeGreaterThan(0);
});

test('majority gets its tie-breaker, or else an assumption', async () => {
  const { repairs, alternatives } = await mended(exampleProtocol('majority-no-tiebreak'));
  expect(words([...repairs, ...alternatives])).toEqual(['Add (b, a -> b, b)', 'Assume x != y']);
});

test('a fault that only a large input shows is mended too', async () => {
  const { input, repairs } = await mended(
    protocolFrom(`states zero
states p[i] for i in 0..6
true p[5], p[6]
input x -> p[0]
predicate x >= 64
p[i], p[i] -> p[i + 1], zero for i in 0..5
p[6], u -> p[6], p[6] for u in states if u != p[6]`),
  );
  expect(input.x).toBeGreaterThanOrEqual(32);
  expect(words(repairs)[0]).toBe('Switch the output of p[5]');
});

test('where no edit helps, the predicate that does hold is offered', async () => {
  const { repairs, alternatives, reason } = await mended(exampleProtocol('broken-echo'));
  expect([repairs, words(alternatives)]).toEqual([[], ['State the predicate x >= 1', 'Assume x != 1']]);
  expect(reason).toContain('with up to 3 edits');
});

test('two edits are tried where one will not do', async () => {
  const protocol = protocolFrom(
    'model IO\nstates a, b, c\ntrue c\ninput x -> a\ninput y -> b\ninput z -> c\npredicate z >= 1',
  );
  const mending = await mended(protocol);
  expect(mending.repairs[0].edits).toBe(2);
  expectSound(protocol, mending, 'two edits');
});

test('a repair must meet the checks too', async () => {
  const source = 'model PP\nstates L, F\ninput x -> L\ncheck eventually always count(L) == 1\nL, L -> F, F';
  expect(words((await mended(protocolFrom(source))).repairs)).toEqual([
    expect.stringMatching(/^Turn .* into \(L, L -> (L, F|F, L)\)$/),
  ]);
});

test('a correct protocol needs none, and a spent budget offers none', async () => {
  expect(await mended(exampleProtocol('majority'))).toEqual({
    verdict: 'correct',
    checkedBy: 'stage checker',
    repairs: [],
    alternatives: [],
  });
  expect(await mend(problemOf(exampleProtocol('majority-no-tiebreak')), new Budget({ seconds: -1 }))).toMatchObject({
    verdict: 'unknown',
    repairs: [],
    reason: expect.stringContaining('time limit'),
  });
});

describe('in the text', () => {
  const TOWER = `# A comment.
model IO
param c = 3
states q[i] for i in 0..c
true q[c]
input x -> q[1]
predicate x >= c
q[i] observes q[i] -> q[i+1] for i in 1..c-1
q[i] observes q[c] -> q[c] for i in 1..c-1
q[i] observes q[2] -> q[i+2] for i in 0..1
`;

  test('a rule of a for clause is taken out by a condition, and the rest stays as written', async () => {
    const [repair] = (await mended(protocolFrom(TOWER))).repairs;
    const { text, loss } = mendedText(TOWER, repair);
    expect(loss).toBeUndefined();
    expect(changedLines(TOWER, text).map(({ change, text }) => `${change} ${text}`)).toEqual([
      'removed q[i] observes q[2] -> q[i+2] for i in 0..1',
      'added q[i] observes q[2] -> q[i+2] for i in 0..1 if i != 1',
    ]);
  });

  test('an assumption is joined to the one that is there', async () => {
    const source = `${TOWER}assume x < 3 || x > 7\n`;
    const way = (await mended(protocolFrom(source))).alternatives.find((each) => 'assume' in each);
    expect(mendedText(source, way).text).toContain(`assume (x < 3 || x > 7) && ${way.assume}\n`);
  });
});

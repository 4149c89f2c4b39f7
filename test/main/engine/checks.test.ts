import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { verifyCheckOnInput } from '../../../src-main/engine/verify/inputs.ts';
import { decideCheck } from '../../../src-main/engine/counting/checks.ts';
import { listConfigurations } from '../../../src-main/engine/explicit/listing.ts';
import { mapInputs } from '../../../src-main/engine/verify/input-map.ts';
import { checkedViolation } from '../../../src-main/engine/checkers/runs/violation.ts';
import { searchCheck } from '../../../src-main/engine/verify/sizes.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { sizeOf } from '../../../src-shared/protocol/configuration.ts';
import { agentsOf, checkBehaviour, follow, inputsOf } from '../../support/oracle.ts';
import { problemOf, randomCheck, randomProtocol, seeds } from '../../support/protocols.ts';

function firstViolation(protocol, { check, holds }, most) {
  const symbols = protocol.inputs.map(({ symbol }) => symbol);
  return range(2, most).find((agents) =>
    [...inputsOf(symbols, agents)].some(
      (input) => !checkBehaviour(protocol, agentsOf(protocol, input), check.when, holds(input)).met,
    ),
  );
}

function expectViolation(protocol, { check, holds }, { input, steps }, label) {
  const end = follow(protocol, agentsOf(protocol, input), steps);
  if (check.when === 'always') expect(holds(input)(end), label).toBe(false);
  else expect(checkBehaviour(protocol, end, check.when, holds(input)).recovers, label).toBe(false);
}

test.each([
  ['PP', 5, 5, 200],
  ['group', 5, 5, 200],
  ['IT', 5, 5, 100],
  ['IO', 5, 5, 100],
  ['DO', 4, 3, 60],
])(
  'on random %s protocols the search finds the smallest violation that the oracle does',
  async (model, states, most, count) => {
    const seen = new Set();
    for (const seed of seeds(count)) {
      const protocol = randomProtocol(model, seed, states);
      const asked = randomCheck(protocol, seed);
      const sizes = { first: 2, last: most, stride: 1 };
      const { verdict, counterexample } = await searchCheck(protocol, asked.check, sizes, new Budget());
      expect(counterexample && sizeOf(counterexample.input), `seed ${seed}`).toBe(
        firstViolation(protocol, asked, most),
      );
      seen.add(`${asked.check.when} ${verdict}`);
      if (!counterexample) continue;
      expectViolation(protocol, asked, counterexample, `seed ${seed}`);
      expect(counterexample).toMatchObject({ smallest: true, endChecked: true });
    }
    expect(seen.size).toBe(4);
  },
);

test.each(['IO', 'DO'])('on random %s protocols counting sets decide checks as the search does', async (model) => {
  const seen = new Set();
  for (const seed of seeds(150)) {
    const protocol = randomProtocol(model, seed, 5);
    const { check } = randomCheck(protocol, seed, ['counting', 'counting', 'counting', ...(seed % 5 ? [] : ['cases'])]);
    const decided = await decideCheck(protocol, check, { scope: 'all-inputs' }, new Budget());
    const size = decided.counterexample && sizeOf(decided.counterexample.input);
    const searched = await searchCheck(protocol, check, { first: 2, last: size ?? 8, stride: 1 }, new Budget());
    expect([decided.verdict, size], `seed ${seed}`).toEqual([
      searched.verdict,
      searched.counterexample && sizeOf(searched.counterexample.input),
    ]);
    seen.add(`${check.when} ${decided.verdict}`);
  }
  expect(seen.size).toBe(4);
});

test.each(['IO', 'DO'])('a violation by a huge %s population is read back from the counting sets', async (model) => {
  let violations = 0;
  for (const seed of seeds(25)) {
    const protocol = randomProtocol(model, seed, 5);
    const { check, holds } = randomCheck(protocol, seed, ['counting', 'cases']);
    const input = { x: 2 ** 33, y: seed % 3 };
    const { verdict, counterexample } = await decideCheck(protocol, check, { scope: 'input', input }, new Budget());
    expect(verdict, `seed ${seed}`).not.toBe('unknown');
    if (!counterexample || check.when !== 'always') continue;
    expect(holds(input)(counterexample.end.agents), `seed ${seed}`).toBe(false);
    violations++;
  }
  expect(violations).toBeGreaterThan(0);
});

test.each(['DO', 'DT', 'QT'])(
  'on random %s protocols, checks that count messages agree with a large pool',
  async (model) => {
    const seen = new Set();
    for (const seed of seeds(120)) {
      const protocol = randomProtocol(model, seed, 4);
      const asked = randomCheck(protocol, seed, ['pool', 'counting', 'presburger']);
      const [{ check, holds }, input] = [asked, { x: 1, y: 1 }];
      const { verdict, method, counterexample } = await verifyCheckOnInput(protocol, check, input, new Budget(), 5000);
      const { met, capped } = checkBehaviour(protocol, agentsOf(protocol, input), check.when, holds(input), 12);
      seen.add(`${check.when} ${verdict} ${method}`);
      if (!capped) expect(verdict, `seed ${seed}`).toBe(met ? 'correct' : 'incorrect');
      // A QT run that only the oracle's cap has cornered says nothing about the end of fair runs.
      else if (check.when === 'always' || model !== 'QT')
        expect(verdict, `seed ${seed}`).not.toBe(met ? 'incorrect' : 'correct');
      if (counterexample && check.when === 'always') expectViolation(protocol, asked, counterexample, `seed ${seed}`);
    }
    expect([...seen]).toEqual(
      expect.arrayContaining([
        'always correct squeeze',
        'eventually always correct squeeze',
        'eventually always incorrect squeeze',
      ]),
    );
  },
);

test.each(['PP', 'group', 'DO'])(
  'the checker takes an empty run of a random %s protocol only if it shows something',
  (model) => {
    const seen = new Set();
    for (const seed of seeds(100)) {
      const protocol = randomProtocol(model, seed, 4);
      const { check, holds } = randomCheck(protocol, seed);
      const input = { x: model === 'DO' ? 1 : 4, y: 1 };
      const agents = agentsOf(protocol, input);
      const shows =
        check.when === 'always'
          ? !holds(input)(agents)
          : !checkBehaviour(protocol, agents, check.when, holds(input)).recovers;
      const run = () => checkedViolation(protocol, check, input, { steps: [] }, false);
      if (shows) expect(run().endChecked, `seed ${seed}`).toBe(true);
      else expect(run, `seed ${seed}`).toThrow('The independent checker rejected');
      seen.add(`${check.when} ${shows}`);
    }
    expect(seen.size).toBe(4);
  },
);

test.each(['group', 'IO'])(
  'the map and the graph of a random %s protocol show where its checks fail',
  async (model) => {
    for (const seed of seeds(25)) {
      const bare = randomProtocol(model, seed, 4);
      const asked = [seed, -seed].map((each) => randomCheck(bare, each));
      const protocol = { ...bare, checks: asked.map(({ check }) => check) };
      const { cells } = await mapInputs(problemOf(protocol), ['x', 'y'], 3, new Budget());
      for (const { counts, checks } of cells.filter(({ actual }) => actual !== 'excluded')) {
        const input = { x: counts[0], y: counts[1] };
        const met = asked.map(
          ({ check, holds }) => checkBehaviour(bare, agentsOf(bare, input), check.when, holds(input)).met,
        );
        expect(checks, `seed ${seed}`).toEqual(met.map((each) => (each ? 'correct' : 'incorrect')));
      }
      const input = { x: 2, y: 1 };
      for (const { configuration, breaks } of listConfigurations(problemOf(protocol), input, new Budget()).nodes)
        expect(breaks, `seed ${seed}`).toEqual([0, 1].filter((at) => !asked[at].holds(input)(configuration.agents)));
    }
  },
);

import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../src-shared/basics/collections.ts';
import { readHistory } from '../../../src-shared/formats/history-json.ts';
import { accountOf } from '../../../src-shared/history/account.ts';
import { minimize } from '../../../src-shared/history/minimal.ts';
import { Observations } from '../../../src-shared/history/observations.ts';
import { prune } from '../../../src-shared/history/pruning.ts';
import { dunlin, example } from '../../support/processes.ts';
import { protocolFrom, seeds } from '../../support/protocols.ts';
import { agentsOf, covers, ends, isRealizable, randomCase } from './cases.ts';

const only = (history, counts) => ({
  ...history,
  trajectories: history.trajectories.map((each, at) => ({ ...each, count: counts[at] })).filter(({ count }) => count),
});
const countsOf = ({ trajectories }) => trajectories.map(({ count }) => count);
const serves = (protocol, history, kept) =>
  agentsOf(history).length >= 2 &&
  covers(ends(history)[0], kept.initial) &&
  covers(ends(history)[1], kept.final) &&
  isRealizable(protocol, history);

/** Every part of a history but the whole, or for a large one every part that lacks one agent. */
function smallerParts(history) {
  const counts = countsOf(history);
  const choices =
    sum(counts) > 7
      ? counts.map((count, at) => counts.with(at, count - 1))
      : counts.reduce((lists, count) => lists.flatMap((list) => range(0, count).map((n) => [...list, n])), [[]]);
  return choices.filter((choice) => sum(choice) < sum(counts)).map((choice) => only(history, choice));
}

/** Every other case keeps a single agent in a state that is hard to reach, so that the rest are there to be observed. */
function* cases(model, count) {
  for (const seed of seeds(count)) {
    const drawn = randomCase(model, seed, seed % 2 === 1);
    const farthest = Object.keys(ends(drawn.history)[1]).sort().at(-1);
    const kept = seed % 2 ? { initial: {}, final: { [farthest]: 1 } } : drawn.kept;
    const pruning = prune(drawn.rules, drawn.history, kept, drawn.choose([undefined, 'cubic', 'quadratic']));
    yield { ...drawn, seed, kept, pruning, minimal: minimize(drawn.rules, pruning.history, kept) };
  }
}

describe.each(['IO', 'DO'])('minimal pruning of %s histories', (model) => {
  test('is a realizable part of what the theorem leaves, from which no agent and no group of agents can go', () => {
    let [shrunk, observed] = [0, 0];
    for (const { seed, protocol, kept, pruning, minimal } of cases(model, 200)) {
      const tally = (history) =>
        Object.fromEntries(
          Object.entries(Object.groupBy(agentsOf(history), String)).map(([row, list]) => [row, list.length]),
        );
      expect([serves(protocol, minimal, kept), covers(tally(pruning.history), tally(minimal))], `seed ${seed}`).toEqual(
        [true, true],
      );
      expect(
        smallerParts(minimal).filter((part) => serves(protocol, part, kept)),
        `seed ${seed}`,
      ).toEqual([]);
      shrunk += Number(agentsOf(minimal).length < agentsOf(pruning.history).length);
      observed += Number(
        agentsOf(minimal).length > Math.max(2, sum([kept.initial, kept.final].flatMap(Object.values))),
      );
    }
    expect(shrunk).toBeGreaterThan(100);
    expect(observed).toBeGreaterThan(40);
  });

  test("gives a reason in the theorem's history to the agents of the minimal one, and to no others", () => {
    for (const { rules, history, kept, pruning, minimal } of cases(model, 40)) {
      const { survivors } = accountOf(rules, history, pruning, pruning.history, kept, minimal);
      const reasons = ({ kept: shares, sightings }) => [shares, sightings.map(({ step, only }) => [step, only])];
      const needed = pruning.history.trajectories.filter((_, index) => !survivors[index].spare);
      expect(needed.map(({ moves }) => moves)).toEqual(minimal.trajectories.map(({ moves }) => moves));
      expect(survivors.filter(({ spare }) => !spare).map(reasons)).toEqual(
        accountOf(rules, history, pruning, minimal, kept).survivors.map(reasons),
      );
    }
  });

  test('gives every agent a reason, and each reason is true', () => {
    let [sole, spliced] = [0, 0];
    for (const { protocol, rules, history, kept, pruning, minimal } of cases(model, 80)) {
      const rowOf = (within, index) =>
        agentsOf({ ...within, trajectories: [{ ...within.trajectories[index], count: 1 }] })[0];
      for (const result of [pruning.history, minimal]) {
        const { survivors, fates } = accountOf(rules, history, pruning, result, kept);
        for (const end of ['initial', 'final'])
          expect(sum(survivors.map((each) => each.kept[end]))).toBe(sum(Object.values(kept[end])));
        expect(fates.every((fate, at) => fate.kept <= history.trajectories[at].count)).toBe(true);
        survivors.forEach(({ origin, splice, sightings, kept: shares }, index) => {
          const [row, { count }] = [rowOf(result, index), result.trajectories[index]];
          const needed = sightings.some((sighting) => sighting.only);
          if (splice) {
            const { state, first, last, firstBy, lastBy } = splice;
            const stay = new Array(last - first).fill(state);
            expect([
              ...rowOf(history, firstBy).slice(0, first),
              ...stay,
              ...rowOf(history, lastBy).slice(last),
            ]).toEqual(row);
          } else expect([rowOf(history, origin), fates[origin].kept]).toEqual([row, count]);
          for (const { step, state, by } of sightings.slice(0, 3)) {
            expect(
              model === 'IO' ? row[step - 1] === state && row[step] === state : row.slice(0, step).includes(state),
            ).toBe(true);
            expect(rowOf(result, by[0])[step]).not.toBe(rowOf(result, by[0])[step - 1]);
          }
          if (result !== minimal) return;
          const rest = only(result, countsOf(result).with(index, 0));
          expect(rest.trajectories.length === 0 || isRealizable(protocol, rest)).toBe(!needed);
          expect(
            (needed && count === 1) ||
              Math.max(shares.initial, shares.final) === count ||
              agentsOf(result).length === 2,
          ).toBe(true);
          sole += Number(needed);
        });
        spliced += survivors.filter(({ splice }) => splice).length;
      }
    }
    expect(Math.min(sole, spliced)).toBeGreaterThan(20);
  });
});

test('two agents that only observe each other go together', () => {
  const protocol = protocolFrom('model IO\nstates a, b, c, d, idle\na observes b -> c\nb observes c -> d');
  const rows = [
    ['a', 'c', 'c'],
    ['b', 'b', 'd'],
    ['idle', 'idle', 'idle'],
  ];
  const history = readHistory(
    JSON.stringify({ trajectories: rows.map((states, at) => ({ states, count: at === 2 ? 2 : 1 })) }),
    protocol,
  );
  const minimal = minimize(new Observations(protocol), history, { initial: {}, final: { idle: 2 } });
  expect(agentsOf(minimal)).toEqual([rows[2], rows[2]]);
});

test("--minimal takes the paper's example down to the two agents that are asked for", async () => {
  const command = [
    'history',
    'prune',
    example('paper-io'),
    example('paper-io.history.json'),
    '--keep-final',
    'q3=2',
    '--json',
  ];
  expect((await dunlin(...command)).json).toMatchObject({ before: 5, after: 5 });
  const { json } = await dunlin(...command, '--minimal');
  expect(json).toMatchObject({ before: 5, byTheorem: 5, after: 2, minimal: true });
  expect(json.history.trajectories.map(({ states }) => states.at(-1))).toEqual(['q3', 'q3']);
});

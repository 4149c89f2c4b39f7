import { describe, expect, it } from 'vitest';
import { range } from '../../../src-shared/basics/collections.ts';
import { seededRandom } from '../../../src-shared/basics/random.ts';
import { configurationAt, finalState } from '../../../src-shared/history/history.ts';
import { scheduledRun } from '../../../src-shared/history/scheduler.ts';
import { initialConfiguration } from '../../../src-shared/protocol/configuration.ts';
import { exampleProtocol, protocolFrom } from '../../support/protocols.ts';
import { isRealizable, randomCase } from './cases.ts';

const RUNS = 2000;
/** Four standard deviations of a share of so many runs. */
const TOLERANCE = 0.045;
const endOf = ({ history }) => configurationAt(history, Infinity);

function expectShare(protocol, start, steps, counts, expected) {
  const random = seededRandom(1);
  const hits = range(1, RUNS).filter(() => counts(scheduledRun(protocol, start, steps, random)));
  expect(Math.abs(hits.length / RUNS - expected)).toBeLessThan(TOLERANCE);
}

describe('a random run for a history', () => {
  const vote = exampleProtocol('approximate-majority');
  const startOf = (input) => initialConfiguration(vote, input).agents;

  it('lets approximate majority settle on 600 against 400', () => {
    for (const seed of range(1, 10)) {
      const run = scheduledRun(vote, startOf({ x: 600, y: 400 }), 10_000, seededRandom(seed));
      expect([run.ended, endOf(run)]).toEqual([true, { yes: 1000 }]);
    }
  });

  it('ends as often on each output as the Markov chain says', () => {
    expectShare(vote, startOf({ x: 6, y: 4 }), 10_000, (run) => endOf(run).yes === 10, 0.746094);
  });

  it('weighs a rule by its ordered pairs of agents and its probability', () => {
    const protocol = protocolFrom('states a, b, c, d\na, a -> c, c @ 1/2\na, b -> d, d');
    // Six pairs of a at one half each, against three pairs of a and b in either order.
    expectShare(protocol, { a: 3, b: 1 }, 1, (run) => endOf(run).c === 2, 3 / 9);
  });

  it('picks each agent of a state alike, whether or not it has moved', () => {
    const protocol = protocolFrom('model IO\nstates a, b, c, w\na observes w -> b\nb observes w -> c');
    const crossed = ({ history }) =>
      history.trajectories.some((each) => each.start === 'a' && finalState(each) === 'c');
    expectShare(protocol, { a: 2, b: 2, w: 1 }, 2, crossed, (2 / 4) * (1 / 4));
  });

  it('lets agents send in proportion to their numbers, and ends when none can move', () => {
    const protocol = protocolFrom('model QT\nstates a, b, c, d\nmessages m\na sends m -> c\nb sends m -> d\nc sends m');
    expectShare(protocol, { a: 3, b: 1 }, 1, (run) => endOf(run).c === 1, 3 / 4);
    const runs = [3, 4, 50].map((steps) => scheduledRun(protocol, { a: 3, b: 1 }, steps, seededRandom(1)));
    expect(runs.map(({ ended, history }) => [ended, history.length - 1])).toEqual([
      [false, 3],
      [true, 4],
      [true, 4],
    ]);
  });

  it.each(['IO', 'DO'])('is a run of a random %s protocol', (model) => {
    for (const seed of range(1, 40)) {
      const { protocol } = randomCase(model, seed);
      expect(isRealizable(protocol, scheduledRun(protocol, { q0: 5, q1: 3 }, 30, seededRandom(seed)).history)).toBe(
        true,
      );
    }
  });
});

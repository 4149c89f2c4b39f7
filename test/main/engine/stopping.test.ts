import { expect, test } from 'vitest';
import { infer } from '../../../src-main/engine/inference/infer.ts';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { mend } from '../../../src-main/engine/repair/mend.ts';
import { mapInputs } from '../../../src-main/engine/verify/input-map.ts';
import { finishedRuns } from '../../../src-shared/answers/statistics.ts';
import { exampleProtocol, problemOf } from '../../support/protocols.ts';

const majority = problemOf(exampleProtocol('majority'));

/** A budget that is stopped at the first partial answer that `enough` accepts, and that answer. */
function stoppedAt(enough) {
  const stop = new Int32Array(1);
  const kept = [];
  const onPartial = (answer) => {
    if (stop[0] || !enough(answer)) return;
    kept.push(structuredClone(answer));
    stop[0] = 1;
  };
  return { budget: new Budget({ stop, onPartial }), kept };
}

test('a stopped simulation keeps its runs, which are those of the seed', () => {
  const request = { input: { x: 3, y: 1 }, runs: 1e6, seed: 5 };
  const { budget, kept } = stoppedAt(() => true);
  const { runs, limit } = simulate(majority, request, budget);
  expect(limit).toBe('stopped');
  expect(kept[0].runs.length).toBeGreaterThan(1000);
  expect(finishedRuns(runs).length).toBeGreaterThanOrEqual(kept[0].runs.length);
  expect(runs.slice(0, 50)).toEqual(simulate(majority, { ...request, runs: 50 }, new Budget()).runs);
});

test('a run that a stop cuts short says so, and is no sample', () => {
  const request = { input: { x: 1e6, y: 1e6 }, runs: 2, seed: 1 };
  const { runs } = simulate(majority, request, new Budget({ stop: Int32Array.of(1) }));
  expect([runs.map(({ limit }) => limit), finishedRuns(runs)]).toEqual([['stopped'], []]);
});

test('a stopped search for repairs keeps those that are proved', async () => {
  const { budget, kept } = stoppedAt(({ repairs }) => repairs.length > 0);
  const mending = await mend(problemOf(exampleProtocol('majority-no-tiebreak')), budget);
  expect(mending).toMatchObject({ verdict: 'incorrect', limit: 'stopped', repairs: kept[0].repairs });
  expect(mending.repairs).toHaveLength(1);
});

test('a stopped inference keeps its guess', async () => {
  const { budget, kept } = stoppedAt(({ guess }) => guess);
  expect(await infer(majority, budget)).toMatchObject({ wellSpecified: null, limit: 'stopped', guess: kept[0].guess });
  expect(kept[0].checkedUpTo).toBeGreaterThan(4);
});

test('a stopped map keeps its cells, and says that it is unfinished', async () => {
  const { cells, limit } = await mapInputs(majority, ['x', 'y'], 3, stoppedAt(() => true).budget);
  const known = cells.filter(({ actual }) => typeof actual === 'number');
  expect([limit, known.map(({ counts }) => counts.join())]).toEqual(['stopped', ['0,2', '1,1', '2,0']]);
});

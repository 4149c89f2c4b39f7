/** The runs here were recorded from the first release. Users keep seeds, so they must never be recorded again. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Budget } from '../../../src-main/engine/model/budget.ts';
import { simulate } from '../../../src-main/engine/probability/simulation.ts';
import { exampleProtocol, problemOf, protocolFrom } from '../../support/protocols.ts';

const recorded = readFileSync(new URL('../../fixtures/seeded-runs.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(recorded)('a seed gives the runs that it always gave, case %#', ({ source, request, runs }) => {
  expect(simulate(problemOf(protocolFrom(source)), request, new Budget()).runs).toEqual(runs);
});

test('so it does for the majority of the examples', () => {
  const { runs } = simulate(
    problemOf(exampleProtocol('majority')),
    { input: { x: 5, y: 2 }, runs: 3, seed: 1 },
    new Budget(),
  );
  expect(runs.map(({ interactions }) => interactions)).toEqual([14, 17, 19]);
});

/** Simulations as tables. */
import type { Simulation } from '../answers/probability.ts';
import { unique } from '../basics/collections.ts';
import { countOf } from '../protocol/configuration.ts';
import { writeCsv } from './csv.ts';

export function runsCsv({ runs, seed }: Simulation): string {
  const states = unique(runs.flatMap(({ final }) => Object.keys(final)));
  return writeCsv([
    ['seed', 'run', 'interactions', 'silent', 'output', 'consensus since', ...states],
    ...runs.map((run, index) => [
      seed,
      index + 1,
      run.interactions,
      run.silent,
      run.output,
      run.consensusSince,
      ...states.map((state) => countOf(run.final, state)),
    ]),
  ]);
}

/** Simulations as tables. */
import type { Simulation } from '../answers/probability.ts';
import { isCutShort } from '../answers/statistics.ts';
import { unique } from '../basics/collections.ts';
import { countOf } from '../protocol/configuration.ts';
import { writeCsv } from './csv.ts';

export function runsCsv({ runs, seed, until, checks = [], unfinished }: Simulation): string {
  const states = unique(runs.flatMap(({ final }) => Object.keys(final)));
  const added = [
    ...(until === undefined ? [] : [`until ${until}`]),
    ...checks.map(({ name }) => (/^check \d+$/.test(name) ? name : `check ${name}`)),
    ...(unfinished ? ['out of time'] : []),
  ];
  return writeCsv([
    ['seed', 'run', 'interactions', 'silent', 'output', 'consensus since', ...states, ...added],
    ...runs.map((run, index) => [
      seed,
      index + 1,
      run.interactions,
      run.silent,
      run.output,
      run.consensusSince,
      ...states.map((state) => countOf(run.final, state)),
      ...(until === undefined ? [] : [run.reached]),
      ...(run.checks ?? []).map(({ verdict }) => verdict),
      ...(unfinished ? [isCutShort(run)] : []),
    ]),
  ]);
}

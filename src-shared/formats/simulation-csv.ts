/** Simulations as tables. */
import type { Simulation } from '../answers/probability.ts';
import type { Scaling } from '../answers/scaling.ts';
import { isCutShort } from '../answers/statistics.ts';
import { unique } from '../basics/collections.ts';
import { countOf, sizeOf } from '../protocol/configuration.ts';
import { printInput } from '../protocol/notation.ts';
import { writeCsv } from './csv.ts';

export function runsCsv({ runs, seed, until, checks = [], unfinished, crashes }: Simulation): string {
  const states = unique(runs.flatMap(({ final }) => Object.keys(final)));
  const added = [
    ...(until === undefined ? [] : [`until ${until}`]),
    ...checks.map(({ name }) => (/^check \d+$/.test(name) ? name : `check ${name}`)),
    ...(unfinished ? ['out of time'] : []),
    ...(crashes ? ['crashed'] : []),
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
      ...(crashes ? [run.crashed] : []),
    ]),
  ]);
}

/** The counts of the first run over time. */
export function traceCsv({ trace: { names, states, interactions, counts }, input }: Simulation): string {
  return writeCsv([
    ['interactions', 'parallel time', ...names.map((name, at) => (at < states ? name : `${name} in the pool`))],
    ...interactions.map((time, at) => [time, time / sizeOf(input), ...counts.map((series) => series[at])]),
  ]);
}

export function scalingCsv({ points }: Scaling): string {
  const [sampled, exact] = (['shares', 'probability'] as const).map((field) =>
    unique(points.flatMap((point) => Object.keys(point[field] ?? {}))).sort(),
  );
  return writeCsv([
    [
      'agents',
      'input',
      'until',
      'parallel time',
      'margin (95%)',
      'runs that did not get there',
      'exact parallel time',
      ...sampled.map((output) => `share of ${output}`),
      ...exact.map((output) => `probability of ${output}`),
    ],
    ...points.map(({ shares, probability, ...point }) => [
      point.agents,
      point.input && printInput(point.input),
      point.until,
      point.mean,
      point.margin,
      point.missing,
      point.exact,
      ...sampled.map((output) => shares && countOf(shares, output)),
      ...exact.map((output) => probability && countOf(probability, output)),
    ]),
  ]);
}

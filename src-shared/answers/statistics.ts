/** Summaries of simulated runs. */
import { sum } from '../basics/collections.ts';
import { grouped, listed, rounded } from '../basics/wording.ts';
import { sizeOf } from '../protocol/configuration.ts';
import type { Expectation, SimulatedRun, Simulation } from './probability.ts';

export interface Estimate {
  readonly mean: number;
  /** Half the width of the 95% confidence interval of the mean. One value gives none. */
  readonly margin?: number;
}

/** The two-sided 95% point of Student's t: exact for 1 and 2 degrees of freedom, and within 1% beyond. */
function studentPoint(freedom: number): number {
  const z = 1.959964;
  return (
    [12.706, 4.303][freedom - 1] ??
    z +
      (z ** 3 + z) / (4 * freedom) +
      (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2) +
      (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / (384 * freedom ** 3)
  );
}

export function estimate(values: readonly number[]): Estimate {
  const mean = sum(values) / values.length;
  if (values.length < 2) return { mean };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return { mean, margin: studentPoint(values.length - 1) * Math.sqrt(variance / values.length) };
}

export interface ConvergenceTimes {
  /** Silence where every run fell silent. Otherwise, the start of the consensus that a run ended in. */
  readonly until: 'silence' | 'the last consensus';
  readonly times: number[];
}

export function convergenceTimes(runs: readonly SimulatedRun[]): ConvergenceTimes {
  if (runs.every(({ silent }) => silent))
    return { until: 'silence', times: runs.map(({ interactions }) => interactions) };
  return { until: 'the last consensus', times: runs.flatMap(({ consensusSince }) => consensusSince ?? []) };
}

/** The exact value to lay over such times. */
export function exactTime(expectation: Expectation, { until }: ConvergenceTimes): number | null {
  return until === 'silence' ? expectation.expectedUntilSilent : expectation.expectedInteractions;
}

export function histogram(values: readonly number[]): { middles: number[]; counts: number[] } {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const bins = most > least ? Math.min(40, Math.ceil(Math.sqrt(values.length))) : 1;
  const width = (most - least) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Math.floor((value - least) / (width || 1)))]++;
  return { middles: counts.map((_, bin) => least + (bin + 0.5) * width), counts };
}

/** How the runs ended, and how long they took. */
export function simulationWords({ runs, input }: Simulation): string[] {
  const endings = ([1, 0, undefined] as const).flatMap((output) => {
    const count = runs.filter((run) => run.output === output).length;
    return count > 0
      ? [`${grouped(count)} ${output === undefined ? 'without a consensus' : `with all agents on ${output}`}`]
      : [];
  });
  const { until, times } = convergenceTimes(runs);
  const { mean, margin } = estimate(times.map((interactions) => interactions / sizeOf(input)));
  const interval = margin === undefined ? '' : ` ± ${rounded(margin, 2)} (95% confidence)`;
  return [
    ...(runs.length > 0 ? [`Ended: ${listed(endings)}.`] : []),
    ...(times.length > 0 ? [`Parallel time until ${until}: ${rounded(mean)}${interval}.`] : []),
  ];
}

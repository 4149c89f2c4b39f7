/** Summaries of simulated runs. */
import { maximum, sum } from '../basics/collections.ts';
import { sizeOf, type Counts } from '../protocol/configuration.ts';
import type { Expectation, SampledEnd, SimulatedRun } from './probability.ts';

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

/** The agents at the start of a simulation or an exact answer, by which parallel time is measured. */
export function agentsOf({ input, agents }: { readonly input: Counts; readonly agents?: number }): number {
  return agents ?? sizeOf(input);
}

export function estimate(values: readonly number[]): Estimate {
  const mean = sum(values) / values.length;
  if (values.length < 2) return { mean };
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return { mean, margin: studentPoint(values.length - 1) * Math.sqrt(variance / values.length) };
}

export function isCutShort({ limit }: SimulatedRun): boolean {
  return limit === 'time' || limit === 'stopped';
}

/** A run that the job's time limit or a stop cut short is no sample of anything. */
export function finishedRuns(runs: readonly SimulatedRun[]): readonly SimulatedRun[] {
  return runs.slice(-1).some(isCutShort) ? runs.slice(0, -1) : runs;
}

const MOST_ENDS = 1000;

export function tallyEnds(runs: readonly SimulatedRun[]): SampledEnd[] {
  const finished = finishedRuns(runs);
  const ended = finished.filter(({ limit }) => !limit);
  return [...Map.groupBy(ended, ({ final, pool }) => JSON.stringify([final, pool])).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_ENDS)
    .map((same) => ({
      final: same[0].final,
      pool: same[0].pool,
      runs: same.length,
      share: same.length / finished.length,
    }));
}

export interface ConvergenceTimes {
  /**
   * The condition, where runs were to stop at one. Otherwise silence, where every run fell silent. Otherwise, the
   * start of the consensus that a run ended in or, where none is asked for, of its last stretch of meeting all checks.
   */
  readonly until: 'the condition holds' | 'silence' | 'the last consensus' | 'the checks last began to hold';
  /** Of the runs that got there. */
  readonly times: number[];
}

export function convergenceTimes(all: readonly SimulatedRun[], checksOnly = false): ConvergenceTimes {
  const runs = finishedRuns(all);
  const lengths = (chosen: readonly SimulatedRun[]): number[] => chosen.map(({ interactions }) => interactions);
  if (all[0]?.reached !== undefined)
    return { until: 'the condition holds', times: lengths(runs.filter(({ reached }) => reached)) };
  if (runs.every(({ silent }) => silent)) return { until: 'silence', times: lengths(runs) };
  if (!checksOnly)
    return { until: 'the last consensus', times: runs.flatMap(({ consensusSince }) => consensusSince ?? []) };
  const holding = runs.map(({ checks = [] }) =>
    maximum(checks.map(({ verdict, holdsSince }) => (verdict === 'incorrect' ? Infinity : (holdsSince ?? Infinity)))),
  );
  return { until: 'the checks last began to hold', times: holding.filter(Number.isFinite) };
}

/** The exact value to lay over such times, if there is one. */
export function exactTime(expectation: Expectation, { until }: ConvergenceTimes): number | null {
  if (until === 'the condition holds') return expectation.until?.expectedInteractions ?? null;
  if (until === 'silence') return expectation.expectedUntilSilent;
  return until === 'the last consensus' ? expectation.expectedInteractions : null;
}

export function histogram(values: readonly number[]): { middles: number[]; counts: number[] } {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const bins = most > least ? Math.min(40, Math.ceil(Math.sqrt(values.length))) : 1;
  const width = (most - least) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) counts[Math.min(bins - 1, Math.floor((value - least) / (width || 1)))]++;
  return { middles: counts.map((_, bin) => least + (bin + 0.5) * width), counts };
}

/** The measured times against the population, under the curve of the bound. */
import { boundAt, printGrowth, type Speed, type Timing } from '../answers/speed.ts';
import { maximum } from '../basics/collections.ts';
import { rounded } from '../basics/wording.ts';
import type { Plot, Series } from './plot-figure.ts';

const LABELS: Record<Timing['method'], string> = {
  worst: 'exact, slowest input',
  exact: 'exact, a few inputs',
  sampled: 'sampled, a few inputs',
};

/** Nothing, if no measured input takes any time. */
export function growthPlot({ bound, timings }: Speed): Plot | undefined {
  const shown = timings.filter(({ interactions }) => interactions > 0);
  if (shown.length < 2) return undefined;
  const series = Object.entries(LABELS)
    .map(([method, label], colour): Series => ({
      label,
      colour,
      style: 'points',
      values: shown.map((timing) => (timing.method === method ? timing.interactions : null)),
    }))
    .filter(({ values }) => values.some((value) => value !== null));
  if (bound) {
    const factor = maximum(shown.map(({ agents, interactions }) => interactions / boundAt(bound, agents)));
    series.push({
      label: `c·${printGrowth(bound)}, fitted c = ${rounded(factor, 2)}`,
      colour: 3,
      style: 'dashed',
      values: shown.map(({ agents }) => factor * boundAt(bound, agents)),
    });
  }
  return {
    title: 'Time against population',
    xLabel: 'agents',
    yLabel: 'expected interactions',
    logarithmic: true,
    x: shown.map(({ agents }) => agents),
    series,
  };
}

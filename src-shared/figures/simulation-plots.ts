/** Simulations as plots. Time is parallel time: interactions divided by agents. */
import type { Simulation } from '../answers/probability.ts';
import type { ScalingPoint } from '../answers/scaling.ts';
import { convergenceTimes, histogram } from '../answers/statistics.ts';
import type { Trace } from '../answers/trace.ts';
import { maximum, unique } from '../basics/collections.ts';
import type { Plot } from './plot-figure.ts';
import { sizeOf } from '../protocol/configuration.ts';

const MOST_SERIES = 24;

export function tracePlot({ names, states, interactions, counts }: Trace, agents: number): Plot {
  const series = names.map((name, place) => ({
    label: place < states ? name : `${name} in the pool`,
    values: counts[place],
    style: place < states ? ('line' as const) : ('dashed' as const),
    colour: place,
  }));
  const shown =
    series.length > MOST_SERIES
      ? series.toSorted((a, b) => maximum(b.values) - maximum(a.values)).slice(0, MOST_SERIES)
      : series;
  return {
    title: `Counts in the first run${shown === series ? '' : `, the ${MOST_SERIES} largest`}`,
    xLabel: 'parallel time',
    yLabel: 'count',
    x: interactions.map((time) => time / agents),
    series: shown,
  };
}

export function histogramPlot({ runs, input, checksOnly }: Simulation): Plot | undefined {
  const { until, times } = convergenceTimes(runs, checksOnly);
  if (times.length < 2) return undefined;
  const { middles, counts } = histogram(times.map((time) => time / sizeOf(input)));
  return {
    title: `Time until ${until}`,
    xLabel: 'parallel time',
    yLabel: 'runs',
    x: middles,
    series: [{ label: 'runs', values: counts, style: 'bars' }],
  };
}

export function scalingPlot(points: readonly ScalingPoint[]): Plot {
  const values = (value: (point: ScalingPoint) => number | undefined): (number | null)[] =>
    points.map((point) => (value(point)! > 0 ? value(point)! : null));
  const plot: Plot = {
    title: `Parallel time until ${unique(points.map(({ until }) => until)).join(' or ')}, by size`,
    xLabel: 'agents',
    yLabel: 'parallel time',
    logarithmic: true,
    x: points.map(({ agents }) => agents),
    series: [
      { label: 'sampled mean', values: values(({ mean }) => mean), style: 'line', colour: 0 },
      {
        label: '95% low',
        values: values(({ mean = 0, margin }) => margin && mean - margin),
        style: 'dashed',
        colour: 0,
      },
      {
        label: '95% high',
        values: values(({ mean = 0, margin }) => margin && mean + margin),
        style: 'dashed',
        colour: 0,
      },
      { label: 'exact', values: values(({ exact }) => exact), style: 'points', colour: 1 },
    ],
  };
  return { ...plot, series: plot.series.filter((each) => each.values.some((value) => value !== null)) };
}

export function simulationPlots(simulation: Simulation): Plot[] {
  return [tracePlot(simulation.trace, sizeOf(simulation.input)), histogramPlot(simulation)].flatMap(
    (plot) => plot ?? [],
  );
}

/** Simulations as plots. Time is parallel time: interactions divided by agents. */
import type { Simulation } from '../answers/probability.ts';
import type { ScalingPoint } from '../answers/scaling.ts';
import { agentsOf, convergenceTimes, histogram } from '../answers/statistics.ts';
import type { Trace } from '../answers/trace.ts';
import { maximum, sum, unique } from '../basics/collections.ts';
import type { Plot } from './plot-figure.ts';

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

/** Nothing without named outputs, or where the trace has left states out. */
function outputPlot(simulation: Simulation): Plot | undefined {
  const { outputs, trace } = simulation;
  if (!outputs || trace.omitted) return undefined;
  const countsOf = new Map(trace.names.slice(0, trace.states).map((name, place) => [name, trace.counts[place]]));
  const named = new Set(outputs.flatMap(({ states }) => states));
  const without = [...countsOf.keys()].filter((state) => !named.has(state));
  return {
    title: 'Agents by output in the first run',
    xLabel: 'parallel time',
    yLabel: 'agents',
    x: trace.interactions.map((time) => time / agentsOf(simulation)),
    series: [...outputs, ...(without.length > 0 ? [{ name: 'no output', states: without }] : [])].map(
      ({ name, states }, at) => ({
        label: name,
        colour: at,
        style: at % 2 === 0 ? 'line' : 'dashed',
        values: trace.interactions.map((_, point) => sum(states.map((state) => countsOf.get(state)?.[point] ?? 0))),
      }),
    ),
  };
}

export function histogramPlot(simulation: Simulation): Plot | undefined {
  const { runs, checksOnly } = simulation;
  const { until, times } = convergenceTimes(runs, checksOnly);
  if (times.length < 2) return undefined;
  const { middles, counts } = histogram(times.map((time) => time / agentsOf(simulation)));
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
  return [outputPlot(simulation), tracePlot(simulation.trace, agentsOf(simulation)), histogramPlot(simulation)].flatMap(
    (plot) => plot ?? [],
  );
}

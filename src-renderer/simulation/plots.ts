/** Simulations as plots. Time is parallel time: interactions divided by agents. */
import type { Expectation, Simulation } from '../../src-shared/answers/probability.ts';
import { convergenceTimes, estimate, exactTime, finishedRuns, histogram } from '../../src-shared/answers/statistics.ts';
import type { Trace } from '../../src-shared/answers/trace.ts';
import { maximum, sum, unique } from '../../src-shared/basics/collections.ts';
import type { Plot } from '../../src-shared/figures/plot-figure.ts';
import { sizeOf, type Counts } from '../../src-shared/protocol/configuration.ts';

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

/** One size of a scaling experiment. Of its runs only the summary is kept. */
export interface ScalingPoint {
  readonly agents: number;
  readonly until: string;
  readonly mean?: number;
  readonly margin?: number;
  readonly exact?: number;
  /** The runs that did not get there. */
  readonly missing?: number;
}

export function scalingPoint({ runs, input, checksOnly }: Simulation, expectation?: Expectation): ScalingPoint {
  const agents = sizeOf(input);
  const measured = convergenceTimes(runs, checksOnly);
  const exact = expectation && exactTime(expectation, measured);
  return {
    agents,
    until: measured.until,
    ...(measured.times.length > 0 && estimate(measured.times.map((time) => time / agents))),
    missing: finishedRuns(runs).length - measured.times.length,
    exact: exact ? exact / agents : undefined,
  };
}

/** The input's proportions at sizes that double, up to the input itself. No symbol that it has goes missing. */
export function scaledInputs(input: Counts): Counts[] {
  const counts = Object.entries(input);
  const scaled = new Map<number, Counts>();
  const total = sizeOf(input);
  for (let size = total, ratio = Math.max(2, (total / 4) ** (1 / 12)); size >= 3.5; size /= ratio) {
    const entries = counts.map(
      ([symbol, count]) => [symbol, count && Math.max(1, Math.round((count * size) / total))] as const,
    );
    scaled.set(sum(entries.map(([, count]) => count)), Object.fromEntries(entries));
  }
  return [...scaled.values()].filter((each) => sizeOf(each) >= 2).reverse();
}

export function scalingPlot(points: readonly ScalingPoint[]): Plot {
  const values = (value: (point: ScalingPoint) => number | undefined): (number | null)[] =>
    points.map((point) => (value(point)! > 0 ? value(point)! : null));
  return {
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
}

/** Every plot of a finished experiment. */
export function plotsOf({
  simulation,
  scaling,
}: {
  simulation?: Simulation;
  scaling?: readonly ScalingPoint[];
}): Plot[] {
  return [
    simulation && tracePlot(simulation.trace, sizeOf(simulation.input)),
    simulation && histogramPlot(simulation),
    scaling?.length ? scalingPlot(scaling) : undefined,
  ].filter((plot) => plot !== undefined);
}

/** How does the time of random runs grow with the population? */
import { limitWords } from '../answers/simulation-caveats.ts';
import type { SimulationRequest } from '../answers/probability.ts';
import { scalingWords, type Scaling } from '../answers/scaling.ts';
import { table } from '../basics/table.ts';
import { grouped, rounded } from '../basics/wording.ts';
import { scalingPlot } from '../figures/simulation-plots.ts';
import type { Analysis } from './analysis.ts';
import { simulate } from './simulate.ts';

/** One run has no margin of error, so the command plays more than `simulate` does. */
const USUAL_RUNS = 20;

const figure = (value?: number): string => (value === undefined ? '' : rounded(value));

export const scale: Analysis<SimulationRequest, Scaling> = {
  title: 'Scaling',
  shapes(shapes) {
    const { z, text, whole } = shapes;
    const time = z.number().optional();
    const point = z.object({ agents: whole, until: text, mean: time, margin: time, exact: time });
    return { request: simulate.shapes(shapes).request, answer: z.object({ points: z.array(point) }) };
  },
  scope: ({ input }) => ({ scope: 'input', input }),
  keeps: 'all',
  released: {
    kind: 'simulation',
    pack: (request, { points, ...rest }) => ({ request, scaling: points, ...rest }),
    unpack: ({ request, scaling, ...rest }) =>
      scaling ? { request, answer: { points: scaling, ...rest } } : undefined,
  },
  label: ({ request }) => `sizes up to ${simulate.label({ request, checkedBy: null, warnings: [] })}`,
  summary: ({ request, answer }) => [...scalingWords(answer), ...limitWords(request)].join(' '),
  plots: ({ answer }) => (answer.points.length > 0 ? [scalingPlot(answer.points)] : []),
  status: ({ unfinished }) => (unfinished ? 'unknown' : 'done'),
  command: {
    description: 'play random runs at growing sizes, in the proportions of one input',
    flags: simulate.command!.flags.map((flag) =>
      flag.usage.startsWith('--runs') ? { ...flag, default: USUAL_RUNS } : flag,
    ),
    request: (given) => simulate.command!.request({ runs: USUAL_RUNS, ...given }),
    blank: { points: [] },
    lines: ({ request, answer }) => [
      ...table([
        ['agents', 'parallel time', '± (95%)', 'exact', 'until'],
        ...answer.points.map(({ agents, mean, margin, exact, until }) => [
          grouped(agents),
          ...[mean, margin, exact].map(figure),
          until,
        ]),
      ]),
      '',
      [...scalingWords(answer), ...limitWords(request), `Seed ${request.seed}.`].join(' '),
    ],
  },
};

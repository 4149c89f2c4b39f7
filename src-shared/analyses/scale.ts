/** How does the time of random runs grow with the population? */
import { limitWords } from '../answers/simulation-caveats.ts';
import { scalingWords, type Scaling, type ScalingRequest } from '../answers/scaling.ts';
import { table } from '../basics/table.ts';
import { unique } from '../basics/collections.ts';
import { grouped, rounded } from '../basics/wording.ts';
import { scalingPlot } from '../figures/simulation-plots.ts';
import { countOf } from '../protocol/configuration.ts';
import { printInput } from '../protocol/notation.ts';
import type { Analysis } from './analysis.ts';
import type { Flag } from './flags.ts';
import { simulate } from './simulate.ts';

/** One run has no margin of error, so the command plays more than `simulate` does. */
const USUAL_RUNS = 20;

const figure = (value?: number): string => (value === undefined ? '' : rounded(value));

export const SIZES_FLAG: Flag = {
  usage: '--sizes <10..50>',
  description: 'these numbers of agents, in the proportions of the input; also as 10,20 or "8..1024 times 2"',
  value: 'list',
};

/** The sizes that the user chose also show their input, and how the runs end. */
function scalingTable({ sizes, exact }: ScalingRequest, { points }: Scaling): string[] {
  const field = exact ? 'probability' : 'shares';
  const chosen = sizes !== undefined || exact;
  const outputs = chosen ? unique(points.flatMap((point) => Object.keys(point[field] ?? {}))).sort() : [];
  const times = exact ? (['exact'] as const) : (['mean', 'margin', 'exact'] as const);
  return table([
    [
      'agents',
      ...(chosen ? ['input'] : []),
      'parallel time',
      ...(exact ? [] : ['± (95%)', 'exact']),
      'until',
      ...outputs.map((output) => `ends in ${output}`),
    ],
    ...points.map((point) => [
      grouped(point.agents),
      ...(chosen ? [printInput(point.input ?? {})] : []),
      ...times.map((time) => figure(point[time])),
      point.until,
      ...outputs.map((output) => figure(countOf(point[field] ?? {}, output))),
    ]),
  ]);
}

export const scale: Analysis<ScalingRequest, Scaling> = {
  title: 'Scaling',
  shapes(shapes) {
    const { z, text, whole } = shapes;
    const time = z.number().optional();
    const point = z.object({ agents: whole, until: text, mean: time, margin: time, exact: time });
    return {
      request: z.intersection(
        simulate.shapes(shapes).request,
        z.object({ sizes: text.optional(), exact: z.boolean().optional() }),
      ),
      answer: z.object({ points: z.array(point) }),
    };
  },
  scope: ({ input }) => ({ scope: 'input', input }),
  honours: ['outputs', 'leaders', 'always eventually'],
  keeps: 'all',
  released: {
    kind: 'simulation',
    pack: (request, { points, ...rest }) => ({ request, scaling: points, ...rest }),
    unpack: ({ request, scaling, ...rest }) =>
      scaling ? { request, answer: { points: scaling, ...rest } } : undefined,
  },
  label({ request }) {
    const input = request.exact
      ? `${printInput(request.input)}, exactly`
      : simulate.label({ request, checkedBy: null, warnings: [] });
    return request.sizes === undefined
      ? `sizes up to ${input}`
      : `sizes ${request.sizes} in the proportions of ${input}`;
  },
  summary: ({ request, answer }) => [...scalingWords(answer), ...limitWords(request)].join(' '),
  plots: ({ answer }) => (answer.points.length > 0 ? [scalingPlot(answer.points)] : []),
  status: ({ unfinished }) => (unfinished ? 'unknown' : 'done'),
  command: {
    description: 'play random runs at growing sizes, in the proportions of one input',
    flags: [
      ...simulate
        .command!.flags.filter(({ usage }) => !/^--(inject|within)/.test(usage))
        .map((flag) => (flag.usage.startsWith('--runs') ? { ...flag, default: USUAL_RUNS } : flag)),
      SIZES_FLAG,
      {
        usage: '--exact',
        description: 'solve each size as `expect` does, and play no runs',
        conflicts: ['interactions'],
      },
    ],
    request: ({ sizes, exact, ...given }) => ({
      ...simulate.command!.request({ runs: USUAL_RUNS, ...given }),
      ...(sizes !== undefined && { sizes: String(sizes) }),
      ...(exact === true && { exact }),
    }),
    blank: { points: [] },
    lines: ({ request, answer }) => [
      ...scalingTable(request, answer),
      '',
      [...scalingWords(answer), ...limitWords(request), ...(request.exact ? [] : [`Seed ${request.seed}.`])].join(' '),
    ],
  },
};

/** How long does the protocol take, on every input of n agents? */
import { aboutWords, ALL_INPUTS } from '../answers/about.ts';
import { checkedInWords } from '../answers/checked.ts';
import {
  looseInWords,
  paceInWords,
  printBound,
  settlingInWords,
  speedHeadline,
  speedSummary,
  stageInWords,
  undecidedInWords,
  type Speed,
  type SpeedOptions,
  type Timing,
} from '../answers/speed.ts';
import { table } from '../basics/table.ts';
import { rounded } from '../basics/wording.ts';
import { growthPlot } from '../figures/growth-plot.ts';
import { printInput } from '../protocol/notation.ts';
import { storedBare, type Analysis, type Answered, type Given } from './analysis.ts';

/** With null, larger populations are sampled too. */
export type SpeedRequest = SpeedOptions | null;

const ROWS_SHOWN = 4;
const METHODS: Record<Timing['method'], string> = {
  worst: 'exact, the slowest input',
  exact: 'exact',
  sampled: 'sampled',
};

function speedLines({ answer: speed, about }: Answered<SpeedRequest, Speed>, { explain, sample }: Given): string[] {
  if (about?.vacuous) return [speedHeadline(speed, about)];
  const slowest = speed.bound ? speed.stages[speed.slowest ?? -1] : undefined;
  const stages = speed.bound && explain ? speed.stages : [];
  const timings = explain || sample ? speed.timings : speed.timings.slice(-ROWS_SHOWN);
  const paragraphs = [
    [
      speedHeadline(speed, about),
      speed.bound ? settlingInWords(speed) : speed.reason,
      ...(speed.undecided ? [undecidedInWords(speed.undecided)] : []),
      ...looseInWords(speed),
      ...checkedInWords(speed),
    ],
    slowest ? [`The slowest stage: ${stageInWords(slowest)}`, paceInWords(slowest)] : [],
    table(stages.map((stage) => [printBound(stage.bound), stageInWords(stage)])),
    timings.every(({ interactions }) => interactions === 0)
      ? []
      : table([
          ['agents', 'input', 'expected interactions', ''],
          ...timings.map(({ agents, input, interactions, method }) => [
            String(agents),
            printInput(input),
            rounded(interactions),
            METHODS[method],
          ]),
        ]),
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, at) => (at > 0 ? ['', ...lines] : lines));
}

export const speed: Analysis<SpeedRequest, Speed> = {
  title: 'Time bound',
  shapes({ z, counts, rule, text, whole }) {
    const bound = z.object({ power: whole, log: whole });
    const rules = z.object({ first: z.array(rule), count: whole });
    const stage = z.object({ bound, dead: rules, moving: rules, states: z.array(text), direction: text });
    const growth = z.object({
      timings: z.array(z.object({ agents: whole, input: counts, interactions: z.number(), method: text })),
      undecided: counts.optional(),
    });
    return {
      request: z.object({ sample: z.boolean(), certificate: z.boolean().optional() }).nullable(),
      answer: z.union([
        growth.extend({ bound, stages: z.array(stage) }),
        growth.extend({ bound: z.null(), reason: text }),
      ]),
    };
  },
  proves: true,
  keeps: 'all',
  released: storedBare('speed'),
  label: ({ about = ALL_INPUTS }) => aboutWords(about).scope,
  summary: ({ answer }) => speedSummary(answer),
  paragraphs: ({ answer, about }) => [
    speedHeadline(answer, about),
    answer.bound ? settlingInWords(answer) : answer.reason,
    ...looseInWords(answer),
  ],
  plots: ({ answer }) => [growthPlot(answer)].flatMap((plot) => plot ?? []),
  status: ({ answer }) => (answer.bound ? 'done' : 'unknown'),
  command: {
    description: 'prove a bound on the expected time, over all inputs of n agents',
    flags: [
      { usage: '--explain', description: 'list every stage, and every size that was solved' },
      { usage: '--sample', description: 'also measure larger populations' },
    ],
    request: ({ sample, certificate }) => ({
      sample: Boolean(sample),
      ...(certificate !== undefined && { certificate: true }),
    }),
    blank: { bound: null, timings: [] },
    lines: (claim, _, given) => speedLines(claim, given),
  },
};

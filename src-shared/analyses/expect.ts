/** How likely is each end of one small input, and how long does it take? */
import { expectationLines } from '../answers/probability-lines.ts';
import { exactCheckWords, exactUntilWords, expectationWords } from '../answers/probability-words.ts';
import type { Expectation } from '../answers/probability.ts';
import { sizeOf, type Counts } from '../protocol/configuration.ts';
import { printInput } from '../protocol/notation.ts';
import type { Analysis } from './analysis.ts';
import { INPUT_FLAG } from './flags.ts';

export interface ExpectRequest {
  readonly input: Counts;
  readonly until?: string;
}

const DIGITS = 4;

export const expect: Analysis<ExpectRequest, Expectation> = {
  title: 'Exact',
  shapes: ({ z, counts, text, whole }) => ({
    request: z.object({ input: counts, until: text.optional() }),
    answer: z.object({
      probability: z.object({ none: z.number() }).catchall(z.number()),
      outputs: z.array(z.object({ name: text, probability: z.number() })).optional(),
      expectedInteractions: z.number(),
      expectedUntilSilent: z.number().nullable(),
      configurations: whole,
      ends: z.array(z.object({ final: counts, probability: z.number() })).optional(),
      checks: z.array(z.object({ name: text, condition: text, probability: z.number() })).optional(),
      until: z.object({ condition: text, probability: z.number() }).optional(),
    }),
  }),
  scope: ({ input }) => ({ scope: 'input', input }),
  honours: ['outputs', 'leaders', 'always eventually'],
  keeps: 'all',
  released: {
    kind: 'expectation',
    pack: ({ input }, expectation) => ({ input, expectation }),
    unpack: ({ input, expectation }) => ({
      request: { input, until: (expectation as Expectation | undefined)?.until?.condition },
      answer: expectation,
    }),
  },
  label: ({ request: { input, until } }) => printInput(input) + (until === undefined ? '' : `, until ${until}`),
  summary({ request, answer }) {
    const agents = answer.agents ?? sizeOf(request.input);
    const { checks = [], until } = answer;
    return [
      ...(until ? [`The condition ${exactUntilWords(until, agents, DIGITS)}.`] : []),
      ...checks.map((check) => `${check.name} ${exactCheckWords(check, agents, DIGITS)}.`),
      ...expectationWords(answer, agents),
    ].join(' ');
  },
  status: () => 'done',
  command: {
    description: 'work out the probability of each output, and the expected time, for a small input',
    flags: [
      INPUT_FLAG,
      {
        usage: '--until <condition>',
        description: 'also give the probability that this ever holds, and the expected time until then',
      },
    ],
    request: ({ input, until }) => ({ input, until }) as ExpectRequest,
    lines: ({ request, answer }) => expectationLines(answer, answer.agents ?? sizeOf(request.input)),
  },
};

/** What happens in random runs of one input? */
import { simulationLines } from '../answers/probability-lines.ts';
import { checkStatement, sampledCheckWords, simulationWords } from '../answers/probability-words.ts';
import { crashWords, cutOffWords, wrongEndWords } from '../answers/simulation-caveats.ts';
import { USUAL_CRASH_TIME, type Simulation, type SimulationRequest } from '../answers/probability.ts';
import { LIMITS } from '../basics/limits.ts';
import { counted } from '../basics/wording.ts';
import { simulationPlots } from '../figures/simulation-plots.ts';
import { printInput } from '../protocol/notation.ts';
import type { Analysis } from './analysis.ts';
import { INPUT_FLAG, POSITIVE, wholeNumbers } from './flags.ts';

export const simulate: Analysis<SimulationRequest, Simulation> = {
  title: 'Simulation',
  shapes: ({ z, counterexample, counts, steps, text, whole }) => ({
    request: z.object({
      input: counts,
      runs: whole.min(1).max(LIMITS.simulatedRuns),
      seed: whole,
      interactions: whole.optional(),
      sendProbability: z.number().gt(0).lt(1).optional(),
      until: text.optional(),
      inject: whole.optional(),
      within: z.number().positive().optional(),
    }),
    answer: z.object({
      seed: z.number(),
      input: counts,
      runs: z.array(z.object({ interactions: z.number(), silent: z.boolean(), final: counts })),
      notes: z.array(text),
      outputs: z.array(z.object({ name: text, states: z.array(text) })).optional(),
      crashes: z.object({ count: whole, within: z.number(), allowed: whole }).optional(),
      trace: z.object({
        names: z.array(text),
        states: whole,
        interactions: z.array(z.number()),
        counts: z.array(z.array(z.number())),
      }),
      steps: steps.optional(),
      checks: z.array(z.object({ name: text, condition: text, incorrect: whole })).optional(),
      counterexample: counterexample.optional(),
    }),
  }),
  scope: ({ input }) => ({ scope: 'input', input }),
  honours: ['crashes', 'outputs', 'leaders', 'always eventually'],
  keeps: 'all',
  released: {
    kind: 'simulation',
    pack: (request, simulation) => ({ request, simulation }),
    unpack: ({ request, simulation, scaling }) => (scaling ? undefined : { request, answer: simulation }),
  },
  label: ({ request: { input, runs, seed, until, inject } }) =>
    `${printInput(input)}, ${runs}×, seed ${seed}${inject === undefined ? '' : `, ${counted(inject, 'crash', 'crashes')}`}${until === undefined ? '' : `, until ${until}`}`,
  summary: ({ request, answer }) =>
    [
      ...wrongEndWords(answer),
      ...simulationWords(answer),
      ...cutOffWords(answer, request),
      ...crashWords(answer.crashes),
    ].join(' '),
  paragraphs: ({ request, answer }) => [
    [...simulationWords(answer), ...cutOffWords(answer, request), ...crashWords(answer.crashes)].join(' '),
    ...(answer.checks ?? []).map((check) => `${check.name} (${checkStatement(check)}): ${sampledCheckWords(check)}.`),
    // The notes tell of the runs that went wrong, and what such runs can and cannot show.
    ...answer.notes,
  ],
  plots: ({ answer }) => simulationPlots(answer),
  status: ({ unfinished }) => (unfinished ? 'unknown' : 'done'),
  command: {
    description: 'play random runs of one input',
    flags: [
      INPUT_FLAG,
      { usage: '--runs <N>', description: 'how many runs', value: wholeNumbers(1, LIMITS.simulatedRuns), default: 1 },
      { usage: '--seed <N>', description: 'the seed (default: a fresh one, which is printed)', value: wholeNumbers(0) },
      {
        usage: '--interactions <N>',
        description: 'end a run here if it is not silent by then',
        value: wholeNumbers(0),
      },
      { usage: '--until <condition>', description: "end a run as soon as this holds, as in 'count(leader) == 1'" },
      {
        usage: '--send-probability <p>',
        description: 'for the delayed models (default: 0.5)',
        value: { wanted: 'between 0 and 1, both left out', accepts: (value) => value > 0 && value < 1 },
      },
      {
        usage: '--inject <N>',
        description: 'crash so many agents in each run (default: as many as --crashes allows this input)',
        value: wholeNumbers(0),
      },
      {
        usage: '--within <time>',
        description: `crash them within this parallel time (default: ${USUAL_CRASH_TIME})`,
        value: POSITIVE,
      },
    ],
    request({ input, runs = 1, seed = Math.floor(Math.random() * 2 ** 31), ...given }) {
      const { interactions, sendProbability, until, inject, within } = given;
      return { input, runs, seed, interactions, sendProbability, until, inject, within } as SimulationRequest;
    },
    lines: ({ answer }) => simulationLines(answer),
  },
};

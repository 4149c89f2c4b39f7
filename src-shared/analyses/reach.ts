/** Can some configuration of one set reach another set? */
import type { Reach } from '../answers/analyses.ts';
import { reachWords } from '../answers/reach-words.ts';
import { runLines } from '../answers/run-lines.ts';
import type { Analysis } from './analysis.ts';

export interface ReachRequest {
  readonly from: string;
  readonly to: string;
}

function sentence(answer: Reach): string {
  const { verdict, rest } = reachWords(answer);
  return verdict + rest;
}

export const reach: Analysis<ReachRequest, Reach> = {
  title: 'Reachability',
  shapes: ({ z, counts, steps, text }) => ({
    request: z.object({ from: text, to: text }),
    answer: z.union([
      z.object({ reachable: z.literal(false) }),
      z.object({ reachable: z.literal(true), from: counts, to: counts, pool: counts.optional(), steps }),
      z.object({ reachable: z.undefined().optional(), verdict: z.literal('unknown'), reason: text }),
    ]),
  }),
  proves: true,
  honours: ['start', 'leaders', 'always eventually'],
  keeps: 'latest',
  label: ({ request }) => `from ${request.from} to ${request.to}`,
  summary: ({ answer }) => sentence(answer),
  status: ({ answer }) => (answer.reachable === undefined ? 'unknown' : 'done'),
  command: {
    description: 'say whether some configuration of one set can reach another set',
    flags: [
      {
        usage: '--from <set>',
        description: 'a condition on the counts of states, or a set expression',
        required: true,
      },
      { usage: '--to <set>', description: 'the same for the target', required: true },
    ],
    request: ({ from, to }) => ({ from, to }) as ReachRequest,
    lines: ({ answer }, protocol) => [
      sentence(answer),
      ...(answer.reachable ? ['', ...runLines(protocol(), { agents: answer.from, pool: {} }, answer.steps)] : []),
    ],
  },
};

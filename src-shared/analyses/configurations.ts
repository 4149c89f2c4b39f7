/** Which configurations can one input reach? */
import type { GraphListing } from '../answers/analyses.ts';
import { counted } from '../basics/wording.ts';
import type { Counts } from '../protocol/configuration.ts';
import { printInput } from '../protocol/notation.ts';
import type { Analysis } from './analysis.ts';

export const configurations: Analysis<{ readonly input: Counts }, GraphListing> = {
  title: 'Configurations',
  shapes: ({ z, configuration, counts, text, whole }) => ({
    request: z.object({ input: counts }),
    answer: z.object({
      nodes: z.array(z.object({ configuration })).min(1),
      edges: z.array(z.object({ from: whole, to: whole, label: text })),
    }),
  }),
  scope: ({ input }) => ({ scope: 'input', input }),
  honours: ['crashes', 'outputs', 'leaders', 'always eventually'],
  keeps: 'latest',
  label: ({ request }) => printInput(request.input),
  summary: ({ answer }) => counted(answer.nodes.length, 'configuration'),
  status: () => 'done',
};

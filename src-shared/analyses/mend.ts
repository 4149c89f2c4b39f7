/** Which small edits make the protocol provably correct? */
import { aboutWords, ALL_INPUTS } from '../answers/about.ts';
import { mendingHeadline, wayInWords, type Mending } from '../answers/repair.ts';
import { FEATURES } from '../protocol/setting.ts';
import { storedBare, type Analysis } from './analysis.ts';

export const mend: Analysis<null, Mending> = {
  title: 'Repairs',
  shapes: ({ z, counts, rule, text, verdict, whole }) => ({
    request: z.null(),
    answer: z.object({
      verdict,
      input: counts.optional(),
      repairs: z.array(z.object({ remove: z.array(rule), add: z.array(rule), switch: z.array(text), edits: whole })),
      alternatives: z.array(z.union([z.object({ predicate: text }), z.object({ assume: text })])),
      reason: text.optional(),
    }),
  }),
  proves: true,
  honours: FEATURES,
  keeps: 'all',
  released: storedBare('repairs'),
  label: ({ about = ALL_INPUTS }) => aboutWords(about).scope,
  summary: ({ answer, about }) => mendingHeadline(answer, about),
  paragraphs: ({ answer, about }) => [
    mendingHeadline(answer, about),
    ...answer.repairs.map((way) => `${wayInWords(way, false)}.`),
    ...answer.alternatives.map((way) => `With the rules as they are: ${wayInWords(way, false)}.`),
  ],
  status: ({ answer }) => (answer.verdict === 'correct' || answer.repairs.length > 0 ? 'done' : 'unknown'),
  command: {
    description: 'suggest small edits that make a protocol provably correct',
    flags: [],
    request: () => null,
    blank: { repairs: [], alternatives: [] },
    lines({ answer, about }, protocol) {
      const { repairs, alternatives } = answer;
      const items = [...repairs, ...alternatives].map(
        (way, at) => `  ${at + 1}. ${wayInWords(way, protocol().model === 'IO')}`,
      );
      return [
        mendingHeadline(answer, about),
        ...items.slice(0, repairs.length),
        ...(alternatives.length > 0 ? ['With its rules as they are, it is proved correct if you:'] : []),
        ...items.slice(repairs.length),
      ];
    },
  },
};

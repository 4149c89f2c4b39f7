/** Which small edits make the protocol provably correct? */
import { aboutWords, ALL_INPUTS } from '../answers/about.ts';
import {
  changeLines,
  mendingHeadline,
  validityInWords,
  wayInWords,
  type Alternative,
  type Mending,
  type Repair,
} from '../answers/repair.ts';
import { FEATURES } from '../protocol/setting.ts';
import { storedBare, type Analysis } from './analysis.ts';

/** What follows the title of a suggestion. */
function detailsOf(way: Repair | Alternative): string[] {
  const validity = validityInWords(way);
  return [...('change' in way && way.change ? changeLines(way.change) : []), ...(validity ? [validity] : [])];
}

function sentencesOf(way: Repair | Alternative): string {
  const { before, after } = ('change' in way && way.change) || {};
  const lines = before && `: "${before.trim()}"${after?.trim() ? ` becomes "${after.trim()}"` : ''}`;
  return `${wayInWords(way, false)}${lines ?? ''}. ${validityInWords(way) ?? ''}`.trim();
}

export const mend: Analysis<null, Mending> = {
  title: 'Repairs',
  shapes: ({ z, counts, rule, text, verdict, whole }) => {
    const validity = {
      parameters: counts.optional(),
      holdsFor: z.array(counts).optional(),
      failsFor: z.array(counts).optional(),
    };
    const repair = z.object({
      remove: z.array(rule),
      add: z.array(rule),
      switch: z.array(text),
      inputs: z.record(text, text).optional(),
      edits: whole,
      change: z.object({ line: whole, before: text, after: text }).optional(),
      text: text.optional(),
      ...validity,
    });
    return {
      request: z.null(),
      answer: z.object({
        verdict,
        input: counts.optional(),
        repairs: z.array(repair),
        alternatives: z.array(
          z.union([z.object({ predicate: text, ...validity }), z.object({ assume: text, ...validity })]),
        ),
        reason: text.optional(),
      }),
    };
  },
  proves: true,
  honours: FEATURES,
  keeps: 'all',
  released: storedBare('repairs'),
  label: ({ about = ALL_INPUTS }) => aboutWords(about).scope,
  summary: ({ answer, about }) => mendingHeadline(answer, about),
  paragraphs: ({ answer, about }) => [
    mendingHeadline(answer, about),
    ...answer.repairs.map(sentencesOf),
    ...answer.alternatives.map((way) => `With the rules as they are: ${sentencesOf(way)}`),
  ],
  status: ({ answer }) => (answer.verdict === 'correct' || answer.repairs.length > 0 ? 'done' : 'unknown'),
  command: {
    description: 'suggest small edits that make a protocol provably correct',
    flags: [],
    request: () => null,
    blank: { repairs: [], alternatives: [] },
    lines({ answer, about }, protocol) {
      const { repairs, alternatives } = answer;
      const items = [...repairs, ...alternatives].map((way, at) => [
        `  ${at + 1}. ${wayInWords(way, protocol().model === 'IO')}`,
        ...detailsOf(way).map((line) => `     ${line}`),
      ]);
      return [
        mendingHeadline(answer, about),
        ...items.slice(0, repairs.length).flat(),
        ...(alternatives.length > 0 ? ['With its rules as they are, it is proved correct if you:'] : []),
        ...items.slice(repairs.length).flat(),
      ];
    },
  },
};

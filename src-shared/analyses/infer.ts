/** What does the protocol compute? */
import { aboutWords, ALL_INPUTS } from '../answers/about.ts';
import { inferenceLines, type Inferred } from '../answers/inference.ts';
import { counterexampleLines } from '../answers/run-lines.ts';
import { capitalized } from '../basics/wording.ts';
import { storedBare, type Analysis } from './analysis.ts';

export const infer: Analysis<null, Inferred> = {
  title: 'Inference',
  shapes: ({ z, counterexample, text, whole }) => ({
    request: z.null(),
    answer: z.discriminatedUnion('wellSpecified', [
      z.object({ wellSpecified: z.literal(true), predicate: text }),
      z.object({
        wellSpecified: z.literal(false),
        counterexample,
        illSpecified: text.optional(),
        accepted: text.optional(),
        partial: z.object({ assume: text, predicate: text }).optional(),
      }),
      z.object({ wellSpecified: z.null(), guess: text.optional(), reason: text, checkedUpTo: whole }),
    ]),
  }),
  proves: true,
  keeps: 'all',
  released: storedBare('inference'),
  label: ({ about = ALL_INPUTS }) => aboutWords(about).scope,
  summary: ({ answer, about }) =>
    answer.wellSpecified && !about?.vacuous
      ? `computes ${answer.predicate}`
      : inferenceLines(answer, about, 'Not well specified')[0],
  paragraphs: (claim) => [capitalized(infer.summary(claim)), ...inferenceLines(claim.answer, claim.about).slice(1)],
  status: ({ answer: { wellSpecified } }) =>
    wellSpecified === null ? 'unknown' : wellSpecified ? 'done' : 'incorrect',
  command: {
    description: 'find the predicate that a protocol computes',
    flags: [],
    request: () => null,
    lines: ({ answer, about }, protocol) => [
      ...inferenceLines(answer, about),
      ...(answer.wellSpecified === false ? counterexampleLines(protocol(), answer.counterexample) : []),
    ],
  },
};

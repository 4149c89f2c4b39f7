/** Does the protocol compute its predicate, and meet its checks? */
import type { ZodType } from 'zod';
import { aboutWords, questionOf } from '../answers/about.ts';
import type { Recurrence } from '../answers/analyses.ts';
import { headline } from '../answers/summary.ts';
import { verificationLines } from '../answers/verification-lines.ts';
import { jointVerdict, type Question, type Verification } from '../answers/verification.ts';
import type { Counts } from '../protocol/configuration.ts';
import { CHECK_KINDS } from '../protocol/protocol.ts';
import { FEATURES } from '../protocol/setting.ts';
import type { Analysis, Given, Shapes } from './analysis.ts';
import { wholeNumbers, type Flag } from './flags.ts';

const DISAGREE = 'the verdict and the counterexample disagree';

function verificationShape({ z, counterexample, proof, question, text, verdict, violation, whole }: Shapes): ZodType {
  const answer = z.object({
    verdict,
    method: z.enum(['exhaustive', 'counting-sets', 'stages', 'squeeze', 'runaway', 'family']),
    proof: proof.optional(),
    stuck: z.object({ stage: whole, partial: proof }).optional(),
  });
  const check = answer
    .extend({
      name: text,
      when: z.enum(CHECK_KINDS),
      condition: text,
      counterexample: violation.optional(),
    })
    .refine((each) => (each.verdict === 'incorrect') === (each.counterexample !== undefined), DISAGREE);
  const values = z.record(text, z.number());
  const words = z.object({ notation: z.array(text), parts: z.array(z.object({ title: text, steps: z.array(text) })) });
  const family = z.object({
    names: z.array(text),
    others: z.record(text, text),
    proved: z.array(values),
    undecided: z.array(values),
    proof: words.extend({ evidence: z.object({ goals: z.array(z.array(z.object({}))) }) }).optional(),
  });
  const verification = answer
    .extend({
      cost: z.object({ milliseconds: z.number(), bytes: z.number() }),
      counterexample: counterexample.optional(),
      checks: z.array(check).min(1).optional(),
      predicateVerdict: verdict.optional(),
      parameters: values.optional(),
      family: family.optional(),
      warnings: z.array(text).optional(),
    })
    .refine(
      (all) =>
        ((all.checks ? all.predicateVerdict : all.verdict) === 'incorrect') === (all.counterexample !== undefined),
      DISAGREE,
    )
    .refine(
      ({ checks, predicateVerdict = 'correct', ...all }) =>
        !checks || all.verdict === jointVerdict([predicateVerdict, ...checks.map((each) => each.verdict)]),
      'the verdict and those of its checks disagree',
    );
  return z.intersection(verification, question);
}

export const SCOPE_FLAGS: readonly Flag[] = [
  { usage: '--input <x=3,y=2>', description: 'for this input only', value: 'list', conflicts: ['upTo'] },
  { usage: '--up-to <N>', description: 'for all inputs of 2 to N agents', value: wholeNumbers(2) },
];

export function questionGiven({ input, upTo }: Given): Question {
  if (input !== undefined) return { scope: 'input', input: input as Counts };
  return upTo === undefined ? { scope: 'all-inputs' } : { scope: 'up-to', upTo: upTo as number };
}

export const verify: Analysis<Question, Verification & { readonly recurrence?: Recurrence }> = {
  title: 'Verification',
  shapes: (shapes) => ({ request: shapes.question, answer: verificationShape(shapes) }),
  scope: questionOf,
  honours: FEATURES,
  proves: true,
  keeps: 'all',
  label: ({ request }) => aboutWords(request).scope,
  summary: ({ answer }) => headline(answer),
  status: ({ answer: { verdict } }) => (verdict === 'correct' ? 'done' : verdict),
  command: {
    description: 'say whether a protocol computes its predicate and meets its checks',
    flags: [
      ...SCOPE_FLAGS,
      {
        usage: '--every <condition>',
        description: "for every value of the parameters that the condition allows, as in 'c >= 1'",
        conflicts: ['input', 'upTo'],
      },
      { usage: '--explain', description: 'put each proof into words, or say why a DO counterexample never recovers' },
    ],
    request: (given) =>
      typeof given.every === 'string' ? { scope: 'all-parameters', every: given.every } : questionGiven(given),
    lines: ({ answer }, protocol, { explain }) =>
      verificationLines(protocol, answer, Boolean(explain), answer.recurrence),
  },
};

/** The shape of a verification's result. */
import { z } from 'zod';
import { jointVerdict } from '../../src-shared/answers/verification.ts';
import { proof } from './proof.ts';
import { counts, output, text, whole } from './shapes.ts';

const configuration = z.object({ agents: counts, pool: counts });
const steps = z.array(z.object({ pre: z.array(text), post: z.array(text), times: whole }));
const run = z.object({ steps, loop: steps.optional(), end: configuration });
const failure = run.extend({ expected: output });
const verdict = z.enum(['correct', 'incorrect', 'unknown']);
const answer = z.object({
  verdict,
  method: z.enum(['exhaustive', 'counting-sets', 'stages', 'squeeze', 'runaway']),
  proof: proof.optional(),
  stuck: z.object({ stage: whole, partial: proof }).optional(),
});
const DISAGREE = 'the verdict and the counterexample disagree';

const check = answer
  .extend({
    name: text,
    when: z.enum(['always', 'eventually always']),
    condition: text,
    counterexample: run.extend({ input: counts }).optional(),
  })
  .refine(({ verdict, counterexample }) => (verdict === 'incorrect') === (counterexample !== undefined), DISAGREE);

export const verification = answer
  .extend({
    cost: z.object({ milliseconds: z.number(), bytes: z.number() }),
    counterexample: failure.extend({ input: counts, alternative: failure.optional() }).optional(),
    checks: z.array(check).min(1).optional(),
    predicateVerdict: verdict.optional(),
    warnings: z.array(text).optional(),
  })
  .refine(
    ({ verdict, checks, predicateVerdict, counterexample }) =>
      ((checks ? predicateVerdict : verdict) === 'incorrect') === (counterexample !== undefined),
    DISAGREE,
  )
  .refine(
    ({ verdict, checks, predicateVerdict = 'correct' }) =>
      !checks || verdict === jointVerdict([predicateVerdict, ...checks.map((each) => each.verdict)]),
    'the verdict and those of its checks disagree',
  );

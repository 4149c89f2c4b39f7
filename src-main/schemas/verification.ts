/** The shape of a verification's result. */
import { z } from 'zod';
import { proof } from './proof.ts';
import { counts, output, text, whole } from './shapes.ts';

const configuration = z.object({ agents: counts, pool: counts });
const steps = z.array(z.object({ pre: z.array(text), post: z.array(text), times: whole }));
const failure = z.object({ expected: output, steps, loop: steps.optional(), end: configuration });
export const verification = z
  .object({
    verdict: z.enum(['correct', 'incorrect', 'unknown']),
    method: z.enum(['exhaustive', 'counting-sets', 'stages', 'squeeze', 'runaway']),
    cost: z.object({ milliseconds: z.number(), bytes: z.number() }),
    counterexample: failure.extend({ input: counts, alternative: failure.optional() }).optional(),
    proof: proof.optional(),
    stuck: z.object({ stage: whole, partial: proof }).optional(),
  })
  .refine(
    ({ verdict, counterexample }) => (verdict === 'incorrect') === (counterexample !== undefined),
    'the verdict and the counterexample disagree',
  );

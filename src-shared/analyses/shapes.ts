/**
 * The shapes of what comes from outside the main process: requests, stored answers and project files. They only check.
 * Callers go on with the original value, since a parsed copy would lose a name such as `__proto__`.
 */
import { z } from 'zod';
import { Refusal } from '../basics/refusal.ts';

export { z };

export const text = z.string();
export const whole = z.int().nonnegative();
export const counts = z.record(text, z.number());
export const output = z.literal([0, 1]);
export const positions = z.record(text, z.object({ x: z.number(), y: z.number() }));
export const question = z.discriminatedUnion('scope', [
  z.object({ scope: z.literal('all-inputs') }),
  z.object({ scope: z.literal('all-parameters'), every: text }),
  z.object({ scope: z.literal('up-to'), upTo: z.number() }),
  z.object({ scope: z.literal('input'), input: counts }),
]);

export const verdict = z.enum(['correct', 'incorrect', 'unknown']);
export const rule = z.object({ pre: z.array(text), post: z.array(text) });
export const steps = z.array(rule.extend({ times: whole }));
export const configuration = z.object({ agents: counts, pool: counts });
export const run = z.object({
  steps,
  loop: steps.optional(),
  cycle: steps.optional(),
  named: z.array(text).optional(),
  from: counts.optional(),
  end: configuration,
});
const failure = run.extend({ expected: z.union([output, text]) });
export const counterexample = failure.extend({ input: counts, alternative: failure.optional() });
export const violation = run.extend({ input: counts });

const pattern = z.array(whole);
export const proof = z.object({
  places: z.array(text),
  states: whole,
  rules: z.array(z.object({ pre: pattern, post: pattern })),
  lemmas: z.array(z.object({ kind: text })),
  stages: z.array(z.object({ reason: z.object({ kind: text }), dead: pattern, live: whole })),
});

/** A claim without its answer, whose shape its analysis gives. */
export const envelope = z.object({
  analysis: text,
  about: z
    .intersection(
      question,
      z.object({
        predicate: text.optional(),
        precondition: text.optional(),
        checks: z.array(text).optional(),
        parameters: z.record(text, text).optional(),
      }),
    )
    .optional(),
  unfinished: z.object({ limit: text, reason: text }).optional(),
  checkedBy: text.nullable(),
  warnings: z.array(text),
});

export function requireShape(schema: z.ZodType, value: unknown, what: string): void {
  const [issue] = schema.safeParse(value).error?.issues ?? [];
  if (issue)
    throw new Refusal(`${what}${issue.path.length > 0 ? `, at ${issue.path.join('.')}` : ''}: ${issue.message}.`);
}

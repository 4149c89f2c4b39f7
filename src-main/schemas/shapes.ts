/**
 * The shapes of what comes from outside the main process: the window's requests, and project files. They only check.
 * Callers go on with the original value, since a parsed copy would lose a name such as `__proto__`.
 */
import { z } from 'zod';
import { Refusal } from '../../src-shared/basics/refusal.ts';

export const text = z.string();
export const whole = z.int().nonnegative();
export const counts = z.record(text, z.number());
export const output = z.literal([0, 1]);
export const positions = z.record(text, z.object({ x: z.number(), y: z.number() }));
export const question = z.discriminatedUnion('scope', [
  z.object({ scope: z.literal('all-inputs') }),
  z.object({ scope: z.literal('up-to'), upTo: z.number() }),
  z.object({ scope: z.literal('input'), input: counts }),
]);

export function requireShape(schema: z.ZodType, value: unknown, what: string): void {
  const [issue] = schema.safeParse(value).error?.issues ?? [];
  if (issue)
    throw new Refusal(`${what}${issue.path.length > 0 ? `, at ${issue.path.join('.')}` : ''}: ${issue.message}.`);
}

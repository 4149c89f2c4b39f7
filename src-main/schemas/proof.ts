/** The shape of a stage proof. */
import { z } from 'zod';
import { text, whole } from './shapes.ts';

const pattern = z.array(whole);
export const proof = z.object({
  places: z.array(text),
  states: whole,
  rules: z.array(z.object({ pre: pattern, post: pattern })),
  lemmas: z.array(z.object({ kind: text })),
  stages: z.array(z.object({ reason: z.object({ kind: text }), dead: pattern, live: whole })),
});

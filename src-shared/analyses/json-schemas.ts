/** JSON Schemas of Dunlin's protocol JSON and of what each command prints. The build writes them to files. */
import { MODELS } from '../protocol/protocol.ts';
import * as shapes from './shapes.ts';
import { ANALYSES, ANALYSIS_NAMES } from './table.ts';

const { z, counts, rule, text, whole } = shapes;
const names = z.array(text);

const protocol = z.object({
  format: z.literal('dunlin/1').optional(),
  name: text.optional(),
  model: z.enum(MODELS).optional(),
  states: names,
  messages: names.optional(),
  inputs: z.record(text, text).optional().describe('The state in which each input symbol starts.'),
  trueStates: names.optional().describe('The states that give output 1.'),
  predicate: text.optional(),
  precondition: text.optional().describe('Only the inputs that meet it matter.'),
  outputs: z.record(text, names).optional().describe('The states of each output, in place of trueStates.'),
  answers: z.record(text, text).optional().describe('Where each output is the right one, in place of predicate.'),
  leaders: counts.optional(),
  crashes: z.union([whole, z.literal('any')]).optional(),
  start: text.optional().describe('"any", or a condition over count(…).'),
  fairness: z.enum(['global', 'weak']).optional(),
  expect: z.enum(['correct', 'incorrect']).optional(),
  checks: z
    .array(
      z.object({
        name: text.optional(),
        when: z.enum(['always', 'eventually always', 'always eventually']),
        condition: text,
      }),
    )
    .optional(),
  hints: names.optional(),
  transitions: z.array(rule.extend({ name: text.optional(), probability: z.union([z.number(), text]).optional() })),
});

const remarks = z.object({
  precondition: text.optional().describe('The assumption that the answer rests on.'),
  vacuous: z.literal(true).optional().describe('No input meets the assumption.'),
  unfinished: text.optional().describe('Why the work ended early. The rest is what was known by then.'),
  checkedBy: text.nullable().optional().describe('The separate checker that accepted the answer.'),
  warnings: names.optional(),
});
const unanswered = z.object({ verdict: z.literal('unknown'), reason: text, unfinished: text });

/** By name. Every schema allows further fields, since a later release may add some. */
export function jsonSchemas(): Record<string, object> {
  const answers = ANALYSIS_NAMES.filter((name) => ANALYSES[name].command).map((name) => {
    const shape = z.intersection(z.union([ANALYSES[name].shapes(shapes).answer, unanswered]), remarks);
    return [name, shape.meta({ title: `What dunlin ${name} --json prints` })] as const;
  });
  return Object.fromEntries(
    [['protocol', protocol.meta({ title: 'A protocol' })] as const, ...answers].map(([name, shape]) => [
      name,
      z.toJSONSchema(shape, { io: 'input', target: 'draft-7', unrepresentable: 'any' }),
    ]),
  );
}

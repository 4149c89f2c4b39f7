/** What becomes of each small input of one or two symbols? */
import type { InputMap } from '../answers/analyses.ts';
import { counted, listed } from '../basics/wording.ts';
import { printName } from '../protocol/notation.ts';
import type { Analysis } from './analysis.ts';

export interface MapRequest {
  readonly symbols: readonly string[];
  readonly most: number;
}

export const map: Analysis<MapRequest, InputMap> = {
  title: 'Input map',
  shapes: ({ z, output, text, verdict, whole }) => ({
    request: z.object({ symbols: z.array(text).min(1).max(2), most: whole.min(2).max(200) }),
    answer: z.object({
      symbols: z.array(text),
      cells: z.array(
        z.object({
          counts: z.array(whole),
          actual: z.union([output, text]),
          checks: z.array(verdict).optional(),
        }),
      ),
    }),
  }),
  keeps: 'latest',
  label: ({ request }) => `${listed(request.symbols.map(printName))} up to ${request.most}`,
  summary: ({ answer }) => counted(answer.cells.length, 'input'),
  status: ({ unfinished }) => (unfinished ? 'unknown' : 'done'),
};

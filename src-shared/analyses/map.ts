/** What becomes of each small input of one or two symbols? */
import type { InputMap } from '../answers/analyses.ts';
import { counted, listed } from '../basics/wording.ts';
import { printName } from '../protocol/notation.ts';
import { FEATURES } from '../protocol/setting.ts';
import type { Analysis } from './analysis.ts';

export interface MapRequest {
  readonly symbols: readonly string[];
  readonly most: number;
}

export const map: Analysis<MapRequest, InputMap> = {
  title: 'Input map',
  shapes: ({ z, text, verdict, whole }) => ({
    request: z.object({ symbols: z.array(text).min(1).max(2), most: whole.min(2).max(200) }),
    answer: z.object({
      symbols: z.array(text),
      outputs: z.array(text).optional(),
      cells: z.array(
        z.object({
          counts: z.array(whole),
          actual: z.union([whole, text]),
          checks: z.array(verdict).optional(),
        }),
      ),
    }),
  }),
  honours: FEATURES.filter((feature) => feature !== 'start'),
  keeps: 'latest',
  label: ({ request }) => `${listed(request.symbols.map(printName))} up to ${request.most}`,
  summary: ({ answer }) => counted(answer.cells.length, 'input'),
  status: ({ unfinished }) => (unfinished ? 'unknown' : 'done'),
};

/** Which cubes make up a counting set? */
import type { SetListing } from '../answers/analyses.ts';
import { table } from '../basics/table.ts';
import { counted, grouped, rounded } from '../basics/wording.ts';
import type { Analysis } from './analysis.ts';
import { wholeNumbers } from './flags.ts';

export interface SetRequest {
  readonly expression: string;
  readonly page: number;
}

function listingLines({ cubes, total, page, pages, merged, lNorm, uNorm, bound }: SetListing): string[] {
  if (cubes.length === 0) return ['The set is empty.'];
  return [
    `${counted(BigInt(total), merged ? 'cube' : 'disjoint cube')}${pages > 1 ? `, page ${grouped(page)} of ${grouped(pages)} (see --page)` : ''}:`,
    ...table([['l', 'u', ''], ...cubes.map((cube) => [`${cube.lNorm}`, `${cube.uNorm}`, cube.text])]),
    `l-norm ${grouped(lNorm)}, u-norm ${grouped(uNorm)}. The theorems promise a representation within ${rounded(bound.lNorm)} and ${rounded(bound.uNorm)}.`,
  ];
}

export const set: Analysis<SetRequest, SetListing> = {
  title: 'Counting set',
  shapes({ z, counts, text, whole }) {
    const norms = z.object({ lNorm: z.number(), uNorm: z.number() });
    const bounds = z.array(z.object({ state: text, low: z.number(), high: z.number().nullable() }));
    return {
      request: z.object({ expression: text, page: whole.min(1) }),
      answer: norms.extend({
        cubes: z.array(norms.extend({ bounds, text })),
        total: text.regex(/^\d+$/),
        smallest: counts.optional(),
      }),
    };
  },
  honours: ['start', 'leaders', 'always eventually'],
  keeps: 'latest',
  label: ({ request }) => request.expression,
  summary: ({ answer }) => counted(BigInt(answer.total), 'cube'),
  status: () => 'done',
  command: {
    argument: '<expression>',
    description: 'list the cubes and norms of a counting set, such as "pre*(stable(1)) && initial"',
    flags: [{ usage: '--page <N>', description: 'which page of cubes to list', value: wholeNumbers(1), default: 1 }],
    request: ({ expression, page = 1 }) => ({ expression, page }) as SetRequest,
    lines: ({ answer }) => listingLines(answer),
  },
};

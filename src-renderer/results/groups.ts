/** The ways to group the list of results. Groups come in the order of their first rows. */
import { valuationPairs } from '../../src-shared/language/evaluation/subject.ts';
import type { Entry } from './entries.ts';
import { dayWords } from './times.ts';

export interface Group {
  readonly key: string;
  readonly title: string;
  readonly entries: readonly Entry[];
  readonly folded: boolean;
  /** Where all its entries are of one revision, or of one sweep, by the way of grouping. */
  readonly revision?: number;
  readonly sweep?: number;
}

export type Line = Entry | Group;

/** A sweep of more runs starts folded. */
const FEW = 4;

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function revisionTitle({ revision, run }: Entry): string {
  if (revision === undefined) return 'Other texts';
  if (!run?.sweep) return `Revision ${revision}`;
  const names = valuationPairs(run.sweep).map(([name]) => name);
  return `Revision ${revision}, sweep ${run.sweep.id} over ${names.join(' and ')}`;
}

export const GROUPINGS = {
  revision: { name: 'Revision', title: revisionTitle },
  result: { name: 'Result', title: ({ result }: Entry) => capital(result) },
  claim: { name: 'Predicate', title: ({ claim, run }: Entry) => claim || (run ? 'No protocol' : 'Other results') },
  parameters: {
    name: 'Parameters',
    title: ({ parameters, run }: Entry) => parameters || (run ? 'No parameters' : 'Other results'),
  },
  day: { name: 'Day', title: ({ createdAt }: Entry) => dayWords(createdAt) },
  none: { name: 'Nothing', title: undefined },
};
export type Grouping = keyof typeof GROUPINGS;

export const isGroup = (line: Line): line is Group => 'entries' in line;

/** `chosen` has the groups that the user folded or unfolded. Of the others only long sweeps are folded, and only if asked. */
export function linesOf(
  entries: readonly Entry[],
  grouping: Grouping,
  chosen: ReadonlyMap<string, boolean>,
  foldSweeps: boolean,
): readonly Line[] {
  const titleOf = GROUPINGS[grouping].title;
  if (!titleOf) return entries;
  return [...Map.groupBy(entries, titleOf)].flatMap(([title, members]) => {
    const key = `${grouping} ${title}`;
    const [{ revision, run }] = members;
    const shared = grouping === 'revision' ? { revision, sweep: run?.sweep?.id } : {};
    const folded = chosen.get(key) ?? (foldSweeps && shared.sweep !== undefined && members.length > FEW);
    return [{ key, title, entries: members, folded, ...shared }, ...(folded ? [] : members)];
  });
}

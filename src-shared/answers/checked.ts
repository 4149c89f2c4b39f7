/** Whether a separate checker has accepted what a claim rests on. */
import { unique } from '../basics/collections.ts';

export interface Checked {
  /** The checker's name. */
  readonly checkedBy?: string | null;
  /** Why it has not, where there is a checker for such claims. */
  readonly unchecked?: string;
}

const JOINT = ' and the ';

/** Several claims count as checked only if each is. */
export function jointlyChecked(claims: readonly Checked[]): Checked {
  const open = claims.find(({ checkedBy }) => !checkedBy);
  if (open) return { checkedBy: null, ...(open.unchecked && { unchecked: open.unchecked }) };
  return { checkedBy: unique(claims.map(({ checkedBy }) => checkedBy)).join(JOINT) };
}

export const STAGE_CHECKER = 'stage checker';

/** A file of a certificate. */
export interface Exhibit {
  readonly name: string;
  readonly text: string;
}

export function checkedInWords({ checkedBy, unchecked }: Checked): string[] {
  const verb = checkedBy?.includes(JOINT) ? 'are' : 'is';
  if (checkedBy) return [`The ${checkedBy}, which ${verb} separate from the engine, accepted the evidence.`];
  return unchecked ? [`Not checked separately. ${unchecked} On the command line, --certificate insists.`] : [];
}

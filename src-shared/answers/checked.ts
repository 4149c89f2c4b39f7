/** Whether a separate checker has accepted what a claim rests on. */

export interface Checked {
  /** The checker's name. */
  readonly checkedBy?: string | null;
  /** Why it has not, where there is a checker for such claims. */
  readonly unchecked?: string;
}

export function checkedInWords({ checkedBy, unchecked }: Checked): string[] {
  if (checkedBy) return [`The ${checkedBy}, which is separate from the engine, accepted the evidence.`];
  return unchecked ? [`Not checked separately. ${unchecked} On the command line, --certificate insists.`] : [];
}

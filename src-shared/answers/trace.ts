/** The counts of the first run over time. `counts` has a series for each name. */
export interface Trace {
  readonly names: readonly string[];
  /** The names from this index on are messages. */
  readonly states: number;
  readonly interactions: readonly number[];
  readonly counts: readonly (readonly number[])[];
  /** Where very many places were occupied: how many of those with the lowest peaks are left out. */
  readonly omitted?: number;
}

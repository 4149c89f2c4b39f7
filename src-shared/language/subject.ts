/** A text that a question is asked about. */
export interface Subject {
  readonly source: string;
  /** A parameter's value, where it is not that of the text. */
  readonly parameter?: { readonly parameter: string; readonly value: number };
}

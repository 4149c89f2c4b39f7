/** A user's mistake as data: a code, a place, a cause and a likely fix. */

/** Offsets into the text, in UTF-16 units; `to` is exclusive. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export type DiagnosticCode =
  | 'syntax'
  | 'undeclared'
  | 'duplicate'
  | 'model'
  | 'type'
  | 'limit'
  | 'format'
  | 'missing'
  | 'probability'
  | 'constant'
  | 'outputs'
  | 'dropped'
  | 'unused';

export interface Diagnostic extends Span {
  readonly severity: 'error' | 'warning';
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly hint?: string;
  readonly line: number;
  readonly column: number;
  /** The offending text. */
  readonly text: string;
  /** The stretch of the line around it, and where in that stretch it starts. */
  readonly context: { readonly text: string; readonly offset: number };
}

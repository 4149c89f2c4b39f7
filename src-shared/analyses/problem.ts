/** All that an answer depends on. An engine is given a problem, and takes its inputs from nowhere else. */
import type { Question } from '../answers/verification.ts';
import type { LoadOptions } from '../formats/reading.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import type { Origins } from '../language/evaluation/origins.ts';
import type { Protocol } from '../protocol/protocol.ts';

/** A `.pop` text, and what was changed in it as it was read. */
export interface Written {
  readonly source: string;
  readonly options: LoadOptions;
}

export interface Problem {
  /** With what is asked of it, and its assumption. */
  readonly protocol: Protocol;
  /** The values at which the text was expanded. */
  readonly parameters: Parameters;
  /** The lines of its rules and the texts of its checks, where it was written as `.pop`. */
  readonly origins?: Origins;
  /** For work on the text itself. A text of another format, or a long list of rules, has none. */
  readonly written?: Written;
  /** Which of the assumed inputs are meant. */
  readonly scope: Question;
}

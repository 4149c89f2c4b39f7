/** All that an answer depends on. An engine is given a problem, and takes its inputs from nowhere else. */
import type { Question } from '../answers/verification.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import type { Origins } from '../language/evaluation/origins.ts';
import type { Protocol } from '../protocol/protocol.ts';

export interface Problem {
  /** With what is asked of it, and its assumption. */
  readonly protocol: Protocol;
  /** The values at which the text was expanded. */
  readonly parameters: Parameters;
  /** The lines of its rules and the texts of its checks, where it was written as `.pop`. */
  readonly origins?: Origins;
  /** Which of the assumed inputs are meant. */
  readonly scope: Question;
}

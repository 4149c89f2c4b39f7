/** All that an answer depends on. An engine is given a problem, and takes its inputs from nowhere else. */
import type { Question } from '../answers/verification.ts';
import type { Parameters } from '../language/evaluation/expansion.ts';
import type { Protocol } from '../protocol/protocol.ts';

export interface Problem {
  /** With what is asked of it, and its assumption. */
  readonly protocol: Protocol;
  /** The values at which the text was expanded. */
  readonly parameters: Parameters;
  /** Which of the assumed inputs are meant. */
  readonly scope: Question;
}

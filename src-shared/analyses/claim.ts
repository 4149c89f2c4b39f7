/** An answer, with the problem that it is about, how far the work got, and who checked it. */
import type { Question } from '../answers/verification.ts';
import type { Unfinished } from '../basics/limits.ts';

/** A problem as a claim carries it: small, printed, and plain JSON. */
export type About = Question & {
  readonly predicate?: string;
  readonly precondition?: string;
  /** The names of the checks, in the file's order. */
  readonly checks?: readonly string[];
  readonly parameters?: Readonly<Record<string, string>>;
  /** No input meets the assumption. */
  readonly vacuous?: true;
};

export interface Claim<Request = unknown, Answer = unknown> {
  readonly request: Request;
  /** It is missing where the work ended before the text was read, and in what an earlier release stored. */
  readonly about?: About;
  /** Beside `unfinished` it is what was known by then, and is missing if nothing was. */
  readonly answer?: Answer;
  readonly unfinished?: Unfinished;
  /** The separate checker that accepted the answer. */
  readonly checkedBy: string | null;
  readonly warnings: readonly string[];
}

/** An answer, with the problem that it is about, how far the work got, and who checked it. */
import type { About } from '../answers/about.ts';
import type { Unfinished } from '../basics/limits.ts';

export type { About };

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

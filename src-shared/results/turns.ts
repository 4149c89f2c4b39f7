/**
 * Where in a line of revisions the verdict changed. "Correct up to 3 agents" and "incorrect on 5" do not contradict
 * each other, so only a correct verdict that covers the other's failing input shows that an edit made the difference.
 */
import type { Question } from '../answers/verification.ts';
import type { Run } from '../api.ts';
import { countOf, sizeOf, type Counts } from '../protocol/configuration.ts';

type Judged = Pick<Run, 'question' | 'verdict' | 'failingInput'>;

function covers(question: Question, input: Counts): boolean {
  if (question.scope !== 'input') return question.scope !== 'up-to' || sizeOf(input) <= question.upTo;
  return Object.keys({ ...question.input, ...input }).every(
    (symbol) => countOf(question.input, symbol) === countOf(input, symbol),
  );
}

/** What a revision and its ancestors leave open: the last failure, unless overturned, and the successes since. */
interface Standing {
  readonly failure?: number;
  readonly successes: readonly number[];
}

/**
 * For each revision's best run, the index of the ancestor whose verdict it overturns, if there is one. `parentOf` gives
 * the index of the earlier revision that one was edited from.
 */
export function turnsOf(
  runs: readonly (Judged | undefined)[],
  parentOf = (index: number): number => index - 1,
): (number | undefined)[] {
  const contradict = (right: number, wrong: number): boolean =>
    covers(runs[right]!.question, runs[wrong]!.failingInput!);
  const standings: Standing[] = [];
  return runs.map((run, index) => {
    const { failure, successes } = (standings[index] = standings[parentOf(index)] ?? { successes: [] });
    // A family's verdict may be about other values than the revision's own.
    if (run?.question.scope === 'all-parameters') return undefined;
    if (run?.verdict === 'incorrect') {
      standings[index] = { failure: index, successes: [] };
      return successes.findLast((earlier) => contradict(earlier, index));
    }
    if (run?.verdict !== 'correct') return undefined;
    const mended = failure !== undefined && contradict(index, failure);
    standings[index] = { failure: mended ? undefined : failure, successes: [...successes, index] };
    return mended ? failure : undefined;
  });
}

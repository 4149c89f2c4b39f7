/**
 * Where in a line of revisions the verdict changed. "Correct up to 3 agents" and "incorrect on 5" do not contradict
 * each other, so only a correct verdict that covers the other's failing input shows that an edit made the difference.
 */
import type { Question } from '../answers/verification.ts';
import type { Run } from '../api.ts';
import { countOf, sizeOf, type Counts } from '../protocol/configuration.ts';

type Judged = Pick<Run, 'question' | 'verdict' | 'failingInput'>;

function covers(question: Question, input: Counts): boolean {
  if (question.scope !== 'input') return question.scope === 'all-inputs' || sizeOf(input) <= question.upTo;
  return Object.keys({ ...question.input, ...input }).every(
    (symbol) => countOf(question.input, symbol) === countOf(input, symbol),
  );
}

/** For each revision's best run, the index of the earlier one whose verdict it overturns, if there is one. */
export function turnsOf(runs: readonly (Judged | undefined)[]): (number | undefined)[] {
  const contradict = (right: number, wrong: number): boolean =>
    covers(runs[right]!.question, runs[wrong]!.failingInput!);
  /** The last failure while nothing has overturned it, and the correct verdicts since the last failure. */
  let failure: number | undefined;
  let successes: number[] = [];
  return runs.map((run, index) => {
    let overturned: number | undefined;
    if (run?.verdict === 'incorrect') {
      overturned = successes.findLast((earlier) => contradict(earlier, index));
      [failure, successes] = [index, []];
    } else if (run?.verdict === 'correct') {
      successes.push(index);
      if (failure !== undefined && contradict(index, failure)) [overturned, failure] = [failure, undefined];
    }
    return overturned;
  });
}

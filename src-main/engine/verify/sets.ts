/** The questions that counting sets answer about the sets that a user writes. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Reach, SetListing } from '../../../src-shared/answers/analyses.ts';
import type { Warn } from '../../../src-shared/language/syntax/reporter.ts';
import { SetQueries } from '../counting/queries.ts';
import type { Budget } from '../model/budget.ts';
import { readEnds, readSet, unasked, type Ends } from '../model/sets.ts';

export function listSet(
  problem: Problem,
  text: string,
  page: number,
  budget: Budget,
  warn?: Warn,
): Promise<SetListing> {
  const set = readSet(problem, text, 'the set', warn);
  return new SetQueries(unasked(problem), budget).list(set, page);
}

export function decideReach(problem: Problem, ends: Ends, budget: Budget): Promise<Reach> {
  const [from, to] = readEnds(problem, ends);
  return new SetQueries(unasked(problem), budget).reach(from, to);
}

/** Rules out runs by counting: the state equation in whole numbers, sharpened by traps and siphons as they are needed. */
import type { Budget } from '../model/budget.ts';
import type { Marking, Net } from '../model/net.ts';
import { Solver, SolverGaveUp } from '../smt/solver.ts';
import { assert } from '../smt/terms.ts';
import { brokenLemmas } from '../reachability/lemmas.ts';
import { declareRun, lemmaText, runTerms } from '../reachability/equation.ts';

const MOST_REFINEMENTS = 30;

/** True only if no configuration in reach meets `target`, which states a condition on the given counts. */
export function refutedByEquation(
  net: Net,
  start: Marking,
  target: (counts: readonly string[]) => string,
  budget: Budget,
): Promise<boolean> {
  const run = { ...runTerms(net), start: Array.from(start, String) };
  const refute = async (solver: Solver): Promise<boolean> => {
    solver.add(declareRun(net, [], run, 'integral'));
    solver.add(assert(target(run.counts)));
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      const model = await solver.check();
      if (!model) return true;
      const [end, firings] = [run.counts, run.firings].map((names) => names.map((name) => Number(model.integer(name))));
      const broken = brokenLemmas(net, { start, end, firings }, false);
      if (broken.length === 0) break;
      for (const lemma of broken) solver.add(assert(lemmaText(net, lemma, run)));
    }
    return false;
  };
  return Solver.with(budget, { milliseconds: 3000 }, refute).catch((error: unknown) => {
    if (error instanceof SolverGaveUp) return false;
    throw error;
  });
}

/** Rules out runs by counting: the state equation in whole numbers, sharpened by traps and siphons as they are needed. */
import type { Budget } from '../model/budget.ts';
import type { Marking, Net } from '../model/net.ts';
import { equationText, runTerms } from '../reachability/equation.ts';
import { brokenGuards, refine, solutionIn } from '../reachability/refinement.ts';
import { Solver, SolverGaveUp } from '../smt/solver.ts';
import { assert, declareNonNegative } from '../smt/terms.ts';

const MOST_REFINEMENTS = 30;

/**
 * True only if no configuration that the rules can reach meets `target`, which states a condition on the given counts.
 * The runs start from a configuration, not from an input, and have no crashes, whatever the setting.
 */
export function refutedByEquation(
  net: Net,
  start: Marking,
  target: (counts: readonly string[]) => string,
  budget: Budget,
): Promise<boolean> {
  const run = { ...runTerms(net), start: Array.from(start, String) };
  const refute = async (solver: Solver): Promise<boolean> => {
    solver.add(declareNonNegative([...run.counts, ...run.firings]) + assert(equationText(net, run)));
    solver.add(assert(target(run.counts)));
    const standing = await refine(solver, {
      rounds: MOST_REFINEMENTS,
      read: (model) => solutionIn(model, run, start),
      refute: (solution) => brokenGuards(net, run, solution),
    });
    return standing === undefined;
  };
  return Solver.with(budget, { milliseconds: 3000 }, refute).catch((error: unknown) => {
    if (error instanceof SolverGaveUp) return false;
    throw error;
  });
}

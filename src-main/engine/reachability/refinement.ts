/**
 * The refinement loop. The solver's picture of reachability allows too much, so each of its solutions is held against
 * what is true of every run, and the solver is told what the solution breaks, until none is left or one stands.
 */
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Marking, Net } from '../model/net.ts';
import type { Model, Solver } from '../smt/solver.ts';
import { and, assert } from '../smt/terms.ts';
import { inputTerms, lemmaText, type RunTerms } from './equation.ts';
import { brokenLemmas, type Solution } from './lemmas.ts';

export interface Refinement<Found> {
  /** Holds for this search alone, while what it learns stays with the solver. */
  readonly assuming?: string;
  /** After refuting so many solutions, the next is given back as it is. */
  readonly rounds?: number;
  read(model: Model): Found | Promise<Found>;
  /** Formulas that every run meets and the solution does not. With none, the solution stands. */
  refute(found: Found): readonly string[];
}

/** A solution that was not refuted, or nothing if none is left. */
export async function refine<Found>(solver: Solver, refinement: Refinement<Found>): Promise<Found | undefined> {
  const { assuming, rounds = Infinity } = refinement;
  for (let round = 0; ; round++) {
    const model = await solver.check(assuming);
    if (!model) return undefined;
    const found = await refinement.read(model);
    const facts = round < rounds ? refinement.refute(found) : [];
    if (facts.length === 0) return found;
    solver.add(assert(and(facts)));
  }
}

export function inputIn(net: Net, model: Model): Counts {
  return Object.fromEntries(inputTerms(net).map((name, at) => [net.inputs[at].symbol, model.approximate(name)]));
}

export function solutionIn(model: Model, { counts, firings }: RunTerms, start: Marking): Solution {
  const value = (name: string): number => model.approximate(name);
  return { start, end: counts.map(value), firings: firings.map(value) };
}

/** The traps and siphons that the solution breaks, as formulas about the run. */
export function brokenGuards(net: Net, run: RunTerms, solution: Solution): string[] {
  return brokenLemmas(net, solution, false).map((lemma) => lemmaText(net, lemma, run));
}

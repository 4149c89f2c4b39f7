/** The solver as the search uses it: with little patience, since a guess that is hard to judge can be done without. */
import { coreFor, scriptOf } from '../checkers/families/script.ts';
import { NO, type Term } from '../checkers/families/terms.ts';
import type { Budget } from '../model/budget.ts';
import { Solver, SolverGaveUp, type Model } from '../smt/solver.ts';
import { and, or } from '../smt/terms.ts';

const PATIENCE = { milliseconds: 4000 };

/** Asks about conditions by their positions: can all of `given` hold, with one of `wanted`? Gives those that then do. */
export type Ask = (given: readonly number[], wanted: readonly number[]) => Promise<number[]>;

export class Oracle {
  readonly #budget: Budget;
  readonly #known = new Map<string, Model | 'impossible' | 'unknown'>();

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  async solution(facts: readonly Term[]): Promise<Model | 'impossible' | 'unknown'> {
    if (facts.includes(NO)) return 'impossible';
    const script = scriptOf(facts);
    const answer = this.#known.get(script) ?? (await this.#with(script, (solver) => this.#check(solver)));
    this.#known.set(script, answer);
    return answer;
  }

  async isImpossible(facts: readonly Term[]): Promise<boolean> {
    return (await this.solution(facts)) === 'impossible';
  }

  /** Where the solver gives up, all that is wanted counts as possible. */
  among<R>(facts: readonly Term[], conditions: readonly Term[], work: (ask: Ask) => Promise<R>): Promise<R> {
    const flag = (at: number): string => `f${at}`;
    const script = scriptOf(facts, new Map(conditions.map((condition, at) => [flag(at), condition])));
    return this.#with(script, (solver) =>
      work(async (given, all) => {
        const wanted = all.filter((at) => conditions[at] !== NO);
        if (wanted.length === 0) return [];
        const answer = await this.#check(solver, and([...given.map(flag), or(wanted.map(flag))]));
        if (typeof answer === 'string') return answer === 'unknown' ? wanted : [];
        const found = wanted.filter((at) => answer.integer(flag(at)) === 1n);
        return found.length > 0 ? found : wanted;
      }),
    );
  }

  #with<R>(script: string, work: (solver: Solver) => Promise<R>): Promise<R> {
    return Solver.with(this.#budget, { ...PATIENCE, ...coreFor(script) }, (solver) => {
      solver.add(script);
      return work(solver);
    });
  }

  async #check(solver: Solver, extra?: string): Promise<Model | 'impossible' | 'unknown'> {
    try {
      return (await solver.check(extra)) ?? 'impossible';
    } catch (error) {
      if (error instanceof SolverGaveUp) return 'unknown';
      throw error;
    }
  }
}

/** Asks the solver for runs that may exist, and refines its picture of reachability while the answers are spurious. */
import type { Lemma, Precision } from '../../../src-shared/answers/proof.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../budget.ts';
import { initialMarking, type Net } from '../net.ts';
import { minimise, Solver, SolverGaveUp, type Model } from '../smt/solver.ts';
import { assert, plus } from '../smt/terms.ts';
import { brokenBarrier, brokenLemmas, seedLemmas, type Solution } from './lemmas.ts';
import { declareInput, declareRun, inputTerms, runTerms, type RunTerms } from './reachability.ts';

export interface Candidate {
  readonly input: Counts;
  readonly runs: readonly Solution[];
}

/** One condition on the end of each run. All runs start from the same input. */
export type Conditions = readonly ((counts: readonly string[]) => string)[];

const FIRST_SLICE = 2000;
const MOST_BARRIERS = 12;

export class Oracle {
  readonly lemmas: Lemma[];
  readonly #net: Net;
  readonly #budget: Budget;
  #legacyArithmetic = false;

  constructor(net: Net, budget: Budget) {
    this.#net = net;
    this.#budget = budget;
    this.lemmas = seedLemmas(net);
  }

  /**
   * A solution that no lemma at hand refutes, or the precision at which there is none. With `thorough`, a solution
   * also has whole firing counts and the fewest agents, which costs more and is needed only before giving up.
   */
  async find(conditions: Conditions, thorough: boolean): Promise<Candidate | Precision> {
    const net = this.#net;
    // Remainders are slow to reason about beside thousands of firing counts, and seldom need them.
    const ladder: Precision[] = [
      ...(this.lemmas.some(({ kind }) => kind === 'modular') ? (['invariants'] as const) : []),
      'rational',
      ...(thorough ? (['integral'] as const) : []),
    ];
    for (let rung = 0, barriers = 0; ;) {
      const candidate = await this.#ask(conditions, ladder[rung]);
      if (!candidate) return ladder[rung];
      const plain = ladder[rung] === 'invariants';
      const broken = candidate.runs.flatMap((run) => brokenLemmas(net, run, plain));
      if (broken.length === 0 && thorough && !plain && barriers++ < MOST_BARRIERS)
        broken.push(...candidate.runs.flatMap((run) => brokenBarrier(net, run) ?? []));
      if (broken.length > 0) this.lemmas.push(...broken);
      else if (++rung === ladder.length) return candidate;
    }
  }

  /** Neither of Z3's two arithmetic cores is the faster on all families, so they take turns, with growing slices. */
  async #ask(conditions: Conditions, precision: Precision): Promise<Candidate | undefined> {
    const net = this.#net;
    const runs = conditions.map((_, index) => runTerms(net, `c${index}_`, `y${index}_`));
    const script =
      declareInput(net) +
      runs
        .map((run, index) => declareRun(net, this.lemmas, run, precision) + assert(conditions[index](run.counts)))
        .join('');
    const inputs = inputTerms(net);
    for (let milliseconds = FIRST_SLICE; ; milliseconds *= 1.5) {
      try {
        return await Solver.with(
          this.#budget,
          { milliseconds, legacyArithmetic: this.#legacyArithmetic },
          async (solver) => {
            solver.add(script);
            const model = await solver.check();
            return (
              model &&
              this.#read(precision === 'integral' ? await minimise(solver, inputs, plus(inputs), model) : model, runs)
            );
          },
        );
      } catch (error) {
        if (!(error instanceof SolverGaveUp)) throw error;
        this.#legacyArithmetic = !this.#legacyArithmetic;
      }
    }
  }

  /** Counts past 2^53 lose digits here. That is harmless: they only steer the search, and are never trusted. */
  #read(model: Model, runs: readonly RunTerms[]): Candidate {
    const net = this.#net;
    const value = (name: string): number => {
      const { numerator, denominator } = model.rational(name);
      return Number(numerator) / Number(denominator);
    };
    const input = Object.fromEntries(inputTerms(net).map((name, at) => [net.inputs[at].symbol, value(name)]));
    return {
      input,
      runs: runs.map(({ counts, firings }) => ({
        start: initialMarking(net, input),
        end: counts.map(value),
        firings: firings.map(value),
      })),
    };
  }
}

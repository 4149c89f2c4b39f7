/**
 * Asks the solver for a configuration of many agents in which some rule is enabled, and that lies in none of the
 * regions excluded so far. Most questions need no more. Those that do also ask that it be reachable, as far as the
 * state equation, traps and siphons can tell, all of which hold at every step of every run. The predicate plays no part.
 *
 * Counts are rationals, and where they must be reachable, 0, 1 or at least 2. That allows more than whole numbers do,
 * so it is sound, and it spares the solver a search for whole numbers among tiny shares, which may never end. Only an
 * assumption with a remainder needs whole inputs. If the solver then gives up, anything may be reachable.
 */
import type { Lemma } from '../../../src-shared/answers/proof.ts';
import { obtain } from '../../../src-shared/basics/collections.ts';
import { compare, comparisonsIn, connect, constantTerm, subtract } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { assumptionOf } from '../model/inputs.ts';
import { hasRemainder } from '../constructions/registers.ts';
import { initialMarking, type Net, type Place } from '../model/net.ts';
import { Solver, SolverGaveUp } from '../smt/solver.ts';
import { and, assert, declare, declareNonNegative, implies, not, or } from '../smt/terms.ts';
import { brokenLemmas } from '../reachability/lemmas.ts';
import { inputIn, refine, solutionIn } from '../reachability/refinement.ts';
import { showsText } from '../reachability/patterns.ts';
import {
  declareInput,
  equationText,
  inputFormula,
  inputTerms,
  lemmaText,
  runTerms,
  type RunTerms,
} from '../reachability/equation.ts';
import { MANY_AGENTS } from './pace.ts';

function wholeAtFirst(names: readonly string[]): string {
  const gaps = (name: string): string[] => [0, 1].map((low) => `(or (<= ${name} ${low}) (>= ${name} ${low + 1}))`);
  return assert(and(names.flatMap(gaps)));
}

const WHOLE_INPUT_MILLISECONDS = 2000;

const needsWholeInput = ({ protocol }: Net): boolean => comparisonsIn(assumptionOf(protocol)).some(hasRemainder);

/** The two sides of a comparison in the assumption are equal, or differ by 1 or more. */
function declareRationalInput(net: Net): string {
  const [inputs, assumption] = [inputTerms(net), assumptionOf(net.protocol)];
  const gaps = comparisonsIn(assumption).map(({ left, right }) =>
    connect('or', [
      compare(left, '==', right),
      compare(subtract(left, right), '>=', constantTerm(1)),
      compare(subtract(right, left), '>=', constantTerm(1)),
    ]),
  );
  return (
    declareNonNegative(inputs, 'Real') +
    wholeAtFirst(inputs) +
    assert(inputFormula(net, connect('and', [assumption, ...gaps])))
  );
}

export class Unsettled {
  /** The traps and siphons that the solver has been told. */
  readonly lemmas: Lemma[] = [];
  readonly #net: Net;
  readonly #run: RunTerms;
  readonly #any: Solver;
  readonly #reachable: Solver;
  /** What the second solver has not been told yet. */
  #pending: string;
  readonly #fullest = new Map<string, string>();
  #regions = 0;
  #gaveUp = false;

  static with<T>(net: Net, budget: Budget, work: (unsettled: Unsettled) => Promise<T>): Promise<T> {
    const options = { legacyArithmetic: true };
    const patient = needsWholeInput(net) ? { milliseconds: WHOLE_INPUT_MILLISECONDS } : options;
    return Solver.with(budget, options, (any) =>
      Solver.with(budget, patient, (reachable) => work(new Unsettled(net, any, reachable))),
    );
  }

  private constructor(net: Net, any: Solver, reachable: Solver) {
    [this.#net, this.#any, this.#reachable, this.#run, this.#pending] = [net, any, reachable, runTerms(net), ''];
    const sides = new Map(net.transitions.map(({ pre }) => [String(pre), pre]));
    this.#add(declareNonNegative(this.counts, 'Real') + assert(showsText(this.counts, [...sides.values()])));
    this.#add(assert(`(>= ${this.fullest()} ${MANY_AGENTS})`));
    this.#pending +=
      (needsWholeInput(net) ? declareInput(net) : declareRationalInput(net)) +
      declareNonNegative(this.#run.firings, 'Real') +
      wholeAtFirst(this.counts) +
      assert(equationText(net, this.#run));
  }

  get counts(): readonly string[] {
    return this.#run.counts;
  }

  /** The greatest count among the states, or among all. A sum would do as well, but sends the solver through all subsets. */
  fullest(states?: readonly Place[]): string {
    const counts = states?.map((state) => this.counts[state]) ?? this.counts;
    return obtain(this.#fullest, String(counts), () => {
      const name = `fullest${this.#fullest.size}`;
      const [above, met] = ['>=', '<='].map((relation) => counts.map((count) => `(${relation} ${name} ${count})`));
      this.#add(declare([name], 'Real') + assert(and([...above, or(met)])));
      return name;
    });
  }

  /** Gives the name under which the region can be excluded. */
  region(formula: string): string {
    const name = `outside${this.#regions++}`;
    this.#add(declare([name], 'Bool') + assert(implies(name, not(formula))));
    return name;
  }

  /** The counts are rounded down. */
  async find(excluded: readonly string[]): Promise<bigint[] | undefined> {
    const model = await this.#any.check(and(excluded));
    return model && this.counts.map((name) => model.integer(name));
  }

  async findReachable(excluded: readonly string[]): Promise<bigint[] | undefined> {
    try {
      if (!this.#gaveUp) return await this.#refine(excluded);
    } catch (error) {
      if (!(error instanceof SolverGaveUp)) throw error;
      this.#gaveUp = true;
    }
    return this.find(excluded);
  }

  async #refine(excluded: readonly string[]): Promise<bigint[] | undefined> {
    const net = this.#net;
    this.#reachable.add(this.#pending);
    this.#pending = '';
    const standing = await refine(this.#reachable, {
      assuming: and(excluded),
      read: (model) => model,
      refute: (model) => {
        const broken = brokenLemmas(net, solutionIn(model, this.#run, initialMarking(net, inputIn(net, model))), false);
        this.lemmas.push(...broken);
        return broken.map((lemma) => lemmaText(net, lemma, this.#run));
      },
    });
    return standing && this.counts.map((name) => standing.integer(name));
  }

  #add(script: string): void {
    this.#any.add(script);
    this.#pending += script;
  }
}

/**
 * What a predicate means for the weaker models, however it is written. The classes are those of Angluin, Aspnes,
 * Eisenstat and Ruppert: IO computes the counting constraints, and IT and DT the predicates that remainders alone
 * tell once every symbol that is present is plentiful.
 *
 * The solver compares rays: from a base, a direction is added ever more often, in multiples of all the moduli. Along
 * a ray each comparison ends up as its counts' slope says, or stays as at the base if that is 0. A predicate is made
 * of counting constraints and remainders exactly if no two directions over the same symbols disagree from one base.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import {
  atomTerm,
  compare,
  comparisonsIn,
  connect,
  constantTerm,
  FALSE,
  gcd,
  holds,
  iff,
  not,
  subtract,
  TRUE,
  type Formula,
  type Term,
} from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import { Solver } from '../smt/solver.ts';
import { and, assert, declareNonNegative, formulaText, variables } from '../smt/terms.ts';
import { MOST_BUILT_STATES, refuseMoreThan } from './generator.ts';

/** A direction is a count for each symbol too, and its name is the symbol's after a line break. */
const SLOPE = '\n';

function eventually(formula: Formula): Formula {
  if (formula.kind === 'constant') return formula;
  if (formula.kind === 'not') return not(eventually(formula.operand));
  if (formula.kind === 'iff') return iff(eventually(formula.left), eventually(formula.right));
  if (formula.kind !== 'compare') return connect(formula.kind, formula.operands.map(eventually));
  const parts = subtract(formula.left, formula.right).parts.flatMap(({ coefficient, atom }) =>
    typeof atom === 'string' ? [{ coefficient, atom: SLOPE + atom }] : [],
  );
  const [slope, zero] = [{ constant: 0n, parts }, constantTerm(0)];
  const level = compare(slope, '==', zero);
  return connect('or', [
    connect('and', [level, formula]),
    connect('and', [not(level), compare(slope, formula.operator, zero)]),
  ]);
}

function periodOf(predicate: Formula): bigint {
  const moduli = ({ parts }: Term): bigint[] =>
    parts.flatMap(({ atom }) => (typeof atom === 'string' ? [] : [atom.modulus, ...moduli(atom.term)]));
  return comparisonsIn(predicate)
    .flatMap(({ left, right }) => [...moduli(left), ...moduli(right)])
    .reduce((period, modulus) => (period * modulus) / gcd(period, modulus), 1n);
}

export class Power {
  readonly #predicate: Formula;
  readonly #symbols: readonly string[];
  readonly #solver: Solver;
  readonly #bases: string[][];
  readonly #directions: string[][];

  static of<T>(predicate: Formula, symbols: string[], budget: Budget, work: (power: Power) => Promise<T>): Promise<T> {
    return Solver.with(budget, {}, (solver) => work(new Power(predicate, symbols, solver)));
  }

  private constructor(predicate: Formula, symbols: readonly string[], solver: Solver) {
    [this.#predicate, this.#symbols, this.#solver] = [predicate, symbols, solver];
    this.#bases = ['a', 'b'].map((prefix) => variables(prefix, symbols.length));
    this.#directions = ['d', 'e'].map((prefix) => variables(prefix, symbols.length));
    const [first, second] = this.#directions;
    solver.add(declareNonNegative([...this.#bases, ...this.#directions].flat()));
    solver.add(assert(and(first.map((name, at) => `(= (= ${name} 0) (= ${second[at]} 0))`))));
  }

  /** Whether the ratio of some counts matters while every symbol that is present is plentiful. Then IT and DT fail. */
  comparesPlenty(): Promise<boolean> {
    return this.#raysDisagree((a, b, d) => `(and (= ${a} ${b}) (=> (= ${d} 0) (= ${a} 0)))`);
  }

  /** Whether it matters anywhere. Otherwise the predicate is made of counting constraints and remainders. */
  compares(): Promise<boolean> {
    return this.#raysDisagree((a, b) => `(= ${a} ${b})`);
  }

  /** Whether it matters how large some counts are, however large they are. Otherwise it is a counting constraint. */
  neverSaturates(): Promise<boolean> {
    return this.#raysDisagree((a, b, d) => `(=> (= ${d} 0) (= ${a} ${b}))`);
  }

  /** The same predicate as a table of cases, each on one count. It must not compare, and if not `periodic`, must saturate. */
  async cases(periodic: boolean): Promise<Formula> {
    const [predicate, symbols] = [this.#predicate, this.#symbols];
    const period = periodic ? periodOf(predicate) : 1n;
    const caps: bigint[] = [];
    for (const at of symbols.keys()) caps.push(await this.#capOf(at, period));
    const cases = caps.reduce((product, cap) => product * (cap + period), 1n);
    refuseMoreThan(MOST_BUILT_STATES, cases, 'states before the like ones are merged');
    const table = (counts: readonly bigint[]): Formula => {
      const at = counts.length;
      if (at === symbols.length) return holds(predicate, (symbol) => counts[symbols.indexOf(symbol)]) ? TRUE : FALSE;
      const count = atomTerm(symbols[at]);
      const like = (value: bigint): Formula[] =>
        value < caps[at]
          ? [compare(count, '==', constantTerm(value))]
          : [
              compare(count, '>=', constantTerm(caps[at])),
              periodic ? compare(atomTerm({ term: count, modulus: period }), '==', constantTerm(value % period)) : TRUE,
            ];
      const values = range(0, Number(caps[at] + period) - 1).map(BigInt);
      return connect(
        'or',
        values.map((value) => connect('and', [...like(value), table([...counts, value])])),
      );
    };
    return table([]);
  }

  /** The least count from which a further period of that symbol changes nothing. */
  async #capOf(at: number, period: bigint): Promise<bigint> {
    const [base] = this.#bases;
    const [before, after] = [base, base.with(at, `(+ ${base[at]} ${period})`)].map((counts) =>
      this.#text(this.#predicate, counts),
    );
    for (let cap = 0n; ;) {
      refuseMoreThan(MOST_BUILT_STATES, cap, 'states');
      const change = await this.#solver.check(and([`(>= ${base[at]} ${cap})`, `(distinct ${before} ${after})`]));
      if (!change) return cap;
      cap = change.integer(base[at]) + 1n;
    }
  }

  async #raysDisagree(tie: (base: string, otherBase: string, direction: string) => string): Promise<boolean> {
    const [bases, directions] = [this.#bases, this.#directions];
    const limits = [0, 1].map((ray) => this.#text(eventually(this.#predicate), bases[ray], directions[ray]));
    const ties = bases[0].map((name, at) => tie(name, bases[1][at], directions[0][at]));
    return (await this.#solver.check(and([...ties, `(distinct ${limits.join(' ')})`]))) !== undefined;
  }

  #text(formula: Formula, counts: readonly string[], direction: readonly string[] = []): string {
    return formulaText(formula, (name) =>
      name.startsWith(SLOPE) ? direction[this.#symbols.indexOf(name.slice(1))] : counts[this.#symbols.indexOf(name)],
    );
  }
}

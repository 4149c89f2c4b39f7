/**
 * Z3, loaded on first use. Scripts go in through `solver_from_string`, from memory that is ours until the call
 * returns; the package's `eval_smtlib2_string` now and then garbles its input. Any answer but sat or unsat is a
 * limit, never a result.
 *
 * Z3 looks at its own limits too seldom, and in some loops never. So every call is watched from the pulse: at a limit
 * Z3 is asked to stop, and if it does not, the call is torn off. That ruins the instance, and so each solver keeps its
 * scripts, to carry on in a new one.
 */
import { LimitReached, type Budget } from '../model/budget.ts';
import { assert } from './terms.ts';
import { isFullHeap, loadZ3, type Z3 } from './z3.ts';

export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export class Model {
  readonly #values: ReadonlyMap<string, string>;

  constructor(values: ReadonlyMap<string, string>) {
    this.#values = values;
  }

  /** A variable that the solver left out may have any value, and gets 0. */
  rational(name: string): Rational {
    const [numerator, denominator = 1n] = (this.#values.get(name) ?? '0').split('/').map(BigInt);
    return { numerator, denominator };
  }

  integer(name: string): bigint {
    const { numerator, denominator } = this.rational(name);
    return numerator / denominator;
  }

  /** It may lose digits, so it can steer a search but prove nothing. A value that is not 0 never comes out as 0. */
  approximate(name: string): number {
    const { numerator, denominator } = this.rational(name);
    return numerator === 0n ? 0 : Number(numerator) / Number(denominator) || Number.MIN_VALUE;
  }
}

/** The solver ran past the time given to one query, while the job still has some. */
export class SolverGaveUp extends LimitReached {}

export interface SolverOptions {
  /** For each query. The budget's deadline holds in any case. */
  readonly milliseconds?: number;
  /** Z3's older simplex core, which is the faster one on some families. */
  readonly legacyArithmetic?: boolean;
}

/** The solver's WebAssembly memory ends at 2 GB. */
const MOST_BYTES = 1700 * 2 ** 20;
/** How far Z3 may overrun a limit after it was asked to stop. */
const GRACE = { milliseconds: 200, bytes: 16 * 2 ** 20 };

const LEGACY_ARITHMETIC = 2;
const UNSATISFIABLE = -1;
const SATISFIABLE = 1;

export class Solver {
  readonly #budget: Budget;
  readonly #options: SolverOptions;
  readonly #scripts: string[] = [];
  #z3!: Z3;
  #context = 0;
  #solver = 0;

  /** Lends a fresh solver to `work`. */
  static async with<T>(budget: Budget, options: SolverOptions, work: (solver: Solver) => Promise<T>): Promise<T> {
    const solver = new Solver(budget, options);
    try {
      await solver.#open();
      return await work(solver);
    } finally {
      if (solver.#solver !== 0 && !solver.#z3.isRuined) solver.#z3.api.solver_dec_ref(solver.#context, solver.#solver);
    }
  }

  private constructor(budget: Budget, options: SolverOptions) {
    this.#budget = budget;
    this.#options = options;
  }

  add(script: string): void {
    this.#scripts.push(script);
    if (!this.#z3.isRuined) this.#watched(Infinity, () => this.#read(script));
  }

  /** A model of all that was added, with `extra` assumed for this query only; or nothing, if there is none. */
  async check(extra?: string): Promise<Model | undefined> {
    if (this.#z3.isRuined) await this.#open();
    const { api } = this.#z3;
    return this.#watched(this.#options.milliseconds ?? Infinity, () => {
      if (extra === undefined) return this.#check();
      api.solver_push(this.#context, this.#solver);
      this.#throwIfFailed();
      try {
        this.#read(assert(extra));
        return this.#check();
      } finally {
        if (!this.#z3.isRuined) api.solver_pop(this.#context, this.#solver, 1);
      }
    });
  }

  async #open(): Promise<void> {
    const z3 = await loadZ3();
    const { api, context } = z3;
    this.#z3 = z3;
    this.#context = context;
    this.#solver = api.mk_simple_solver(context);
    api.solver_inc_ref(context, this.#solver);
    const parameters = api.mk_params(context);
    api.params_inc_ref(context, parameters);
    if (this.#options.legacyArithmetic)
      this.#withText('arith.solver', (name) =>
        api.params_set_uint(context, parameters, api.mk_string_symbol(context, name), LEGACY_ARITHMETIC),
      );
    api.solver_set_params(context, this.#solver, parameters);
    api.params_dec_ref(context, parameters);
    for (const script of this.#scripts) this.#watched(Infinity, () => this.#read(script));
  }

  /** Calls Z3 under the budget's limits and a time of its own. What it answers after a limit is not trusted. */
  #watched<T>(milliseconds: number, call: () => T): T {
    const z3 = this.#z3;
    const budget = this.#budget;
    const room = Math.min(MOST_BYTES, budget.bytes);
    const deadline = Date.now() + milliseconds;
    let reached: { limit: LimitReached; at: number } | undefined;
    const look = (): number => {
      const { bytes } = z3;
      budget.peak = Math.max(budget.peak, bytes);
      try {
        budget.check();
        if (bytes > room) throw budget.outOfMemory();
        if (Date.now() > deadline) throw new SolverGaveUp('The solver gave up (timeout).');
      } catch (error) {
        if (!(error instanceof LimitReached)) throw error;
        reached ??= { limit: error, at: Date.now() };
      }
      return bytes;
    };
    budget.check();
    z3.onPulse = () => {
      const bytes = look();
      if (!reached) return;
      if (Date.now() > reached.at + GRACE.milliseconds || bytes > room + GRACE.bytes) throw reached.limit;
      z3.api.solver_interrupt(this.#context, this.#solver);
    };
    try {
      const answer = call();
      budget.peak = Math.max(budget.peak, z3.bytes);
      if (!reached) return answer;
    } catch (error) {
      if (!reached) throw isFullHeap(error) ? budget.outOfMemory() : error;
    } finally {
      z3.onPulse = undefined;
    }
    budget.check();
    throw reached.limit;
  }

  #read(script: string): void {
    this.#withText(script, (text) => this.#z3.api.solver_from_string(this.#context, this.#solver, text));
  }

  #check(): Model | undefined {
    const { api } = this.#z3;
    const answer = api.solver_check(this.#context, this.#solver);
    this.#throwIfFailed();
    if (answer === SATISFIABLE) return this.#model();
    if (answer === UNSATISFIABLE) return undefined;
    const reason = this.#z3.textAt(api.solver_get_reason_unknown(this.#context, this.#solver));
    throw /memory/.test(reason) ? this.#budget.outOfMemory() : new SolverGaveUp(`The solver gave up (${reason}).`);
  }

  #model(): Model {
    const z3 = this.#z3;
    const { api } = z3;
    const context = this.#context;
    const model = api.solver_get_model(context, this.#solver);
    this.#throwIfFailed();
    api.model_inc_ref(context, model);
    const values = new Map<string, string>();
    for (let index = api.model_get_num_consts(context, model) - 1; index >= 0; index--) {
      const constant = api.model_get_const_decl(context, model, index);
      const name = z3.textAt(api.get_symbol_string(context, api.get_decl_name(context, constant)));
      const value = api.model_get_const_interp(context, model, constant);
      const truth = api.get_bool_value(context, value);
      values.set(name, truth === 0 ? z3.textAt(api.get_numeral_string(context, value)) : truth > 0 ? '1' : '0');
    }
    api.model_dec_ref(context, model);
    return new Model(values);
  }

  #withText(text: string, use: (pointer: number) => void): void {
    if (!this.#z3.withText(text, use)) throw this.#budget.outOfMemory();
    this.#throwIfFailed();
  }

  #throwIfFailed(): void {
    const code = this.#z3.api.get_error_code(this.#context);
    if (code === 0) return;
    const message = this.#z3.textAt(this.#z3.api.get_error_msg(this.#context, code));
    throw /memory/.test(message) ? this.#budget.outOfMemory() : new Error(`Z3 refused a query: ${message}`);
  }
}

export function solve(script: string, budget: Budget, options: SolverOptions = {}): Promise<Model | undefined> {
  return Solver.with(budget, options, (solver) => {
    solver.add(script);
    return solver.check();
  });
}

/** Lowers the sum of some variables, from a first model down to its least value, by bisection. */
export async function minimise(solver: Solver, names: readonly string[], total: string, first: Model): Promise<Model> {
  const valueIn = (model: Model): bigint => names.reduce((value, name) => value + model.integer(name), 0n);
  let best = first;
  for (let low = 0n, tries = 0; low < valueIn(best); tries++) {
    // The first model is often the least already, which one query shows.
    const bound = tries === 0 ? valueIn(best) - 1n : (low + valueIn(best)) / 2n;
    const smaller = await solver.check(`(<= ${total} ${bound})`);
    if (smaller) best = smaller;
    else low = bound + 1n;
  }
  return best;
}

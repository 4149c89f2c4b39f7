/**
 * Z3, loaded on first use. Scripts go in through `solver_from_string`, from memory that is ours until the call
 * returns; the package's `eval_smtlib2_string` now and then garbles its input. Any answer but sat or unsat is a
 * limit, never a result.
 */
import { LimitReached, type Budget } from '../model/budget.ts';
import { assert } from './terms.ts';
import { loadZ3, type Z3 } from './z3.ts';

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
const MOST_MEGABYTES = 1700;

const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

export class Solver {
  readonly #z3: Z3;
  readonly #context: number;
  readonly #solver: number;
  readonly #budget: Budget;
  readonly #options: SolverOptions;

  /** Lends a fresh solver to `work`. */
  static async with<T>(budget: Budget, options: SolverOptions, work: (solver: Solver) => Promise<T>): Promise<T> {
    const solver = new Solver(await loadZ3(), budget, options);
    try {
      return await work(solver);
    } finally {
      solver.#z3.api.solver_dec_ref(solver.#context, solver.#solver);
    }
  }

  private constructor(z3: Z3, budget: Budget, options: SolverOptions) {
    const { api, context } = z3;
    this.#z3 = z3;
    this.#context = context;
    this.#budget = budget;
    this.#options = options;
    this.#solver = api.mk_simple_solver(context);
    api.solver_inc_ref(context, this.#solver);
    const parameters = api.mk_params(context);
    api.params_inc_ref(context, parameters);
    const set = (name: string, value: number): void =>
      this.#withText(name, (text) =>
        api.params_set_uint(context, parameters, api.mk_string_symbol(context, text), value),
      );
    set('max_memory', Math.min(MOST_MEGABYTES, Math.ceil(budget.bytes / 2 ** 20)));
    if (options.legacyArithmetic) set('arith.solver', 2);
    api.solver_set_params(context, this.#solver, parameters);
    api.params_dec_ref(context, parameters);
  }

  add(script: string): void {
    this.#withText(script, (text) => this.#z3.api.solver_from_string(this.#context, this.#solver, text));
  }

  /** A model of all that was added, with `extra` assumed for this query only; or nothing, if there is none. */
  async check(extra?: string): Promise<Model | undefined> {
    if (extra === undefined) return this.#check();
    this.#z3.api.solver_push(this.#context, this.#solver);
    this.#throwIfFailed();
    try {
      this.add(assert(extra));
      return this.#check();
    } finally {
      this.#z3.api.solver_pop(this.#context, this.#solver, 1);
    }
  }

  #check(): Model | undefined {
    const [z3, { api }, context, budget] = [this.#z3, this.#z3, this.#context, this.#budget];
    budget.check();
    const deadline = Date.now() + Math.min(budget.millisecondsLeft, this.#options.milliseconds ?? Infinity);
    let late = false;
    z3.onPulse = () => {
      budget.pulse();
      if ((late ||= Date.now() > deadline)) api.solver_interrupt(context, this.#solver);
    };
    let answer: number;
    try {
      answer = api.solver_check(context, this.#solver);
    } finally {
      z3.onPulse = undefined;
    }
    budget.peak = Math.max(budget.peak, Number(api.get_estimated_alloc_size()));
    if (late) {
      budget.check();
      throw new SolverGaveUp('The solver gave up (timeout).');
    }
    this.#throwIfFailed();
    if (answer === SATISFIABLE) return this.#model();
    if (answer === UNSATISFIABLE) return undefined;
    const reason = z3.textAt(api.solver_get_reason_unknown(context, this.#solver));
    throw /memory/.test(reason) ? budget.outOfMemory() : new SolverGaveUp(`The solver gave up (${reason}).`);
  }

  #model(): Model {
    const [z3, { api }, context] = [this.#z3, this.#z3, this.#context];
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

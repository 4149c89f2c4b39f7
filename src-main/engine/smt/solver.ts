/**
 * Z3, loaded on first use. Scripts go in through `solver_from_string` on the low-level API, because
 * `eval_smtlib2_string` now and then garbles its input. Any answer but sat or unsat is a limit, never a result.
 */
import type { Z3_context, Z3_solver, Z3Core } from 'z3-solver';
import { LimitReached, type Budget } from '../budget.ts';
import { assert } from './terms.ts';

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

type Loaded = { readonly Z3: Z3Core; readonly context: Z3_context };
let loading: Promise<Loaded> | undefined;

function loadZ3(): Promise<Loaded> {
  return (loading ??= import('z3-solver').then(async ({ init }) => {
    const { Z3 } = await init();
    const config = Z3.mk_config();
    const context = Z3.mk_context_rc(config);
    Z3.del_config(config);
    return { Z3, context };
  }));
}

export class Solver {
  readonly #z3: Z3Core;
  readonly #context: Z3_context;
  readonly #solver: Z3_solver;
  readonly #budget: Budget;
  readonly #options: SolverOptions;

  /** Lends a fresh solver to `work`. */
  static async with<T>(budget: Budget, options: SolverOptions, work: (solver: Solver) => Promise<T>): Promise<T> {
    const solver = new Solver(await loadZ3(), budget, options);
    try {
      return await work(solver);
    } finally {
      solver.#z3.solver_dec_ref(solver.#context, solver.#solver);
    }
  }

  private constructor({ Z3, context }: Loaded, budget: Budget, options: SolverOptions) {
    this.#z3 = Z3;
    this.#context = context;
    this.#budget = budget;
    this.#options = options;
    this.#solver = Z3.mk_simple_solver(context);
    Z3.solver_inc_ref(context, this.#solver);
  }

  add(script: string): void {
    this.#z3.solver_from_string(this.#context, this.#solver, script);
    this.#throwIfFailed();
  }

  /** A model of all that was added, with `extra` assumed for this query only; or nothing, if there is none. */
  async check(extra?: string): Promise<Model | undefined> {
    if (extra === undefined) return this.#check();
    this.#z3.solver_push(this.#context, this.#solver);
    try {
      this.add(assert(extra));
      return await this.#check();
    } finally {
      this.#z3.solver_pop(this.#context, this.#solver, 1);
    }
  }

  async #check(): Promise<Model | undefined> {
    const [z3, context] = [this.#z3, this.#context];
    this.#budget.check();
    const milliseconds = Math.min(this.#budget.millisecondsLeft + 10, this.#options.milliseconds ?? Infinity, 2 ** 31);
    const parameters = z3.mk_params(context);
    z3.params_inc_ref(context, parameters);
    const set = (name: string, value: number): void =>
      z3.params_set_uint(context, parameters, z3.mk_string_symbol(context, name), value);
    set('timeout', Math.ceil(milliseconds));
    set('max_memory', Math.min(MOST_MEGABYTES, Math.ceil(this.#budget.bytes / 2 ** 20)));
    if (this.#options.legacyArithmetic) set('arith.solver', 2);
    z3.solver_set_params(context, this.#solver, parameters);
    z3.params_dec_ref(context, parameters);
    const answer: number = await z3.solver_check(context, this.#solver);
    this.#throwIfFailed();
    this.#budget.peak = Math.max(this.#budget.peak, Number(z3.get_estimated_alloc_size()));
    if (answer === 1) return this.#model();
    if (answer === -1) return undefined;
    this.#budget.check();
    const reason = z3.solver_get_reason_unknown(context, this.#solver);
    throw /memory/.test(reason) ? this.#budget.outOfMemory() : new SolverGaveUp(`The solver gave up (${reason}).`);
  }

  #model(): Model {
    const [z3, context] = [this.#z3, this.#context];
    const model = z3.solver_get_model(context, this.#solver);
    z3.model_inc_ref(context, model);
    const values = new Map<string, string>();
    for (let index = z3.model_get_num_consts(context, model) - 1; index >= 0; index--) {
      const constant = z3.model_get_const_decl(context, model, index);
      const name = z3.get_symbol_string(context, z3.get_decl_name(context, constant));
      const value = z3.model_get_const_interp(context, model, constant);
      const truth: number = z3.get_bool_value(context, value);
      values.set(name, truth === 0 ? z3.get_numeral_string(context, value) : truth > 0 ? '1' : '0');
    }
    z3.model_dec_ref(context, model);
    return new Model(values);
  }

  #throwIfFailed(): void {
    const code = this.#z3.get_error_code(this.#context);
    if (Number(code) === 0) return;
    const message = this.#z3.get_error_msg(this.#context, code);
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

/**
 * Z3's C interface, called directly in this thread. The package's own wrapper runs each query in one more thread and
 * its timer in a third, and starting those costs more than a small proof. Our jobs are in threads of their own
 * already, and a deadline is watched from the pulse of trampolines.ts.
 */
import { createRequire } from 'node:module';
import { compiledZ3 } from './compiled.ts';
import { trampolines } from './trampolines.ts';

type Call = (...values: number[]) => number;

/** Pointers, handles and enumerations are all numbers. The names are those of z3_api.h, without `Z3_`. */
export type Api = Record<
  | `${'mk' | 'del'}_config`
  | `${'mk_context_rc' | 'del_context' | 'mk_simple_solver' | 'mk_params' | 'mk_string_symbol'}`
  | `${'solver' | 'params' | 'model'}_${'inc' | 'dec'}_ref`
  | `solver_${'from_string' | 'push' | 'pop' | 'check' | 'interrupt' | 'set_params'}`
  | `solver_get_${'model' | 'reason_unknown'}`
  | 'params_set_uint'
  | `model_get_${'num_consts' | 'const_decl' | 'const_interp'}`
  | `get_${'symbol_string' | 'decl_name' | 'bool_value' | 'numeral_string' | 'error_code' | 'error_msg'}`,
  Call
> & { get_estimated_alloc_size(): bigint };

type Emscripten = (overrides: {
  printErr(text: string): void;
  instantiateWasm(
    imports: WebAssembly.Imports,
    receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
  ): WebAssembly.Exports;
}) => Promise<unknown>;

let loading: Promise<Z3> | undefined;

export class Z3 {
  readonly api: Api;
  /** Called many times a millisecond while Z3 works. By throwing, it tears the call off. */
  onPulse?: () => void;
  /** A call was torn off or aborted, so Z3's tables may be in any state. It must not be called again. */
  isRuined = false;
  readonly #exports: Record<string, Call>;
  readonly #memory: Buffer;
  #context = 0;

  constructor(exports: WebAssembly.Exports, memory: WebAssembly.Memory) {
    const calls = Object.entries(exports as Record<string, Call>).filter(([, call]) => typeof call === 'function');
    this.#exports = Object.fromEntries(calls.map(([name, call]) => [name, this.#guarded(call)]));
    this.#memory = Buffer.from(memory.buffer);
    this.api = Object.fromEntries(
      Object.entries(this.#exports).flatMap(([name, call]) => (name.startsWith('Z3_') ? [[name.slice(3), call]] : [])),
    ) as unknown as Api;
  }

  /** Z3 reports its own errors by a code, so whatever is thrown has cut it short. */
  #guarded(call: Call): Call {
    return (...values) => {
      try {
        return call(...values);
      } catch (error) {
        if (!this.isRuined) loading = undefined;
        this.isRuined = true;
        throw error;
      }
    };
  }

  /** What Z3 holds now, for all its solvers. */
  get bytes(): number {
    return Number(this.api.get_estimated_alloc_size());
  }

  get context(): number {
    if (this.#context === 0) {
      const config = this.api.mk_config();
      this.#context = this.api.mk_context_rc(config);
      this.#exports.set_noop_error_handler(this.#context);
      this.api.del_config(config);
    }
    return this.#context;
  }

  get isInUse(): boolean {
    return this.#context !== 0;
  }

  dropContext(): void {
    if (this.isInUse) this.api.del_context(this.#context);
    this.#context = 0;
  }

  /** Lends `use` the text as a C string. Gives false, and does not call it, if there is no room. */
  withText(text: string, use: (pointer: number) => void): boolean {
    const length = Buffer.byteLength(text);
    const pointer = this.#exports.malloc(length + 1);
    if (pointer === 0) return false;
    // Node's own bound for the room that is left overflows in a buffer of 2 GB.
    this.#memory.subarray(pointer, pointer + length).write(text);
    this.#memory[pointer + length] = 0;
    use(pointer);
    this.#exports.free(pointer);
    return true;
  }

  textAt(pointer: number): string {
    let end = pointer;
    while (this.#memory[end] !== 0) end++;
    return this.#memory.toString('utf8', pointer, end);
  }
}

/** Emscripten aborts where the heap cannot grow. */
export function isFullHeap(error: unknown): boolean {
  return error instanceof Error && /Cannot enlarge memory|\(OOM\)/.test(error.message);
}

async function load(): Promise<Z3> {
  const start = createRequire(import.meta.url)('z3-solver/build/z3-built.js') as Emscripten;
  let z3: Z3;
  await start({
    // An abort is thrown with the same text.
    printErr() {},
    instantiateWasm(imports, receive) {
      const module = compiledZ3();
      const invokes = trampolines(Object.keys(imports.env).filter((name) => name.startsWith('invoke_')));
      const instance = new WebAssembly.Instance(module, {
        ...imports,
        env: { ...imports.env, ...invokes.imports },
      });
      const exports = instance.exports as Record<string, Call>;
      z3 = new Z3(exports, imports.env.memory as WebAssembly.Memory);
      invokes.connect({
        table: instance.exports.__indirect_function_table as WebAssembly.Table,
        saveStack: exports.emscripten_stack_get_current,
        caught(thrown, stack) {
          exports._emscripten_stack_restore(stack);
          if (!(thrown instanceof Error && 'excPtr' in thrown)) throw thrown;
          exports.setThrew(1, 0);
        },
        pulse: () => z3.onPulse?.(),
      });
      receive(instance, module);
      return exports;
    },
  });
  return z3!;
}

export function loadZ3(): Promise<Z3> {
  return (loading ??= load());
}

/** Nothing, if this thread has had no need of it. */
export function loadedZ3(): Promise<Z3> | undefined {
  return loading;
}

/** Between jobs. A context numbers its terms, and the search follows the numbers, so each job gets a new one. */
export async function resetZ3(): Promise<void> {
  try {
    (await loading)?.dropContext();
  } catch {
    // Whatever went wrong is not the next job's concern, which gets a new instance.
    loading = undefined;
  }
}

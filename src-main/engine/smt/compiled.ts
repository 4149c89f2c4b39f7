/**
 * Z3's WebAssembly module. V8 compiles a function when it is first called, and threads that share the module share
 * that code, so only the first thread of a process pays for it.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

/** A worker sets `module` if another thread has it, and `onCompiled` to hand its own on. */
export const sharing: { module?: WebAssembly.Module; onCompiled?: (module: WebAssembly.Module) => void } = {};

export function compiledZ3(): WebAssembly.Module {
  if (sharing.module) return sharing.module;
  const bytes = readFileSync(createRequire(import.meta.url).resolve('z3-solver/build/z3-built.wasm'));
  // Validating all 39,000 functions takes longer than a small proof, which calls a tenth of them. With this flag
  // each is validated when it is compiled. It is set back, as Node's cached code holds only for the flags it was
  // made with. Electron may have frozen its flags, and there the module is loaded once, in the background.
  const deferring = !process.versions.electron;
  if (deferring) setFlagsFromString('--wasm-lazy-validation');
  try {
    sharing.module = new WebAssembly.Module(bytes);
  } finally {
    if (deferring) setFlagsFromString('--no-wasm-lazy-validation');
  }
  sharing.onCompiled?.(sharing.module);
  return sharing.module;
}

/**
 * Z3's WebAssembly module. V8 compiles a function when it is first called, and threads that share the module share
 * that code, so only the first thread of a process pays for it.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

/** A worker sets `module` if another thread has it, and `onCompiled` to hand its own on. */
export const sharing: { module?: WebAssembly.Module; onCompiled?: (module: WebAssembly.Module) => void } = {};

const [HEADER_BYTES, DATA_SECTION] = [8, 11];

/** Up to the end of the data section. Only names for a debugger follow, and most of the loading is copying bytes. */
function readWithoutNames(path: string): Uint8Array<ArrayBuffer> {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    // A section opens with its kind, and its length in LEB128.
    const opening = new Uint8Array(6);
    let end = HEADER_BYTES;
    while (end < size && opening[0] !== DATA_SECTION) {
      readSync(file, opening, 0, opening.length, end);
      const digits = opening.subarray(1, 2 + opening.subarray(1).findIndex((byte) => byte < 128));
      end += 1 + digits.length + digits.reduceRight((length, digit) => 128 * length + (digit & 127), 0);
    }
    const bytes = new Uint8Array(Math.min(end, size));
    for (let at = 0, got = 1; at < bytes.length && got > 0; at += got)
      got = readSync(file, bytes, at, bytes.length - at, at);
    return bytes;
  } finally {
    closeSync(file);
  }
}

export function compiledZ3(): WebAssembly.Module {
  if (sharing.module) return sharing.module;
  const bytes = readWithoutNames(createRequire(import.meta.url).resolve('z3-solver/build/z3-built.wasm'));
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
  bytes.buffer.transfer(0);
  sharing.onCompiled?.(sharing.module);
  return sharing.module;
}

/** The part of WebAssembly that loading Z3 uses. TypeScript declares it only together with the DOM. */
declare namespace WebAssembly {
  type Exports = Record<string, unknown>;
  type Imports = Record<string, Record<string, unknown>>;
  const JSTag: unknown;

  class Module {
    constructor(bytes: Uint8Array);
  }

  class Instance {
    constructor(module: Module, imports?: Imports);
    readonly exports: Exports;
  }

  class Table {
    set(index: number, value: unknown): void;
  }

  class Memory {
    readonly buffer: SharedArrayBuffer;
  }
}

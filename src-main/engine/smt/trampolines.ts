/**
 * Z3 is compiled with Emscripten's JavaScript exceptions: every C++ call that may throw leaves WebAssembly for an
 * import `invoke_…`, which calls back in under a try block. That round trip is much of the solver's time, so these
 * are the same imports written in WebAssembly. They also count the calls, which gives the solver a pulse by which
 * to watch a deadline without a timer thread.
 *
 * Z3 needs the imports before it exists, and they need its function table. So there are two modules: the front
 * forwards each call through a table of its own, which is filled with the back's functions once Z3 is there.
 * The bytes follow the binary format of the WebAssembly specification, with `try` and `catch` for exceptions.
 */

export interface Hooks {
  readonly table: WebAssembly.Table;
  readonly saveStack: () => number;
  /** Hears of what the callee threw, and of the stack pointer before the call. It rethrows what is not C++'s. */
  readonly caught: (thrown: unknown, stack: number) => void;
  readonly pulse: () => void;
}

export interface Trampolines {
  readonly imports: WebAssembly.Exports;
  connect(hooks: Hooks): void;
}

const CALLS_PER_PULSE = 2000;

const [I32, FUNCREF, EXTERNREF, EMPTY] = [0x7f, 0x70, 0x6f, 0x40];
/** By Emscripten's letter: the value type, and the instruction that gives its zero. */
const VALUES: Record<string, { type: number; zero: number[] }> = {
  i: { type: I32, zero: [0x41, 0] },
  j: { type: 0x7e, zero: [0x42, 0] },
  f: { type: 0x7d, zero: [0x43, ...new Uint8Array(4)] },
  d: { type: 0x7c, zero: [0x44, ...new Uint8Array(8)] },
};
const SECTION = { type: 1, import: 2, function: 3, table: 4, global: 6, export: 7, code: 10 };
const KIND = { function: 0, table: 1, tag: 4 };
const OP = {
  if: 0x04,
  try: 0x06,
  catch: 0x07,
  end: 0x0b,
  call: 0x10,
  callIndirect: 0x11,
  tailCallIndirect: 0x13,
  localGet: 0x20,
  localSet: 0x21,
  globalGet: 0x23,
  globalSet: 0x24,
  constant: 0x41,
  isZero: 0x45,
  subtract: 0x6b,
};

/** LEB128, in a form that reads the same as a signed and as an unsigned number. */
const number = (value: number): number[] => (value < 64 ? [value] : [(value & 127) | 128, ...number(value >> 7)]);
const list = (items: readonly (number | number[])[]): number[] => [...number(items.length), ...items.flat()];
const name = (text: string): number[] => list([...Buffer.from(text)]);
const functionType = (taken: number[], given: number[]): number[] => [0x60, ...list(taken), ...list(given)];
const locals = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, at) => [OP.localGet, from + at]).flat();

function assemble(sections: Partial<Record<keyof typeof SECTION, number[][]>>): WebAssembly.Module {
  const bytes = Object.entries(SECTION).flatMap(([section, id]) => {
    const entries = sections[section as keyof typeof SECTION];
    return entries ? [id, ...list(list(entries))] : [];
  });
  return new WebAssembly.Module(Uint8Array.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...bytes]));
}

/** Each name is `invoke_`, a letter for the result or `v` for none, and a letter for each argument of the callee. */
export function trampolines(names: readonly string[]): Trampolines {
  const signatures = names.map((invoke) => {
    const [result, ...taken] = [...invoke.slice('invoke_'.length)].map((letter) => VALUES[letter]);
    return { taken: taken.map(({ type }) => type), given: result ? [result.type] : [], zero: result?.zero ?? [] };
  });
  // Type k is that of trampoline k, whose first argument is the callee. Type `count + k` is the callee's.
  const count = names.length;
  const types = [
    ...signatures.map(({ taken, given }) => functionType([I32, ...taken], given)),
    ...signatures.map(({ taken, given }) => functionType(taken, given)),
  ];
  const declared = names.map((_, k) => number(k));
  const exported = (first: number): number[][] =>
    names.map((invoke, k) => [...name(invoke), KIND.function, ...number(first + k)]);

  const front = new WebAssembly.Instance(
    assemble({
      type: types,
      function: declared,
      table: [[FUNCREF, 1, ...number(count), ...number(count)]],
      export: [...exported(0), [...name('slots'), KIND.table, 0]],
      code: signatures.map(({ taken }, k) =>
        list(
          [0, locals(0, taken.length + 1), OP.constant, number(k), OP.tailCallIndirect, number(k), 0, OP.end].flat(),
        ),
      ),
    }),
  );

  const [SAVE_STACK, CAUGHT, PULSE, THROWN] = [0, 1, 2, 3];
  const hook = (field: string, ...what: number[]): number[] => [...name('hooks'), ...name(field), ...what];
  const countdown = [
    [OP.globalGet, 0, OP.isZero, OP.if, EMPTY],
    [OP.constant, ...number(CALLS_PER_PULSE), OP.globalSet, 0, OP.call, PULSE, OP.end],
    [OP.globalGet, 0, OP.constant, 1, OP.subtract, OP.globalSet, 0],
  ].flat();
  const back = assemble({
    type: [
      ...types,
      functionType([], [I32]),
      functionType([EXTERNREF, I32], []),
      functionType([], []),
      functionType([EXTERNREF], []),
    ],
    import: [
      hook('saveStack', KIND.function, ...number(2 * count + SAVE_STACK)),
      hook('caught', KIND.function, ...number(2 * count + CAUGHT)),
      hook('pulse', KIND.function, ...number(2 * count + PULSE)),
      hook('thrown', KIND.tag, 0, ...number(2 * count + THROWN)),
      hook('table', KIND.table, FUNCREF, 0, 0),
    ],
    function: declared,
    global: [[I32, 1, OP.constant, 0, OP.end]],
    export: exported(PULSE + 1),
    code: signatures.map(({ taken, given, zero }, k) => {
      const stack = taken.length + 1;
      return list(
        [
          list([[1, I32]]),
          countdown,
          [OP.call, SAVE_STACK, OP.localSet, stack],
          [OP.try, given[0] ?? EMPTY, ...locals(1, stack), OP.localGet, 0, OP.callIndirect, ...number(count + k), 0],
          [OP.catch, 0, OP.localGet, stack, OP.call, CAUGHT, ...zero, OP.end],
          OP.end,
        ].flat(),
      );
    }),
  });

  return {
    imports: front.exports,
    connect(hooks) {
      const { exports } = new WebAssembly.Instance(back, { hooks: { ...hooks, thrown: WebAssembly.JSTag } });
      names.forEach((invoke, k) => (front.exports.slots as WebAssembly.Table).set(k, exports[invoke]));
    },
  };
}

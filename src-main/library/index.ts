/** Dunlin for scripts: a function for each analysis, which gives what its command prints with `--json`. */
import type { CommonOptions } from '../../src-shared/analyses/options.ts';
import type { Printed } from '../../src-shared/analyses/printed.ts';
import type { AnalysisName, RequestOf } from '../../src-shared/analyses/table.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import { Connection } from './connection.ts';

export type { Diagnostic };

export interface CallOptions extends Omit<CommonOptions, 'param'> {
  /** Other values for the text's parameters, as in `{ c: 5 }`. */
  readonly params?: Readonly<Record<string, number | bigint>>;
  /** Stops the work. The call still gives an answer, with `unfinished` and what was known by then. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: { readonly text: string; readonly checkedUpTo?: number }) => void;
}

type FieldsOf<Request> = Request extends object ? keyof Request : never;
type ValueOf<Request, Field> = Request extends object ? Request[Field & keyof Request] : never;

/** The flags of the analysis's command, in camel case. An input is its counts, or a text such as "x=3,y=2". */
export type Options<N extends AnalysisName> = CallOptions & {
  readonly [Field in Exclude<FieldsOf<RequestOf<N>>, 'scope'>]?:
    ValueOf<RequestOf<N>, Field> | (Field extends 'input' ? string : never);
};

/** Where the work ended with nothing known, an answer has only `verdict` and `reason`, and lacks all other fields. */
type Lacking<All, Some> = Some extends object
  ? Some & { readonly [Field in Exclude<FieldsOf<All>, keyof Some>]?: undefined }
  : never;
export type Answer<N extends AnalysisName> = Lacking<Printed<N>, Printed<N>>;

export interface Analysis<N extends AnalysisName> {
  (source: string, options?: Options<N>): Promise<Answer<N>>;
  /** For a command that has an argument after its file, as `set` has. */
  (source: string, argument: string, options?: Options<N>): Promise<Answer<N>>;
}

/** A text or an option that Dunlin refuses, as it does with exit status 2 on the command line. */
export class DunlinError extends Error {
  override readonly name = 'DunlinError';
  /** The mistakes, each with its line and column. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(message: string, diagnostics: readonly Diagnostic[]) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

let connection: Connection | undefined;
let calls = 0;

function call(analysis: string, source: string, argument?: string, given: CallOptions = {}): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const { signal, onProgress, ...options } = given;
    const id = ++calls;
    const current = connection && !connection.ended ? connection : (connection = new Connection());
    const stop = (): void => current.send({ id, stop: true });
    current.send({ id, analysis, source, argument, options }, (reply) => {
      if ('progress' in reply) return onProgress?.(reply.progress);
      signal?.removeEventListener('abort', stop);
      if ('value' in reply) resolve(reply.value);
      else reject(reply.diagnostics ? new DunlinError(reply.error, reply.diagnostics) : new Error(reply.error));
    });
    if (signal?.aborted) stop();
    else signal?.addEventListener('abort', stop);
  });
}

function analysis<N extends AnalysisName>(name: N): Analysis<N> {
  return ((source: string, second?: string | CallOptions, third?: CallOptions) =>
    typeof second === 'string'
      ? call(name, source, second, third)
      : call(name, source, undefined, second)) as Analysis<N>;
}

export const verify = analysis('verify');
export const infer = analysis('infer');
export const mend = analysis('mend');
export const speed = analysis('speed');
export const reach = analysis('reach');
export const set = analysis('set');
export const robustness = analysis('robustness');
export const simulate = analysis('simulate');
export const scale = analysis('scale');
export const expect = analysis('expect');

/** What passes between the library and the process that works for it, each as one line of JSON. */
import type { Progress } from '../../src-shared/answers/verification.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';

export type Call = { readonly id: number } & (
  | { readonly analysis: string; readonly source: string; readonly argument?: string; readonly options: object }
  | { readonly stop: true }
);

export type Reply = { readonly id: number } & (
  | { readonly progress: Pick<Progress, 'text' | 'checkedUpTo'> }
  | { readonly value: unknown }
  | { readonly error: string; readonly diagnostics?: readonly Diagnostic[] }
);

/** What passes between the runner and a worker. */
import type { Progress } from '../../src-shared/answers/verification.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import type { Unfinished } from '../../src-shared/basics/limits.ts';
import type { BudgetOptions } from '../engine/model/budget.ts';
import type { TaskName } from './tasks.ts';

export interface Order {
  readonly task: TaskName;
  readonly arguments: readonly unknown[];
  readonly budget: Omit<BudgetOptions, 'onProgress' | 'onPartial'>;
}

/** Without a task, the worker loads what is named and waits. */
export type Message = (Order | { readonly task?: undefined; readonly load: 'reader' | 'solver' }) & {
  readonly compiledZ3?: WebAssembly.Module;
};

/** From a thread that is fit for another job. */
export interface Upkeep {
  /** Whether this job called Z3. */
  readonly solved: boolean;
  /** The bytes that the thread holds while it waits. */
  readonly held: number;
}

export type Notice = Report | { readonly kind: 'compiled'; readonly module: WebAssembly.Module };

export type Report = { readonly bytes: number; readonly upkeep?: Upkeep } & (
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'done'; readonly value: unknown }
  | { readonly kind: 'partial'; readonly value: unknown }
  | ({ readonly kind: 'unfinished' } & Unfinished)
  | { readonly kind: 'refused'; readonly message: string; readonly diagnostics: readonly Diagnostic[] }
);

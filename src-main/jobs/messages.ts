/** What passes between the runner and a worker. */
import type { Progress } from '../../src-shared/answers/verification.ts';
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import type { BudgetOptions } from '../engine/budget.ts';
import type { TaskName } from './tasks.ts';

export interface Order {
  readonly task: TaskName;
  readonly arguments: readonly unknown[];
  readonly budget: Omit<BudgetOptions, 'onProgress'>;
}

export type Report = { readonly bytes: number } & (
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'done'; readonly value: unknown }
  | { readonly kind: 'limit' | 'fault'; readonly message: string }
  | { readonly kind: 'refused'; readonly message: string; readonly diagnostics: readonly Diagnostic[] }
);

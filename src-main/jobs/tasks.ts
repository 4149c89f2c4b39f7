/** Everything that a worker can be asked to do. Each engine is loaded when it is first needed. */
import type { Budget } from '../engine/model/budget.ts';
import { DESIGN_TASKS } from './design-tasks.ts';
import { FILE_TASKS } from './file-tasks.ts';
import { OUTLINE_TASKS } from './outline-tasks.ts';
import { PROBABILITY_TASKS } from './probability-tasks.ts';
import { PROOF_TASKS } from './proof-tasks.ts';
import { SEARCH_TASKS } from './search-tasks.ts';

export const TASKS = {
  ...SEARCH_TASKS,
  ...PROOF_TASKS,
  ...PROBABILITY_TASKS,
  ...DESIGN_TASKS,
  ...FILE_TASKS,
  ...OUTLINE_TASKS,
};

export type TaskName = keyof typeof TASKS;
export type TaskArguments<N extends TaskName> = (typeof TASKS)[N] extends (budget: Budget, ...rest: infer A) => unknown
  ? A
  : never;
export type TaskResult<N extends TaskName> = Awaited<ReturnType<(typeof TASKS)[N]>>;

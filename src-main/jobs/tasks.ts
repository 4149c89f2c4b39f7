/** Everything that a worker can be asked to do. Each engine is loaded when it is first needed. */
import type { Problem } from '../../src-shared/analyses/problem.ts';
import type { Budget } from '../engine/model/budget.ts';
import { ANALYSIS_TASKS } from './analysis-tasks.ts';
import { EDITOR_TASKS } from './editor-tasks.ts';
import { FAMILY_TASKS } from './family-tasks.ts';
import { FILE_TASKS } from './file-tasks.ts';
import { LANE_TASKS } from './lane-tasks.ts';
import { OUTLINE_TASKS } from './outline-tasks.ts';
import type { SealedProblem } from './sealed.ts';

export const TASKS = {
  ...LANE_TASKS,
  ...ANALYSIS_TASKS,
  ...FAMILY_TASKS,
  ...FILE_TASKS,
  ...EDITOR_TASKS,
  ...OUTLINE_TASKS,
};

export type TaskName = keyof typeof TASKS;
/** A task gets a sealed problem opened. */
type Passed<A> = { [K in keyof A]: A[K] extends Problem ? Problem | SealedProblem : A[K] };
export type TaskArguments<N extends TaskName> = (typeof TASKS)[N] extends (budget: Budget, ...rest: infer A) => unknown
  ? Passed<A>
  : never;
export type TaskResult<N extends TaskName> = Awaited<ReturnType<(typeof TASKS)[N]>>;

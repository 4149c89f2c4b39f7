/**
 * Runs one task in a worker thread. Engines watch their budget themselves, but nothing here relies on
 * it: a stop, an overdue deadline or an overfull heap terminates the thread, even in the middle of a solver call.
 */
import { totalmem } from 'node:os';
import { DEFAULT_SECONDS } from '../../src-shared/analyses/options.ts';
import type { Allowance, Progress } from '../../src-shared/answers/verification.ts';
import type { Limit, Unfinished } from '../../src-shared/basics/limits.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { memoryLimitReason, STOPPED, timeLimitReason } from '../engine/model/budget.ts';
import { HeapWatch } from './heaps.ts';
import type { Order, Upkeep } from './messages.ts';
import type { TaskArguments, TaskName, TaskResult } from './tasks.ts';
import { threadFor } from './threads.ts';

export const DEFAULT_MEGABYTES = Math.min(2048, Math.floor(totalmem() / 2 ** 21));
/** How long a worker gets past its deadline to hand in what it has. */
const GRACE = 700;
/** The same after a stop, for work that has a partial answer to give. */
const STOP_GRACE = 300;
const LONGEST_TIMER = 2 ** 31 - 1;
const HEAPS = new HeapWatch();

export interface JobOptions extends Allowance {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** When the time began to count, as `Date.now()`. */
  readonly since?: number;
  /** The whole limit, where `seconds` is a share of it. */
  readonly statedSeconds?: number;
  /** The part of the memory that this task may use. */
  readonly share?: number;
  /** A stop waits a moment for the answer so far. */
  readonly gentle?: boolean;
  readonly workerFile?: URL;
  readonly heaps?: HeapWatch;
}

export type Ending<T> = { readonly bytes: number } & ({ readonly value: T } | (Unfinished & { readonly partial?: T }));

/** Rejects only with a Refusal. */
export function runTask<N extends TaskName>(
  task: N,
  taskArguments: TaskArguments<N>,
  options: JobOptions = {},
): Promise<Ending<TaskResult<N>>> {
  const { signal, seconds = DEFAULT_SECONDS, statedSeconds, since = Date.now(), share = 1 } = options;
  if (signal?.aborted) return Promise.resolve({ reason: STOPPED, limit: 'stopped', bytes: 0 });
  const statedBytes = (options.megabytes ?? DEFAULT_MEGABYTES) * 2 ** 20;
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const order: Order = {
    task,
    arguments: taskArguments as readonly unknown[],
    budget: { seconds, statedSeconds, since, statedBytes, bytes: statedBytes * share, stop: flag },
  };
  return new Promise((resolve, reject) => {
    const thread = threadFor(task, options.workerFile);
    let bytes = 0;
    let partial: TaskResult<N> | undefined;
    let ended = false;
    const end = (settle: () => void, upkeep?: Upkeep): void => {
      if (ended) return;
      ended = true;
      clearTimeout(watchdog);
      unwatch();
      signal?.removeEventListener('abort', stop);
      thread.end(upkeep);
      settle();
    };
    const giveUp = (limit: Limit, cause: string): void => {
      const reason = limit === 'fault' ? `Dunlin met an internal fault: ${cause}` : cause;
      end(() => resolve({ limit, reason, bytes, ...(partial !== undefined && { partial }) }));
    };
    const stop = (): void => {
      if (!options.gentle) return giveUp('stopped', STOPPED);
      Atomics.store(flag, 0, 1);
      clearTimeout(watchdog);
      watchdog = setTimeout(() => giveUp('stopped', STOPPED), STOP_GRACE);
    };
    thread.begin(order, {
      onReport(report) {
        bytes = report.bytes;
        if (report.kind === 'progress') options.onProgress?.(report.progress);
        else if (report.kind === 'partial') partial = report.value as TaskResult<N>;
        else if (report.kind === 'done')
          end(() => resolve({ value: report.value as TaskResult<N>, bytes }), report.upkeep);
        else if (report.kind === 'refused')
          end(() => reject(new Refusal(report.message, report.diagnostics)), report.upkeep);
        else giveUp(report.limit, report.reason);
      },
      onError(error) {
        if (error?.code === 'ERR_WORKER_OUT_OF_MEMORY') giveUp('memory', memoryLimitReason(statedBytes));
        else giveUp('fault', messageOf(error));
      },
      onExit: (status) => giveUp('fault', `the worker ended with status ${status}.`),
    });
    let watchdog = setTimeout(
      () => giveUp('time', timeLimitReason(seconds, statedSeconds)),
      Math.min(LONGEST_TIMER, since + seconds * 1000 + GRACE - Date.now()),
    );
    const unwatch = (options.heaps ?? HEAPS).watch(thread.worker, statedBytes, (reason) => giveUp('memory', reason));
    signal?.addEventListener('abort', stop);
  });
}

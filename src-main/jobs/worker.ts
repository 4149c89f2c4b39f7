/** The entry of a worker thread. It does one task at a time, and keeps nothing of one for the next but loaded code. */
import { getHeapStatistics } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import type { Unfinished } from '../../src-shared/basics/limits.ts';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { Budget, LimitReached } from '../engine/model/budget.ts';
import { sharing } from '../engine/smt/compiled.ts';
import { loadedZ3, loadZ3, resetZ3 } from '../engine/smt/z3.ts';
import type { Message, Notice, Order, Upkeep } from './messages.ts';
import { isSealed, unseal } from './sealed.ts';
import { TASKS } from './tasks.ts';

/** After a longer job a new thread costs little by comparison, and Z3 may have grown where we did not look. */
const LONGEST_KEPT = 3000;

const send = (notice: Notice): void => parentPort!.postMessage(notice);
sharing.onCompiled = (module) => send({ kind: 'compiled', module });

/** Z3's memory is never given back, so its peak counts for as long as the thread lives. */
let solverPeak = 0;

async function upkeepAfter(budget: Budget, began: number): Promise<Upkeep | undefined> {
  if (Date.now() - began > LONGEST_KEPT) return undefined;
  const solved = (await loadedZ3())?.isInUse ?? false;
  if (solved) solverPeak = Math.max(solverPeak, budget.peak);
  const { total_physical_size: heap, external_memory: tables } = getHeapStatistics();
  return { solved, held: heap + tables + solverPeak };
}

function unfinishedBy(error: unknown): Unfinished {
  const reason = messageOf(error);
  if (error instanceof LimitReached) return { limit: error.limit, reason };
  if (/allocation failed/i.test(reason)) return { limit: 'memory', reason: 'The machine ran out of memory.' };
  return { limit: 'fault', reason };
}

async function work(order: Order): Promise<void> {
  const began = Date.now();
  const budget: Budget = new Budget({
    ...order.budget,
    onProgress: (progress) => send({ kind: 'progress', progress, bytes: budget.peak }),
    onPartial: (value) => send({ kind: 'partial', value, bytes: budget.peak }),
  });
  try {
    const task = TASKS[order.task] as (budget: Budget, ...rest: unknown[]) => Promise<unknown>;
    const value = await task(budget, ...order.arguments.map((each) => (isSealed(each) ? unseal(each) : each)));
    send({ kind: 'done', value, bytes: budget.peak, upkeep: await upkeepAfter(budget, began) });
  } catch (error) {
    const [message, bytes] = [messageOf(error), budget.peak];
    if (error instanceof Refusal)
      send({
        kind: 'refused',
        message,
        diagnostics: error.diagnostics,
        bytes,
        upkeep: await upkeepAfter(budget, began),
      });
    else {
      if (error instanceof LimitReached) budget.keep();
      send({ kind: 'unfinished', ...unfinishedBy(error), bytes });
    }
  }
  await resetZ3();
}

async function warm(): Promise<void> {
  await Promise.all([loadZ3(), import('../engine/verify/stage-proofs.ts')]);
}

parentPort!.on('message', (message: Message) => {
  sharing.module ??= message.compiledZ3;
  void (message.task ? work(message) : message.load === 'solver' ? warm() : import('./posing.ts'));
});

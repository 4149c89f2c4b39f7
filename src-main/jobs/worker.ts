/** The entry of a worker thread. It does one task, and is then terminated, which frees all that it held. */
import { parentPort } from 'node:worker_threads';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { Budget, LimitReached } from '../engine/budget.ts';
import type { Order, Report } from './messages.ts';
import { TASKS } from './tasks.ts';

const send = (report: Report): void => parentPort!.postMessage(report);

async function work(order: Order): Promise<void> {
  const budget: Budget = new Budget({
    ...order.budget,
    onProgress: (progress) => send({ kind: 'progress', progress, bytes: budget.peak }),
  });
  try {
    const task = TASKS[order.task] as (budget: Budget, ...rest: unknown[]) => Promise<unknown>;
    const value = await task(budget, ...order.arguments);
    send({ kind: 'done', value, bytes: budget.peak });
  } catch (error) {
    const [message, bytes] = [messageOf(error), budget.peak];
    if (error instanceof Refusal) send({ kind: 'refused', message, diagnostics: error.diagnostics, bytes });
    else if (/allocation failed/i.test(message))
      send({ kind: 'limit', message: 'The machine ran out of memory.', bytes });
    else send({ kind: error instanceof LimitReached ? 'limit' : 'fault', message, bytes });
  }
}

parentPort!.once('message', (order: Order) => void work(order));

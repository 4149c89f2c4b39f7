/** Work on texts that may be too large for the window's own thread. Each call has a worker, so it can be stopped. */
import type { Chores, ChoreReply } from './background.worker.ts';

export function inWorker<K extends keyof Chores>(
  chore: K,
  request: Parameters<Chores[K]>[0],
  signal: AbortSignal,
): Promise<Awaited<ReturnType<Chores[K]>>> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./background.worker.ts', import.meta.url), { type: 'module' });
  return new Promise<Awaited<ReturnType<Chores[K]>>>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.addEventListener('error', () => reject(new Error('The text could not be read.')));
    worker.addEventListener('message', ({ data }: MessageEvent<ChoreReply>) =>
      'error' in data ? reject(new Error(data.error)) : resolve(data.value as Awaited<ReturnType<Chores[K]>>),
    );
    worker.postMessage({ chore, request });
  }).finally(() => worker.terminate());
}

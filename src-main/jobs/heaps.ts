/**
 * Watches the JavaScript heaps of the threads that work. V8 ends the whole process when a heap cannot grow, and in
 * Electron all threads share 4 GB, so a job is given up before either its own heap or the sum gets that far.
 */
import { getHeapStatistics } from 'node:v8';
import type { Worker } from 'node:worker_threads';
import { megabytes } from '../../src-shared/basics/wording.ts';
import { memoryLimitReason } from '../engine/model/budget.ts';
import { YOUNG_MEGABYTES } from './threads.ts';

/** What one heap may hold, garbage included, whatever its job's budget. Its code and its newest objects come on top. */
const LEAST = 64 * 2 ** 20;
const MOST = 3000 * 2 ** 20;
const ON_TOP = YOUNG_MEGABYTES * 2 ** 20;
const LOOK_EVERY = 50;

export class HeapWatch {
  readonly #together: number;
  readonly #watched = new Set<{ size: number; giveUp(reason: string): void }>();

  /** `together` counts this thread's heap too. */
  constructor(together = 3300 * 2 ** 20) {
    this.#together = together;
  }

  /** Returns the way to end the watch. */
  watch(worker: Worker, statedBytes: number, giveUp: (reason: string) => void): () => void {
    const entry = { size: 0, giveUp };
    this.#watched.add(entry);
    const timer = setInterval(async () => {
      const heap = await worker.getHeapStatistics().catch(() => undefined);
      if (!heap || !this.#watched.has(entry)) return;
      entry.size = heap.total_heap_size;
      if (heap.used_heap_size > Math.min(MOST, Math.max(LEAST, statedBytes) + ON_TOP))
        giveUp(memoryLimitReason(statedBytes));
      else this.#endLargestIfOver();
    }, LOOK_EVERY);
    return () => {
      clearInterval(timer);
      this.#watched.delete(entry);
    };
  }

  #endLargestIfOver(): void {
    const entries = [...this.#watched].sort((a, b) => b.size - a.size);
    if (entries.reduce((total, { size }) => total + size, getHeapStatistics().total_heap_size) > this.#together)
      entries[0].giveUp(`The jobs under way reached the ${megabytes(this.#together)} of heap that they share.`);
  }
}

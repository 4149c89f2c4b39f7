/** Keeps track of the jobs under way, so that each can be followed and stopped. */
import type { JobRequest, WorkbenchEvent } from '../../src-shared/api.ts';
import { JobQueue } from './queue.ts';
import type { JobOptions } from './runner.ts';

/** Jobs that are running in the queue at once. A verification uses up to two threads. */
const SLOTS = 2;
const PROGRESS_INTERVAL = 80;

export class Scheduler {
  readonly #queue = new JobQueue(SLOTS);
  readonly #active = new Map<string, { controller: AbortController; done: Promise<unknown> }>();
  readonly #emit: (event: WorkbenchEvent) => void;

  constructor(emit: (event: WorkbenchEvent) => void) {
    this.#emit = emit;
  }

  has(job: string): boolean {
    return this.#active.has(job);
  }

  /** What the user is looking at starts at once. Stored runs take their turn, a single one ahead of a sweep. */
  run<T>(
    { job, allowance }: JobRequest,
    priority: 'at once' | 'next' | 'last',
    work: (options: JobOptions) => Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    let reported = 0;
    const options: JobOptions = {
      seconds: allowance?.seconds,
      megabytes: allowance?.megabytes,
      signal: controller.signal,
      onProgress: (progress) => {
        if (Date.now() - reported < PROGRESS_INTERVAL) return;
        reported = Date.now();
        this.#emit({ kind: 'progress', job, progress });
      },
    };
    const start = (): Promise<T> => Promise.resolve(options).then(work);
    const done = (
      priority === 'at once' ? start() : this.#queue.run(start, controller.signal, priority === 'next')
    ).finally(() => this.#active.delete(job));
    this.#active.set(job, { controller, done });
    return done;
  }

  stop(job: string): void {
    this.#active.get(job)?.controller.abort();
  }

  async stopAll(): Promise<void> {
    const jobs = [...this.#active.values()];
    for (const { controller } of jobs) controller.abort();
    await Promise.allSettled(jobs.map(({ done }) => done));
  }
}

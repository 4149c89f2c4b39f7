/**
 * The window's own thread never evaluates a user's text. It hands that to workers, each of which does one chore at a
 * time, and is ended once that chore is overdue or no longer wanted.
 */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import type { ChoreReply, Chores } from './evaluation.worker.ts';
import { settings } from './settings.svelte.ts';

export type Chore = keyof Chores;
export type RequestOf<K extends Chore> = Parameters<Chores[K]>;
export type ResultOf<K extends Chore> = ReturnType<Chores[K]>;

/** A longer time limit of the user's counts too, so that a text which is slow for a reason can still be read. */
const LEAST_SECONDS = 20;
/** A timer fires at once if it is set for more than about 24 days. */
const MOST_SECONDS = 1_000_000;
const MOST_IDLE = 2;
/** A worker that has been on an outdated request for this many milliseconds is ended. */
const PATIENCE = 1500;

export class Workers {
  readonly #idle: Worker[] = [];

  async run<K extends Chore>(chore: K, request: RequestOf<K>, signal?: AbortSignal): Promise<ResultOf<K>> {
    signal?.throwIfAborted();
    const worker =
      this.#idle.pop() ?? new Worker(new URL('./evaluation.worker.ts', import.meta.url), { type: 'module' });
    const seconds = Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, settings.values.allowance.seconds ?? 0));
    const { promise, resolve, reject } = Promise.withResolvers<ChoreReply>();
    const overdue = `Reading the text took more than ${counted(seconds, 'second')}, and was ended. A longer time limit under Limits gives it more.`;
    const timer = setTimeout(() => reject(new Refusal(overdue)), 1000 * seconds);
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener('abort', abort);
    worker.onmessage = ({ data }: MessageEvent<ChoreReply>) => resolve(data);
    worker.onerror = worker.onmessageerror = () => reject(new Refusal('The text could not be read.'));
    let reply: ChoreReply | undefined;
    try {
      worker.postMessage({ chore, request });
      reply = await promise;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      if (reply && this.#idle.length < MOST_IDLE) this.#idle.push(worker);
      else worker.terminate();
    }
    if ('error' in reply) throw new Refusal(reply.error);
    return reply.value as ResultOf<K>;
  }
}

const shared = new Workers();

export function evaluate<K extends Chore>(chore: K, request: RequestOf<K>, signal?: AbortSignal): Promise<ResultOf<K>> {
  return shared.run(chore, request, signal);
}

/** For work that follows the typing or the cursor. Tasks that are overtaken while another runs never start. */
export class Latest {
  #running?: { readonly since: number; readonly stop: AbortController };
  #waiting?: (signal: AbortSignal) => Promise<unknown>;
  #timer?: ReturnType<typeof setTimeout>;

  /** What the task throws is dropped. */
  want(task: (signal: AbortSignal) => Promise<unknown>): void {
    this.#waiting = task;
    const running = this.#running;
    if (running) this.#timer ??= setTimeout(() => running.stop.abort(), running.since + PATIENCE - Date.now());
    else void this.#work();
  }

  close(): void {
    this.#waiting = undefined;
    this.#running?.stop.abort();
  }

  async #work(): Promise<void> {
    while (this.#waiting) {
      const task = this.#waiting;
      this.#waiting = undefined;
      this.#running = { since: Date.now(), stop: new AbortController() };
      await task(this.#running.stop.signal).catch(() => undefined);
      clearTimeout(this.#timer);
      this.#running = this.#timer = undefined;
    }
  }
}

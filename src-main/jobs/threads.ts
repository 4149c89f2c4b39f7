/**
 * The worker threads. Starting one takes longer than a small job, and loading Z3 longer still, so a thread whose job
 * ended well and left it small waits for the next. Any other is terminated, which frees all that it held, and is
 * replaced while nothing runs. A waiting thread does not keep the process alive.
 *
 * This file imports little, so that the first thread can start while the rest still loads.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { workerFile } from '../locations.ts';
import type { Message, Notice, Order, Report, Upkeep } from './messages.ts';

/** Where a heap puts its new objects. Left to itself, V8 lets this grow to four times as much. */
export const YOUNG_MEGABYTES = 48;
const MOST_WAITING = 3;
/** What the waiting threads may hold together. */
const MOST_HELD = 160 * 2 ** 20;
/** A command has ended by then, and starts no thread that it will not use. */
const REPLACE_AFTER = 20;
/** V8 keeps the room that a busy spell has made it take, so after a pause this long we give it back ourselves. */
const REST_AFTER = 3000;
/** The jobs that make a busy spell. */
const MANY_JOBS = 20;

export interface Listener {
  onReport(report: Report): void;
  onError(error: NodeJS.ErrnoException): void;
  onExit(status: number): void;
}

const waiting = new Set<Thread>();
const working = new Set<Thread>();
/** The tasks that have been seen to call Z3. */
const solving = new Set<Order['task']>(['prove']);
let compiledZ3: WebAssembly.Module | undefined;
let replacing: NodeJS.Timeout | undefined;
let resting: NodeJS.Timeout | undefined;
let jobsSinceRest = 0;

export class Thread {
  readonly worker: Worker;
  hasSolver = false;
  held = 0;
  readonly #reusable: boolean;
  #job?: Listener & Pick<Order, 'task'>;

  constructor(file?: URL) {
    this.#reusable = !file;
    this.worker = new Worker(file ?? workerFile(), {
      // Whatever a library prints must not reach our standard output, which may be JSON.
      stdout: true,
      stderr: true,
      execArgv: [],
      // Diagram operations recurse once for each state. The heap's limit is far above the runner's own, because
      // a thread that reaches it with a large allocation takes the whole process down.
      resourceLimits: { stackSizeMb: 200, maxOldGenerationSizeMb: 8192, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    })
      .on('message', (notice: Notice) => {
        if (notice.kind !== 'compiled') return this.#job?.onReport(notice);
        compiledZ3 ??= notice.module;
      })
      .on('error', (error: Error) => {
        waiting.delete(this);
        this.#job?.onError(error);
      })
      .on('exit', (status) => {
        waiting.delete(this);
        this.#job?.onExit(status);
      });
  }

  begin(order: Order, listener: Listener): void {
    try {
      this.#send({ ...order, compiledZ3 });
    } catch (error) {
      this.end();
      throw error;
    }
    this.#job = { ...listener, task: order.task };
    waiting.delete(this);
    working.add(this);
    this.worker.ref();
  }

  /** `upkeep` comes from a job that ended well. Without it the thread is terminated, whatever it is doing. */
  end(upkeep?: Upkeep): void {
    if (upkeep?.solved) solving.add(this.#job!.task);
    this.#job = undefined;
    working.delete(this);
    waiting.delete(this);
    this.hasSolver ||= Boolean(upkeep?.solved);
    this.held = upkeep?.held ?? Infinity;
    const held = [...waiting].reduce((total, thread) => total + thread.held, this.held);
    if (this.#reusable && held <= MOST_HELD && waiting.size < MOST_WAITING) this.wait();
    else void this.worker.terminate();
    clearTimeout(replacing);
    replacing = setTimeout(replace, REPLACE_AFTER).unref();
    clearTimeout(resting);
    if (++jobsSinceRest >= MANY_JOBS) resting = setTimeout(rest, REST_AFTER).unref();
  }

  wait(): void {
    waiting.add(this);
    this.worker.unref();
  }

  load(part: 'reader' | 'solver'): void {
    this.hasSolver ||= part === 'solver';
    this.#send({ load: part, compiledZ3 });
  }

  #send(message: Message): void {
    this.worker.postMessage(message);
  }
}

/** A verification takes two threads. Once the process has needed Z3, one of them has it loaded. */
function replace(): void {
  if (working.size > 0) return;
  while (waiting.size < 2) startSpareThread();
  if (compiledZ3 && ![...waiting].some(({ hasSolver }) => hasSolver)) [...waiting][0].load('solver');
}

/** Fresh threads take the place of those that have grown, and this thread's heap shrinks to what it holds. */
function rest(): void {
  if (working.size > 0) return;
  jobsSinceRest = 0;
  for (const thread of waiting) void thread.worker.terminate();
  waiting.clear();
  replace();
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as (options: object) => void)({ type: 'major', flavor: 'last-resort' });
}

/** Every job begins by reading a text, so a spare thread gets ready for that. */
export function startSpareThread(): void {
  const thread = new Thread();
  thread.load('reader');
  thread.wait();
}

/** A task that needs no Z3 leaves the thread that has it to one that does, as it may well be stopped. */
export function threadFor(task: Order['task'], file?: URL): Thread {
  if (file) return new Thread(file);
  const threads = [...waiting].reverse();
  return threads.find(({ hasSolver }) => hasSolver === solving.has(task)) ?? threads[0] ?? new Thread();
}

/** Time and memory for one piece of work. Running out is an exception, which only ever becomes "unknown". */
import type { Progress } from '../../../src-shared/answers/verification.ts';
import type { Limit } from '../../../src-shared/basics/limits.ts';
import { grouped, megabytes, rounded } from '../../../src-shared/basics/wording.ts';

export class LimitReached extends Error {
  readonly limit: Limit;

  constructor(reason: string, limit: Limit = 'size') {
    super(reason);
    this.limit = limit;
  }
}

export const STOPPED = 'The job was stopped.';

export function timeLimitReason(seconds: number, statedSeconds?: number): string {
  if (statedSeconds !== undefined)
    return `Its share of the time limit, ${rounded(seconds, 2)} s of ${rounded(statedSeconds)} s, was used up.`;
  return `The time limit of ${rounded(seconds)} s was reached.`;
}

export function memoryLimitReason(bytes: number): string {
  return `The memory limit of ${megabytes(bytes)} was reached.`;
}

export interface BudgetOptions {
  readonly seconds?: number;
  /** The whole limit, where `seconds` is a share of it. */
  readonly statedSeconds?: number;
  /** When the seconds began to count, as `Date.now()`. */
  readonly since?: number;
  readonly bytes?: number;
  /** The limit to name when memory runs out, where `bytes` is a share of it. */
  readonly statedBytes?: number;
  /** Memory that is shared with the caller, who sets it to 1 to stop the work. */
  readonly stop?: Int32Array;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPartial?: (answer: unknown) => void;
}

const PROGRESS_INTERVAL = 100;

export class Budget {
  readonly bytes: number;
  peak = 0;
  /** Says what is going on. It is asked a few times a second. */
  status: () => string = () => 'Working';
  /** What a view can draw while it waits. */
  detail?: () => Progress['trace'];
  /** The answer as far as it is known. It is asked for when a limit or a stop ends the work. */
  soFar?: () => unknown;
  readonly #options: BudgetOptions;
  readonly #deadline: number;
  #used = 0;
  #reported = Date.now();

  constructor(options: BudgetOptions = {}) {
    this.#options = options;
    this.bytes = options.bytes ?? 2 ** 31;
    this.#deadline = (options.since ?? Date.now()) + (options.seconds ?? Infinity) * 1000;
  }

  get millisecondsLeft(): number {
    return this.#deadline - Date.now();
  }

  /** Long loops call this every few thousand rounds. `reserve` is the milliseconds that must be left for what follows. */
  check(reserve = 0): void {
    const now = Date.now();
    if (now + reserve > this.#deadline)
      throw new LimitReached(timeLimitReason(this.#options.seconds!, this.#options.statedSeconds), 'time');
    if (this.#options.stop?.[0]) throw new LimitReached(STOPPED, 'stopped');
    this.pulse(now);
  }

  /** Passes on the progress, if that is due. */
  pulse(now = Date.now()): void {
    if (now - this.#reported < PROGRESS_INTERVAL) return;
    this.#reported = now;
    this.report({ text: this.status(), trace: this.detail?.() });
  }

  /** Passes on a finding at once, so that it survives even if the work is killed. */
  report(progress: Progress): void {
    this.#options.onProgress?.(progress);
  }

  /** Passes on the answer so far. It comes before work that may have to be killed, such as a solver call. */
  keep(): void {
    if (this.soFar) this.#options.onPartial?.(this.soFar());
  }

  established(checkedUpTo: number): void {
    this.report({ text: `Right for up to ${grouped(checkedUpTo)} agents`, checkedUpTo });
  }

  /** Books memory before it is allocated. A negative amount gives it back. */
  claim(bytes: number): void {
    if (this.#used + bytes > this.bytes) throw this.outOfMemory();
    this.#used += bytes;
    this.peak = Math.max(this.peak, this.#used);
  }

  outOfMemory(): LimitReached {
    return new LimitReached(memoryLimitReason(this.#options.statedBytes ?? this.bytes), 'memory');
  }

  integers(length: number): Int32Array<ArrayBuffer> {
    if (length >= 2 ** 31) throw this.outOfMemory();
    this.claim(4 * length);
    return new Int32Array(length);
  }

  /**
   * The same numbers in an array that holds at least `length`; the old array must not be used again. A large one
   * gets address space far ahead, which costs no memory until it is written, so that it is seldom copied.
   */
  grown(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
    const spare = Math.floor((this.bytes - this.#used) / 4);
    const affordable = array.length + Math.floor(spare / 2);
    const roomy = Math.max(length, Math.min(Math.ceil(array.length * 1.5), affordable, 2 ** 31 - 1));
    if (roomy >= 2 ** 31) throw this.outOfMemory();
    this.claim(4 * (roomy - array.length));
    if (4 * roomy <= array.buffer.byteLength) return new Int32Array(array.buffer, 0, roomy);
    const reserved = roomy < 2 ** 16 ? roomy : Math.max(roomy, Math.min(32 * roomy, array.length + spare, 2 ** 29));
    const larger = new Int32Array(new ArrayBuffer(4 * reserved), 0, roomy);
    larger.set(array);
    array.buffer.transfer(0);
    return larger;
  }

  free(array: Int32Array<ArrayBuffer>): void {
    this.claim(-array.byteLength);
    array.buffer.transfer(0);
  }

  /** Tries work on a smaller allowance. Gives nothing if that runs out, and throws if this budget does. */
  async attempt<T>(
    allowance: { seconds?: number; bytes: number },
    work: (budget: Budget) => T | Promise<T>,
  ): Promise<T | undefined> {
    const seconds = Math.min(allowance.seconds ?? Infinity, this.millisecondsLeft / 1000);
    const bytes = Math.min(allowance.bytes, this.bytes - this.#used);
    const part = new Budget({ seconds, bytes, stop: this.#options.stop });
    try {
      return await work(part);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      this.check();
      return undefined;
    } finally {
      this.peak = Math.max(this.peak, this.#used + part.peak);
    }
  }

  /** Runs work whose tables are garbage afterwards. */
  async scoped<T>(work: () => T | Promise<T>): Promise<T> {
    const used = this.#used;
    try {
      return await work();
    } finally {
      this.#used = used;
    }
  }
}

/** A growing list of 32-bit integers, under a budget. */
export class IntegerList {
  items: Int32Array<ArrayBuffer>;
  length = 0;
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
    this.items = budget.integers(64);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  reserve(more: number): void {
    if (this.length + more > this.items.length) this.items = this.#budget.grown(this.items, this.length + more);
  }

  /** The list must not be used again. */
  free(): void {
    this.#budget.free(this.items);
  }
}

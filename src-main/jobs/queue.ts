/** Lets a few jobs run at a time. The others wait their turn, urgent ones ahead of the rest. */
export class JobQueue {
  readonly #waiting: { urgent: boolean; start: () => void }[] = [];
  #free: number;

  constructor(slots: number) {
    this.#free = slots;
  }

  /** A job that is stopped while it waits starts at once, so that it can end at once. */
  async run<T>(job: () => Promise<T>, signal: AbortSignal, urgent: boolean): Promise<T> {
    if (this.#free <= 0 && !signal.aborted) await this.#turn(signal, urgent);
    else this.#free--;
    try {
      return await job();
    } finally {
      if (++this.#free > 0) (this.#waiting.find((entry) => entry.urgent) ?? this.#waiting[0])?.start();
    }
  }

  #turn(signal: AbortSignal, urgent: boolean): Promise<void> {
    return new Promise((resolve) => {
      const start = (): void => {
        signal.removeEventListener('abort', start);
        this.#waiting.splice(this.#waiting.indexOf(entry), 1);
        this.#free--;
        resolve();
      };
      const entry = { urgent, start };
      this.#waiting.push(entry);
      signal.addEventListener('abort', start);
    });
  }
}

/** An edit from the graph is planned in a worker. Each waits for the one before, and so do undoing, saving and verifying. */
class EditQueue {
  #waiting = $state(0);
  #last: Promise<unknown> = Promise.resolve();

  get busy(): boolean {
    return this.#waiting > 0;
  }

  add<T>(work: () => Promise<T>): Promise<T> {
    this.#waiting++;
    const done = this.#last.then(work).finally(() => this.#waiting--);
    this.#last = done.catch(() => undefined);
    return done;
  }

  async settled(): Promise<void> {
    while (this.busy) await this.#last;
  }
}

export const editQueue = new EditQueue();

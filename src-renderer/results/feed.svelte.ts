/** A list from the main process that events make outdated. It is fetched again only while somebody looks at it. */
import { untrack } from 'svelte';
import { on } from 'svelte/events';
import { messageOf } from '../../src-shared/basics/refusal.ts';

/** Between two fetches, so that a burst of events costs one. */
const PAUSE = 120;

export class Feed<T> {
  value = $state.raw<T>();
  error = $state<string>();
  readonly #fetch: () => Promise<T>;
  #outdated = $state(true);
  #busy = $state(false);

  /** Call it while a component is made. */
  constructor(wanted: () => boolean, fetch: () => Promise<T>) {
    this.#fetch = fetch;
    // Another Dunlin on the same database sends no events here.
    $effect(() => on(window, 'focus', () => this.outdate()));
    $effect(() => {
      if (this.#outdated && !this.#busy && wanted()) untrack(() => void this.#load());
    });
  }

  outdate(): void {
    this.#outdated = true;
  }

  async #load(): Promise<void> {
    [this.#outdated, this.#busy] = [false, true];
    try {
      [this.value, this.error] = [await this.#fetch(), undefined];
    } catch (error) {
      this.error = messageOf(error);
    }
    setTimeout(() => (this.#busy = false), PAUSE);
  }
}

/** What a worker makes of a request that follows a view's state. It is made while a component starts, and ends with it. */
import { untrack } from 'svelte';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { evaluate, Latest, type Chore, type RequestOf, type ResultOf } from './evaluation.ts';

export class Evaluated<K extends Chore> {
  readonly #request: RequestOf<K> | undefined;
  #reply = $state.raw<{ request: RequestOf<K>; value?: ResultOf<K>; problem?: string }>();

  constructor(chore: K, requestOf: () => RequestOf<K> | undefined) {
    this.#request = $derived(requestOf());
    const latest = new Latest();
    $effect(() => {
      const request = this.#request;
      if (!request) return;
      const work = async (signal: AbortSignal): Promise<void> => {
        try {
          this.#reply = { request, value: await evaluate(chore, request, signal) };
        } catch (error) {
          if (!signal.aborted) this.#reply = { request, problem: messageOf(error) };
        }
      };
      untrack(() => latest.want(work));
    });
    $effect(() => () => latest.close());
  }

  /** Nothing while the present request is under way. */
  get value(): ResultOf<K> | undefined {
    return this.#reply?.request === this.#request ? this.#reply?.value : undefined;
  }

  get problem(): string | undefined {
    return this.#reply?.request === this.#request ? this.#reply?.problem : undefined;
  }
}

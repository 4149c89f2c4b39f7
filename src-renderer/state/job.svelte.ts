/** One piece of work in the main process, as a view follows it. Starting again drops what went before. */
import { SvelteSet } from 'svelte/reactivity';
import type { Allowance, Progress } from '../../src-shared/answers/verification.ts';
import type { JobRequest } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Analyses } from '../../src-shared/questions.ts';
import { api, onEvent } from './host.ts';
import { settings } from './settings.svelte.ts';

export type Ask = <K extends keyof Analyses>(
  subject: Subject,
  kind: K,
  request: Analyses[K][0],
) => Promise<Analyses[K][1]>;

const underWay = new SvelteSet<{ stop(): void }>();

/** Stops the job of every view. */
export function stopJobs(): void {
  for (const job of [...underWay]) job.stop();
}

export class Job<T> {
  value = $state.raw<T>();
  error = $state<string>();
  progress = $state.raw<Progress>();
  /** It has been told to stop, and is handing in what it has. */
  stopping = $state(false);
  #id = $state<string>();
  readonly #handsIn: boolean;

  /** With `handsIn`, the work still gives a value after a stop, which is then waited for. */
  constructor({ handsIn = false } = {}) {
    this.#handsIn = handsIn;
  }

  get running(): boolean {
    return this.#id !== undefined;
  }

  /** Resolves to the value, or to nothing if the work failed or was overtaken. */
  async start(
    work: (ask: Ask, request: JobRequest, wanted: () => boolean) => Promise<T>,
    allowance: Allowance = settings.values.allowance,
  ): Promise<T | undefined> {
    this.drop();
    const request = { job: crypto.randomUUID(), allowance };
    const current = (): boolean => this.#id === request.job;
    this.#id = request.job;
    this.error = this.progress = undefined;
    underWay.add(this);
    const unlisten = onEvent((event) => {
      if (event.kind === 'progress' && event.job === request.job && current())
        this.progress = { soFar: this.progress?.soFar, ...event.progress };
    });
    const ask: Ask = (subject, kind, question) =>
      current() ? api.analyse(request, subject, kind, question) : Promise.reject(new Error('Stopped.'));
    try {
      const value = await work(ask, request, () => current() && !this.stopping);
      return current() ? (this.value = value) : undefined;
    } catch (error) {
      if (current()) [this.value, this.error] = [undefined, messageOf(error)];
      return undefined;
    } finally {
      unlisten();
      if (current()) this.#end();
    }
  }

  stop(): void {
    if (this.#id === undefined) return;
    void api.stopJob(this.#id).catch(() => undefined);
    if (this.#handsIn) this.stopping = true;
    else this.#end();
  }

  /** Stops it, and takes nothing more from it. */
  drop(): void {
    this.stop();
    this.#end();
  }

  #end(): void {
    this.#id = undefined;
    this.stopping = false;
    underWay.delete(this);
  }
}

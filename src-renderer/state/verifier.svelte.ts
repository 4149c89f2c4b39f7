/** The open project's runs, and the result that is shown. A result only ever speaks for the text it was computed on. */
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import type { Run, RunDetail } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { notices } from '../ui/notices.svelte.ts';
import { api, onEvent } from './host.ts';
import { Job } from './job.svelte.ts';
import type { OpenProject } from './project.svelte.ts';
import { settings } from './settings.svelte.ts';
import { sameSubject } from './subjects.ts';

export interface Shown extends Subject {
  readonly result: Verification;
  /** A live check has no run. */
  readonly run?: Run;
}

export const isOpen = ({ status }: Run): boolean => status === 'queued' || status === 'running';

/** Whether the result has a run to show, for the predicate or for a check. */
export const failsSomehow = ({ counterexample, checks }: Verification): boolean =>
  Boolean(counterexample ?? checks?.some((check) => check.counterexample));

function shownOf({ source, result, ...run }: RunDetail): Shown {
  return { source, result: result!, run, parameter: run.sweep };
}

const LIVE_ALLOWANCE = { seconds: 4, megabytes: 256 };

export class Verifier {
  scope = $state<Question['scope']>('all-inputs');
  upTo = $state(10);
  input = $state.raw<Counts>({});
  /** Why the last request on this text gave no result. */
  failure = $state.raw<{ source: string; message: string }>();
  progress = $state<string>();
  /** The run that is waited for. It is 0 between the click and the answer to the request. */
  awaited = $state<number>();
  readonly live = new Job<Verification>();
  readonly #project: OpenProject;
  readonly #onShown: (shown: Shown, asked: boolean) => void;
  readonly #unlisten: () => void;
  #requests = 0;
  /** The latest result for the project's own text, which may have changed since. */
  #own = $state.raw<Shown>();
  /** A stored run of another text or other parameters, and the text from which it was opened. */
  #visit = $state.raw<{ shown: Shown; from: string }>();

  constructor(project: OpenProject, onShown: (shown: Shown, asked: boolean) => void) {
    this.#project = project;
    this.#onShown = onShown;
    this.#unlisten = onEvent((event) => {
      if (event.kind === 'run' && event.run.projectId === project.id) this.#hear(event.run);
      else if (event.kind === 'results' && event.projectId === project.id) void this.#review();
      else if (event.kind === 'progress' && event.job === `run ${this.awaited}`) this.progress = event.progress.text;
    });
    if (project.id) void notices.guard(() => this.#resume());
  }

  get question(): Question {
    const { scope, upTo } = this;
    return scope === 'input'
      ? { scope, input: this.#project.inputFrom(this.input, 2) }
      : scope === 'up-to'
        ? { scope, upTo: upTo ?? 0 }
        : { scope };
  }

  /** The result about the text as it stands. */
  get current(): Shown | undefined {
    return this.#own?.source === this.#project.source ? this.#own : undefined;
  }

  /** A run of another text that is being looked at. An edit ends the visit. */
  get visited(): Shown | undefined {
    return this.#visit?.from === this.#project.source ? this.#visit.shown : undefined;
  }

  /** The result that the panels explain. */
  get shown(): Shown | undefined {
    return this.visited ?? this.#own;
  }

  endVisit(): void {
    this.#visit = undefined;
  }

  /** Looks for a stored result of the text as it stands, which may have come back by an undo or a restore. */
  async recall(): Promise<void> {
    const { id, source } = this.#project;
    if (!id || this.current) return;
    const found = await api.findResult(id, source).catch(() => null);
    if (found?.result && source === this.#project.source && !this.current) this.#show(shownOf(found));
  }

  async verify(question = this.question, source = this.#project.source): Promise<void> {
    void this.stop();
    const request = ++this.#requests;
    this.endVisit();
    [this.awaited, this.failure, this.progress] = [0, undefined, undefined];
    try {
      const [projectId, { allowance }] = [await this.#project.save(), settings.values];
      if (projectId === 0) return await this.#verifyUnstored(question, source, request);
      const [run] = await api.verify({ projectId, source, question, allowance });
      if (request !== this.#requests) return await api.stopRuns([run.id]);
      await this.#await(run.id);
    } catch (error) {
      if (request === this.#requests)
        [this.awaited, this.failure] = [undefined, { source: this.#project.source, message: messageOf(error) }];
    }
  }

  async stop(): Promise<void> {
    this.#requests++;
    this.live.stop();
    if (this.awaited) await api.stopRuns([this.awaited]).catch(() => (this.awaited = undefined));
    else this.awaited = undefined;
  }

  /** A quick look after a pause in typing. It is not stored. */
  async checkLive(): Promise<void> {
    const { source } = this.#project;
    if (this.awaited !== undefined || this.current) return;
    const result = await this.live.start((ask) => ask({ source }, 'check', this.question), LIVE_ALLOWANCE);
    if (result && source === this.#project.source) this.#show({ source, result });
  }

  async show(id: number): Promise<void> {
    const run = await api.getRun(id);
    if (!run.result) return;
    const [shown, { source }] = [shownOf(run), this.#project];
    this.#visit = sameSubject(shown, { source }) ? undefined : { shown, from: source };
    if (!this.#visit) this.#show(shown);
  }

  close(): void {
    this.#unlisten();
    this.live.stop();
  }

  /** In a read-only folder, a new project has no place for its runs. */
  async #verifyUnstored(question: Question, source: string, request: number): Promise<void> {
    const result = await this.live.start((ask) => ask({ source }, 'check', question));
    if (request !== this.#requests) return;
    this.awaited = undefined;
    if (result) this.#show({ source, result }, true);
    else if (this.live.error) this.failure = { source, message: this.live.error };
  }

  /** A verdict whose run was deleted goes with it. */
  async #review(): Promise<void> {
    const own = this.#own;
    if (!own?.run) return this.recall();
    const found = await api.findResult(this.#project.id, own.source).catch(() => undefined);
    if (found === null && this.#own === own) this.#own = undefined;
  }

  /** The run may have ended before its number was known here, so it is looked up once as well. */
  async #await(id: number): Promise<void> {
    this.awaited = id;
    const run = await api.getRun(id);
    if (!isOpen(run)) this.#hear(run);
  }

  async #resume(): Promise<void> {
    const [{ latest, done }] = await Promise.all([api.lastRuns(this.#project.id), this.recall()]);
    const stale = done && !this.#own ? await api.getRun(done.id) : undefined;
    if (stale?.result && !this.#own) this.#show(shownOf(stale));
    if (latest && isOpen(latest) && this.awaited === undefined) await this.#await(latest.id);
    else if (latest?.status === 'interrupted')
      notices.show('The last verification was interrupted. It is marked so in the results.');
  }

  #hear({ source, result, ...run }: RunDetail): void {
    if (isOpen(run)) return;
    // It was started elsewhere: in Results, or in another window.
    if (run.id !== this.awaited) return void (result && !run.sweep && source === this.#project.source && this.recall());
    this.awaited = undefined;
    if (result) this.#show({ source, result, run }, true);
    else this.failure = { source, message: run.error ?? 'The job was interrupted.' };
  }

  #show(shown: Shown, asked = false): void {
    [this.#own, this.failure] = [shown, undefined];
    this.#onShown(shown, asked);
  }
}

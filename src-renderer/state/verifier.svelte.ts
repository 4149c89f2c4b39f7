/** The open project's runs, and the result that is shown. A result only ever speaks for the text it was computed on. */
import type { Inference } from '../../src-shared/answers/inference.ts';
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import type { Run, RunDetail, RunRequest } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/subject.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { notices } from '../ui/notices.svelte.ts';
import { api, onEvent } from './host.ts';
import { Job } from './job.svelte.ts';
import type { OpenProject } from './project.svelte.ts';
import { settings } from './settings.svelte.ts';

export interface Shown extends Subject {
  readonly result: Verification;
  /** A live check has no run. */
  readonly run?: Run;
}

export const isOpen = ({ status }: Run): boolean => status === 'queued' || status === 'running';

const LIVE_ALLOWANCE = { seconds: 4, megabytes: 256 };

export class Verifier {
  scope = $state<Question['scope']>('all-inputs');
  upTo = $state(10);
  input = $state.raw<Counts>({});
  /** The newest first. */
  runs = $state.raw<Run[]>([]);
  shown = $state.raw<Shown>();
  /** Why the last request on this text gave no result. */
  failure = $state.raw<{ source: string; message: string }>();
  progress = $state<string>();
  /** The run that is waited for. It is 0 between the click and the answer to the request. */
  awaited = $state<number>();
  readonly live = new Job<Verification>();
  readonly inference = new Job<Subject & { inference: Inference }>();
  readonly #project: OpenProject;
  readonly #onShown: (shown: Shown, asked: boolean) => void;
  readonly #unlisten: () => void;
  #requests = 0;

  constructor(project: OpenProject, onShown: (shown: Shown, asked: boolean) => void) {
    this.#project = project;
    this.#onShown = onShown;
    this.#unlisten = onEvent((event) => {
      if (event.kind === 'run' && event.run.projectId === project.id) this.#hear(event.run);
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

  /** The shown result, if it is about the text as it stands. */
  get current(): Shown | undefined {
    return this.shown?.source === this.#project.source && !this.shown.parameter ? this.shown : undefined;
  }

  async verify(question = this.question, source = this.#project.source): Promise<void> {
    void this.stop();
    const request = ++this.#requests;
    [this.awaited, this.failure, this.progress] = [0, undefined, undefined];
    try {
      const [run] = await this.queue({ source, question });
      if (request !== this.#requests) return await api.stopRuns([run.id]);
      await this.#await(run.id);
    } catch (error) {
      if (request === this.#requests)
        [this.awaited, this.failure] = [undefined, { source: this.#project.source, message: messageOf(error) }];
    }
  }

  async queue(request: Pick<RunRequest, 'source' | 'question' | 'sweep'>): Promise<Run[]> {
    const projectId = await this.#project.save();
    const runs = await api.verify({ ...request, projectId, allowance: settings.values.allowance });
    await this.refresh();
    return runs;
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

  async infer(): Promise<void> {
    const { source } = this.#project;
    await this.inference.start(async (ask) => ({ source, inference: await ask({ source }, 'infer', null) }));
  }

  async refresh(): Promise<void> {
    if (this.#project.id) this.runs = await api.listRuns(this.#project.id);
  }

  async show(id: number): Promise<void> {
    const { source, result, ...run } = await api.getRun(id);
    if (result) this.#show({ source, result, run, parameter: run.sweep });
  }

  close(): void {
    this.#unlisten();
    this.live.stop();
    this.inference.stop();
  }

  /** The run may have ended before its number was known here, so it is looked up once as well. */
  async #await(id: number): Promise<void> {
    this.awaited = id;
    const run = await api.getRun(id);
    if (!isOpen(run)) this.#hear(run);
  }

  async #resume(): Promise<void> {
    await this.refresh();
    const own = this.runs.filter(({ sweep }) => !sweep);
    const last =
      own.find(({ status, stale }) => status === 'done' && !stale) ?? own.find(({ status }) => status === 'done');
    if (last && !this.shown) await this.show(last.id);
    if (own[0] && isOpen(own[0]) && this.awaited === undefined) await this.#await(own[0].id);
    else if (own[0]?.status === 'interrupted')
      notices.show('The last verification was interrupted. It is marked so in the results.');
  }

  #hear({ source, result, ...run }: RunDetail): void {
    this.runs = this.runs.some(({ id }) => id === run.id)
      ? this.runs.map((other) => (other.id === run.id ? run : other))
      : [run, ...this.runs];
    if (run.id !== this.awaited || isOpen(run)) return;
    this.awaited = undefined;
    if (result) this.#show({ source, result, run }, true);
    else this.failure = { source, message: run.error ?? 'The job was interrupted.' };
  }

  #show(shown: Shown, asked = false): void {
    [this.shown, this.failure] = [shown, undefined];
    this.#onShown(shown, asked);
  }
}

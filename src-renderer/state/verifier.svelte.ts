/** The open project's runs, and the result that is shown. A result only ever speaks for the text it was computed on. */
import { verificationOf } from '../../src-shared/analyses/printed.ts';
import { questionOf } from '../../src-shared/answers/about.ts';
import { bestOf, supersedes, type Rival } from '../../src-shared/answers/precedence.ts';
import type { Allowance, Question, Verification } from '../../src-shared/answers/verification.ts';
import type { Run, RunDetail } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import { tally, type Counts } from '../../src-shared/protocol/configuration.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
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
  /** What to call its text, where that is neither the project's nor a revision. */
  readonly title?: string;
}

export const isOpen = ({ status }: Run): boolean => status === 'queued' || status === 'running';

/** Whether the result has a run to show, for the predicate or for a check. That of a family is another text's. */
export const failsSomehow = ({ counterexample, checks, parameters }: Verification): boolean =>
  !parameters && Boolean(counterexample ?? checks?.some((check) => check.counterexample));

function shownOf({ source, result, ...run }: RunDetail): Shown {
  return { source, result: result!, run, parameter: run.sweep };
}

function rivalOf({ result, run }: Shown): Rival {
  return { ...result, question: questionOf(result), imported: run?.imported };
}

/** An answer lists every symbol of its input, while a question may leave out those that are 0. */
function keyOf(question: Question): string {
  return JSON.stringify(
    question.scope === 'input' ? Object.entries(tally(Object.entries(question.input))).sort() : questionOf(question),
  );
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
  #every = $state<string>();
  /** The best result for the project's own text, which may have changed since. */
  #own = $state.raw<Shown>();
  /** The answer to the last question, where a better one stands, and whether the panels explain it instead. */
  #aside = $state.raw<{ shown: Shown; explained: boolean }>();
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

  /** Until the user types one, it leaves every parameter open from 1 on. */
  get every(): string {
    const names = this.#project.valid?.controls.map(({ name }) => printName(name)) ?? [];
    return this.#every ?? names.map((name) => `${name} >= 1`).join(' && ');
  }

  set every(condition: string) {
    this.#every = condition;
  }

  get question(): Question {
    const { scope } = this;
    if (scope === 'input') return { scope, input: this.#project.inputFrom(this.input, 2) };
    if (scope === 'all-parameters') return { scope, every: this.every };
    return scope === 'up-to' ? { scope, upTo: this.upTo ?? 0 } : { scope };
  }

  /** The result about the text as it stands. */
  get current(): Shown | undefined {
    return this.#own?.source === this.#project.source ? this.#own : undefined;
  }

  /** A run of another text that is being looked at. An edit ends the visit. */
  get visited(): Shown | undefined {
    return this.#visit?.from === this.#project.source ? this.#visit.shown : undefined;
  }

  /** The last answer on the text as it stands, if it is not the best. */
  get aside(): Shown | undefined {
    return this.current && this.#aside?.shown;
  }

  /** The result that the panels explain. */
  get shown(): Shown | undefined {
    return this.visited ?? (this.#aside?.explained ? this.aside : undefined) ?? this.#own;
  }

  endVisit(): void {
    this.#visit = undefined;
  }

  /** Goes back to the best result alone. */
  dismiss(): void {
    this.#aside = undefined;
    this.failure = undefined;
  }

  /** Takes the store's best result of the text as it stands, which changes with an undo, a new run or a deletion. */
  async recall(): Promise<void> {
    const { id, source } = this.#project;
    const own = this.#own;
    const found = id ? await api.findResult(id, source).catch(() => undefined) : undefined;
    if (found === undefined || source !== this.#project.source) return;
    // A run that ended meanwhile may be missing from the reply.
    if (own !== this.#own) return this.recall();
    const { current } = this;
    if (current?.run?.id === found?.id) return;
    const rivals = [...(current && !current.run ? [current] : []), ...(found?.result ? [shownOf(found)] : [])];
    const best = bestOf(rivals, rivalOf);
    if (!current || this.#aside?.shown.run?.id === found?.id) this.#aside = undefined;
    this.#own = best;
  }

  async verify(question = this.question, source = this.#project.source): Promise<void> {
    void this.stop();
    const request = ++this.#requests;
    this.endVisit();
    this.dismiss();
    this.awaited = 0;
    this.progress = undefined;
    try {
      const [projectId, { allowance }] = [await this.#project.save(), settings.values];
      if (projectId === 0) return await this.#verifyUnstored(question, source, request);
      if (!this.current) await this.recall();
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
    const { question } = this;
    const answers = (shown?: Shown): boolean => shown !== undefined && keyOf(shown.result) === keyOf(question);
    if (this.awaited !== undefined || answers(this.aside)) return;
    this.dismiss();
    if (answers(this.current)) return;
    const result = await this.#check(source, question, LIVE_ALLOWANCE);
    if (result && source === this.#project.source) this.#show({ source, result });
  }

  async show(id: number): Promise<void> {
    const run = await api.getRun(id);
    if (!run.result) return;
    const [shown, { source }] = [shownOf(run), this.#project];
    this.#visit = sameSubject(shown, { source }) ? undefined : { shown, from: source };
    if (this.#visit) return;
    await this.recall();
    this.dismiss();
    if (this.current?.run?.id !== id) this.#aside = { shown, explained: true };
  }

  /** Shows a result that another analysis came by. */
  visit(shown: Shown): void {
    const { source } = this.#project;
    this.#visit = sameSubject(shown, { source }) ? undefined : { shown, from: source };
    if (this.#visit) return;
    this.#show(shown);
    if (this.#aside) this.#aside = { shown, explained: true };
  }

  close(): void {
    this.#unlisten();
    this.live.stop();
  }

  #check(source: string, request: Question, allowance?: Allowance): Promise<Verification | undefined> {
    return this.live.start(async (_, job) => {
      const began = Date.now();
      const claim = await api.ask(job, { analysis: 'verify', subject: { source }, request });
      return verificationOf(claim, Date.now() - began);
    }, allowance);
  }

  /** In a read-only folder, a new project has no place for its runs. */
  async #verifyUnstored(question: Question, source: string, request: number): Promise<void> {
    const result = await this.#check(source, question);
    if (request !== this.#requests) return;
    this.awaited = undefined;
    if (result) this.#show({ source, result }, true);
    else if (this.live.error) this.failure = { source, message: this.live.error };
  }

  /** A verdict whose run was deleted goes with it. */
  async #review(): Promise<void> {
    const own = this.#own;
    await this.recall();
    if (!own?.run || own.source === this.#project.source) return;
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
    if (stale?.result && !this.#own) this.#own = shownOf(stale);
    if (latest && isOpen(latest) && this.awaited === undefined) await this.#await(latest.id);
    else if (latest?.status === 'interrupted')
      notices.show('The last verification was interrupted. It is marked so in the results.');
  }

  #hear({ source, result, ...run }: RunDetail): void {
    if (isOpen(run)) return;
    // It was started elsewhere: in Results, or in another window.
    if (run.id !== this.awaited) return void (result && !run.sweep && source === this.#project.source && this.recall());
    this.awaited = undefined;
    if (!result) this.failure = { source, message: run.error ?? 'The job was interrupted.' };
    // An answer that comes after an edit must not push out one on the present text.
    else if (source === this.#project.source || !this.current) this.#show({ source, result, run }, true);
  }

  #show(shown: Shown, asked = false): void {
    const own = this.#own;
    this.dismiss();
    if (own?.source !== shown.source || supersedes(rivalOf(shown), rivalOf(own))) this.#own = shown;
    else this.#aside = { shown, explained: failsSomehow(shown.result) || shown.result.family?.proof !== undefined };
    this.#onShown(shown, asked);
  }
}

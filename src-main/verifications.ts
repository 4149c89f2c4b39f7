/** The life of a stored run: it is queued, started, stopped or finished, and each change is stored and announced. */
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { verificationOf } from '../src-shared/analyses/printed.ts';
import type { Allowance, Question } from '../src-shared/answers/verification.ts';
import type { Run, RunDetail, RunRequest, WorkbenchEvent } from '../src-shared/api.ts';
import { range, unique } from '../src-shared/basics/collections.ts';
import { LIMITS, type Unfinished } from '../src-shared/basics/limits.ts';
import { Refusal } from '../src-shared/basics/refusal.ts';
import { valuationPairs } from '../src-shared/language/evaluation/subject.ts';
import { digestOf } from '../src-shared/results/digest.ts';
import { problemOf, type Outline } from '../src-shared/results/outline.ts';
import { settingsOf, type SweepPlan } from '../src-shared/results/sweep.ts';
import { claimOn, pose, resultOf, TextRefusal } from './jobs/analysis.ts';
import type { Posed } from './jobs/posing.ts';
import type { JobOptions } from './jobs/runner.ts';
import type { Scheduler } from './jobs/scheduler.ts';
import { explain } from './store/database.ts';
import type { NewRun, RunChange } from './store/runs.ts';
import type { Store } from './store/store.ts';

/** A result may have taken hours, so it waits longer for another writer's lock than an edit does. */
const RESULT_PATIENCE = 60_000;

/** How long a request waits to hear whether its text or its question is refused. After that, its run tells. */
const READING_PATIENCE = 5000;

/** A text that is being read ahead of its run's turn. */
interface Reading {
  readonly posed: Promise<Posed<'verify'> | Unfinished>;
  readonly stop: AbortController;
  /** How long it has taken, which counts against the run's time. */
  milliseconds(): number;
}

type Wanted = Pick<NewRun, 'projectId' | 'revision' | 'question' | 'sweep'>;

const jobOf = (id: number): string => `run ${id}`;

function readAhead(source: string, request: Question, allowance: Allowance = {}): Reading {
  const stop = new AbortController();
  const began = Date.now();
  let ended: number | undefined;
  const { seconds, megabytes } = allowance;
  const posed = pose({ source, analysis: 'verify', request }, { seconds, megabytes, signal: stop.signal }).finally(
    () => (ended = Date.now()),
  );
  return { posed, stop, milliseconds: () => (ended ?? Date.now()) - began };
}

function planOf(sweep: NonNullable<RunRequest['sweep']>): SweepPlan {
  if ('values' in sweep) return sweep;
  if (sweep.to < sweep.from || sweep.to - sweep.from >= LIMITS.sweepValues)
    throw new Refusal(`A sweep goes upwards, over at most ${LIMITS.sweepValues} values.`);
  return { parameter: sweep.parameter, values: range(sweep.from, sweep.to) };
}

export class Verifications {
  readonly #store: Store;
  readonly #jobs: Scheduler;
  readonly #emit: (event: WorkbenchEvent) => void;
  /** The runs that an engine is working on. They end with a result even when they are stopped. */
  readonly #started = new Set<number>();
  #closed = false;

  constructor(store: Store, jobs: Scheduler, emit: (event: WorkbenchEvent) => void) {
    this.#store = store;
    this.#jobs = jobs;
    this.#emit = emit;
  }

  async ask({ projectId, source, question, allowance, sweep }: RunRequest): Promise<Run[]> {
    const { projects, revisions, runs } = this.#store;
    const revision = (): number => revisions.obtain(projects.get(projectId).id, source);
    if (!sweep) {
      const reading = readAhead(source, question, allowance);
      const posed = await Promise.race([reading.posed, delay(READING_PATIENCE, undefined, { ref: false })]);
      const checked = posed && 'request' in posed ? posed.request : question;
      const wanted = (): Wanted[] => [{ projectId, revision: revision(), question: checked }];
      return this.#queue(wanted, 'next', allowance, reading).catch((error: unknown) => {
        reading.stop.abort();
        throw error;
      });
    }
    const settings = settingsOf(planOf(sweep));
    const names = valuationPairs(settings[0]).map(([name]) => name);
    await resultOf({}, 'sweepable', { source }, names, question);
    const wanted = (): Wanted[] => {
      const [common, id] = [{ projectId, revision: revision(), question }, runs.nextSweep(projectId)];
      return settings.map((setting) => ({ ...common, sweep: { id, ...setting } }));
    };
    return this.#queue(wanted, 'last', allowance);
  }

  repeat(ids: readonly number[], allowance: Allowance): Promise<Run[]> {
    const wanted = (): Wanted[] => unique(ids).map((id) => this.#store.runs.brief(id));
    return this.#queue(wanted, ids.length === 1 ? 'next' : 'last', allowance);
  }

  renew(projectIds: readonly number[], allowance: Allowance): Promise<Run[]> {
    const { projects, revisions, runs } = this.#store;
    const wanted = (): Wanted[] => {
      const standings = new Map(projects.standings().map(({ id, best }) => [id, best]));
      return unique(projectIds)
        .filter((id) => standings.has(id))
        .map((projectId) => {
          const best = standings.get(projectId);
          const question: Question = best ? runs.brief(best).question : { scope: 'all-inputs' };
          return { projectId, revision: revisions.obtain(projectId, projects.get(projectId).source), question };
        });
    };
    return this.#queue(wanted, 'last', allowance);
  }

  /** Those that have not started are marked together, which spares a sweep hundreds of commits. */
  async stop(ids: readonly number[]): Promise<void> {
    const { runs } = this.#store;
    const waiting = ids.filter((id) => !this.#started.has(id));
    for (const id of ids) this.#jobs.stop(jobOf(id));
    if (waiting.length === 0) return;
    await this.#store.note(() => runs.interrupt(waiting));
    for (const id of waiting) this.#emit({ kind: 'run', run: runs.get(id) });
  }

  stopWhere(chosen: (run: Run) => boolean): Promise<void> {
    return this.stop(
      this.#store.runs
        .open()
        .filter(chosen)
        .map(({ id }) => id),
    );
  }

  stopAll(): Promise<void> {
    return this.stopWhere(({ id }) => this.#jobs.has(jobOf(id)));
  }

  markAbandoned(): void {
    this.#store.tidy(() => this.#store.runs.markAbandoned((id) => this.#jobs.has(jobOf(id))));
  }

  close(): void {
    this.#closed = true;
  }

  async #queue(
    wanted: () => Wanted[],
    priority: 'next' | 'last',
    allowance?: Allowance,
    reading?: Reading,
  ): Promise<Run[]> {
    const { runs } = this.#store;
    const createdAt = Date.now();
    const added = await this.#store.note(() =>
      wanted().map((run) => runs.brief(runs.add({ ...run, createdAt, imported: false }))),
    );
    for (const { id } of added)
      this.#jobs
        .run({ job: jobOf(id), allowance }, priority, (options) =>
          this.#execute(id, options, reading).finally(() => reading?.stop.abort()),
        )
        .catch((error: unknown) => this.#emit({ kind: 'notice', text: explain(error) }));
    for (const projectId of unique(added.map((run) => run.projectId))) this.#emit({ kind: 'results', projectId });
    return added;
  }

  async #execute(id: number, given: JobOptions, reading?: Reading): Promise<void> {
    if (this.#closed || given.signal?.aborted) return;
    const run = this.#store.runs.get(id);
    let outline: Outline | undefined;
    let ending: RunChange;
    this.#started.add(id);
    void this.#record(run, { status: 'running' });
    given.signal?.addEventListener('abort', () => reading?.stop.abort());
    const options = { ...given, since: Date.now() - (reading?.milliseconds() ?? 0) };
    try {
      const asking = { source: run.source, parameter: run.sweep, analysis: 'verify', request: run.question } as const;
      const posed = await (reading?.posed ?? pose(asking, options));
      if ('facts' in posed) outline = posed.facts;
      else if (posed.limit !== 'stopped') outline = { problem: posed.reason };
      const claim = await claimOn(asking, posed, options);
      ending = { status: 'done', outline, result: verificationOf(claim, Date.now() - options.since) };
    } catch (error) {
      const problem = error instanceof Refusal ? problemOf(error) : explain(error);
      ending = { status: 'failed', error: problem, outline: error instanceof TextRefusal ? { problem } : outline };
    }
    await this.#record(run, ending);
    this.#started.delete(id);
    // Runs that fail at once would otherwise follow each other without a pause for the window's requests.
    await nextTurn();
  }

  /** The window hears of every change, also of one that could not be stored. */
  async #record(run: RunDetail, change: RunChange): Promise<void> {
    if (this.#closed) return;
    const { runs } = this.#store;
    let changed: RunDetail = { ...run, ...change, ...(change.result && digestOf(change.result)) };
    try {
      changed = await this.#store.note(() => (runs.update(run.id, change), runs.get(run.id)), RESULT_PATIENCE);
    } catch (error) {
      if (change.status !== 'running')
        this.#emit({ kind: 'notice', text: `The result was not stored. ${explain(error)}` });
    }
    this.#emit({ kind: 'run', run: changed });
  }
}

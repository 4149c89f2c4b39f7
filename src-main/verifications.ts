/** The life of a stored run: it is queued, started, stopped or finished, and each change is stored and announced. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Allowance, Question } from '../src-shared/answers/verification.ts';
import type { Run, RunDetail, RunRequest, WorkbenchEvent } from '../src-shared/api.ts';
import { range, unique } from '../src-shared/basics/collections.ts';
import { LIMITS } from '../src-shared/basics/limits.ts';
import { Refusal } from '../src-shared/basics/refusal.ts';
import { loadSubject, withWarnings } from '../src-shared/formats/reading.ts';
import { valuationPairs } from '../src-shared/language/evaluation/subject.ts';
import { digestOf } from '../src-shared/results/digest.ts';
import { factsOf, problemOf, type Outline } from '../src-shared/results/outline.ts';
import { requireSweepable, settingsOf, type SweepPlan } from '../src-shared/results/sweep.ts';
import type { JobOptions } from './jobs/runner.ts';
import type { Scheduler } from './jobs/scheduler.ts';
import { checkedQuestion, verify } from './jobs/verification.ts';
import { explain } from './store/database.ts';
import type { NewRun, RunChange } from './store/runs.ts';
import type { Store } from './store/store.ts';

/** A result may have taken hours, so it waits longer for another writer's lock than an edit does. */
const RESULT_PATIENCE = 60_000;

type Wanted = Pick<NewRun, 'projectId' | 'revision' | 'question' | 'sweep'>;

const jobOf = (id: number): string => `run ${id}`;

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

  ask({ projectId, source, question, allowance, sweep }: RunRequest): Promise<Run[]> {
    const { projects, revisions, runs } = this.#store;
    const revision = (): number => revisions.obtain(projects.get(projectId).id, source);
    if (!sweep) {
      const checked = checkedQuestion(loadSubject({ source }).protocol, question);
      return this.#queue(() => [{ projectId, revision: revision(), question: checked }], 'next', allowance);
    }
    const settings = settingsOf(planOf(sweep));
    requireSweepable(
      source,
      valuationPairs(settings[0]).map(([name]) => name),
      question,
    );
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

  markAbandoned(): void {
    this.#store.tidy(() => this.#store.runs.markAbandoned((id) => this.#jobs.has(jobOf(id))));
  }

  close(): void {
    this.#closed = true;
  }

  async #queue(wanted: () => Wanted[], priority: 'next' | 'last', allowance?: Allowance): Promise<Run[]> {
    const { runs } = this.#store;
    const createdAt = Date.now();
    const added = await this.#store.note(() =>
      wanted().map((run) => runs.brief(runs.add({ ...run, createdAt, imported: false }))),
    );
    for (const { id } of added)
      this.#jobs
        .run({ job: jobOf(id), allowance }, priority, (options) => this.#execute(id, options))
        .catch((error: unknown) => this.#emit({ kind: 'notice', text: explain(error) }));
    for (const projectId of unique(added.map((run) => run.projectId))) this.#emit({ kind: 'results', projectId });
    return added;
  }

  async #execute(id: number, options: JobOptions): Promise<void> {
    if (this.#closed || options.signal?.aborted) return;
    const run = this.#store.runs.get(id);
    let outline: Outline | undefined;
    let ending: RunChange;
    this.#started.add(id);
    try {
      const reading = loadSubject({ source: run.source, parameter: run.sweep });
      outline = factsOf(reading);
      void this.#record(run, { status: 'running', outline });
      ending = {
        status: 'done',
        outline,
        result: withWarnings(await verify(reading.protocol, run.question, options), reading),
      };
    } catch (error) {
      const problem = error instanceof Refusal ? problemOf(error) : explain(error);
      ending = { status: 'failed', error: problem, outline: outline ?? { problem } };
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

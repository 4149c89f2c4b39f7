/**
 * The lists of the Results workspace. A text can take seconds to read, so a list never waits for an outline: a worker
 * reads those that are missing, and an event says when to ask again.
 */
import type { ProjectOverview, Revision, Run, WorkbenchEvent } from '../src-shared/api.ts';
import type { Subject } from '../src-shared/language/evaluation/subject.ts';
import { editBetween } from '../src-shared/results/edit.ts';
import type { Outline } from '../src-shared/results/outline.ts';
import { turnsOf } from '../src-shared/results/turns.ts';
import { runTask } from './jobs/runner.ts';
import type { RevisionRow } from './store/revisions.ts';
import type { Store } from './store/store.ts';

/** The texts that go to one worker, and the time that it gets. */
const BATCH = { texts: 500, characters: 20_000_000, seconds: 30 };

export class Listings {
  readonly #store: Store;
  readonly #emit: (event: WorkbenchEvent) => void;
  readonly #ofProjects = new Map<number, { version: number; outline: Outline }>();
  readonly #underWay = new Set<string>();
  readonly #closing = new AbortController();

  constructor(store: Store, emit: (event: WorkbenchEvent) => void) {
    this.#store = store;
    this.#emit = emit;
  }

  runs(projectId: number): Run[] {
    const runs = this.#store.runs.list(projectId);
    if (runs.some(({ outline }) => !outline)) this.#repeat(`runs ${projectId}`, () => this.#readRuns(projectId));
    return runs;
  }

  revisions(projectId: number): Revision[] {
    const present = this.#store.projects.get(projectId).source;
    const { rows, base } = this.#store.revisions.list(projectId);
    const indices = new Map<number | undefined, number>(rows.map(({ number }, at) => [number, at]));
    const parentOf = (at: number): number => indices.get(rows[at].parent) ?? -1;
    const bests = rows.map(({ best }) => (best === null ? undefined : this.#store.runs.brief(best)));
    const turns = turnsOf(bests, parentOf);
    return rows.map(({ number, parent, createdAt, source }, at) => {
      const older: RevisionRow | undefined = rows[turns[at] ?? parentOf(at)];
      return {
        number,
        createdAt: createdAt ?? undefined,
        parent,
        base: number === base,
        present: source === present,
        best: bests[at],
        turned: turns[at] !== undefined,
        edit: older && { since: older.number, ...editBetween(older.source, source) },
      };
    });
  }

  overview(): ProjectOverview[] {
    const { projects, runs } = this.#store;
    const open = Map.groupBy(
      runs.open().filter(({ sweep, stale }) => !sweep && !stale),
      ({ projectId }) => projectId,
    );
    const rows = projects.standings().map(({ version, best, ...project }) => ({
      ...project,
      outline: this.#outline(project.id, version),
      best: best === null ? undefined : runs.brief(best),
      open: (open.get(project.id) ?? []).map(({ id, status }) => ({ id, status })),
    }));
    if (rows.some(({ outline }) => !outline)) this.#repeat('projects', () => this.#readProjects());
    return rows;
  }

  close(): void {
    this.#closing.abort();
  }

  #outline(projectId: number, version: number): Outline | undefined {
    const known = this.#ofProjects.get(projectId);
    return known?.version === version ? known.outline : undefined;
  }

  /** Takes steps until one finds nothing to do. After a failure, the next list starts it again. */
  #repeat(name: string, step: () => Promise<boolean>): void {
    if (this.#underWay.has(name)) return;
    this.#underWay.add(name);
    const all = async (): Promise<void> => {
      while (await step());
    };
    void all()
      .catch(() => undefined)
      .finally(() => this.#underWay.delete(name));
  }

  async #readRuns(projectId: number): Promise<boolean> {
    const { runs } = this.#store;
    const unread = runs.unread(projectId, BATCH.texts);
    if (unread.length === 0) return false;
    const outlines = await this.#read(unread);
    await this.#store.note(() => outlines.forEach((outline, at) => runs.setOutline(unread[at].ids, outline)));
    this.#emit({ kind: 'results', projectId });
    return true;
  }

  async #readProjects(): Promise<boolean> {
    const { projects } = this.#store;
    const unread = projects
      .standings()
      .filter(({ id, version }) => !this.#outline(id, version))
      .slice(0, BATCH.texts)
      .map(({ id }) => projects.get(id));
    if (unread.length === 0) return false;
    (await this.#read(unread)).forEach((outline, at) => {
      const { id, version } = unread[at];
      this.#ofProjects.set(id, { version, outline });
      this.#emit({ kind: 'results', projectId: id });
    });
    return true;
  }

  /** The outlines of the first subjects, and at least of one. Where the worker gives up, halving finds the cause. */
  async #read(all: readonly Subject[]): Promise<Outline[]> {
    const { signal } = this.#closing;
    let characters = 0;
    const subjects = all
      .filter(({ source }, at) => (characters += source.length) < BATCH.characters || at === 0)
      .map(({ source, parameter }) => ({ source, parameter }));
    const outcome = await runTask('outlines', [subjects], { signal, seconds: BATCH.seconds });
    signal.throwIfAborted();
    if ('value' in outcome) return outcome.value;
    return subjects.length > 1
      ? this.#read(subjects.slice(0, subjects.length / 2))
      : [{ problem: `The text could not be read. ${outcome.reason}` }];
  }
}

/** Verification runs. Each belongs to the revision of the text that it was asked about. */
import { verificationIn } from '../../src-shared/analyses/stored.ts';
import { compareRivals, type Rival } from '../../src-shared/answers/precedence.ts';
import type { Question } from '../../src-shared/answers/verification.ts';
import type { Run, RunDetail, RunStatus } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import { digestOf } from '../../src-shared/results/digest.ts';
import type { Outline } from '../../src-shared/results/outline.ts';
import type { Connection } from './database.ts';
import type { Owners } from './owners.ts';

interface Row {
  readonly id: number;
  readonly projectId: number;
  readonly revision: number;
  readonly question: string;
  readonly sweep: string | null;
  readonly status: RunStatus;
  readonly createdAt: number;
  readonly stale: number;
  readonly imported: number;
  readonly summary: string | null;
  readonly outline: string | null;
}

export type NewRun = Pick<Run, 'projectId' | 'revision' | 'question' | 'sweep' | 'createdAt' | 'imported'>;
export type RunChange = Pick<RunDetail, 'status' | 'result' | 'error' | 'outline'>;

const COLUMNS = `runs.id, runs.project_id AS projectId, revision, question, sweep, status, created_at AS createdAt, imported, summary, outline,
  revisions.source != projects.source AS stale`;
const TABLES = `runs JOIN revisions ON revisions.project_id = runs.project_id AND number = revision
  JOIN projects ON projects.id = runs.project_id`;

const OPEN = "status IN ('queued', 'running')";
/** The runs that can speak for their text as it stands. */
export const STANDING = "status = 'done' AND sweep IS NULL AND runs.deleted_at IS NULL";

/** SQL for the id of the best run of a row of `revisions`. */
export function bestRunOf(revisions: string): string {
  return `(SELECT best_run(runs.id, question, summary, imported) FROM runs
    WHERE runs.project_id = ${revisions}.project_id AND revision = ${revisions}.number AND ${STANDING})`;
}

const parsed = <T>(json: string | null): T | undefined => (json === null ? undefined : (JSON.parse(json) as T));

function runOf({ question, sweep, summary, outline, stale, imported, ...row }: Row): Run {
  return {
    ...row,
    ...parsed<Partial<Run>>(summary),
    question: JSON.parse(question) as Question,
    sweep: parsed(sweep),
    outline: parsed(outline),
    stale: stale === 1,
    imported: imported === 1,
  };
}

type Contender = Rival & Pick<Run, 'id'>;

/** SQLite hands over the rows in no set order, so the age of a run is read from its id. */
function better(best: Contender | null, ...row: unknown[]): Contender {
  const [id, question, summary, imported] = row as [number, string, string | null, number];
  const run: Contender = { ...parsed<Rival>(summary), id, question: parsed(question), imported: imported === 1 };
  return best && (compareRivals(best, run) || best.id - id) > 0 ? best : run;
}

export class Runs {
  readonly #db: Connection;
  readonly #owners: Owners;

  constructor(connection: Connection, owners: Owners) {
    this.#db = connection;
    this.#owners = owners;
    connection.aggregate<Contender | null>('best_run', {
      start: null,
      step: better,
      result: (best) => best?.id ?? null,
      varargs: true,
      deterministic: true,
    });
  }

  add({ projectId, revision, question, sweep, createdAt, imported }: NewRun): number {
    const { lastInsertRowid } = this.#db
      .prepare(
        "INSERT INTO runs (project_id, revision, question, sweep, status, owner, imported, created_at) VALUES (?, ?, ?, ?, 'queued', ?, ?, ?)",
      )
      .run(
        projectId,
        revision,
        JSON.stringify(question),
        sweep ? JSON.stringify(sweep) : null,
        this.#owners.claim(),
        Number(imported),
        createdAt,
      );
    return Number(lastInsertRowid);
  }

  nextSweep(projectId: number): number {
    return this.#db
      .prepare<[number], number>("SELECT coalesce(max(sweep ->> 'id'), 0) + 1 FROM runs WHERE project_id = ?")
      .pluck()
      .get(projectId)!;
  }

  update(id: number, { status, result, error, outline }: RunChange): void {
    this.#db
      .prepare('UPDATE runs SET status = ?, summary = ?, result = ?, outline = coalesce(?, outline) WHERE id = ?')
      .run(
        status,
        JSON.stringify({ ...(result && digestOf(result)), error }),
        JSON.stringify(result),
        JSON.stringify(outline),
        id,
      );
  }

  /** The newest first. */
  list(projectId: number): Run[] {
    return this.#rows('runs.project_id = ? AND runs.deleted_at IS NULL', projectId);
  }

  /** Those of all projects that have not ended. */
  open(): Run[] {
    return this.#rows(`${OPEN} AND runs.deleted_at IS NULL`);
  }

  /** The newest run and the newest finished one, sweeps aside. */
  last(projectId: number): { latest?: Run; done?: Run } {
    const newest = (condition: string): Run | undefined =>
      this.#rows(`runs.id = (SELECT max(id) FROM runs WHERE project_id = ? AND ${condition})`, projectId)[0];
    return { latest: newest('sweep IS NULL AND deleted_at IS NULL'), done: newest(STANDING) };
  }

  /** Without its text and its result. */
  brief(id: number): Run {
    const [run] = this.#rows('runs.id = ?', id);
    if (!run) throw new Refusal('This result no longer exists.');
    return run;
  }

  get(id: number): RunDetail {
    const run = this.brief(id);
    const { source, result } = this.#db
      .prepare<[number], { source: string; result: string | null }>(
        `SELECT revisions.source, result FROM ${TABLES} WHERE runs.id = ?`,
      )
      .get(id)!;
    return { ...run, source, result: result === null ? undefined : verificationIn(result) };
  }

  best(projectId: number, source: string): number | undefined {
    return (
      this.#db
        .prepare<[number, string], number | null>(
          `SELECT ${bestRunOf('revisions')} FROM revisions WHERE project_id = ? AND source = ?`,
        )
        .pluck()
        .get(projectId, source) ?? undefined
    );
  }

  setDeleted(projectId: number, ids: readonly number[], deleted: boolean): void {
    const mark = this.#db.prepare('UPDATE runs SET deleted_at = ? WHERE id = ? AND project_id = ?');
    for (const id of ids) mark.run(deleted ? Date.now() : null, id, projectId);
  }

  /** The texts and values of the ended runs that have no outline yet, the newest first, each with its runs. */
  unread(projectId: number, most: number): (Subject & { ids: number[] })[] {
    return this.#db
      .prepare<{ projectId: number; most: number }, { source: string; setting: string | null; ids: string }>(
        `SELECT source, setting, ids FROM revisions JOIN (
           SELECT revision, json_remove(sweep, '$.id') AS setting, json_group_array(id) AS ids FROM runs
           WHERE project_id = @projectId AND outline IS NULL AND deleted_at IS NULL AND NOT ${OPEN}
           GROUP BY revision, setting ORDER BY max(id) DESC LIMIT @most
         ) ON revision = number WHERE project_id = @projectId`,
      )
      .all({ projectId, most })
      .map(({ source, setting, ids }) => ({ source, parameter: parsed(setting), ids: JSON.parse(ids) as number[] }));
  }

  setOutline(ids: readonly number[], outline: Outline): void {
    this.#db
      .prepare('UPDATE runs SET outline = ? WHERE id IN (SELECT value FROM json_each(?))')
      .run(JSON.stringify(outline), JSON.stringify(ids));
  }

  /** Marks the unfinished runs that nobody is working on: their process is gone, or is this one and has dropped them. */
  markAbandoned(isOurs: (id: number) => boolean): void {
    const abandoned = this.#db
      .prepare<[], { id: number; owner: number }>(`SELECT id, owner FROM runs WHERE ${OPEN}`)
      .all()
      .filter(({ id, owner }) => (owner === this.#owners.self ? !isOurs(id) : !this.#owners.isAlive(owner)));
    if (abandoned.length > 0) this.interrupt(abandoned.map(({ id }) => id));
  }

  /** Returns those that had not ended. */
  interrupt(ids: readonly number[]): number[] {
    return this.#db
      .prepare<[string], number>(
        `UPDATE runs SET status = 'interrupted' WHERE id IN (SELECT value FROM json_each(?)) AND ${OPEN} RETURNING id`,
      )
      .pluck()
      .all(JSON.stringify(ids));
  }

  #rows(condition: string, ...values: number[]): Run[] {
    return this.#db
      .prepare<number[], Row>(`SELECT ${COLUMNS} FROM ${TABLES} WHERE ${condition} ORDER BY runs.id DESC`)
      .all(...values)
      .map(runOf);
  }
}

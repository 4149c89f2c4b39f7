/** Verification runs. Each belongs to the revision of the text that it was asked about. */
import type { Question, Verification } from '../../src-shared/answers/verification.ts';
import type { Run, RunDetail, RunStatus } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Connection } from './database.ts';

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
}

const COLUMNS = `runs.id, runs.project_id AS projectId, revision, question, sweep, status, created_at AS createdAt, imported, summary,
  revisions.source != projects.source AS stale`;
const TABLES = `runs JOIN revisions ON revisions.project_id = runs.project_id AND number = revision
  JOIN projects ON projects.id = runs.project_id`;

/** The runs that can speak for their text as it stands. */
export const STANDING = "status = 'done' AND sweep IS NULL AND runs.deleted_at IS NULL";
/** A counterexample refutes the protocol, whatever was asked. */
export const BEST_FIRST = `CASE
    WHEN runs.summary ->> 'verdict' = 'incorrect' THEN 0
    WHEN question ->> 'scope' = 'all-inputs' THEN runs.summary ->> 'verdict' = 'unknown'
    ELSE 2 + (runs.summary ->> 'verdict' = 'unknown') END,
  runs.imported, question ->> 'scope' != 'all-inputs', runs.id DESC`;

function runOf({ question, sweep, summary, stale, imported, ...row }: Row): Run {
  return {
    ...row,
    ...(JSON.parse(summary ?? '{}') as Pick<Run, 'verdict' | 'method' | 'cost' | 'error'>),
    question: JSON.parse(question) as Question,
    sweep: (JSON.parse(sweep ?? 'null') as Run['sweep']) ?? undefined,
    stale: stale === 1,
    imported: imported === 1,
  };
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export class Runs {
  readonly #db: Connection;

  constructor(connection: Connection) {
    this.#db = connection;
  }

  /** The number of the project's revision with this text, which is added if it is new. Call it in a transaction. */
  revision(projectId: number, source: string): number {
    return (
      this.#db
        .prepare<[number, string], number>('SELECT number FROM revisions WHERE project_id = ? AND source = ?')
        .pluck()
        .get(projectId, source) ??
      this.#db
        .prepare<{ projectId: number; source: string }, number>(
          'INSERT INTO revisions SELECT @projectId, coalesce(max(number), 0) + 1, @source FROM revisions WHERE project_id = @projectId RETURNING number',
        )
        .pluck()
        .get({ projectId, source })!
    );
  }

  add({
    projectId,
    revision,
    question,
    sweep,
    createdAt,
    imported,
  }: Pick<Run, 'projectId' | 'revision' | 'question' | 'sweep' | 'createdAt' | 'imported'>): number {
    const { lastInsertRowid } = this.#db
      .prepare(
        "INSERT INTO runs (project_id, revision, question, sweep, status, owner, imported, created_at) VALUES (?, ?, ?, ?, 'queued', ?, ?, ?)",
      )
      .run(
        projectId,
        revision,
        JSON.stringify(question),
        sweep ? JSON.stringify(sweep) : null,
        process.pid,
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

  update(id: number, { status, result, error }: { status: RunStatus; result?: Verification; error?: string }): void {
    const summary = { verdict: result?.verdict, method: result?.method, cost: result?.cost, error };
    this.#db
      .prepare('UPDATE runs SET status = ?, summary = ?, result = ? WHERE id = ?')
      .run(status, JSON.stringify(summary), result ? JSON.stringify(result) : null, id);
  }

  /** The newest first. */
  list(projectId: number): Run[] {
    return this.#db
      .prepare<[number], Row>(`SELECT ${COLUMNS} FROM ${TABLES} WHERE runs.project_id = ? ORDER BY runs.id DESC`)
      .all(projectId)
      .map(runOf);
  }

  get(id: number): RunDetail {
    const found = this.#db
      .prepare<[number], Row & { source: string; result: string | null }>(
        `SELECT ${COLUMNS}, revisions.source, result FROM ${TABLES} WHERE runs.id = ?`,
      )
      .get(id);
    if (!found) throw new Refusal('This result no longer exists.');
    const { source, result, ...row } = found;
    return { ...runOf(row), source, result: (JSON.parse(result ?? 'null') as Verification | null) ?? undefined };
  }

  best(projectId: number, source: string): number | undefined {
    return this.#db
      .prepare<[number, string], number>(
        `SELECT runs.id FROM ${TABLES} WHERE runs.project_id = ? AND revisions.source = ? AND ${STANDING}
         ORDER BY ${BEST_FIRST} LIMIT 1`,
      )
      .pluck()
      .get(projectId, source);
  }

  /** Marks the unfinished runs that nobody is working on: their process is gone, or is this one and has dropped them. */
  markAbandoned(isOurs: (id: number) => boolean): void {
    const open = this.#db
      .prepare<[], { id: number; owner: number }>("SELECT id, owner FROM runs WHERE status IN ('queued', 'running')")
      .all();
    for (const { id, owner } of open) if (owner === process.pid ? !isOurs(id) : !isAlive(owner)) this.interrupt(id);
  }

  interrupt(id: number): void {
    this.#db.prepare("UPDATE runs SET status = 'interrupted' WHERE id = ? AND status IN ('queued', 'running')").run(id);
  }
}

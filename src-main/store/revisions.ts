/** The texts of a project that results were computed for, numbered from 1 in the order of their first result. */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Connection } from './database.ts';
import { bestRunOf } from './runs.ts';

export interface RevisionRow {
  readonly number: number;
  readonly source: string;
  readonly best: number | null;
  readonly createdAt: number | null;
}

export class Revisions {
  readonly #db: Connection;

  constructor(connection: Connection) {
    this.#db = connection;
  }

  find(projectId: number, source: string): number | undefined {
    return this.#db
      .prepare<[number, string], number>('SELECT number FROM revisions WHERE project_id = ? AND source = ?')
      .pluck()
      .get(projectId, source);
  }

  /** The number of the revision with this text, which is added if it is new. Call it in a transaction. */
  obtain(projectId: number, source: string): number {
    return (
      this.find(projectId, source) ??
      this.#db
        .prepare<{ projectId: number; source: string }, number>(
          'INSERT INTO revisions SELECT @projectId, coalesce(max(number), 0) + 1, @source FROM revisions WHERE project_id = @projectId RETURNING number',
        )
        .pluck()
        .all({ projectId, source })[0]
    );
  }

  /** Under the number that it had elsewhere. */
  adopt(projectId: number, number: number, source: string): void {
    this.#db.prepare('INSERT INTO revisions VALUES (?, ?, ?)').run(projectId, number, source);
  }

  source(projectId: number, number: number): string {
    const source = this.#db
      .prepare<[number, number], string>('SELECT source FROM revisions WHERE project_id = ? AND number = ?')
      .pluck()
      .get(projectId, number);
    if (source === undefined) throw new Refusal(`This project has no revision ${number}.`);
    return source;
  }

  /** Those that still have a result, the oldest first. */
  list(projectId: number): RevisionRow[] {
    return this.#db
      .prepare<{ projectId: number }, RevisionRow>(
        `SELECT number, source, ${bestRunOf('revisions')} AS best, used.createdAt FROM revisions JOIN (
           SELECT revision, min(created_at) AS createdAt FROM (
             SELECT revision, created_at FROM runs WHERE project_id = @projectId AND deleted_at IS NULL
             UNION ALL SELECT revision, created_at FROM attachments WHERE project_id = @projectId AND deleted_at IS NULL
           ) GROUP BY revision
         ) AS used ON used.revision = number
         WHERE project_id = @projectId ORDER BY number`,
      )
      .all({ projectId });
  }
}

/**
 * The texts of a project that results were computed for, numbered from 1 in the order of their first result. They form
 * a tree, since the user may go back to one and edit on from there: a project's base is the last revision that its text
 * has been, and becomes the parent of the next.
 */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Connection } from './database.ts';
import { bestRunOf } from './runs.ts';

export interface RevisionRow {
  readonly number: number;
  readonly source: string;
  /** The nearest listed revision that it was edited from. */
  readonly parent?: number;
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
    const known = this.find(projectId, source);
    if (known !== undefined) return known;
    const number = (this.#newest(projectId) ?? 0) + 1;
    this.adopt(projectId, number, source, this.#base(projectId));
    this.setBase(projectId, number);
    return number;
  }

  /** Under the number that it had elsewhere. */
  adopt(projectId: number, number: number, source: string, parent?: number): void {
    this.#db
      .prepare('INSERT INTO revisions (project_id, number, source, parent) VALUES (?, ?, ?, ?)')
      .run(projectId, number, source, parent);
  }

  setBase(projectId: number, number: number): void {
    this.#db.prepare('UPDATE projects SET base_revision = ? WHERE id = ?').run(number, projectId);
  }

  source(projectId: number, number: number): string {
    const source = this.#db
      .prepare<[number, number], string>('SELECT source FROM revisions WHERE project_id = ? AND number = ?')
      .pluck()
      .get(projectId, number);
    if (source === undefined) throw new Refusal(`This project has no revision ${number}.`);
    return source;
  }

  /** Those that still have a result, the oldest first, and the one of them that the project's text was edited from. */
  list(projectId: number): { rows: RevisionRow[]; base?: number } {
    const rows = this.#withResults(projectId);
    const listed = new Set(rows.map(({ number }) => number));
    const parents = new Map(
      this.#db
        .prepare<[number], [number, number]>(
          'SELECT number, parent FROM revisions WHERE project_id = ? AND parent < number',
        )
        .raw()
        .all(projectId),
    );
    const nearestListed = (number?: number): number | undefined => {
      while (number !== undefined && !listed.has(number)) number = parents.get(number);
      return number;
    };
    return {
      rows: rows.map((row) => ({ ...row, parent: nearestListed(parents.get(row.number)) })),
      base: nearestListed(this.#base(projectId)),
    };
  }

  #newest(projectId: number): number | undefined {
    const newest = this.#db.prepare<[number], number | null>('SELECT max(number) FROM revisions WHERE project_id = ?');
    return newest.pluck().get(projectId) ?? undefined;
  }

  /** A project that was stored without one is taken to come from its newest revision. */
  #base(projectId: number): number | undefined {
    const base = this.#db.prepare<[number], number | null>('SELECT base_revision FROM projects WHERE id = ?');
    return base.pluck().get(projectId) ?? this.#newest(projectId);
  }

  #withResults(projectId: number): RevisionRow[] {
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

/** What is kept with a project besides its runs: histories, queries, and the answers of the other analyses. */
import { isResult, type Attachment, type AttachmentContent } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Connection } from './database.ts';
import type { Revisions } from './revisions.ts';

const LABEL = 'kind, name, summary, created_at AS createdAt, imported';
const LISTED = `id, ${LABEL}, revision, source != (SELECT projects.source FROM projects WHERE projects.id = project_id) AS stale`;

/** A row without the fields that it has no value for. */
function present<T>(row: object): T {
  const entries = Object.entries(row).filter(([key, value]) => value !== null && !(key === 'imported' && !value));
  return Object.fromEntries(
    entries.map(([key, value]) => [key, key === 'imported' || key === 'stale' ? value === 1 : value]),
  ) as T;
}

export class Attachments {
  readonly #db: Connection;
  readonly #revisions: Revisions;

  constructor(connection: Connection, revisions: Revisions) {
    this.#db = connection;
    this.#revisions = revisions;
  }

  list(projectId: number): Attachment[] {
    return this.#db
      .prepare<[number], object>(
        `SELECT ${LISTED} FROM attachments WHERE project_id = ? AND deleted_at IS NULL ORDER BY id`,
      )
      .all(projectId)
      .map((row) => present<Attachment>(row));
  }

  /** A result makes its text a revision, as a run does. Call it in a transaction. */
  add(projectId: number, { kind, name, summary, createdAt, imported, source, data }: AttachmentContent): Attachment {
    const [row] = this.#db
      .prepare<unknown[], object>(
        `INSERT INTO attachments (project_id, kind, name, summary, created_at, imported, revision, source, data)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING ${LISTED}`,
      )
      .all(
        projectId,
        kind,
        name,
        summary,
        createdAt && Math.round(createdAt),
        Number(imported === true),
        isResult({ kind }) ? this.#revisions.obtain(projectId, source) : null,
        source,
        data,
      );
    return present(row);
  }

  get(id: number): AttachmentContent {
    const row = this.#db
      .prepare<[number], object>(`SELECT ${LABEL}, source, data FROM attachments WHERE id = ?`)
      .get(id);
    if (!row) throw new Refusal('This item no longer exists.');
    return present(row);
  }

  setDeleted(projectId: number, ids: readonly number[], deleted: boolean): void {
    const mark = this.#db.prepare('UPDATE attachments SET deleted_at = ? WHERE id = ? AND project_id = ?');
    for (const id of ids) mark.run(deleted ? Date.now() : null, id, projectId);
  }

  /** Returns the project that it belonged to. */
  remove(id: number): number | undefined {
    return this.#db
      .prepare<[number], number>('DELETE FROM attachments WHERE id = ? RETURNING project_id')
      .pluck()
      .all(id)[0];
  }
}

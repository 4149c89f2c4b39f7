/** What is kept with a project besides its runs: histories, queries, and the answers of the other analyses. */
import { isResult, type Attachment, type AttachmentContent } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Connection } from './database.ts';
import type { Revisions } from './revisions.ts';

const LABEL = 'kind, name, summary, created_at AS createdAt, imported';
const OF_CLAIM = "claim ->> 'analysis' AS analysis, claim -> 'about' AS about, claim -> 'unfinished' AS unfinished";
const LISTED = `id, ${LABEL}, revision, ${OF_CLAIM}, source != (SELECT projects.source FROM projects WHERE projects.id = project_id) AS stale`;

function decoded(column: string, value: unknown): unknown {
  if (column === 'about' || column === 'unfinished') return JSON.parse(value as string);
  return column === 'imported' || column === 'stale' ? value === 1 : value;
}

/** A row without the fields that it has no value for. */
function present<T>(row: object): T {
  const entries = Object.entries(row).filter(([key, value]) => value !== null && !(key === 'imported' && !value));
  return Object.fromEntries(entries.map(([key, value]) => [key, decoded(key, value)])) as T;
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
        `SELECT ${LISTED} FROM attachments WHERE project_id = ? AND deleted_at IS NULL AND kind != 'latest' ORDER BY id`,
      )
      .all(projectId)
      .map((row) => present<Attachment>(row));
  }

  /** A result makes its text a revision, as a run does. Call it in a transaction. */
  add(
    projectId: number,
    { kind, name, summary, createdAt, imported, source, data, claim }: AttachmentContent,
  ): Attachment {
    const [row] = this.#db
      .prepare<unknown[], object>(
        `INSERT INTO attachments (project_id, kind, name, summary, created_at, imported, revision, source, data, claim)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING ${LISTED}`,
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
        claim,
      );
    return present(row);
  }

  get(id: number): AttachmentContent {
    const row = this.#db
      .prepare<[number], object>(`SELECT ${LABEL}, source, data, claim FROM attachments WHERE id = ?`)
      .get(id);
    if (!row) throw new Refusal('This item no longer exists.');
    return present(row);
  }

  /** Those on this text first, and then the newest. `kind` finds the answers that were stored without a claim. */
  answersOf(projectId: number, analysis: string, kind: string | undefined, source: string): number[] {
    return this.#db
      .prepare<unknown[], number>(
        `SELECT id FROM attachments WHERE project_id = ? AND deleted_at IS NULL
           AND iif(claim IS NULL, kind = ?, claim ->> 'analysis' = ?) ORDER BY source = ? DESC, id DESC`,
      )
      .pluck()
      .all(projectId, kind, analysis, source);
  }

  /** Drops the other `latest` answers of this analysis. */
  keepOnly(projectId: number, analysis: string, ids: readonly number[]): void {
    this.#db
      .prepare(
        `DELETE FROM attachments WHERE project_id = ? AND kind = 'latest' AND claim ->> 'analysis' = ?
           AND id NOT IN (SELECT value FROM json_each(?))`,
      )
      .run(projectId, analysis, JSON.stringify(ids));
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

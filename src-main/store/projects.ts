/** Projects, and the window's settings. */
import type { Project, ProjectSummary, ProjectText } from '../../src-shared/api.ts';
import { freshName } from '../../src-shared/basics/names.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { containsAll } from '../../src-shared/basics/search.ts';
import type { Positions } from '../../src-shared/figures/picture.ts';
import type { DeletedProject, PositionChanges } from '../../src-shared/projects.ts';
import type { Connection } from './database.ts';
import { bestRunOf, STANDING } from './runs.ts';

const KEEP_DELETED = 30 * 24 * 3600 * 1000;

const PRESENT = 'revisions.project_id = projects.id AND revisions.source = projects.source';

export interface Standing extends Pick<ProjectSummary, 'id' | 'name' | 'updatedAt'> {
  readonly version: number;
  /** The best run on the present text, or else on the text that was verified last. */
  readonly best: number | null;
}

export class Projects {
  readonly #db: Connection;

  constructor(connection: Connection) {
    this.#db = connection;
    // SQLite's own comparisons know the cases of ASCII only.
    connection.function('contains_all', { deterministic: true }, (text, parts) =>
      Number(containsAll(String(text), JSON.parse(String(parts)) as string[])),
    );
  }

  /** Those that have all these in their name, notes or text. */
  list(parts: readonly string[] = []): ProjectSummary[] {
    const rows = this.#db
      .prepare<{ parts: string }, { id: number; name: string; updatedAt: number; last: string | null }>(
        `SELECT id, name, updated_at AS updatedAt,
           (SELECT json_object('verdict', summary ->> 'verdict', 'scope', question ->> 'scope') FROM runs
              WHERE id = (SELECT ${bestRunOf('revisions')} FROM revisions WHERE ${PRESENT})) AS last
         FROM projects
         WHERE deleted_at IS NULL AND (@parts = '[]' OR contains_all(name || ' ' || notes || ' ' || source, @parts))
         ORDER BY id DESC`,
      )
      .all({ parts: JSON.stringify(parts.filter(Boolean)) });
    return rows.map(({ last, ...row }) => ({
      ...row,
      ...(JSON.parse(last ?? '{}') as Pick<ProjectSummary, 'verdict' | 'scope'>),
    }));
  }

  /** The one that was deleted last comes first. */
  deleted(): DeletedProject[] {
    return this.#db
      .prepare<[number], DeletedProject>(
        `SELECT id, name, deleted_at AS deletedAt, deleted_at + ? AS keptUntil FROM projects
         WHERE deleted_at IS NOT NULL ORDER BY deleted_at DESC, id DESC`,
      )
      .all(KEEP_DELETED);
  }

  /** The name for a copy, as in "Majority (copy)" and then "Majority (copy 2)". Deleted projects may come back. */
  nameOfCopy(name: string, kind = 'copy'): string {
    const taken = this.#db.prepare<[], string>('SELECT name FROM projects').pluck().all();
    const stem = name.replace(/ \(copy( \d+)?\)$/, '');
    return freshName(taken, (number) => `${stem} (${kind}${number})`);
  }

  /** Of a deleted project too. */
  positions(id: number): Positions {
    const json = this.#db.prepare<[number], string>('SELECT positions FROM projects WHERE id = ?').pluck().get(id);
    return JSON.parse(json ?? '{}') as Positions;
  }

  standings(): Standing[] {
    return this.#db
      .prepare<[], Standing>(
        `SELECT id, name, version, updated_at AS updatedAt, coalesce(
           (SELECT ${bestRunOf('revisions')} FROM revisions WHERE ${PRESENT}),
           (SELECT ${bestRunOf('revisions')} FROM revisions WHERE project_id = projects.id AND number =
             (SELECT revision FROM runs WHERE project_id = projects.id AND ${STANDING} ORDER BY id DESC LIMIT 1))) AS best
         FROM projects WHERE deleted_at IS NULL ORDER BY id DESC`,
      )
      .all();
  }

  find(id: number): Project | undefined {
    const row = this.#db
      .prepare<[number], Omit<Project, 'positions'> & { positions: string }>(
        'SELECT id, name, source, notes, version, positions FROM projects WHERE id = ? AND deleted_at IS NULL',
      )
      .get(id);
    return row && { ...row, positions: JSON.parse(row.positions) as Positions };
  }

  get(id: number): Project {
    const project = this.find(id);
    if (!project) throw new Refusal('This project no longer exists.');
    return project;
  }

  create({ name, source, notes }: ProjectText, positions: Positions = {}): Project {
    const { lastInsertRowid } = this.#db
      .prepare('INSERT INTO projects (name, source, notes, positions, updated_at) VALUES (?, ?, ?, ?, ?)')
      .run(name, source, notes, JSON.stringify(positions), Date.now());
    return this.get(Number(lastInsertRowid));
  }

  /** False, and nothing is written, if the project was saved or deleted elsewhere since that version. */
  save(id: number, version: number, { name, source, notes }: ProjectText): boolean {
    const { changes } = this.#db
      .prepare(
        `UPDATE projects SET name = @name, source = @source, notes = @notes, version = version + 1, updated_at = @now,
           base_revision = coalesce(
             (SELECT number FROM revisions WHERE project_id = @id AND revisions.source = @source),
             (SELECT number FROM revisions WHERE ${PRESENT}),
             base_revision)
         WHERE id = @id AND version = @version AND deleted_at IS NULL`,
      )
      .run({ name, source, notes, now: Date.now(), id, version });
    return changes === 1;
  }

  /** Node by node, so that two windows moving different nodes both keep their work. */
  savePositions(id: number, positions: PositionChanges): void {
    this.#db
      .prepare('UPDATE projects SET positions = json_patch(positions, ?) WHERE id = ?')
      .run(JSON.stringify(positions), id);
  }

  setDeleted(id: number, deleted: boolean): void {
    this.#db.prepare('UPDATE projects SET deleted_at = ? WHERE id = ?').run(deleted ? Date.now() : null, id);
  }

  /** Of a deleted project too. */
  version(id: number): number | undefined {
    return this.#db.prepare<[number], number>('SELECT version FROM projects WHERE id = ?').pluck().get(id);
  }

  /** A revision goes with its last result, unless it is the newest, whose number must not be given again. */
  purgeDeleted(): void {
    const purged = ['projects', 'runs', 'attachments'].map(
      (table) => this.#db.prepare(`DELETE FROM ${table} WHERE deleted_at < ?`).run(Date.now() - KEEP_DELETED).changes,
    );
    if (purged.some(Boolean))
      this.#db.exec(
        `DELETE FROM revisions WHERE (project_id, number) NOT IN (
           SELECT project_id, revision FROM runs
           UNION SELECT project_id, revision FROM attachments WHERE revision IS NOT NULL
           UNION SELECT project_id, max(number) FROM revisions GROUP BY project_id)`,
      );
  }

  settings(): Record<string, string> {
    return Object.fromEntries(this.#db.prepare<[], [string, string]>('SELECT key, value FROM settings').raw().all());
  }

  setSetting(key: string, value: string): void {
    this.#db
      .prepare(
        'INSERT INTO settings VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE value != excluded.value',
      )
      .run(key, value);
  }
}

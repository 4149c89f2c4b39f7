/** Which project belongs to which file. A path has one project, and a project one path. */
import type { Connection } from './database.ts';

export interface Link {
  readonly projectId: number;
  readonly path: string;
  /** The text on which file and project last agreed. */
  readonly written: string;
}

const LIVING = 'FROM links JOIN projects ON projects.id = project_id WHERE deleted_at IS NULL';
const LINKS = `SELECT project_id AS projectId, path, written ${LIVING}`;
const NEXT_TURN = '(SELECT coalesce(max(turn), 0) + 1 FROM links)';

export class Links {
  readonly #db: Connection;

  constructor(connection: Connection) {
    this.#db = connection;
  }

  of(projectId: number): Link | undefined {
    return this.#db.prepare<[number], Link>(`${LINKS} AND project_id = ?`).get(projectId);
  }

  at(path: string): Link | undefined {
    return this.#db.prepare<[string], Link>(`${LINKS} AND path = ?`).get(path);
  }

  holding(written: string): Link[] {
    return this.#db.prepare<[string], Link>(`${LINKS} AND written = ? ORDER BY turn DESC`).all(written);
  }

  recent(most: number): Omit<Link, 'written'>[] {
    return this.#db
      .prepare<[number], Link>(`SELECT project_id AS projectId, path ${LIVING} ORDER BY turn DESC LIMIT ?`)
      .all(most);
  }

  /** It ends any other link of that project, and any other to that path. */
  set(link: Link): void {
    this.#db
      .prepare(
        `INSERT OR REPLACE INTO links (project_id, path, written, turn) VALUES (@projectId, @path, @written, ${NEXT_TURN})`,
      )
      .run(link);
  }

  setWritten(projectId: number, written: string): void {
    this.#db.prepare('UPDATE links SET written = ? WHERE project_id = ?').run(written, projectId);
  }

  markUsed(projectId: number): void {
    this.#db.prepare(`UPDATE links SET turn = ${NEXT_TURN} WHERE project_id = ?`).run(projectId);
  }

  remove(projectId: number): void {
    this.#db.prepare('DELETE FROM links WHERE project_id = ?').run(projectId);
  }
}

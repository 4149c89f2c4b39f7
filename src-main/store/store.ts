/**
 * The tables behind one door. SQLite would wait for another writer's lock on this thread, which also serves the
 * window. So a write that finds the database locked waits here instead, in order, while everything else goes on.
 */
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { Attachments } from './attachments.ts';
import { isLocked, openDatabase, READ_ONLY, storageTrouble, type Connection } from './database.ts';
import { Links } from './links.ts';
import { Owners } from './owners.ts';
import { Projects } from './projects.ts';
import { Revisions } from './revisions.ts';
import { Runs } from './runs.ts';

const RETRY_INTERVAL = 50;
/** How long a write waits for a lock, in milliseconds, before it fails. */
const PATIENCE = 5000;

interface Waiting {
  readonly deadline: number;
  attempt(): void;
  fail(error: unknown): void;
}

export class Store {
  readonly connection: Connection;
  /** The connection is then to a copy in memory. */
  readonly readOnly: boolean;
  readonly notices: string[];
  readonly projects: Projects;
  readonly revisions: Revisions;
  readonly runs: Runs;
  readonly attachments: Attachments;
  readonly links: Links;
  readonly #owners: Owners;
  #waiting: Waiting[] = [];
  #timer?: NodeJS.Timeout;

  constructor(folder: string) {
    ({ connection: this.connection, readOnly: this.readOnly, notices: this.notices } = openDatabase(folder));
    this.projects = new Projects(this.connection);
    this.revisions = new Revisions(this.connection);
    this.links = new Links(this.connection);
    this.#owners = new Owners(this.readOnly ? undefined : folder);
    this.runs = new Runs(this.connection, this.#owners);
    this.attachments = new Attachments(this.connection, this.revisions);
  }

  /** One transaction. It is for what users must never take for saved when it is not, so a read-only store refuses. */
  async write<T>(work: () => T): Promise<T> {
    if (this.readOnly) throw new Refusal(READ_ONLY);
    return this.note(work);
  }

  /** The same for what can be had again, such as a result. A read-only store holds it until it closes. */
  note<T>(work: () => T, patience = PATIENCE): Promise<T> {
    return new Promise((resolve, fail) => {
      const attempt = (): void => resolve(this.connection.transaction(work).immediate());
      if (this.#waiting.push({ attempt, fail, deadline: Date.now() + patience }) === 1) this.#advance();
    });
  }

  /** Housekeeping, which nobody waits for, and which a full or locked disk must not turn into a failure to read. */
  tidy(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!storageTrouble(error)) throw error;
    }
  }

  /** What still waits gets a last try. */
  close(): void {
    this.#advance(Infinity);
    this.connection.close();
    this.#owners.close();
  }

  #advance(now = Date.now()): void {
    clearTimeout(this.#timer);
    while (this.#waiting.length > 0) {
      try {
        this.#waiting[0].attempt();
      } catch (error) {
        if (isLocked(error)) {
          for (const { deadline, fail } of this.#waiting) if (deadline <= now) fail(error);
          this.#waiting = this.#waiting.filter(({ deadline }) => deadline > now);
          if (this.#waiting.length > 0) this.#timer = setTimeout(() => this.#advance(), RETRY_INTERVAL);
          return;
        }
        this.#waiting[0].fail(error);
      }
      this.#waiting.shift();
    }
  }
}

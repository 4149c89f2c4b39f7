/**
 * Opens the database without ever costing its user anything: a damaged file is set aside, a newer one is left
 * untouched, and a backup precedes a migration. Every commit is on the disk before it is acknowledged.
 * Where nothing can be written, a copy in memory is opened in its place.
 */
import Database from 'better-sqlite3';
import {
  accessSync,
  constants,
  existsSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { messageOf, Refusal } from '../../src-shared/basics/refusal.ts';
import { causeOf, makeFolder } from '../files.ts';
import { takeLock } from './locks.ts';
import { MIGRATIONS } from './migrations.ts';

export type Connection = Database.Database;
export const DATABASE_FILE = 'workbench.sqlite';
/** "Dnln". */
const APPLICATION_ID = 0x446e6c6e;

/** How long, in milliseconds, a statement may hold this thread for a lock once the database is open. */
const LOCK_WAIT = 2;
const OPENING_LOCK = 'opening.lock';
/** How long, in milliseconds, a start waits for another, which may be making a backup. */
const OPENING_WAIT = 60_000;
export const READ_ONLY = 'The database cannot be used: the data folder cannot be written to.';

const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^SQLITE_FULL/, 'the disk is full'],
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, 'the data folder cannot be written to'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program is holding it'],
  [/^SQLITE_IOERR/, 'the disk reported an error, and may be full'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'it is damaged. Copy your text, and restart Dunlin to set the file aside'],
];

const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code);

/** In words, if the error is the database's and the user can do something about it. */
export function storageTrouble(error: unknown): string | undefined {
  const cause = CAUSES.find(([pattern]) => pattern.test(codeOf(error)))?.[1];
  return cause && `The database cannot be used: ${cause}.`;
}

/** Any error in words for the user. */
export function explain(error: unknown): string {
  return error instanceof Refusal
    ? error.message
    : (storageTrouble(error) ?? `Dunlin met an internal fault: ${messageOf(error)}`);
}

export function isLocked(error: unknown): boolean {
  return /^SQLITE_(BUSY|LOCKED)/.test(codeOf(error));
}

const stamp = (): string => new Date().toISOString().replace(/\D/g, '');
const formatOf = (connection: Connection): number => connection.pragma('user_version', { simple: true }) as number;

function refuseNewer(file: string, format: number, known: number): void {
  if (format > known)
    throw new Refusal(
      `${file} was written by a newer Dunlin (format ${format}; this one reads up to ${known}). It has not been changed. Update Dunlin, or choose another data folder.`,
    );
}

/** Looks through a read-only connection, which cannot change the file. */
function isSound(file: string, known: number, original = file): boolean {
  const probe = new Database(file, { readonly: true });
  try {
    return probe.transaction(() => {
      refuseNewer(original, formatOf(probe), known);
      const unused = probe.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0;
      return (
        unused ||
        (probe.pragma('application_id', { simple: true }) === APPLICATION_ID &&
          probe.pragma('quick_check', { simple: true }) === 'ok')
      );
    })();
  } catch (error) {
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))) return false;
    throw error;
  } finally {
    probe.close();
  }
}

function migrate(connection: Connection, file: string, migrations: readonly string[]): void {
  const found = formatOf(connection);
  if (found === migrations.length) return;
  if (found > 0) connection.prepare('VACUUM INTO ?').run(`${file}.format-${found}-${stamp()}.backup`);
  connection
    .transaction(() => {
      // Another process may have got here first.
      refuseNewer(file, formatOf(connection), migrations.length);
      for (const migration of migrations.slice(formatOf(connection))) connection.exec(migration);
      connection.pragma(`application_id = ${APPLICATION_ID}`);
      connection.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

interface Opened {
  readonly connection: Connection;
  readonly notices: string[];
  readonly readOnly: boolean;
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

/** Windows answers a question about access without looking at a folder's rights, so only an attempt tells. */
function takesNewFiles(folder: string): boolean {
  try {
    rmdirSync(mkdtempSync(join(folder, 'attempt-')));
    return true;
  } catch (error) {
    return !['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '');
  }
}

function connect(file: string, migrations: readonly string[]): Connection {
  const connection = new Database(file);
  try {
    connection.pragma('journal_mode = WAL');
    connection.pragma('synchronous = FULL');
    // On macOS a plain fsync leaves the data in the drive's cache. Elsewhere this changes nothing.
    connection.pragma('fullfsync = ON');
    connection.pragma('foreign_keys = ON');
    migrate(connection, file, migrations);
    connection.pragma(`busy_timeout = ${LOCK_WAIT}`);
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

function openInPlace(folder: string, file: string, migrations: readonly string[]): Opened {
  const notices: string[] = [];
  if (existsSync(file) && !isSound(file, migrations.length)) {
    const aside = `${file}.damaged-${stamp()}`;
    for (const suffix of ['-wal', '-shm', '']) if (existsSync(file + suffix)) renameSync(file + suffix, aside + suffix);
    notices.push(`The database was damaged. It is kept as ${basename(aside)} in ${folder}, and a new one was started.`);
  }
  return { connection: connect(file, migrations), notices, readOnly: false };
}

/** Even to read its log, SQLite makes a file beside the database. So the log is applied in a folder of our own. */
function openCopy(folder: string, file: string, migrations: readonly string[]): Opened {
  const scratch = mkdtempSync(join(tmpdir(), 'dunlin-'));
  try {
    const copy = join(scratch, DATABASE_FILE);
    for (const suffix of ['', '-wal'])
      if (existsSync(file + suffix)) writeFileSync(copy + suffix, readFileSync(file + suffix));
    if (existsSync(copy) && !isSound(copy, migrations.length, file))
      throw new Refusal(
        `${file} is damaged, and cannot be set aside in a read-only folder. Choose another data folder.`,
      );
    const migrated = connect(copy, migrations);
    migrated.pragma('journal_mode = DELETE');
    const connection = new Database(migrated.serialize());
    migrated.close();
    connection.pragma('foreign_keys = ON');
    const notice = `The data folder ${folder} cannot be written to, so it is open for reading. Edits cannot be saved, and new results last until Dunlin ends. To work on a project, export it, or start with another --data-dir.`;
    return { connection, notices: [notice], readOnly: true };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function openDatabase(folder: string, migrations = MIGRATIONS): Opened {
  const file = join(folder, DATABASE_FILE);
  try {
    makeFolder(folder, 0o700);
    const writable = [file, `${file}-wal`, `${file}-shm`].every(isWritable) && takesNewFiles(folder);
    if (!writable) return openCopy(folder, file, migrations);
    // Two starts at once would both set a damaged file aside, make a backup, or switch the journal.
    const unlock = takeLock(join(folder, OPENING_LOCK), OPENING_WAIT);
    try {
      return openInPlace(folder, file, migrations);
    } finally {
      unlock();
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`Cannot open ${file}. ${storageTrouble(error) ?? `The cause: ${causeOf(error)}.`}`);
  }
}

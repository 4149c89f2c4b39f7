/**
 * Opens the database without ever costing its user anything: a damaged file is set aside, a newer one is left
 * untouched, and a backup precedes a migration. Every commit is on the disk before it is acknowledged.
 */
import Database from 'better-sqlite3';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { causeOf } from '../files.ts';
import { MIGRATIONS } from './migrations.ts';

export type Connection = Database.Database;
export const DATABASE_FILE = 'workbench.sqlite';
/** "Dnln". */
const APPLICATION_ID = 0x446e6c6e;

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

const stamp = (): string => new Date().toISOString().replace(/\D/g, '');
const formatOf = (connection: Connection): number => connection.pragma('user_version', { simple: true }) as number;

function refuseNewer(file: string, format: number, known: number): void {
  if (format > known)
    throw new Refusal(
      `${file} was written by a newer Dunlin (format ${format}; this one reads up to ${known}). It has not been changed. Update Dunlin, or choose another data folder.`,
    );
}

/** Looks through a read-only connection, which cannot change the file. */
function isSound(file: string, known: number): boolean {
  const probe = new Database(file, { readonly: true });
  try {
    return probe.transaction(() => {
      refuseNewer(file, formatOf(probe), known);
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

export function openDatabase(folder: string, migrations = MIGRATIONS): { connection: Connection; notices: string[] } {
  const file = join(folder, DATABASE_FILE);
  const notices: string[] = [];
  let connection: Connection | undefined;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (existsSync(file) && !isSound(file, migrations.length)) {
      const aside = `${file}.damaged-${stamp()}`;
      for (const suffix of ['-wal', '-shm', ''])
        if (existsSync(file + suffix)) renameSync(file + suffix, aside + suffix);
      notices.push(
        `The database was damaged. It is kept as ${basename(aside)} in ${folder}, and a new one was started.`,
      );
    }
    connection = new Database(file);
    connection.pragma('journal_mode = WAL');
    connection.pragma('synchronous = FULL');
    connection.pragma('foreign_keys = ON');
    migrate(connection, file, migrations);
    return { connection, notices };
  } catch (error) {
    connection?.close();
    if (error instanceof Refusal) throw error;
    throw new Refusal(`Cannot open ${file}. ${storageTrouble(error) ?? `The cause: ${causeOf(error)}.`}`);
  }
}

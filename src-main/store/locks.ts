/**
 * Locks between processes, which the system lifts when their holder ends in any way. Node has none, so each is
 * SQLite's lock on an empty file.
 */
import Database from 'better-sqlite3';

const isBusy = (error: unknown): boolean => (error as { code?: unknown }).code === 'SQLITE_BUSY';

/**
 * Waits so many milliseconds for another holder, and returns the way to let go. Where the file cannot be had, as on
 * a full disk, work goes on without the lock.
 */
export function takeLock(file: string, timeout: number): () => void {
  let lock: Database.Database | undefined;
  try {
    lock = new Database(file, { timeout });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock?.close();
    if (isBusy(error)) throw error;
  }
  return () => void lock?.close();
}

export function isHeld(file: string): boolean {
  let probe: Database.Database | undefined;
  try {
    probe = new Database(file, { readonly: true, timeout: 0 });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    probe?.close();
  }
}

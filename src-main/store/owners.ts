/**
 * Who is working on a run. A process id would not do, since the system gives it to another program after a kill. So
 * an owner has a random number, and holds a lock of that name for as long as it lives.
 */
import { randomInt } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isHeld, takeLock } from './locks.ts';

const LOCK_NAME = /^owner-\d+\.lock$/;
/** Above every process id, which is what older databases have in this place. */
const FIRST_NUMBER = 2 ** 32;
const LAST_NUMBER = 2 ** 48;
/** In milliseconds. A younger file may be one that its owner is just about to lock. */
const LEFT_BEHIND_AFTER = 60_000;
const LOCK_WAIT = 1000;

export class Owners {
  readonly self = randomInt(FIRST_NUMBER, LAST_NUMBER);
  readonly #folder?: string;
  #unlock?: () => void;

  /** A database in memory has no folder, and no owner but this one. */
  constructor(folder?: string) {
    this.#folder = folder;
  }

  /** The number to store with a run. */
  claim(): number {
    if (this.#folder !== undefined && !this.#unlock) {
      this.#unlock = takeLock(this.#fileOf(this.self), LOCK_WAIT);
      removeLeftBehind(this.#folder);
    }
    return this.self;
  }

  isAlive(other: number): boolean {
    return this.#folder !== undefined && isHeld(this.#fileOf(other));
  }

  close(): void {
    if (!this.#unlock) return;
    this.#unlock();
    remove(this.#fileOf(this.self));
  }

  #fileOf(owner: number): string {
    return join(this.#folder!, `owner-${owner}.lock`);
  }
}

function remove(file: string): void {
  try {
    rmSync(file);
  } catch {
    // It is empty, and a later start tries again.
  }
}

function removeLeftBehind(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => LOCK_NAME.test(name))) {
    const file = join(folder, name);
    const made = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (made < Date.now() - LEFT_BEHIND_AFTER && !isHeld(file)) remove(file);
  }
}

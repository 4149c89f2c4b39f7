/** Looking at a linked file, and replacing it so that a crash leaves either the old text or the new. */
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { decode, refuseOversized } from '../../src-shared/formats/decoding.ts';
import type { FileLink } from '../../src-shared/linked-files.ts';
import { canonical, causeOf } from '../files.ts';
import { encodeLike } from './encoding.ts';

export interface Sight extends Pick<FileLink, 'state' | 'trouble'> {
  readonly text?: string;
  readonly note?: string;
  readonly bytes?: Uint8Array;
}

const ANYONE_WRITES = 0o222;
const PERMISSIONS = 0o7777;

function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A rename would replace a protected file, and root may write to any, so the protection is honoured here. */
function protection(path: string, { mode }: Stats): string | undefined {
  if (!(mode & ANYONE_WRITES) || !mayWrite(path)) return `${basename(path)} is read-only.`;
  return mayWrite(dirname(canonical(path))) ? undefined : `${basename(path)} is in a read-only folder.`;
}

export function look(path: string): Sight {
  const name = basename(path);
  try {
    const facts = statSync(path);
    if (!facts.isFile()) throw new Refusal(facts.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.');
    refuseOversized(facts.size);
    const bytes = readFileSync(path);
    const trouble = protection(path, facts);
    return { ...decode(bytes), bytes, state: trouble ? 'read-only' : 'writable', trouble };
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? ''))
      return { state: 'missing', trouble: `${name} was moved or deleted.` };
    const cause = error instanceof Refusal ? `. ${error.message}` : `: ${causeOf(error)}.`;
    return { state: 'unreadable', trouble: `${name} cannot be read${cause}` };
  }
}

function copyRights(descriptor: number, { uid, gid, mode }: Stats): void {
  // Only root may give a file away, and others still keep its group. Some file systems know neither owner nor mode.
  for (const step of [
    () => fchownSync(descriptor, -1, gid),
    () => fchownSync(descriptor, uid, -1),
    () => fchmodSync(descriptor, mode & PERMISSIONS),
  ]) {
    try {
      step();
    } catch {
      continue;
    }
  }
}

/** `seen` is how the file looked just now. A symbolic link stays one, and its target is replaced. */
export function replaceText(path: string, seen: Sight, text: string): void {
  if (seen.state === 'read-only') throw new Refusal(`${seen.trouble} Nothing was written.`);
  const target = canonical(path);
  const draft = join(dirname(target), `.dunlin-${randomBytes(6).toString('hex')}.tmp`);
  let made = false;
  try {
    const bytes = encodeLike(seen.bytes ?? new Uint8Array(), text);
    const facts = statSync(target, { throwIfNoEntry: false });
    if (facts && !facts.isFile()) throw new Refusal('it is not an ordinary file');
    const descriptor = openSync(draft, 'wx', facts && facts.mode & PERMISSIONS);
    made = true;
    try {
      writeFileSync(descriptor, bytes);
      if (facts) copyRights(descriptor, facts);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } catch (error) {
    if (made) rmSync(draft, { force: true });
    throw new Refusal(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

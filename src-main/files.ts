/** Users' files, with the system's errors put into words. */
import {
  constants,
  createReadStream,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { Socket } from 'node:net';
import { basename, dirname, join, resolve } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { messageOf, Refusal } from '../src-shared/basics/refusal.ts';
import type { HandedFile } from '../src-shared/desktop.ts';
import { fileContent } from '../src-shared/formats/csv.ts';
import { decode, refuseOversized, type Decoded } from '../src-shared/formats/decoding.ts';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is a file',
  EEXIST: 'part of the path is a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

function openStream(path: string): Readable {
  if (path === '-') return process.stdin;
  const facts = statSync(path);
  refuseOversized(facts.size);
  // A file stream would wait for a pipe in a system call that nothing interrupts, not even the end of the process.
  return facts.isFIFO() && process.platform !== 'win32'
    ? new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false })
    : createReadStream(path, { highWaterMark: 2 ** 20 });
}

/** "-" is standard input. A pipe has no size to ask for, so the limit is also watched while reading. */
async function readAs<T>(path: string, convert: (bytes: Buffer) => T, signal?: AbortSignal): Promise<T> {
  try {
    const stream = openStream(path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of signal ? addAbortSignal(signal, stream) : stream) {
      refuseOversized((size += chunk.length));
      chunks.push(chunk);
    }
    return convert(Buffer.concat(chunks));
  } catch (error) {
    signal?.throwIfAborted();
    throw new Refusal(
      error instanceof Refusal ? `${path}: ${error.message}` : `Cannot read ${path}: ${causeOf(error)}.`,
    );
  }
}

export function readText(path: string, signal?: AbortSignal): Promise<Decoded> {
  return readAs(path, decode, signal);
}

/** A file for the window. The bytes are copied, since a small buffer shares its memory with others. */
export function handOver(path: string): Promise<HandedFile> {
  const name = basename(path);
  return readAs(path, (bytes) => ({ name, bytes: new Uint8Array(bytes) })).catch((error: unknown) => ({
    name,
    trouble: messageOf(error),
  }));
}

/** The same for every spelling of a path, with its symbolic links followed, also before the file is made. */
export function canonical(given: string): string {
  const path = resolve(given);
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (dirname(path) === path || (error as NodeJS.ErrnoException).code !== 'ENOENT') return path;
    const folder = canonical(dirname(path));
    const dangling = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return dangling ? canonical(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
  }
}

/** On Windows, making the root of a drive fails although it is there, so a folder that exists is left alone. */
export function makeFolder(path: string, mode?: number): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) mkdirSync(path, { recursive: true, mode });
}

export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    makeFolder(dirname(path));
    writeFileSync(path, fileContent(path, content));
  } catch (error) {
    throw new Refusal(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** Users' files, with the system's errors put into words. */
import { constants, createReadStream, mkdirSync, openSync, statSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { basename, dirname } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { messageOf, Refusal } from '../src-shared/basics/refusal.ts';
import type { HandedFile } from '../src-shared/desktop.ts';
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

export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw new Refusal(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

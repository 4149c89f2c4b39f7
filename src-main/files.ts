/** Users' files, with the system's errors put into words. */
import { createReadStream, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, Refusal } from '../src-shared/basics/refusal.ts';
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

/** "-" is standard input. A pipe has no size to ask for, so the limit is also watched while reading. */
export async function readText(path: string): Promise<Decoded> {
  try {
    if (path !== '-') refuseOversized(statSync(path).size);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 })) {
      refuseOversized((size += chunk.length));
      chunks.push(chunk);
    }
    return decode(Buffer.concat(chunks));
  } catch (error) {
    throw new Refusal(
      error instanceof Refusal ? `${path}: ${error.message}` : `Cannot read ${path}: ${causeOf(error)}.`,
    );
  }
}

export function writeFile(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw new Refusal(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** Starts worker threads. This file imports little, so that the first thread can start while the rest still loads. */
import { totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { workerFile } from '../locations.ts';

export const DEFAULT_MEGABYTES = Math.min(2048, Math.floor(totalmem() / 2 ** 21));

let spare: Worker | undefined;

function start(megabytes: number, file = workerFile()): Worker {
  return new Worker(file, {
    // Whatever a library prints must not reach our standard output, which may be JSON.
    stdout: true,
    stderr: true,
    execArgv: [],
    // Diagram operations recurse once for each state.
    resourceLimits: { stackSizeMb: 200, maxOldGenerationSizeMb: Math.min(3000, Math.max(256, megabytes)) },
  });
}

/** A thread takes as long to start as a small job takes to run. An unused one does not keep the process alive. */
export function startSpareThread(): void {
  spare = start(DEFAULT_MEGABYTES).on('error', () => (spare = undefined));
  spare.unref();
}

/** A thread that waits for its order. */
export function takeThread(megabytes: number, file?: URL): Worker {
  if (!spare || file || megabytes !== DEFAULT_MEGABYTES) return start(megabytes, file);
  const taken = spare;
  spare = undefined;
  taken.ref();
  return taken;
}

/** Starts worker threads. This file imports little, so that the first thread can start while the rest still loads. */
import { Worker } from 'node:worker_threads';
import { workerFile } from '../locations.ts';

let spare: Worker | undefined;

function start(file = workerFile()): Worker {
  return new Worker(file, {
    // Whatever a library prints must not reach our standard output, which may be JSON.
    stdout: true,
    stderr: true,
    execArgv: [],
    // Diagram operations recurse once for each state. The heap's limit is far above the runner's own, because
    // a thread that reaches it with a large allocation takes the whole process down.
    resourceLimits: { stackSizeMb: 200, maxOldGenerationSizeMb: 8192 },
  });
}

/** A thread takes as long to start as a small job takes to run. An unused one does not keep the process alive. */
export function startSpareThread(): void {
  spare = start().on('error', () => (spare = undefined));
  spare.unref();
}

/** A thread that waits for its order. */
export function takeThread(file?: URL): Worker {
  if (!spare || file) return start(file);
  const taken = spare;
  spare = undefined;
  taken.ref();
  return taken;
}

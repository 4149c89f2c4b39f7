/** Keeps a worker reading the latest text. */
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { formatOf } from '../../src-shared/formats/reading.ts';
import { Reporter, START } from '../../src-shared/language/syntax/reporter.ts';
import type { Analysis, ReadRequest } from './analysis.ts';
import { Latest, Workers } from './evaluation.ts';
import { offerProtocol } from './protocols.svelte.ts';

/** Apart from the other workers, so that the same one reads each text, and still has the last layout. */
const workers = new Workers();

function unread(source: string, message: string): Analysis {
  const reporter = new Reporter(source);
  reporter.error(START, 'limit', message);
  return { source, format: formatOf(source), diagnostics: reporter.diagnostics, controls: [] };
}

export class Reader {
  readonly #onAnalysis: (analysis: Analysis, request: ReadRequest) => void;
  readonly #latest = new Latest();
  #closed = false;

  constructor(onAnalysis: (analysis: Analysis, request: ReadRequest) => void) {
    this.#onAnalysis = onAnalysis;
  }

  read(request: ReadRequest): void {
    this.#latest.want(async (signal) => {
      const analysis = await workers
        .run('analysis', [request], signal)
        .catch((error: unknown) => (signal.aborted ? undefined : unread(request.source, messageOf(error))));
      if (!analysis) return;
      if (analysis.drawn) offerProtocol(analysis.source, analysis.drawn.document.protocol);
      // The next text goes to the worker first, and is read while this one is drawn.
      setTimeout(() => this.#closed || this.#onAnalysis(analysis, request));
    });
  }

  close(): void {
    this.#closed = true;
    this.#latest.close();
  }
}

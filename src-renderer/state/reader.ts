/** Keeps a worker reading the latest text. Texts that are overtaken while it is busy are never read. */
import type { Analysis, ReadRequest } from './analysis.ts';

/** A worker that has been on an outdated text for this long is replaced. */
const PATIENCE = 1500;

export class Reader {
  readonly #onAnalysis: (analysis: Analysis) => void;
  #worker?: Worker;
  #busySince?: number;
  #waiting?: ReadRequest;

  constructor(onAnalysis: (analysis: Analysis) => void) {
    this.#onAnalysis = onAnalysis;
  }

  read(request: ReadRequest): void {
    if (this.#busySince !== undefined && Date.now() - this.#busySince > PATIENCE) this.close();
    this.#waiting = request;
    if (this.#busySince === undefined) this.#next();
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = this.#busySince = undefined;
  }

  #next(): void {
    this.#busySince = this.#waiting && Date.now();
    if (!this.#waiting) return;
    if (!this.#worker) {
      this.#worker = new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
      this.#worker.addEventListener('error', () => this.close());
      this.#worker.addEventListener('message', ({ data }: MessageEvent<Analysis>) => {
        this.#next();
        this.#onAnalysis(data);
      });
    }
    this.#worker.postMessage(this.#waiting);
    this.#waiting = undefined;
  }
}

/** Keeps a worker reading the latest text. Texts that are overtaken while it is busy are never read. */
import type { Diagnostic } from '../../src-shared/basics/diagnostic.ts';
import type { Picture, Positions } from '../../src-shared/figures/picture.ts';
import type { SourceFormat } from '../../src-shared/formats/reading.ts';
import type { Document } from '../../src-shared/language/document.ts';
import type { Classification } from '../../src-shared/protocol/classification.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';

export interface ReadRequest {
  readonly source: string;
  readonly pinned: Positions;
}

export interface Drawn {
  readonly document: Document;
  readonly picture: Picture;
  readonly positions: Positions;
}

export interface Analysis {
  readonly source: string;
  readonly format: SourceFormat;
  readonly diagnostics: readonly Diagnostic[];
  /** The parameters that are plain numbers. */
  readonly controls: readonly { readonly name: string; readonly value: number }[];
  /** Set if the text is valid. A protocol too large to draw comes without its rules. */
  readonly outline?: Protocol;
  readonly classification?: Classification;
  readonly ruleCount?: number;
  readonly impliedCount?: number;
  readonly implied?: readonly string[];
  readonly drawn?: Drawn;
}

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

/** One open text. It is read after each change and verified after each save, and a change ends whatever still runs. */
import { setTimeout as pause } from 'node:timers/promises';
import type { Diagnostic as Finding } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { verificationOf } from '../../src-shared/analyses/printed.ts';
import { ALL_INPUTS } from '../../src-shared/answers/about.ts';
import type { Allowance } from '../../src-shared/answers/verification.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Linted } from '../../src-shared/formats/editor-requests.ts';
import { ask } from '../jobs/analysis.ts';
import { askEditor } from '../jobs/editor.ts';
import { findingOf, troubleWith, verdictFindings } from './findings.ts';

/** In milliseconds. A text is not read between two keystrokes. */
const TYPING_PAUSE = 120;

export class WatchedText {
  /** From the last text that was valid. */
  known: Linted['known'];
  readonly #text: TextDocument;
  readonly #allowance: Allowance;
  readonly #publish: (findings: Finding[]) => void;
  #stop = new AbortController();
  #reading: Promise<Linted | undefined> = Promise.resolve(undefined);
  #verifying = false;
  /** A verdict is on show, and must go as soon as the text differs. */
  #judged = false;

  /** The library keeps `text` up to date. */
  constructor(text: TextDocument, allowance: Allowance, publish: (findings: Finding[]) => void) {
    this.#text = text;
    this.#allowance = allowance;
    this.#publish = publish;
  }

  changed(): void {
    this.#stop.abort();
    this.#stop = new AbortController();
    if (this.#judged) this.#publish([]);
    this.#judged = false;
    this.#verifying = false;
    this.#reading = this.#read(this.#stop.signal);
  }

  async saved(): Promise<void> {
    const { signal } = this.#stop;
    if (this.#verifying) return;
    this.#verifying = true;
    const linted = await this.#reading;
    if (signal.aborted || !linted?.known) return;
    const text = this.#text;
    const asking = { source: text.getText(), analysis: 'verify', request: ALL_INPUTS } as const;
    const verdicts = await ask(asking, { ...this.#allowance, signal }).then(
      (claim) => (signal.aborted ? [] : verdictFindings(text, linted.predicate, verificationOf(claim, 0))),
      (error: unknown) => [troubleWith(text, `There is no verdict. ${messageOf(error)}`)],
    );
    if (signal.aborted) return;
    this.#judged = true;
    this.#verifying = false;
    this.#publish([...linted.diagnostics.map((diagnostic) => findingOf(text, diagnostic)), ...verdicts]);
  }

  close(): void {
    this.#stop.abort();
    this.#publish([]);
  }

  async #read(signal: AbortSignal): Promise<Linted | undefined> {
    try {
      await pause(TYPING_PAUSE, undefined, { signal });
      const linted = await askEditor({ ...this.#allowance, signal }, 'lint', this.#text.getText());
      signal.throwIfAborted();
      this.known = linted.known ?? this.known;
      this.#publish(linted.diagnostics.map((diagnostic) => findingOf(this.#text, diagnostic)));
      return linted;
    } catch (error) {
      if (!signal.aborted) this.#publish([troubleWith(this.#text, `The text was not read. ${messageOf(error)}`)]);
      return undefined;
    }
  }

  /** Fires when the text changes or is closed. */
  get outdated(): AbortSignal {
    return this.#stop.signal;
  }
}

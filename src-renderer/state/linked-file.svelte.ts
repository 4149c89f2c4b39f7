/**
 * The `.pop` file of the open project, if it has one. Typing is kept in Dunlin as ever, and reaches the file only when
 * the user saves. The main process watches the file, but leaves the text to the window, which alone knows what was typed.
 */
import type { Project } from '../../src-shared/api.ts';
import type { FileLink } from '../../src-shared/linked-files.ts';
import { notices } from '../ui/notices.svelte.ts';
import { api } from './host.ts';

interface Linkable {
  readonly id: number;
  readonly source: string;
  save(): Promise<number>;
  replaceSource(text: string): void;
}

export class LinkedFile {
  link = $state.raw<FileLink>();
  writing = $state(false);
  readonly #project: Linkable;
  /** The last outside text that was taken in. The file may change again before the main process has heard of that. */
  #taken?: string;
  #news = 0;
  #closed = false;

  constructor(project: Linkable) {
    this.#project = project;
  }

  get unwritten(): boolean {
    return this.link !== undefined && this.#project.source !== (this.link.outside ?? this.link.written);
  }

  /** The file's text, if both it and the project's have changed. */
  get conflict(): string | undefined {
    return this.unwritten ? this.link!.outside : undefined;
  }

  /** An outside change shows at once if nothing is unwritten. It is an edit like any other, and can be undone. */
  hear(link: FileLink | null): void {
    const { source } = this.#project;
    this.#news++;
    this.link = link ?? undefined;
    if (link?.outside === undefined) this.#taken = undefined;
    else if (source !== link.outside && (source === link.written || source === this.#taken)) {
      this.#taken = link.outside;
      this.#project.replaceSource(link.outside);
      notices.show(`${link.name} was changed outside Dunlin. This is its new text.`, { passing: true });
    }
  }

  /** Looks at the disk, since not every file system tells of its changes. */
  async check(): Promise<void> {
    const { id } = this.#project;
    if (id) await this.#ask(() => api.getFileLink(id));
  }

  /** Writes nothing if there is a conflict. */
  async write(): Promise<void> {
    this.writing = true;
    try {
      const id = await this.#project.save();
      if (this.link) await this.#ask(() => api.writeFile(id));
    } finally {
      this.writing = false;
    }
  }

  /** Gives the project that holds the other text, or nothing if the file is no longer as the user saw it. */
  async settle(keep: 'project' | 'file', outside: string): Promise<Project | undefined> {
    const { copy } = await api.settleFile(await this.#project.save(), keep, outside);
    await this.check();
    return copy;
  }

  /** Undo brings the unwritten text back. */
  revert(): void {
    const { outside, written } = this.link!;
    this.#project.replaceSource(outside ?? written);
  }

  close(): void {
    this.#closed = true;
  }

  /** Events and replies travel apart. Every change comes as an event, so a reply counts only if none came meanwhile. */
  async #ask(request: () => Promise<FileLink | null>): Promise<void> {
    const news = this.#news;
    const link = await request();
    if (news === this.#news && !this.#closed) this.hear(link);
  }
}

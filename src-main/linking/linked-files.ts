/**
 * Keeps projects and their files in step. Three texts are compared: the project's, the file's, and the one on which
 * the two last agreed. Whichever side still has that one has nothing to lose. If neither has, the user chooses.
 */
import { basename, extname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Project, ProjectChange } from '../../src-shared/api.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import { formatOf } from '../../src-shared/formats/reading.ts';
import type { FileApi, FileEvent, FileLink, OpenedFile, RecentFile } from '../../src-shared/linked-files.ts';
import { canonical, readText } from '../files.ts';
import { explain } from '../store/database.ts';
import type { Link } from '../store/links.ts';
import type { Store } from '../store/store.ts';
import { look, replaceText } from './disk.ts';
import { watchFile } from './watcher.ts';

const MOST_RECENT = 10;
/** Nobody says when a tab has closed, so the files that were asked for last are watched. */
const MOST_WATCHED = 16;

export interface Announcer {
  emit(event: FileEvent): void;
  changed(projectId: number, change: ProjectChange): void;
}

interface Watch {
  readonly path: string;
  stop(): void;
  /** What the windows know. */
  told?: FileLink;
  /** The file's text before its latest change. A window may still be about to store it. */
  superseded?: string;
}

export const isPopFile = (path: string): boolean => extname(path).toLowerCase() === '.pop';

export class LinkedFiles implements FileApi<Project> {
  readonly #store: Store;
  readonly #announce: Announcer;
  readonly #watches = new Map<number, Watch>();
  readonly #opened: Promise<OpenedFile>[] = [];
  #queue: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(store: Store, announce: Announcer) {
    this.#store = store;
    this.#announce = announce;
  }

  /** For the hosts, which have the paths from the user. The files wait until a window takes them. */
  open(paths: readonly string[]): void {
    for (const path of paths) {
      const name = basename(path);
      this.#opened.push(this.#open(path).catch((error: unknown) => ({ name, trouble: explain(error) })));
    }
    if (paths.length > 0) this.#announce.emit({ kind: 'opened' });
  }

  /** For the hosts too. The user has agreed to replace whatever is at that path. */
  saveAs(projectId: number, chosen: string): Promise<FileLink> {
    return this.#inTurn(async () => {
      const { links, projects } = this.#store;
      const path = canonical(chosen);
      const { source } = await this.#store.write(() => projects.get(projectId));
      const former = links.at(path);
      replaceText(path, look(path), source);
      await this.#store.write(() => links.set({ projectId, path, written: source }));
      if (former && former.projectId !== projectId) this.#forget(former.projectId);
      return this.#review(projectId);
    });
  }

  pathOf(projectId: number): string | undefined {
    return this.#store.links.of(projectId)?.path;
  }

  /** Before a project is shown, takes in what was changed outside, unless it has something unwritten. */
  async catchUp(projectId: number): Promise<void> {
    if (!this.pathOf(projectId)) return;
    const { links, projects } = this.#store;
    const work = async (): Promise<void> => {
      const { path, written } = this.#linkOf(projectId);
      const { text = written } = look(path);
      const taken = await this.#store.note(() => {
        links.markUsed(projectId);
        return text !== written && projects.get(projectId).source === written && this.#take(projectId, text);
      });
      if (taken) this.#announce.changed(projectId, 'text');
    };
    // The project opens even if the database takes no change now. The window is then told of the file's text.
    await this.#inTurn(work).catch(() => undefined);
  }

  /** A conflict ends when the project comes to hold the file's text. */
  textSaved(projectId: number): void {
    const watch = this.#watches.get(projectId);
    if ((watch?.told?.outside ?? watch?.superseded) !== undefined) this.#reviewSoon(projectId);
  }

  close(): void {
    this.#closed = true;
    for (const watch of this.#watches.values()) watch.stop();
  }

  getFileLink(projectId: number): Promise<FileLink | null> {
    return this.#inTurn(async () => (this.pathOf(projectId) ? this.#review(projectId) : null));
  }

  writeFile(projectId: number): Promise<FileLink> {
    return this.#inTurn(async () => {
      const { written } = await this.#review(projectId);
      const { source } = await this.#store.write(() => this.#store.projects.get(projectId));
      await this.#replace(projectId, written, source);
      return this.#review(projectId);
    });
  }

  settleFile(
    projectId: number,
    keep: 'project' | 'file',
    outside: string,
  ): Promise<{ link: FileLink; copy?: Project }> {
    return this.#inTurn(async () => {
      const { projects } = this.#store;
      const link = await this.#review(projectId);
      if (link.outside !== outside) return { link };
      if (keep === 'project' && link.trouble) throw new Refusal(`${link.trouble} Nothing was written.`);
      const { mine, copy } = await this.#store.write((): { mine: string; copy: Project } => {
        const { name, source, notes, positions } = projects.get(projectId);
        const loser =
          keep === 'file'
            ? { name: `${name} (my version)`, source, notes }
            : { name: `${name} (the file's version)`, source: outside, notes };
        if (keep === 'file') this.#take(projectId, outside);
        return { mine: source, copy: projects.create(loser, positions) };
      });
      this.#announce.changed(copy.id, 'created');
      if (keep === 'file') this.#announce.changed(projectId, 'text');
      else await this.#replace(projectId, outside, mine);
      return { link: await this.#review(projectId), copy };
    });
  }

  unlinkFile(projectId: number): Promise<void> {
    return this.#inTurn(async () => {
      await this.#store.write(() => this.#store.links.remove(projectId));
      this.#forget(projectId);
    });
  }

  async recentFiles(): Promise<RecentFile[]> {
    return this.#store.links.recent(MOST_RECENT).map((link) => ({ ...link, name: basename(link.path) }));
  }

  takeOpened(): Promise<OpenedFile[]> {
    return Promise.all(this.#opened.splice(0));
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  #linkOf(projectId: number): Link {
    const link = this.#store.links.of(projectId);
    if (!link) throw new Refusal('This project is not linked to a file.');
    return link;
  }

  async #open(given: string): Promise<OpenedFile> {
    const name = basename(given);
    const path = canonical(given);
    const linked = await this.#inTurn(async () => {
      const known = this.#store.links.at(path);
      if (known) return { projectId: known.projectId };
      return isPopFile(given) ? this.#link(path) : undefined;
    });
    return { name, ...(linked ?? (await readText(given))) };
  }

  /** Nothing, if this is no text of Dunlin's own. A file that was moved finds its project again by its text. */
  async #link(path: string): Promise<{ projectId: number; note?: string } | undefined> {
    const { links, projects } = this.#store;
    const { text, note } = look(path);
    if (text === undefined || formatOf(text) !== 'pop') return undefined;
    const moved = text.trim() ? links.holding(text).find((link) => look(link.path).state === 'missing') : undefined;
    const projectId = await this.#store.note(() => {
      const fresh = { name: basename(path, extname(path)), source: text, notes: '' };
      const projectId = moved?.projectId ?? projects.create(fresh).id;
      links.set({ projectId, path, written: text });
      return projectId;
    });
    if (!moved) {
      this.#announce.changed(projectId, 'created');
      return { projectId, note };
    }
    await this.#review(projectId);
    return { projectId, note: `It has the text of ${moved.path}, which is gone, so it takes over that project.` };
  }

  /** Makes the file's text the project's. Call it in a transaction. */
  #take(projectId: number, source: string): boolean {
    const { links, projects } = this.#store;
    const { version, name, notes } = projects.get(projectId);
    links.setWritten(projectId, source);
    return projects.save(projectId, version, { name, source, notes });
  }

  /** Writes only over the `expected` text. Nothing is awaited between the look and the write. */
  async #replace(projectId: number, expected: string, source: string): Promise<void> {
    const { path } = this.#linkOf(projectId);
    const seen = look(path);
    if (seen.state === 'unreadable') throw new Refusal(`${seen.trouble} Nothing was written.`);
    if (seen.text === source || (seen.text ?? expected) !== expected) return;
    replaceText(path, seen, source);
    await this.#store.write(() => this.#store.links.setWritten(projectId, source));
  }

  /** How things stand. The windows are told if that is news. */
  async #review(projectId: number): Promise<FileLink> {
    const { path, written: before } = this.#linkOf(projectId);
    const watch = this.#watch(projectId, path);
    const { state, trouble, text } = look(path);
    const { source } = this.#store.projects.get(projectId);
    const agreed = [text, watch.told?.outside, watch.superseded].includes(source);
    const written = agreed ? source : before;
    if (written !== before) await this.#store.note(() => this.#store.links.setWritten(projectId, written));
    const outside = text === written ? undefined : text;
    if (agreed || outside === undefined) watch.superseded = undefined;
    else if (outside !== watch.told?.outside) watch.superseded = watch.told?.outside;

    const link = { path, name: basename(path), written, state, trouble, outside };
    if (!isDeepStrictEqual(link, watch.told)) this.#announce.emit({ kind: 'file', projectId, link });
    return (watch.told = link);
  }

  #reviewSoon(projectId: number): void {
    // A deleted project keeps its watch, since it may be brought back.
    void this.#inTurn(async () => this.#closed || this.#review(projectId)).catch(() => undefined);
  }

  #watch(projectId: number, path: string): Watch {
    let watch = this.#watches.get(projectId);
    if (watch?.path !== path) {
      watch?.stop();
      watch = { path, stop: watchFile(path, () => this.#reviewSoon(projectId)) };
    }
    this.#watches.delete(projectId);
    this.#watches.set(projectId, watch);
    if (this.#closed) watch.stop();
    if (this.#watches.size > MOST_WATCHED) this.#unwatch(this.#watches.keys().next().value!);
    return watch;
  }

  #unwatch(projectId: number): void {
    this.#watches.get(projectId)?.stop();
    this.#watches.delete(projectId);
  }

  #forget(projectId: number): void {
    this.#unwatch(projectId);
    this.#announce.emit({ kind: 'file', projectId, link: null });
  }
}

/** The list of projects, and which one is open. The open one is never left before its text is stored. */
import { flushSync } from 'svelte';
import type { Example, Project, ProjectSummary } from '../../src-shared/api.ts';
import { freshName } from '../../src-shared/basics/names.ts';
import { dialogs } from '../ui/dialogs.svelte.ts';
import { notices } from '../ui/notices.svelte.ts';
import { connection } from './connection.svelte.ts';
import { drafts, type Draft } from './drafts.svelte.ts';
import { api } from './host.ts';
import { sameText } from './saver.svelte.ts';
import { Session } from './session.svelte.ts';
import { settings, type Values } from './settings.svelte.ts';
import { recall } from './tab-memory.ts';
import { TEMPLATE } from './template.ts';

const REFRESH_DELAY = 150;

class Projects {
  all = $state.raw<ProjectSummary[]>([]);
  /** Those that the search finds. */
  list = $state.raw<ProjectSummary[]>([]);
  search = $state('');
  session = $state.raw<Session>();
  #listing = 0;
  #refresher?: ReturnType<typeof setTimeout>;
  /** The names of projects that were made here, until the list has them. */
  #unlisted: string[] = [];
  /** Counts the requests for another project, of which the last wins. */
  #switches = 0;

  async start(): Promise<void> {
    const started = await api.start();
    const before = recall<Values>();
    settings.load(started.settings, before?.settings);
    connection.readOnly = started.readOnly;
    const own = before && before.projectId !== started.project.id ? api.openProject(before.projectId) : undefined;
    this.#show((await own?.catch(() => undefined)) ?? started.project);
    for (const text of started.notices) notices.show(text, { trouble: true, general: true });
    await this.refresh();
    void drafts.load(async (draft) => {
      const stored = await api.getProject(draft.projectId).catch(() => undefined);
      return stored !== undefined && sameText(stored, draft);
    });
  }

  async refresh(): Promise<void> {
    const listing = ++this.#listing;
    const searches = this.search.trim() === '' ? [''] : ['', this.search];
    const lists = await Promise.all(searches.map((search) => api.searchProjects(search))).catch(() => undefined);
    if (!lists || listing !== this.#listing) return;
    this.all = lists[0];
    this.list = lists.at(-1)!;
    this.#unlisted = this.#unlisted.filter((name) => !this.all.some((project) => project.name === name));
  }

  /** A sweep ends many runs a second. */
  refreshSoon(): void {
    if (this.#refresher) return;
    this.#refresher = setTimeout(() => {
      this.#refresher = undefined;
      void this.refresh();
    }, REFRESH_DELAY);
  }

  async open(id: number): Promise<void> {
    if (id !== this.session?.project.id) return this.#switchTo(() => api.openProject(id));
    this.#switches++;
  }

  /** The editor changes over at once where it can, so that nothing typed next goes to the old project. */
  async create(wanted = 'Untitled', source = TEMPLATE): Promise<Session> {
    if (this.session?.project.unsaved) await this.session.project.save();
    const name = freshName(
      [...this.all.map((project) => project.name), ...this.#unlisted],
      (number) => wanted + number,
    );
    this.#unlisted.push(name);
    this.#switches++;
    const session = this.#show({ id: 0, version: 0, name, source, notes: '', positions: {} });
    this.search = '';
    session.view.workspace = 'design';
    if (source === TEMPLATE) {
      session.view.showPane('source');
      flushSync();
      session.project.reveal({ from: source.length, to: source.length });
    }
    await session.project.save();
    return session;
  }

  async createFromExample({ name, source, history }: Example): Promise<Session> {
    const session = await this.create(name, source);
    if (history && !connection.readOnly)
      await session.project.attach({ kind: 'history', name: "The paper's history", source, data: history });
    return session;
  }

  async duplicate(): Promise<void> {
    const id = await this.session!.project.save();
    await this.#switchTo(() => api.duplicateProject(id));
  }

  async remove(): Promise<void> {
    const { project } = this.session!;
    await project.save();
    await project.saver.remove();
    await this.leave();
    await this.refresh();
    const action = { title: 'Undo', run: () => this.undelete(project.id) };
    notices.show(`Deleted ${project.name}.`, {
      general: true,
      action,
      holds: () => !this.all.some(({ id }) => id === project.id),
    });
  }

  /** Goes on from a project that has been deleted. */
  leave(): Promise<void> {
    return this.#switchTo(async () => (await api.start()).project);
  }

  async undelete(id: number): Promise<void> {
    await api.setDeleted(id, false);
    this.search = '';
    await this.open(id);
  }

  /** Makes a project of a file's text, and gives the reader's warnings. */
  async import(fileName: string, text: string): Promise<string[]> {
    let warnings: string[] = [];
    await this.#switchTo(async () => {
      const imported = await api.importFile(fileName, text);
      ({ warnings } = imported);
      return imported.project;
    });
    return warnings;
  }

  /** Into its own project as an edit that can be undone, or else into a new one. */
  async restore(draft: Draft): Promise<void> {
    const { name, source, notes } = draft;
    const stored = await api.getProject(draft.projectId).catch(() => undefined);
    const fits = stored?.name === draft.storedName && (stored.notes === notes || notes.startsWith(stored.notes));
    if (fits) await this.open(draft.projectId);
    const { project } = fits ? this.session! : await this.create(name, source);
    project.replaceSource(source);
    project.setText(fits ? { name, notes } : { notes });
    await project.save();
    drafts.drop(draft.key);
  }

  /** The user may type while the next project is on its way, so the text is saved once more at the very end. */
  async #switchTo(fetch: () => Promise<Project>): Promise<void> {
    const turn = ++this.#switches;
    await this.session?.project.save();
    const next = await fetch();
    do await this.session?.project.save();
    while (this.session?.project.unsaved && !connection.readOnly);
    if (turn === this.#switches) this.#show(next);
  }

  #show(project: Project): Session {
    this.session?.close();
    // A dialog is about the project that it was opened in, and the system may hand over a file at any time.
    dialogs.close();
    notices.leaveProject();
    return (this.session = new Session(project));
  }
}

export const projects = new Projects();

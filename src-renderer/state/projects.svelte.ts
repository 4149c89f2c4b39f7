/** The list of projects, and which one is open. The open one is never left before its text is stored. */
import type { Example, Project, ProjectSummary } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { textOf } from '../ui/files.ts';
import { notices } from '../ui/notices.svelte.ts';
import { api } from './host.ts';
import { Session } from './session.svelte.ts';
import { settings } from './settings.svelte.ts';

const TEMPLATE = `# Write rules here, or draw them in the graph.
model PP

states no, yes
true yes
input x -> yes
input y -> no
`;

class Projects {
  list = $state.raw<ProjectSummary[]>([]);
  search = $state('');
  session = $state.raw<Session>();
  #listing = 0;

  async start(): Promise<void> {
    const started = await api.start();
    settings.load(started.settings);
    for (const text of started.notices) notices.show(text, { trouble: true });
    this.#show(started.project);
  }

  async refresh(): Promise<void> {
    const listing = ++this.#listing;
    const found = await api.listProjects(this.search).catch(() => this.list);
    if (listing === this.#listing) this.list = found;
  }

  async open(id: number): Promise<void> {
    if (id !== this.session?.project.id) await this.#switchTo(() => api.openProject(id));
  }

  /** The editor changes over at once where it can, so that nothing typed next goes to the old project. */
  async create(name = 'Untitled', source = TEMPLATE): Promise<Session> {
    if (this.session?.project.unsaved) await this.session.project.save();
    const session = this.#show({ id: 0, version: 0, name, source, notes: '', positions: {} });
    this.search = '';
    await session.project.save();
    return session;
  }

  async createFromExample({ name, source, history }: Example): Promise<Session> {
    const session = await this.create(name, source);
    if (history) await session.project.attach({ kind: 'history', name: "The paper's history", source, data: history });
    return session;
  }

  async duplicate(): Promise<void> {
    const id = await this.session!.project.save();
    await this.#switchTo(() => api.duplicateProject(id));
  }

  async remove(): Promise<void> {
    const { project } = this.session!;
    const id = await project.save();
    await api.setDeleted(id, true);
    await this.#switchTo(async () => (await api.start()).project);
    const restore = async (): Promise<void> => {
      await api.setDeleted(id, false);
      await this.open(id);
    };
    notices.show(`Deleted ${project.name}.`, { action: { title: 'Undo', run: restore } });
  }

  async import(files: readonly File[]): Promise<void> {
    for (const file of files) {
      try {
        await this.#switchTo(async () => {
          const { project, warnings } = await api.importFile(file.name, await textOf(file));
          for (const warning of warnings) notices.show(`${file.name}: ${warning}`);
          return project;
        });
      } catch (error) {
        notices.show(`${file.name} was not imported. ${messageOf(error)}`, { trouble: true });
      }
    }
  }

  /** The user may type while the next project is on its way, so the text is saved once more at the very end. */
  async #switchTo(fetch: () => Promise<Project>): Promise<void> {
    await this.session?.project.save();
    const next = await fetch();
    while (this.session?.project.unsaved) await this.session.project.save();
    this.#show(next);
  }

  #show(project: Project): Session {
    this.session?.close();
    return (this.session = new Session(project));
  }
}

export const projects = new Projects();

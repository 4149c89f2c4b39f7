/** The API, made of the store and the jobs. The hosts only carry calls to it and events from it. */
import { requireShape } from '../src-shared/analyses/shapes.ts';
import type { AnalysisName } from '../src-shared/analyses/table.ts';
import type { BuildRequest } from '../src-shared/answers/constructions.ts';
import type { Allowance } from '../src-shared/answers/verification.ts';
import type {
  AnalysisRequest,
  Api,
  Attachment,
  AttachmentContent,
  Example,
  JobRequest,
  Project,
  ProjectChange,
  ProjectOverview,
  ProjectSummary,
  ProjectText,
  Reply,
  ResultIds,
  Revision,
  Run,
  RunDetail,
  RunRequest,
  StoredClaim,
  WorkbenchEvent,
} from '../src-shared/api.ts';
import { isResult } from '../src-shared/api.ts';
import { Refusal } from '../src-shared/basics/refusal.ts';
import { wordsOf } from '../src-shared/basics/search.ts';
import { readJson } from '../src-shared/formats/json-document.ts';
import { formatOf } from '../src-shared/formats/reading.ts';
import type { Subject } from '../src-shared/language/evaluation/subject.ts';
import type { DeletedProject, PositionChanges } from '../src-shared/projects.ts';
import type { Analyses } from '../src-shared/questions.ts';
import { Claims } from './claims.ts';
import { examples } from './examples.ts';
import { resultOf } from './jobs/analysis.ts';
import { Scheduler } from './jobs/scheduler.ts';
import { LinkedFiles } from './linking/linked-files.ts';
import { Listings } from './listings.ts';
import { analyse } from './questions.ts';
import { PARAMETERS, PROJECT_FILE } from './schemas/requests.ts';
import { explain, type Connection } from './store/database.ts';
import { packProject, unpackProject, type ProjectFile } from './store/project-file.ts';
import { PROJECT_FORMATS } from './store/project-formats.ts';
import { Store } from './store/store.ts';
import { Verifications } from './verifications.ts';

const FIRST_EXAMPLE = 'flock-tower';
const OPEN_PROJECT = 'open project';

export class Workbench implements Api {
  readonly connection: Connection;
  readonly files: LinkedFiles;
  readonly #store: Store;
  readonly #verifications: Verifications;
  readonly #claims: Claims;
  readonly #listings: Listings;
  readonly #listeners = new Set<(event: WorkbenchEvent) => void>();
  readonly #jobs = new Scheduler((event) => this.emit(event));

  constructor(folder: string) {
    const store = (this.#store = new Store(folder));
    this.connection = store.connection;
    this.#verifications = new Verifications(store, this.#jobs, (event) => this.emit(event));
    this.#claims = new Claims(store, this.#jobs, (event) => this.emit(event));
    this.#listings = new Listings(store, (event) => this.emit(event));
    this.files = new LinkedFiles(store, {
      emit: (event) => this.emit(event),
      changed: (projectId, change) => this.#changed(projectId, change),
    });
    store.tidy(() => store.projects.purgeDeleted());
  }

  /** Returns the way to stop listening. */
  listen(listener: (event: WorkbenchEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: WorkbenchEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  /** A call as it comes from a window: unchecked, with its parameters as JSON. */
  async call(method: string, json: string): Promise<Reply> {
    try {
      if (!Object.hasOwn(PARAMETERS, method)) throw new Refusal(`There is no method ${method}.`);
      const parameters: unknown = readJsonRequest(json);
      requireShape(PARAMETERS[method as keyof Api], parameters, `The request ${method} is malformed`);
      return {
        value: await (this[method as keyof Api] as (...values: unknown[]) => Promise<unknown>)(
          ...(parameters as unknown[]),
        ),
      };
    } catch (error) {
      return { error: explain(error) };
    }
  }

  /** Runs that are cut short here show as interrupted on the next start. */
  async close(): Promise<void> {
    this.#verifications.close();
    this.#listings.close();
    this.files.close();
    const stopped = this.#jobs.stopAll();
    // First, since a job may be waiting for a lock to store its result.
    this.#store.close();
    await stopped;
  }

  async start(): ReturnType<Api['start']> {
    const { projects, notices, readOnly } = this.#store;
    const { [OPEN_PROJECT]: open, ...settings } = projects.settings();
    await this.files.catchUp(Number(open));
    let project = projects.find(Number(open)) ?? projects.find(projects.list()[0]?.id ?? 0);
    if (!project) {
      const { name, source } = examples().find(({ id }) => id === FIRST_EXAMPLE)!;
      project = this.#created(await this.#store.note(() => projects.create({ name, source, notes: '' })));
      await this.verify({ projectId: project.id, source, question: { scope: 'all-inputs' } });
    }
    return { project, settings, notices: readOnly ? notices : notices.splice(0), readOnly };
  }

  async setSetting(key: string, value: string): Promise<void> {
    await this.#store.note(() => this.#store.projects.setSetting(key, value));
  }

  async examples(): Promise<Example[]> {
    return examples();
  }

  async listProjects(phrase: string): Promise<ProjectSummary[]> {
    return this.#store.projects.list([phrase]);
  }

  async searchProjects(words: string): Promise<ProjectSummary[]> {
    return this.#store.projects.list(wordsOf(words));
  }

  async listDeletedProjects(): Promise<DeletedProject[]> {
    return this.#store.projects.deleted();
  }

  async openProject(id: number): Promise<Project> {
    await this.files.catchUp(id);
    return this.#opened(this.#store.projects.get(id));
  }

  async getProject(id: number): Promise<Project> {
    return this.#store.projects.get(id);
  }

  async createProject(text: ProjectText): Promise<Project> {
    return this.#created(await this.#store.write(() => this.#store.projects.create(text)));
  }

  async saveProject(id: number, version: number, text: ProjectText): ReturnType<Api['saveProject']> {
    const { projects } = this.#store;
    if (await this.#store.write(() => projects.save(id, version, text))) {
      this.#changed(id, 'text');
      return { version: version + 1 };
    }
    const theirs = projects.find(id);
    if (theirs?.name === text.name && theirs.source === text.source && theirs.notes === text.notes)
      return { version: theirs.version };
    const name = projects.nameOfCopy(text.name, 'conflicting copy');
    const copy = this.#created(
      await this.#store.write(() => projects.create({ ...text, name }, projects.positions(id))),
    );
    return { version: copy.version, copy };
  }

  async savePositions(id: number, positions: PositionChanges): Promise<void> {
    await this.#store.note(() => this.#store.projects.savePositions(id, positions));
    this.#changed(id, 'positions');
  }

  async duplicateProject(id: number): Promise<Project> {
    const file = packProject(id, this.#store);
    return this.#unpack({ ...file, name: this.#store.projects.nameOfCopy(file.name) }, false);
  }

  async setDeleted(id: number, deleted: boolean): Promise<void> {
    await this.#store.write(() => this.#store.projects.setDeleted(id, deleted));
    this.#changed(id, deleted ? 'deleted' : 'restored');
    if (deleted) await this.#verifications.stopWhere(({ projectId }) => projectId === id);
  }

  async importFile(fileName: string, text: string): ReturnType<Api['importFile']> {
    if (formatOf(text) === 'json' && /dunlin-project\/\d/.test(text)) {
      const file = readJson(text, 'file', (root) => root.value as Partial<Record<'format', unknown>>);
      const format = String(file.format);
      if (format.startsWith('dunlin-project/')) {
        if (!PROJECT_FORMATS.some((known) => known === format))
          throw new Refusal(
            `This version of Dunlin reads up to "${PROJECT_FORMATS.at(-1)}", not "${format.slice(0, 40)}". Update Dunlin.`,
          );
        requireShape(PROJECT_FILE, file, 'The project file is damaged');
        return { project: await this.#unpack(file as ProjectFile, true), warnings: [] };
      }
    }
    const { name, source, warnings } = await resultOf({}, 'import', text);
    return {
      project: await this.createProject({ name: name || fileName.replace(/\.[^.]*$/, ''), source, notes: '' }),
      warnings,
    };
  }

  async exportProject(id: number): Promise<string> {
    return `${JSON.stringify(packProject(id, this.#store), null, 1)}\n`;
  }

  getFileLink: Api['getFileLink'] = (projectId) => this.files.getFileLink(projectId);
  writeFile: Api['writeFile'] = (projectId) => this.files.writeFile(projectId);
  settleFile: Api['settleFile'] = (projectId, keep, outside) => this.files.settleFile(projectId, keep, outside);
  unlinkFile: Api['unlinkFile'] = (projectId) => this.files.unlinkFile(projectId);
  recentFiles: Api['recentFiles'] = () => this.files.recentFiles();
  takeOpened: Api['takeOpened'] = () => this.files.takeOpened();

  async verify(request: RunRequest): Promise<Run[]> {
    return this.#verifications.ask(request);
  }

  async listRuns(projectId: number): Promise<Run[]> {
    this.#verifications.markAbandoned();
    return this.#listings.runs(projectId);
  }

  async lastRuns(projectId: number): ReturnType<Api['lastRuns']> {
    this.#verifications.markAbandoned();
    return this.#store.runs.last(projectId);
  }

  async getRun(id: number): Promise<RunDetail> {
    return this.#store.runs.get(id);
  }

  async findResult(projectId: number, source: string): Promise<RunDetail | null> {
    const id = this.#store.runs.best(projectId, source);
    return id === undefined ? null : this.#store.runs.get(id);
  }

  async stopRuns(ids: readonly number[]): Promise<void> {
    await this.#verifications.stop(ids);
  }

  async stopAllRuns(): Promise<void> {
    await this.#verifications.stopAll();
  }

  async repeatRuns(ids: readonly number[], allowance: Allowance): Promise<Run[]> {
    return this.#verifications.repeat(ids, allowance);
  }

  async setResultsDeleted(projectId: number, { runs, attachments }: ResultIds, deleted: boolean): Promise<void> {
    const chosen = new Set(runs);
    if (deleted && !this.#store.readOnly)
      await this.#verifications.stopWhere((run) => run.projectId === projectId && chosen.has(run.id));
    await this.#store.write(() => {
      this.#store.runs.setDeleted(projectId, runs, deleted);
      this.#store.attachments.setDeleted(projectId, attachments, deleted);
    });
    this.emit({ kind: 'results', projectId });
    if (attachments.length > 0) this.#changed(projectId, 'attachments');
  }

  async listRevisions(projectId: number): Promise<Revision[]> {
    return this.#listings.revisions(projectId);
  }

  async getRevision(projectId: number, number: number): Promise<string> {
    return this.#store.revisions.source(projectId, number);
  }

  async overview(): Promise<ProjectOverview[]> {
    this.#verifications.markAbandoned();
    return this.#listings.overview();
  }

  async verifyProjects(ids: readonly number[], allowance: Allowance): Promise<Run[]> {
    return this.#verifications.renew(ids, allowance);
  }

  async ask<N extends AnalysisName>(job: JobRequest, asked: AnalysisRequest<N>): Promise<StoredClaim<N>> {
    return this.#claims.ask(job, asked);
  }

  async findClaim<N extends AnalysisName>(
    projectId: number,
    analysis: N,
    source: string,
    exactly = false,
  ): Promise<StoredClaim<N> | null> {
    const claim = this.#claims.find(projectId, analysis, source);
    return exactly && claim?.source !== source ? null : claim;
  }

  async getClaim(id: number): Promise<StoredClaim> {
    return this.#claims.get(id);
  }

  async analyse<K extends keyof Analyses>(
    job: JobRequest,
    subject: Subject,
    kind: K,
    request: Analyses[K][0],
  ): Promise<Analyses[K][1]> {
    return this.#jobs.run(job, 'at once', (options) => analyse(subject, kind, request, options));
  }

  async build(job: JobRequest, request: BuildRequest): Promise<string> {
    return this.#jobs.run(job, 'at once', (options) => resultOf(options, 'build', request));
  }

  async stopJob(job: string): Promise<void> {
    this.#jobs.stop(job);
  }

  async listAttachments(projectId: number): Promise<Attachment[]> {
    return this.#store.attachments.list(projectId);
  }

  async addAttachment(projectId: number, content: AttachmentContent): Promise<Attachment> {
    const { projects, attachments } = this.#store;
    const add = (): Attachment =>
      attachments.add(projects.get(projectId).id, { ...content, createdAt: content.createdAt ?? Date.now() });
    const added = await (isResult(content) ? this.#store.note(add) : this.#store.write(add));
    this.#changed(projectId, 'attachments');
    return added;
  }

  async getAttachment(id: number): Promise<AttachmentContent> {
    return this.#store.attachments.get(id);
  }

  async removeAttachment(id: number): Promise<void> {
    const projectId = await this.#store.write(() => this.#store.attachments.remove(id));
    if (projectId !== undefined) this.#changed(projectId, 'attachments');
  }

  /** A project opens even if this cannot be remembered. */
  #opened(project: Project): Project {
    this.setSetting(OPEN_PROJECT, String(project.id)).catch(() => undefined);
    return project;
  }

  #created(project: Project): Project {
    this.#changed(project.id, 'created');
    return this.#opened(project);
  }

  #changed(projectId: number, change: ProjectChange): void {
    const version = this.#store.projects.version(projectId);
    if (version !== undefined) this.emit({ kind: 'project', projectId, version, change });
    if (change === 'text') this.files.textSaved(projectId);
  }

  async #unpack(file: ProjectFile, fromOutside: boolean): Promise<Project> {
    return this.#created(await this.#store.write(() => unpackProject(file, fromOutside, this.#store)));
  }
}

function readJsonRequest(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new Refusal('The request is not JSON.');
  }
}

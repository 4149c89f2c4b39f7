/** The API, made of the store and the jobs. The hosts only carry calls to it and events from it. */
import type { BuildRequest } from '../src-shared/answers/constructions.ts';
import type { Allowance } from '../src-shared/answers/verification.ts';
import type {
  Api,
  Attachment,
  AttachmentContent,
  Example,
  JobRequest,
  Project,
  ProjectChange,
  ProjectSummary,
  ProjectText,
  Reply,
  Run,
  RunDetail,
  RunRequest,
  WorkbenchEvent,
} from '../src-shared/api.ts';
import { range } from '../src-shared/basics/collections.ts';
import { LIMITS } from '../src-shared/basics/limits.ts';
import { messageOf, Refusal } from '../src-shared/basics/refusal.ts';
import type { Positions } from '../src-shared/figures/picture.ts';
import { readJson } from '../src-shared/formats/json-document.ts';
import { formatOf, loadSubject, PROJECT_FORMAT } from '../src-shared/formats/reading.ts';
import type { Subject } from '../src-shared/language/subject.ts';
import type { Analyses } from '../src-shared/questions.ts';
import { examples } from './examples.ts';
import { analyse, resultOf } from './jobs/analysis.ts';
import { Scheduler } from './jobs/scheduler.ts';
import { checkedQuestion, verify } from './jobs/verification.ts';
import { ANALYSIS_REQUESTS } from './schemas/questions.ts';
import { PARAMETERS, PROJECT_FILE } from './schemas/requests.ts';
import { requireShape } from './schemas/shapes.ts';
import { Attachments } from './store/attachments.ts';
import { openDatabase, storageTrouble, type Connection } from './store/database.ts';
import { packProject, unpackProject, type ProjectFile } from './store/project-file.ts';
import { Projects } from './store/projects.ts';
import { Runs } from './store/runs.ts';

const FIRST_EXAMPLE = 'flock-tower';
const OPEN_PROJECT = 'open project';

export class Workbench implements Api {
  readonly connection: Connection;
  readonly #projects: Projects;
  readonly #runs: Runs;
  readonly #attachments: Attachments;
  readonly #notices: string[];
  readonly #listeners = new Set<(event: WorkbenchEvent) => void>();
  readonly #jobs = new Scheduler((event) => this.emit(event));
  #closing = false;

  constructor(folder: string) {
    const { connection, notices } = openDatabase(folder);
    this.connection = connection;
    this.#notices = notices;
    this.#projects = new Projects(connection);
    this.#runs = new Runs(connection);
    this.#attachments = new Attachments(connection, this.#runs);
    this.#tidy(() => this.#projects.purgeDeleted());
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
    this.#closing = true;
    await this.#jobs.stopAll();
    this.connection.close();
  }

  async start(): ReturnType<Api['start']> {
    const { [OPEN_PROJECT]: open, ...settings } = this.#projects.settings();
    let project = this.#projects.find(Number(open)) ?? this.#projects.find(this.#projects.list()[0]?.id ?? 0);
    if (!project) {
      const { name, source } = examples().find(({ id }) => id === FIRST_EXAMPLE)!;
      project = await this.createProject({ name, source, notes: '' });
      await this.verify({ projectId: project.id, source, question: { scope: 'all-inputs' } });
    }
    return { project, settings, notices: this.#notices.splice(0) };
  }

  async setSetting(key: string, value: string): Promise<void> {
    this.#projects.setSetting(key, value);
  }

  async examples(): Promise<Example[]> {
    return examples();
  }

  async listProjects(search: string): Promise<ProjectSummary[]> {
    return this.#projects.list(search);
  }

  async openProject(id: number): Promise<Project> {
    return this.#opened(this.#projects.get(id));
  }

  async getProject(id: number): Promise<Project> {
    return this.#projects.get(id);
  }

  async createProject(text: ProjectText): Promise<Project> {
    return this.#created(this.#projects.create(text));
  }

  async saveProject(id: number, version: number, text: ProjectText): ReturnType<Api['saveProject']> {
    if (this.#projects.save(id, version, text)) {
      this.#changed(id, 'text');
      return { version: version + 1 };
    }
    const theirs = this.#projects.find(id);
    if (theirs?.name === text.name && theirs.source === text.source && theirs.notes === text.notes)
      return { version: theirs.version };
    const copy = this.#created(
      this.#projects.create({ ...text, name: `${text.name} (conflicting copy)` }, theirs?.positions),
    );
    return { version: copy.version, copy };
  }

  async savePositions(id: number, positions: Positions): Promise<void> {
    this.#projects.savePositions(id, positions);
    this.#changed(id, 'positions');
  }

  async duplicateProject(id: number): Promise<Project> {
    const file = packProject(id, this.#projects, this.#runs, this.#attachments);
    return this.#unpack({ ...file, name: `${file.name} (copy)` }, false);
  }

  async setDeleted(id: number, deleted: boolean): Promise<void> {
    this.#projects.setDeleted(id, deleted);
    this.#changed(id, deleted ? 'deleted' : 'restored');
    if (deleted) for (const run of this.#runs.list(id)) this.#jobs.stop(`run ${run.id}`);
  }

  async importFile(fileName: string, text: string): ReturnType<Api['importFile']> {
    if (formatOf(text) === 'json' && /dunlin-project\/\d/.test(text)) {
      const file = readJson(text, 'file', (root) => root.value as Partial<Record<'format', unknown>>);
      if (String(file.format).startsWith('dunlin-project/')) {
        if (file.format !== PROJECT_FORMAT)
          throw new Refusal(
            `This version of Dunlin reads "${PROJECT_FORMAT}", not "${String(file.format)}". Update Dunlin.`,
          );
        requireShape(PROJECT_FILE, file, 'The project file is damaged');
        return { project: this.#unpack(file as ProjectFile, true), warnings: [] };
      }
    }
    const { name, source, warnings } = await resultOf({}, 'import', text);
    return {
      project: await this.createProject({ name: name || fileName.replace(/\.[^.]*$/, ''), source, notes: '' }),
      warnings,
    };
  }

  async exportProject(id: number): Promise<string> {
    return `${JSON.stringify(packProject(id, this.#projects, this.#runs, this.#attachments), null, 1)}\n`;
  }

  async verify({ projectId, source, question: asked, allowance, sweep }: RunRequest): Promise<Run[]> {
    if (sweep && (sweep.to < sweep.from || sweep.to - sweep.from >= LIMITS.sweepValues))
      throw new Refusal(`A sweep goes upwards, over at most ${LIMITS.sweepValues} values.`);
    const checked = checkedQuestion(
      loadSubject({ source, parameter: sweep && { parameter: sweep.parameter, value: sweep.from } }).protocol,
      asked,
    );
    // In a sweep the symbols may change with the parameter, so an input is completed run by run.
    const question = sweep ? asked : checked;
    this.#projects.get(projectId);
    const ids = this.connection
      .transaction(() => {
        const common = {
          projectId,
          revision: this.#runs.revision(projectId, source),
          question,
          createdAt: Date.now(),
          imported: false,
        };
        const id = this.#runs.nextSweep(projectId);
        return sweep
          ? range(sweep.from, sweep.to).map((value) =>
              this.#runs.add({ ...common, sweep: { id, parameter: sweep.parameter, value } }),
            )
          : [this.#runs.add(common)];
      })
      .immediate();
    const runs = ids.map((id) => this.#runs.get(id));
    for (const run of runs) void this.#execute(run, allowance);
    return runs.map(({ source: _source, ...run }) => run);
  }

  async listRuns(projectId: number): Promise<Run[]> {
    this.#tidy(() => this.#runs.markAbandoned((id) => this.#jobs.has(`run ${id}`)));
    return this.#runs.list(projectId);
  }

  async getRun(id: number): Promise<RunDetail> {
    return this.#runs.get(id);
  }

  async findResult(projectId: number, source: string): Promise<RunDetail | null> {
    const id = this.#runs.best(projectId, source);
    return id === undefined ? null : this.#runs.get(id);
  }

  async stopRuns(ids: readonly number[]): Promise<void> {
    for (const id of ids) {
      if (this.#jobs.has(`run ${id}`)) this.#jobs.stop(`run ${id}`);
      else {
        this.#runs.interrupt(id);
        this.emit({ kind: 'run', run: this.#runs.get(id) });
      }
    }
  }

  async analyse<K extends keyof Analyses>(
    job: JobRequest,
    subject: Subject,
    kind: K,
    request: Analyses[K][0],
  ): Promise<Analyses[K][1]> {
    requireShape(ANALYSIS_REQUESTS[kind], request, 'This cannot be asked');
    return this.#jobs.run(job, 'at once', (options) => analyse(subject, kind, request, options));
  }

  async build(job: JobRequest, request: BuildRequest): Promise<string> {
    return this.#jobs.run(job, 'at once', (options) => resultOf(options, 'build', request));
  }

  async stopJob(job: string): Promise<void> {
    this.#jobs.stop(job);
  }

  async listAttachments(projectId: number): Promise<Attachment[]> {
    return this.#attachments.list(projectId);
  }

  async addAttachment(projectId: number, content: AttachmentContent): Promise<Attachment> {
    const dated = { ...content, createdAt: content.createdAt ?? Date.now() };
    const added = this.connection
      .transaction(() => this.#attachments.add(this.#projects.get(projectId).id, dated))
      .immediate();
    this.#changed(projectId, 'attachments');
    return added;
  }

  async getAttachment(id: number): Promise<AttachmentContent> {
    return this.#attachments.get(id);
  }

  async removeAttachment(id: number): Promise<void> {
    const projectId = this.#attachments.remove(id);
    if (projectId !== undefined) this.#changed(projectId, 'attachments');
  }

  /** Housekeeping that a full or read-only disk must not turn into a failure to read. */
  #tidy(write: () => void): void {
    try {
      write();
    } catch (error) {
      if (!storageTrouble(error)) throw error;
    }
  }

  #opened(project: Project): Project {
    this.#tidy(() => this.#projects.setSetting(OPEN_PROJECT, String(project.id)));
    return project;
  }

  #created(project: Project): Project {
    this.#changed(project.id, 'created');
    return this.#opened(project);
  }

  #changed(projectId: number, change: ProjectChange): void {
    const version = this.#projects.version(projectId);
    if (version !== undefined) this.emit({ kind: 'project', projectId, version, change });
  }

  #unpack(file: ProjectFile, fromOutside: boolean): Project {
    return this.#created(
      this.connection
        .transaction(() => unpackProject(file, fromOutside, this.#projects, this.#runs, this.#attachments))
        .immediate(),
    );
  }

  /** The window hears of every change, also of one that could not be stored. */
  #record(run: RunDetail, change: Pick<RunDetail, 'status' | 'result' | 'error'>): void {
    if (this.#closing) return;
    let changed: RunDetail = {
      ...run,
      ...change,
      verdict: change.result?.verdict,
      method: change.result?.method,
      cost: change.result?.cost,
    };
    try {
      this.#runs.update(run.id, change);
      changed = this.#runs.get(run.id);
    } catch (error) {
      if (change.status !== 'running')
        this.emit({ kind: 'notice', text: `The result was not stored. ${explain(error)}` });
    }
    this.emit({ kind: 'run', run: changed });
  }

  #execute(run: RunDetail, allowance?: Allowance): Promise<void> {
    return this.#jobs.run({ job: `run ${run.id}`, allowance }, run.sweep ? 'last' : 'next', async (options) => {
      try {
        if (options.signal?.aborted) return this.#record(run, { status: 'interrupted' });
        this.#record(run, { status: 'running' });
        const { protocol } = loadSubject({ source: run.source, parameter: run.sweep });
        this.#record(run, { status: 'done', result: await verify(protocol, run.question, options) });
      } catch (error) {
        this.#record(run, { status: 'failed', error: explain(error) });
      }
    });
  }
}

function readJsonRequest(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new Refusal('The request is not JSON.');
  }
}

function explain(error: unknown): string {
  return error instanceof Refusal
    ? error.message
    : (storageTrouble(error) ?? `Dunlin met an internal fault: ${messageOf(error)}`);
}

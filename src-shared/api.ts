/** All that the window may ask of the main process. Everything that crosses is plain JSON. */
import type { Claim } from './analyses/claim.ts';
import type { AnalysisName, ClaimOf, RequestOf } from './analyses/table.ts';
import type { BuildRequest } from './answers/constructions.ts';
import type { Allowance, Progress, Question, Verdict, Verification } from './answers/verification.ts';
import type { CommandId } from './commands.ts';
import type { Positions } from './figures/picture.ts';
import type { Valuation, Subject } from './language/evaluation/subject.ts';
import type { FileApi, FileEvent } from './linked-files.ts';
import type { DeletedProject, PositionChanges } from './projects.ts';
import type { Model } from './protocol/protocol.ts';
import type { Analyses } from './questions.ts';
import type { Digest } from './results/digest.ts';
import type { Edit } from './results/edit.ts';
import type { Outline } from './results/outline.ts';
import type { SweepPlan } from './results/sweep.ts';

export interface Example {
  readonly id: string;
  readonly name: string;
  readonly model: Model;
  readonly summary: string;
  readonly source: string;
  /** What `verify` says of it: for all inputs, or for `input` where that is given. */
  readonly verdict: Verdict;
  readonly input?: string;
  /** The JSON of a history that goes with it. */
  readonly history?: string;
}

/** The parts of a project that two windows must not overwrite for each other. */
export interface ProjectText {
  readonly name: string;
  readonly source: string;
  readonly notes: string;
}

export interface Project extends ProjectText {
  readonly id: number;
  /** Rises with every save. A save that names an older one is a conflict. */
  readonly version: number;
  readonly positions: Positions;
}

export interface ProjectSummary {
  readonly id: number;
  readonly name: string;
  readonly updatedAt: number;
  /** The best verdict on the present text, as `findResult` ranks them, and what it was about. */
  readonly verdict?: Verdict;
  readonly scope?: Question['scope'];
}

export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'interrupted';

export interface Run extends Digest {
  readonly id: number;
  readonly projectId: number;
  /** The texts of a project are numbered from 1, in the order of their first result. */
  readonly revision: number;
  readonly question: Question;
  readonly status: RunStatus;
  readonly createdAt: number;
  /** The project's saved text is no longer this revision. */
  readonly stale: boolean;
  /** It came in a project file, and was not computed here. */
  readonly imported: boolean;
  /** Runs of one sweep share its number, and each gives one or two parameters values of its own. */
  readonly sweep?: Valuation & { readonly id: number };
  /** It is missing until the text has been read. A `results` event tells when that is done. */
  readonly outline?: Outline;
  /** Why a failed run did not start. */
  readonly error?: string;
}

export interface RunDetail extends Run {
  readonly source: string;
  readonly result?: Verification;
}

/** A text of a project that has results. */
export interface Revision {
  readonly number: number;
  readonly createdAt?: number;
  /** The revision that it was edited from. */
  readonly parent?: number;
  /** The project's saved text is this one, or was edited from it. */
  readonly base: boolean;
  /** It is the project's saved text. */
  readonly present: boolean;
  /** The run that `findResult` gives for it. */
  readonly best?: Run;
  /** Its verdict contradicts that of a revision that it descends from. */
  readonly turned: boolean;
  /** How it differs from that revision, or else from its parent. */
  readonly edit?: Edit & { readonly since: number };
}

export interface ProjectOverview extends Pick<ProjectSummary, 'id' | 'name' | 'updatedAt'> {
  /** Of the present text. It is missing until that has been read, as for a run. */
  readonly outline?: Outline;
  /** The best run on the present text, or else on the text that was verified last, which is then `stale`. */
  readonly best?: Run;
  /** The runs on the present text that have not ended, sweeps aside. */
  readonly open: readonly Pick<Run, 'id' | 'status'>[];
}

export interface ResultIds {
  readonly runs: readonly number[];
  readonly attachments: readonly number[];
}

/**
 * The kinds that answer a question about a text, and so are listed with the runs. The first five are those of the
 * analyses that are older than claims, and `answer` is that of any other.
 */
export const RESULT_KINDS = ['simulation', 'expectation', 'speed', 'repairs', 'inference', 'answer'] as const;
export type ResultKind = (typeof RESULT_KINDS)[number];
/** A `latest` answer is never listed. It only comes back after a reload. */
export const ATTACHMENT_KINDS = ['history', 'query', 'latest', ...RESULT_KINDS] as const;
export type AttachmentKind = (typeof ATTACHMENT_KINDS)[number];

export function isResult<T extends { kind: AttachmentKind }>(attachment: T): attachment is T & { kind: ResultKind } {
  return RESULT_KINDS.some((kind) => kind === attachment.kind);
}

interface AttachmentLabel {
  readonly kind: AttachmentKind;
  /** What was asked, as in "x = 3, y = 2". */
  readonly name: string;
  /** The answer in one line. */
  readonly summary?: string;
  /** The store sets it where it is not given. Those of a database or file of format 1 have none. */
  readonly createdAt?: number;
  /** It came in a project file, and was not computed here. */
  readonly imported?: boolean;
}

export interface Attachment extends AttachmentLabel, Pick<Claim, 'about' | 'unfinished'> {
  readonly id: number;
  /** Of an answer that was stored as a claim. */
  readonly analysis?: AnalysisName;
  /** The revision whose text it was made for, if that text is one. */
  readonly revision?: number;
  /** The project's saved text is not the one that it was made for. */
  readonly stale: boolean;
}

/** `data` is JSON. `source` is the text that it was made for, so it opens whatever became of the protocol. */
export interface AttachmentContent extends AttachmentLabel {
  readonly source: string;
  readonly data: string;
  /** The JSON of the claim that `data` is the answer of. */
  readonly claim?: string;
}

export interface AnalysisRequest<N extends AnalysisName> {
  readonly analysis: N;
  readonly subject: Subject;
  readonly request: RequestOf<N>;
  /** The project to store the claim with. Without one it is not stored. */
  readonly projectId?: number;
}

export type StoredClaim<N extends AnalysisName = AnalysisName> = ClaimOf<N> & {
  readonly analysis: N;
  readonly source: string;
  /** That of its attachment, or for `verify` of its run. It is missing if the claim was not stored. */
  readonly id?: number;
  /** It came in a project file, so nothing vouches for it. */
  readonly imported?: boolean;
};

export interface JobRequest {
  /** Chosen by the caller, to follow the job's progress and to stop it. */
  readonly job: string;
  readonly allowance?: Allowance;
}

export interface RunRequest {
  readonly projectId: number;
  readonly source: string;
  readonly question: Question;
  readonly allowance?: Allowance;
  readonly sweep?: SweepPlan | { readonly parameter: string; readonly from: number; readonly to: number };
}

export interface Api extends FileApi<Project> {
  /** The project that was open last, or an example on a first start. */
  start(): Promise<{ project: Project; settings: Record<string, string>; notices: string[]; readOnly: boolean }>;
  setSetting(key: string, value: string): Promise<void>;
  examples(): Promise<Example[]>;

  /** Those that have this phrase in their name, notes or text. */
  listProjects(phrase: string): Promise<ProjectSummary[]>;
  /** Those that have each of these words there. */
  searchProjects(words: string): Promise<ProjectSummary[]>;
  listDeletedProjects(): Promise<DeletedProject[]>;
  openProject(id: number): Promise<Project>;
  /** Reads a project without making it the one that a restart opens. */
  getProject(id: number): Promise<Project>;
  createProject(text: ProjectText): Promise<Project>;
  /** On a conflict nothing is overwritten: the text goes into a new project, and that one is returned. */
  saveProject(id: number, version: number, text: ProjectText): Promise<{ version: number; copy?: Project }>;
  /** Changes only the nodes that it names. */
  savePositions(id: number, positions: PositionChanges): Promise<void>;
  duplicateProject(id: number): Promise<Project>;
  setDeleted(id: number, deleted: boolean): Promise<void>;
  /** Takes a project file, or a protocol in any format. */
  importFile(name: string, text: string): Promise<{ project: Project; warnings: string[] }>;
  exportProject(id: number): Promise<string>;

  /** Queues one run, or one for each value of a sweep. Results come as events. */
  verify(request: RunRequest): Promise<Run[]>;
  listRuns(projectId: number): Promise<Run[]>;
  /** The newest run and the newest finished one, sweeps aside. */
  lastRuns(projectId: number): Promise<{ latest?: Run; done?: Run }>;
  getRun(id: number): Promise<RunDetail>;
  /**
   * The best finished run on exactly this text, sweeps aside: a verdict on all inputs or any counterexample, then an
   * unknown on all inputs, then the narrower scopes. Among equals, one computed here and then the newest comes first.
   */
  findResult(projectId: number, source: string): Promise<RunDetail | null>;
  stopRuns(ids: readonly number[]): Promise<void>;
  /** Of every project. Those of another process on the same folder go on. */
  stopAllRuns(): Promise<void>;
  /** Asks the questions of these runs again. A run of a sweep is repeated within that sweep. */
  repeatRuns(ids: readonly number[], allowance: Allowance): Promise<Run[]>;
  /** Deleted results are purged after 30 days. */
  setResultsDeleted(projectId: number, ids: ResultIds, deleted: boolean): Promise<void>;
  /** The oldest first. */
  listRevisions(projectId: number): Promise<Revision[]>;
  getRevision(projectId: number, number: number): Promise<string>;
  overview(): Promise<ProjectOverview[]>;
  /** Queues a run on the saved text of each, behind other work: for all inputs, or as its stale result was asked. */
  verifyProjects(ids: readonly number[], allowance: Allowance): Promise<Run[]>;

  /** Runs an analysis. After `stopJob` or at a limit it still gives a claim, with what was known by then. */
  ask<N extends AnalysisName>(job: JobRequest, asked: AnalysisRequest<N>): Promise<StoredClaim<N>>;
  /** The claim to show: the newest on this text, or else, unless `exactly`, on any. A stopped repeat hides none. */
  findClaim<N extends AnalysisName>(
    projectId: number,
    analysis: N,
    source: string,
    exactly?: boolean,
  ): Promise<StoredClaim<N> | null>;
  /** The claim that an attachment holds. */
  getClaim(id: number): Promise<StoredClaim>;
  analyse<K extends keyof Analyses>(
    job: JobRequest,
    subject: Subject,
    kind: K,
    request: Analyses[K][0],
  ): Promise<Analyses[K][1]>;
  build(job: JobRequest, request: BuildRequest): Promise<string>;
  stopJob(job: string): Promise<void>;

  listAttachments(projectId: number): Promise<Attachment[]>;
  addAttachment(projectId: number, content: AttachmentContent): Promise<Attachment>;
  getAttachment(id: number): Promise<AttachmentContent>;
  removeAttachment(id: number): Promise<void>;
}

export type ProjectChange = 'created' | 'text' | 'positions' | 'attachments' | 'deleted' | 'restored';

export type WorkbenchEvent =
  | FileEvent
  /** After every stored change of a project. Only a change of its text raises the version. */
  | { readonly kind: 'project'; readonly projectId: number; readonly version: number; readonly change: ProjectChange }
  | { readonly kind: 'run'; readonly run: RunDetail }
  /** Runs were added, deleted or brought back, or outlines have been read. */
  | { readonly kind: 'results'; readonly projectId: number }
  /** The job of a run is named `run ID`. */
  | { readonly kind: 'progress'; readonly job: string; readonly progress: Progress }
  | { readonly kind: 'notice'; readonly text: string }
  | { readonly kind: 'command'; readonly command: CommandId }
  | { readonly kind: 'open'; readonly projectId: number };

/** Errors cross as data, since IPC would keep only their message, and wrap that. */
export type Reply = { readonly value?: unknown } | { readonly error: string };

/** What a host gives the window. */
export interface Bridge {
  call(method: string, parameters: string): Promise<Reply>;
  listen(listener: (event: WorkbenchEvent) => void): void;
}

export const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self'; connect-src 'self'; worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

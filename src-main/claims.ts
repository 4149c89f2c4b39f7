/** The window's analyses: each takes the one route, and its claim is stored with the project. */
import { isAnswered, verificationOf } from '../src-shared/analyses/printed.ts';
import * as shapes from '../src-shared/analyses/shapes.ts';
import { attachmentOf, claimIn } from '../src-shared/analyses/stored.ts';
import { ANALYSES, type AnalysisName, type ClaimOf } from '../src-shared/analyses/table.ts';
import { aboutOf, questionOf } from '../src-shared/answers/about.ts';
import { bestOf, claimRival } from '../src-shared/answers/precedence.ts';
import type { AnalysisRequest, JobRequest, StoredClaim, WorkbenchEvent } from '../src-shared/api.ts';
import { Refusal } from '../src-shared/basics/refusal.ts';
import { ask } from './jobs/analysis.ts';
import type { Scheduler } from './jobs/scheduler.ts';
import { explain } from './store/database.ts';
import type { Store } from './store/store.ts';

export class Claims {
  readonly #store: Store;
  readonly #jobs: Scheduler;
  readonly #emit: (event: WorkbenchEvent) => void;

  constructor(store: Store, jobs: Scheduler, emit: (event: WorkbenchEvent) => void) {
    this.#store = store;
    this.#jobs = jobs;
    this.#emit = emit;
  }

  async ask<N extends AnalysisName>(
    job: JobRequest,
    { analysis, subject, request, projectId }: AnalysisRequest<N>,
  ): Promise<StoredClaim<N>> {
    shapes.requireShape(ANALYSES[analysis].shapes(shapes).request, request, 'This cannot be asked');
    const { source, parameter } = subject;
    const claim = await this.#jobs.run(job, 'at once', (options) =>
      ask({ source, parameter, analysis, request }, options),
    );
    // An answer at other values of the parameters is not about the project's text.
    const id = projectId === undefined || parameter ? undefined : await this.#keep(projectId, analysis, claim, source);
    return { ...claim, analysis, source, id };
  }

  /** Of this text if it has one, or else the newest of any text. */
  find<N extends AnalysisName>(projectId: number, analysis: N, source: string): StoredClaim<N> | null {
    if (analysis === 'verify') return this.#verification(projectId, source) as StoredClaim<N> | null;
    const { attachments } = this.#store;
    const rivals: StoredClaim[] = [];
    for (const id of attachments.answersOf(projectId, analysis, ANALYSES[analysis].released?.kind, source)) {
      const claim = this.#readable(id);
      if (claim?.analysis !== analysis) continue;
      if (rivals.length > 0 && !repeats(rivals[0], claim)) break;
      rivals.unshift(claim);
      // Nothing older can be better, and an answer may be large.
      if (!claim.unfinished && !claim.imported) break;
    }
    return (bestOf(rivals, (claim) => claimRival(claim, claim.imported)) as StoredClaim<N> | undefined) ?? null;
  }

  get(id: number): StoredClaim {
    const content = this.#store.attachments.get(id);
    return { ...claimIn(content), id, source: content.source, imported: content.imported } as StoredClaim;
  }

  /** A damaged answer says so when it is opened, and is otherwise passed over. */
  #readable(id: number): StoredClaim | undefined {
    try {
      return this.get(id);
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  #verification(projectId: number, wanted: string): StoredClaim<'verify'> | null {
    const { runs } = this.#store;
    const id = runs.best(projectId, wanted) ?? runs.last(projectId).done?.id;
    if (id === undefined) return null;
    const { source, imported, outline, result } = runs.get(id);
    const answer = result!;
    const { limit, reason, checkedBy, warnings = [] } = answer as typeof answer & { checkedBy?: string };
    return {
      analysis: 'verify',
      id,
      source,
      imported,
      request: questionOf(answer),
      about: aboutOf(answer, outline?.parameters?.length ? Object.fromEntries(outline.parameters) : undefined),
      answer,
      unfinished: limit && { limit, reason: reason! },
      checkedBy: imported ? null : (checkedBy ?? null),
      warnings,
    };
  }

  /** The caller gets its claim also where that cannot be stored. */
  async #keep<N extends AnalysisName>(
    projectId: number,
    analysis: N,
    claim: ClaimOf<N>,
    source: string,
  ): Promise<number | undefined> {
    if (!isAnswered(claim)) return undefined;
    const { projects, revisions, runs, attachments } = this.#store;
    const createdAt = Date.now();
    const addRun = (): number => {
      const result = verificationOf(claim as ClaimOf<'verify'>, 0);
      const revision = revisions.obtain(projectId, source);
      const id = runs.add({ projectId, revision, question: questionOf(result), createdAt, imported: false });
      runs.update(id, { status: 'done', result });
      return id;
    };
    const addAttachment = (): number => {
      const { id, kind } = attachments.add(projectId, { ...attachmentOf(analysis, claim, source), createdAt });
      if (kind === 'latest')
        attachments.keepOnly(projectId, analysis, [id, this.find(projectId, analysis, source)?.id ?? id]);
      return id;
    };
    try {
      const id = await this.#store.note(
        () => (projects.get(projectId), analysis === 'verify' ? addRun() : addAttachment()),
      );
      const version = projects.version(projectId)!;
      if (analysis === 'verify') this.#emit({ kind: 'results', projectId });
      else if (ANALYSES[analysis].keeps === 'all')
        this.#emit({ kind: 'project', projectId, version, change: 'attachments' });
      return id;
    } catch (error) {
      // The Input map asks after every edit, and nobody asked for its answer to be kept.
      if (this.#store.connection.open && ANALYSES[analysis].keeps === 'all')
        this.#emit({ kind: 'notice', text: `The result was not stored. ${explain(error)}` });
      return undefined;
    }
  }
}

/** Whether both ask the same of the same text. */
function repeats(a: StoredClaim, b: StoredClaim): boolean {
  return a.source === b.source && JSON.stringify(a.request) === JSON.stringify(b.request);
}

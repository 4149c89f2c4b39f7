/**
 * One analysis of the open project, as its panel follows it: the job, and the claim to show. The main process stores
 * each claim, so this only asks, and fetches back what belongs to the text.
 */
import type { AnalysisName, AnswerOf, RequestOf } from '../../src-shared/analyses/table.ts';
import { claimRival, supersedes } from '../../src-shared/answers/precedence.ts';
import type { Allowance } from '../../src-shared/answers/verification.ts';
import type { StoredClaim } from '../../src-shared/api.ts';
import { api } from './host.ts';
import { Job } from './job.svelte.ts';
import type { OpenProject } from './project.svelte.ts';

/** A claim that has something to show. */
export type ShownClaim<N extends AnalysisName = AnalysisName> = StoredClaim<N> & { readonly answer: AnswerOf<N> };

function isShown<N extends AnalysisName>(claim: StoredClaim<N> | null | undefined): claim is ShownClaim<N> {
  return claim?.answer !== undefined;
}

/** Only the answers to one request on one text are rivals. Any other answer is simply the next one. */
function replaces<N extends AnalysisName>(newer: ShownClaim<N>, older: ShownClaim<N> | undefined): boolean {
  if (newer.source !== older?.source || JSON.stringify(newer.request) !== JSON.stringify(older.request)) return true;
  return supersedes(claimRival(newer), claimRival(older, older.imported));
}

/** Counts the requests and openings of all inquiries, to tell which came last. */
let turns = 0;

export class Inquiry<N extends AnalysisName = AnalysisName> {
  readonly analysis: N;
  readonly job = new Job<StoredClaim<N> | undefined>({ handsIn: true });
  /** The claim that was opened from a list, or came back after a reload. A panel fills its form from this. */
  restored = $state.raw<ShownClaim<N>>();
  /** The store has been asked once, so a panel that asks by itself knows whether it must. */
  ready = $state(false);
  /** What was asked last, and of which text. */
  asked = $state.raw<{ readonly request: RequestOf<N>; readonly source: string }>();
  /** Larger than that of every inquiry that was last asked or opened before this one. It is 0 until then. */
  turn = $state(0);
  readonly #project: OpenProject;
  #claim = $state.raw<ShownClaim<N>>();
  /** Why the last request ended without an answer that is worth showing. */
  #cut = $state<string>();
  /** The text for which the claim was last chosen. */
  #chosenFor?: string;
  #earlier?: Promise<unknown>;

  constructor(project: OpenProject, analysis: N) {
    this.#project = project;
    this.analysis = analysis;
  }

  get running(): boolean {
    return this.job.running;
  }

  /** It stays while the next request runs. */
  get claim(): ShownClaim<N> | undefined {
    return this.error === undefined ? this.#claim : undefined;
  }

  /** Why the last request was refused. An edit may have removed the cause. */
  get error(): string | undefined {
    return this.asked?.source === this.#project.source ? this.job.error : undefined;
  }

  get cut(): string | undefined {
    return this.asked?.source === this.#project.source ? this.#cut : undefined;
  }

  get stale(): boolean {
    return this.#claim !== undefined && this.#claim.source !== this.#project.source;
  }

  get idle(): boolean {
    return !this.running && !this.claim && !this.error;
  }

  /** Resolves to the claim, or to nothing if the request was refused or overtaken. */
  async ask(request: RequestOf<N>, allowance?: Allowance): Promise<StoredClaim<N> | undefined> {
    const project = this.#project;
    const { source } = project;
    const earlier = this.#earlier;
    this.asked = { request, source };
    this.turn = ++turns;
    this.#cut = undefined;
    this.#chosenFor = source;
    const outcome = this.job.start(async (_, job, wanted) => {
      // The request that this one overtakes must be stored first, or a reload would bring that one back.
      await earlier;
      const projectId = project.id || (await project.save().catch(() => 0)) || undefined;
      return wanted() ? api.ask(job, { analysis: this.analysis, subject: { source }, request, projectId }) : undefined;
    }, allowance);
    this.#earlier = outcome;
    const claim = await outcome;
    if (isShown(claim) && replaces(claim, this.#claim)) this.#claim = claim;
    else if (claim) this.#cut = claim.unfinished?.reason;
    return claim;
  }

  stop(): void {
    this.job.stop();
  }

  open(claim: StoredClaim<N>): void {
    if (!isShown(claim)) return;
    this.job.drop();
    this.asked = undefined;
    this.turn = ++turns;
    this.#chosenFor = this.#project.source;
    this.#claim = this.restored = claim;
    this.ready = true;
  }

  /** Fetches the stored claim on the text as it stands. At first, one on an earlier text is better than none. */
  async recall(): Promise<void> {
    const { id, source } = this.#project;
    if (source === this.#chosenFor) return;
    this.#chosenFor = source;
    const { asked, ready } = this;
    const shown = this.#claim;
    const needed = id !== 0 && !this.running && shown?.source !== source;
    const found = needed ? await api.findClaim(id, this.analysis, source, ready).catch(() => null) : null;
    this.ready = true;
    if (!isShown(found) || asked !== this.asked || shown !== this.#claim) return;
    if (ready && found.source !== this.#project.source) return;
    this.#claim = found;
    if (!ready) this.restored = found;
  }

  forget(): void {
    this.#claim = undefined;
  }
}

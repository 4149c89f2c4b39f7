/** All that the window holds while one project is open, and the hand-overs between its panels. */
import type { AnalysisName } from '../../src-shared/analyses/table.ts';
import type { LoopStep } from '../../src-shared/answers/verification.ts';
import type { AttachmentContent, Project } from '../../src-shared/api.ts';
import type { History } from '../../src-shared/history/history.ts';
import type { Subject } from '../../src-shared/language/evaluation/subject.ts';
import type { Configuration, Counts } from '../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { withValues } from '../../src-shared/results/sweep.ts';
import { api } from './host.ts';
import { Inquiry } from './inquiry.svelte.ts';
import { OpenProject } from './project.svelte.ts';
import { sameSubject } from './subjects.ts';
import { failsSomehow, Verifier, type Shown } from './verifier.svelte.ts';
import { tabOf, View } from './view.svelte.ts';

/** A run or a history belongs to the text that it was made for, which may no longer be the present one. */
interface OfText extends Subject {
  readonly title: string;
  readonly protocol: Protocol;
}

export type Pair = readonly [number, number];

export interface TrailStep extends LoopStep {
  /** More meetings that change nothing, folded into this one. */
  readonly further?: readonly Pair[];
}

export interface Trail extends OfText {
  readonly start: Configuration;
  /** What the start was made from, if from an input. Checks may speak of it. */
  readonly input?: Counts;
  readonly steps: readonly TrailStep[];
  /** The steps from this index on repeat for ever. */
  readonly loopFrom?: number;
  /** They only show what can go on for ever, and repeating them alone need not be fair. */
  readonly cyclic?: boolean;
  /** Under weak fairness: the state of each agent where the loop begins. */
  readonly named?: readonly string[];
  /** The user makes this run, so its title claims nothing. */
  readonly own?: true;
}

export interface ShownHistory extends OfText {
  readonly history: History;
}

export class Session {
  readonly project: OpenProject;
  readonly verifier: Verifier;
  readonly view = new View();
  /** A run that the stepper shows in place of the verdict's counterexample. */
  trail = $state.raw<Trail>();
  /** The check whose counterexample the stepper prefers. */
  failingCheck = $state<number>();
  history = $state.raw<ShownHistory>();
  /** A history file that was dropped or imported. The Histories workspace opens it, and clears this. */
  historyFile = $state.raw<{ name: string; text: string }>();
  /** A saved history or query that is to be opened. The panel for its kind does so, and clears this. */
  attachment = $state.raw<AttachmentContent & { id: number }>();
  readonly #inquiries: { [N in AnalysisName]?: Inquiry<N> } = {};

  constructor(project: Project) {
    this.project = new OpenProject(project);
    this.verifier = new Verifier(this.project, ({ result }, asked) => {
      if (!asked || !failsSomehow(result)) return;
      this.trail = this.failingCheck = undefined;
      if (this.view.workspace === 'design') this.view.showTab('run');
    });
  }

  /** What the graph is of: the text, or the stored run that is being looked at. */
  get displayed(): Subject {
    return this.verifier.visited ?? { source: this.project.source };
  }

  get hasRun(): boolean {
    const { shown } = this.verifier;
    return this.trail !== undefined || (shown !== undefined && failsSomehow(shown.result));
  }

  /** Whether the graph is of this text with these parameters. Only then may a panel put anything on it. */
  displays(subject: Subject): boolean {
    return sameSubject(subject, this.displayed);
  }

  inquiry<N extends AnalysisName>(analysis: N): Inquiry<N> {
    return ((this.#inquiries[analysis] as Inquiry<N> | undefined) ??= new Inquiry(this.project, analysis));
  }

  showTrail(trail: Trail): void {
    this.trail = trail;
    this.view.showTab('run');
  }

  /** The counterexample to a check, or to the predicate. */
  showFailure(check?: number): void {
    [this.trail, this.failingCheck] = [undefined, check];
    this.verifier.dismiss();
    this.view.showTab('run');
  }

  /** Makes the instance at which a family fails the text, and verifies it, which opens its run. */
  async showInstance({ source, result }: Shown): Promise<void> {
    this.project.replaceSource(withValues(source, Object.entries(result.parameters!)));
    await this.verifier.verify({ scope: 'all-inputs' });
  }

  showHistory(history: ShownHistory): void {
    this.history = history;
    this.view.workspace = 'histories';
  }

  /** Opens a stored run beside the graph of its own text and parameters. */
  async showRun(id: number): Promise<void> {
    await this.verifier.show(id);
    this.#showEvidence();
  }

  showResult(shown: Shown): void {
    this.verifier.visit(shown);
    this.#showEvidence();
  }

  #showEvidence(): void {
    this.trail = this.failingCheck = undefined;
    this.view.showTab(this.hasRun ? 'run' : 'proof');
  }

  async openAttachment(id: number): Promise<void> {
    const kind = this.project.attachments.find((attachment) => attachment.id === id)?.kind;
    if (kind === 'history' || kind === 'query') {
      this.attachment = { ...(await api.getAttachment(id)), id };
      if (kind === 'query') this.view.showTab('sets');
      else this.view.workspace = 'histories';
      return;
    }
    const claim = await api.getClaim(id);
    this.inquiry(claim.analysis).open(claim);
    this.view.showTab(tabOf(claim.analysis));
  }

  close(): void {
    this.verifier.close();
    for (const inquiry of Object.values(this.#inquiries)) inquiry.stop();
    this.project.close();
  }
}

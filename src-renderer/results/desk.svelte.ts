/** What the views of the Results workspace share: the results, which view is open, and what can be done to a result. */
import type { Run } from '../../src-shared/api.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { printValuation, type Valuation } from '../../src-shared/language/evaluation/subject.ts';
import type { MeasureName } from '../../src-shared/results/sweep-figures.ts';
import { textOf } from '../../src-shared/results/sweep.ts';
import { api } from '../state/host.ts';
import type { Session } from '../state/session.svelte.ts';
import { settings } from '../state/settings.svelte.ts';
import { notices } from '../ui/notices.svelte.ts';
import { idsOf, type Entry } from './entries.ts';
import { Ledger } from './ledger.svelte.ts';

export const VIEWS = {
  overview: 'All projects',
  runs: 'Runs',
  sweeps: 'Sweeps',
  compare: 'Compare',
  report: 'Report',
} as const;
export type ViewName = keyof typeof VIEWS;

/** A side of a comparison. */
export type Side = 'present' | `revision ${number}` | `run ${number}`;

export function revisionTitle(revision: number, valuation?: Valuation): string {
  return `Revision ${revision}${valuation ? ` with ${printValuation(valuation)}` : ''}`;
}

export class Desk {
  readonly session: Session;
  readonly ledger: Ledger;
  /** Until the user chooses, the views take the latest. */
  sides = $state.raw<readonly [Side, Side]>();
  sweep = $state<number>();
  measure = $state<MeasureName>('time');

  /** Call it while a component is made. */
  constructor(session: Session, active: () => boolean) {
    this.session = session;
    this.ledger = new Ledger(session.project, () => active() && this.view !== 'overview');
  }

  get view(): ViewName {
    const { results } = settings.values;
    return Object.hasOwn(VIEWS, results) ? (results as ViewName) : 'runs';
  }

  set view(view: ViewName) {
    settings.set('results', view);
  }

  isStale(revision?: number): boolean {
    return revision === undefined || revision !== this.ledger.present;
  }

  compare(older: Side, newer: Side): void {
    [this.sides, this.view] = [[older, newer], 'compare'];
  }

  showSweep(id: number): void {
    [this.sweep, this.view] = [id, 'sweeps'];
  }

  /** Why an entry cannot be shown, if it cannot. */
  unshowable({ run }: Entry): string | false {
    return run !== undefined && !run.verdict && (run.error ?? 'This run has no result.');
  }

  show({ id, run }: Entry): Promise<void> {
    return run ? this.session.showRun(id) : this.session.openAttachment(id);
  }

  /** Unlike Verify in Design, which has its verdict bar for that, this throws why a text cannot be verified. */
  async verifyPresent(): Promise<void> {
    const { project, verifier } = this.session;
    const request = { source: project.source, question: verifier.question, allowance: settings.values.allowance };
    await api.verify({ ...request, projectId: await project.save() });
  }

  async repeat(runs: readonly Run[]): Promise<void> {
    await api.repeatRuns(
      runs.map(({ id }) => id),
      settings.values.allowance,
    );
  }

  stop(runs: readonly Run[]): Promise<void> {
    return api.stopRuns(runs.map(({ id }) => id));
  }

  /** Restoring is an edit like any other, so the text that it replaces can be had back. */
  async restore(revision: number, parameter?: Valuation): Promise<void> {
    const { project } = this.session;
    const text = textOf({ source: await api.getRevision(project.id, revision), parameter });
    if (text === project.source) return notices.show('This is the present text.');
    project.replaceSource(text);
    project.offerUndo(`Restored ${revisionTitle(revision, parameter).replace('R', 'r')}.`);
  }

  async remove(entries: readonly Entry[]): Promise<void> {
    const [{ id }, ids] = [this.session.project, idsOf(entries)];
    await api.setResultsDeleted(id, ids, true);
    // A notice replaces one of the same text, and with it the way to undo that.
    const text = `Deleted ${counted(entries.length, 'result')}.`;
    const earlier = notices.list.find((notice) => notice.text === text)?.action;
    const undo = async (): Promise<void> => {
      await api.setResultsDeleted(id, ids, false);
      if (earlier) notices.show(text, { action: earlier });
    };
    notices.show(text, { action: { title: 'Undo', run: undo } });
  }
}

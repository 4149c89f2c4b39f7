/** What of a project can go into a report, and gathering the parts that were chosen. */
import { isResult, type Attachment } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import { exhibitOf } from '../../src-shared/results/exhibits.ts';
import { sweepPlot, type MeasureName } from '../../src-shared/results/sweep-figures.ts';
import type { Exhibit } from '../../src-shared/results/report.ts';
import { api } from '../state/host.ts';
import type { Desk } from './desk.svelte.ts';
import { kindWords } from './entries.ts';
import { sweepTitle, type Sweep } from './ledger.svelte.ts';

export const SHELVES = ['Histories', 'Simulations', 'Sweeps', 'Other results'] as const;

export interface Offer {
  readonly key: string;
  readonly shelf: (typeof SHELVES)[number];
  readonly title: string;
  readonly stale: boolean;
  /** Changes whenever the exhibit would. */
  readonly stamp?: string;
  exhibit(): Promise<Exhibit>;
}

async function historyExhibit(id: number): Promise<Exhibit> {
  const { name, source, data, imported } = await api.getAttachment(id);
  return { kind: 'history', title: name, source, imported, data };
}

async function claimExhibit({ id, name }: Attachment): Promise<Exhibit> {
  try {
    return exhibitOf(await api.getClaim(id));
  } catch (error) {
    throw new Error(`${name} cannot go into the report. ${messageOf(error)}`, { cause: error });
  }
}

function attachmentOffer(attachment: Attachment): Offer {
  const { id, kind, name } = attachment;
  const other = isResult(attachment) && kind !== 'simulation';
  return {
    key: `attachment ${id}`,
    shelf: other ? 'Other results' : kind === 'history' ? 'Histories' : 'Simulations',
    title: other ? `${kindWords(attachment)}, ${name}` : name,
    stale: attachment.stale,
    exhibit: () => (kind === 'history' ? historyExhibit(id) : claimExhibit(attachment)),
  };
}

function sweepOffer(desk: Desk, sweep: Sweep, measures: readonly MeasureName[]): Offer {
  const { id, revision, grid } = sweep;
  return {
    key: `sweep ${id}`,
    shelf: 'Sweeps',
    title: sweepTitle(sweep),
    stale: desk.isStale(revision),
    stamp: [...measures, ...grid.points.map((run) => [run.id, run.status, run.outline?.states])].join(),
    exhibit: async () => ({
      kind: 'sweep',
      title: sweepTitle(sweep),
      source: await api.getRevision(desk.session.project.id, revision),
      imported: grid.points.some(({ imported }) => imported),
      points: grid.points,
      plots: measures.flatMap((measure) => sweepPlot(grid, measure) ?? []),
    }),
  };
}

/** The newest first on each shelf. */
export function offersOf(desk: Desk, measures: readonly MeasureName[]): Offer[] {
  const { attachments, sweeps } = desk.ledger;
  const offers = [
    ...attachments
      .filter(({ kind }) => kind !== 'query')
      .toReversed()
      .map(attachmentOffer),
    ...sweeps.map((sweep) => sweepOffer(desk, sweep, measures)),
  ];
  return SHELVES.flatMap((shelf) => offers.filter((offer) => offer.shelf === shelf));
}

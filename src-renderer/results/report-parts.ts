/** What of a project can go into a report, and gathering the parts that were chosen. */
import { isResult, type Attachment } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/basics/refusal.ts';
import type { Plot } from '../../src-shared/figures/plot-figure.ts';
import { sizeOf } from '../../src-shared/protocol/configuration.ts';
import { sweepPlot, type MeasureName } from '../../src-shared/results/sweep-figures.ts';
import type { Exhibit } from '../../src-shared/results/report.ts';
import type { Experiment } from '../simulation/experiments.ts';
import { histogramPlot, scalingPlot, tracePlot } from '../simulation/plots.ts';
import { api } from '../state/host.ts';
import type { Desk } from './desk.svelte.ts';
import { KIND_NAMES } from './entries.ts';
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

function plotsOf({ simulation, scaling }: Experiment): Plot[] {
  return [
    simulation?.trace && tracePlot(simulation.trace, sizeOf(simulation.input)),
    simulation && histogramPlot(simulation),
    scaling && scalingPlot(scaling),
  ].flatMap((plot) => plot ?? []);
}

async function attachmentExhibit(id: number): Promise<Exhibit> {
  const content = await api.getAttachment(id);
  const { name, summary, source, data, imported } = content;
  if (!isResult(content)) return { kind: 'history', title: name, source, imported, data };
  const title = `${KIND_NAMES[content.kind].replace(/^./, (first) => first.toUpperCase())}: ${name}`;
  try {
    const plots = content.kind === 'simulation' ? plotsOf({ ...(JSON.parse(data) as Experiment), source }) : [];
    return { kind: 'result', title, source, imported, summary, plots };
  } catch (error) {
    throw new Error(`The simulation ${name} is damaged: ${messageOf(error)}`, { cause: error });
  }
}

function attachmentOffer(attachment: Attachment): Offer {
  const { id, kind, name } = attachment;
  const other = isResult(attachment) && kind !== 'simulation';
  return {
    key: `attachment ${id}`,
    shelf: other ? 'Other results' : kind === 'history' ? 'Histories' : 'Simulations',
    title: other ? `${KIND_NAMES[attachment.kind]}, ${name}` : name,
    stale: attachment.stale,
    exhibit: () => attachmentExhibit(id),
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

/** How the time of random runs grows with the population. */
import { counted, grouped, rounded } from '../basics/wording.ts';
import type { Counts } from '../protocol/configuration.ts';
import type { SimulationRequest } from './probability.ts';

export interface ScalingRequest extends SimulationRequest {
  /** The numbers of agents, as in "10..100 step 10". The input then gives only the proportions. */
  readonly sizes?: string;
  /** Each size is solved, and no run is played. */
  readonly exact?: boolean;
}

/** One size of a scaling experiment. Of its runs only the summary is kept. */
export interface ScalingPoint {
  readonly agents: number;
  /** A point that an older Dunlin stored has none. */
  readonly input?: Counts;
  readonly until: string;
  readonly mean?: number;
  readonly margin?: number;
  readonly exact?: number;
  /** The runs that did not get there. */
  readonly missing?: number;
  /** By output, or `none`: the share of the runs that ended in that consensus, and its exact probability. */
  readonly shares?: Readonly<Record<string, number>>;
  readonly probability?: Readonly<Record<string, number>>;
}

export interface Scaling {
  /** The smallest first. */
  readonly points: readonly ScalingPoint[];
  /** How many sizes were left out, because the assumption rules their inputs out. */
  readonly excluded?: number;
  /** Why it stopped short of its input, where a release that had no claims stored it. */
  readonly unfinished?: string;
}

export function scalingWords({ points, excluded }: Scaling): string[] {
  const last = points.findLast(({ mean, exact }) => (mean ?? exact) !== undefined);
  const short = points.filter(({ missing }) => missing).length;
  return [
    `${counted(points.length, 'size')}.`,
    ...(last
      ? [`Parallel time until ${last.until}: ${rounded((last.mean ?? last.exact)!)} at ${grouped(last.agents)} agents.`]
      : []),
    ...(short ? [`At ${counted(short, 'size')} some runs did not get there, and the mean is of the others.`] : []),
    ...(excluded ? [`The assumption rules out the inputs of ${counted(excluded, 'other size')}.`] : []),
  ];
}

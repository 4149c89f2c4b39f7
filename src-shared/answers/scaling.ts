/** How the time of random runs grows with the population. */
import { counted, grouped, rounded } from '../basics/wording.ts';

/** One size of a scaling experiment. Of its runs only the summary is kept. */
export interface ScalingPoint {
  readonly agents: number;
  readonly until: string;
  readonly mean?: number;
  readonly margin?: number;
  readonly exact?: number;
  /** The runs that did not get there. */
  readonly missing?: number;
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
  const last = points.findLast(({ mean }) => mean !== undefined);
  const short = points.filter(({ missing }) => missing).length;
  return [
    `${counted(points.length, 'size')}.`,
    ...(last ? [`Parallel time until ${last.until}: ${rounded(last.mean!)} at ${grouped(last.agents)} agents.`] : []),
    ...(short ? [`At ${counted(short, 'size')} some runs did not get there, and the mean is of the others.`] : []),
    ...(excluded ? [`The assumption rules out the inputs of ${counted(excluded, 'other size')}.`] : []),
  ];
}

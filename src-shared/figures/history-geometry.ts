/** The paper's picture of a history: states as rows, time as columns, a line for each trajectory. */
import { indexByValue, maximum, obtain } from '../basics/collections.ts';
import { bunchKey, stays, type History, type Trajectory } from '../history/history.ts';

export interface Strand {
  readonly trajectory: Trajectory;
  /** Bunches are numbered in order of appearance. */
  readonly bunch: number;
  /** Corners as time, row, time, row, …. Rows are fractional, so that lines in one state lie side by side. */
  readonly corners: Float64Array;
  /** From 1 for a single agent up to 5 for the most. */
  readonly weight: number;
}

/** The states that the history visits, in the protocol's order. */
export function rowsOf(history: History, states: readonly string[]): string[] {
  const visited = new Set(
    history.trajectories.flatMap(({ start, moves }) => [start, ...moves.map(([, state]) => state)]),
  );
  return states.filter((state) => visited.has(state));
}

export function bunchNumbers({ trajectories }: History): Map<string, number> {
  return indexByValue([...new Set(trajectories.map(bunchKey))]);
}

export function strandsOf(history: History, rows: readonly string[], bunches = bunchNumbers(history)): Strand[] {
  const { trajectories, length } = history;
  const rowOf = indexByValue(rows);
  const heaviest = Math.log(
    maximum(
      trajectories.map(({ count }) => count),
      8,
    ),
  );
  const spread = Math.min(0.11, 0.56 / trajectories.length);
  return trajectories.map((trajectory, index) => {
    const lane = (index - (trajectories.length - 1) / 2) * spread;
    const corners = Float64Array.from(
      [...stays(trajectory, length)].flatMap(({ state, first, last }) => [
        first,
        rowOf.get(state)! + lane,
        last,
        rowOf.get(state)! + lane,
      ]),
    );
    return {
      trajectory,
      bunch: obtain(bunches, bunchKey(trajectory), () => bunches.size),
      corners,
      weight: 1 + (4 * Math.log(trajectory.count)) / heaviest,
    };
  });
}

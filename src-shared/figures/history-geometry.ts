/** The paper's picture of a history: states as rows, time as columns, a line for each trajectory. */
import { indexByValue, maximum, obtain, range } from '../basics/collections.ts';
import {
  bunchKey,
  configurationAt,
  crashesByStep,
  finalState,
  moversByStep,
  stays,
  type History,
  type Trajectory,
} from '../history/history.ts';
import { countOf } from '../protocol/configuration.ts';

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

interface Stay {
  readonly corners: Float64Array;
  /** Where its four numbers begin. */
  readonly at: number;
  /** Among those that arrive together, who leaves upwards first lies on top, so that few lines cross. */
  readonly rank: number;
}

/** Moves the stays of one row into lanes, so that no two overlap. */
function spread(own: Stay[]): void {
  own.sort((a, b) => a.corners[a.at] - b.corners[b.at] || a.rank - b.rank);
  const busyUntil: number[] = [];
  const lanes = own.map(({ corners, at }) => {
    const free = busyUntil.findIndex((last) => last < corners[at]);
    const lane = free < 0 ? busyUntil.length : free;
    busyUntil[lane] = corners[at + 2];
    return lane;
  });
  const pitch = Math.min(0.2, 0.72 / busyUntil.length);
  own.forEach(({ corners, at }, index) => {
    corners[at + 3] = corners[at + 1] += (lanes[index] - (busyUntil.length - 1) / 2) * pitch;
  });
}

/** So many lines cannot be told apart, and are shown by how many agents each state holds. */
export function isCrowd({ trajectories }: History): boolean {
  return trajectories.length > 150;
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
  const byRow = rows.map((): Stay[] => []);
  const strands = trajectories.map((trajectory): Strand => {
    const corners = new Float64Array(4 * (trajectory.moves.length + 1));
    let rank = 0;
    for (const [index, { state, first, last }] of [...[...stays(trajectory, length)].entries()].reverse()) {
      const [row, next] = [state, trajectory.moves[index]?.[1] ?? state].map((each) => rowOf.get(each)!);
      // A line goes half-way into the step in which its agents crash.
      corners.set([first, row, last === trajectory.crash ? last + 0.5 : last, row], 4 * index);
      // Those that also leave together are ordered by what they do next.
      rank = Math.sign(next - row) * (length - last) + rank / (2 * length);
      byRow[row].push({ corners, at: 4 * index, rank });
    }
    return {
      trajectory,
      bunch: obtain(bunches, bunchKey(trajectory), () => bunches.size),
      corners,
      weight: 1 + (4 * Math.log(trajectory.count)) / heaviest,
    };
  });
  if (!isCrowd(history)) byRow.forEach(spread);
  return strands;
}

/** How many agents a row holds: from each of the times on, the count beside it. */
export interface Band {
  readonly times: number[];
  readonly counts: number[];
}

export function bandsOf(history: History, rows: readonly string[]): Band[] {
  const start = configurationAt(history, 1);
  const bands = new Map(rows.map((state) => [state, { times: [1], counts: [countOf(start, state)] }]));
  const add = (state: string, time: number, change: number): void => {
    const { times, counts } = bands.get(state)!;
    if (times.at(-1) === time) counts[counts.length - 1] += change;
    else counts[times.push(time) - 1] = counts.at(-1)! + change;
  };
  const movers = moversByStep(history);
  const crashes = crashesByStep(history);
  for (const step of [...new Set([...movers.keys(), ...crashes.keys()])].sort((a, b) => a - b)) {
    for (const { from, to, count } of movers.get(step) ?? []) {
      add(from, step + 1, -count);
      add(to, step + 1, count);
    }
    for (const index of crashes.get(step) ?? [])
      add(finalState(history.trajectories[index]), step + 1, -history.trajectories[index].count);
  }
  return [...bands.values()];
}

/** The most agents that the row holds in each of some equal parts of a stretch of time. */
export function profileOf({ times, counts }: Band, from: number, to: number, parts: number): Float64Array {
  const profile = new Float64Array(parts);
  // A move takes from one time to the next, and is counted half-way.
  const partAt = (time: number): number => ((time - 0.5 - from) / (to - from)) * parts;
  times.forEach((time, at) => {
    const end = Math.min(parts, at + 1 < times.length ? partAt(times[at + 1]) : parts);
    for (let part = Math.max(0, Math.floor(partAt(time))); part < end; part++)
      profile[part] = Math.max(profile[part], counts[at]);
  });
  return profile;
}

/** It goes with the root of the count, so that a few agents still show beside many. */
export function thicknessOf(count: number, fullest: number, rowHeight: number): number {
  return count && Math.max(1.5, 0.8 * rowHeight * Math.sqrt(count / fullest));
}

/** The start and some round times, far enough apart for their numbers where a step is that wide. */
export function ticksOf(from: number, to: number, stepWidth: number): number[] {
  const rough = (28 + 8 * `${Math.ceil(to)}`.length) / stepWidth;
  const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(rough)));
  const stride = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
  const ticks = range(Math.ceil(from / stride), Math.floor(to / stride)).map((at) => at * stride);
  return from === 1 && stride > 2 ? [1, ...ticks] : ticks;
}

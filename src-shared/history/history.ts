/**
 * A history gives each agent of a run a trajectory of its own. Equal trajectories are stored once with a count, and
 * only their moves are stored, so memory goes with the moves and not with agents times steps.
 *
 * As in the paper, time runs from 1, and step i leads from time i to time i + 1.
 */
import { sum } from '../basics/collections.ts';
import { tally, type Counts } from '../protocol/configuration.ts';
import { keyOf } from '../protocol/protocol.ts';

/** In this step, the agent goes to this state. */
export type Move = readonly [step: number, state: string];

export interface Trajectory {
  readonly start: string;
  /** In order of time. None stays in its state. */
  readonly moves: readonly Move[];
  readonly count: number;
  /** The step in which its agents crash, after all its moves. Time `crash` is their last. */
  readonly crash?: number;
}

export interface History {
  /** The number of configurations, which is one more than the number of steps. */
  readonly length: number;
  readonly trajectories: readonly Trajectory[];
  /** The steps from this time on can repeat for ever. */
  readonly loopFrom?: number;
}

/** Agents that go from one state to another together. */
export interface Transfer {
  readonly from: string;
  readonly to: string;
  readonly count: number;
}

export function finalState({ start, moves }: Trajectory): string {
  return moves.at(-1)?.[1] ?? start;
}

/** How many of the trajectory's moves are over at that time. */
export function movesBefore({ moves }: Trajectory, time: number): number {
  let low = 0;
  for (let high = moves.length; low < high;) {
    const middle = (low + high) >> 1;
    if (moves[middle][0] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function stateAt(trajectory: Trajectory, time: number): string {
  return trajectory.moves[movesBefore(trajectory, time) - 1]?.[1] ?? trajectory.start;
}

export function isPresent({ crash }: Trajectory, time: number): boolean {
  return crash === undefined || time <= crash;
}

/** The positions of the trajectories that end in each step. */
export function crashesByStep({ trajectories }: History): Map<number, number[]> {
  const crashing = [...trajectories.keys()].filter((index) => trajectories[index].crash !== undefined);
  return Map.groupBy(crashing, (index) => trajectories[index].crash!);
}

export function configurationAt({ trajectories }: History, time: number): Counts {
  return tally(
    trajectories
      .filter((trajectory) => isPresent(trajectory, time))
      .map((trajectory) => [stateAt(trajectory, time), trajectory.count]),
  );
}

export function agentsIn({ trajectories }: Pick<History, 'trajectories'>): number {
  return sum(trajectories.map(({ count }) => count));
}

/** Trajectories with the same first and last state form a bunch. */
export function bunchKey(trajectory: Trajectory): string {
  return keyOf([trajectory.start, finalState(trajectory), ...(trajectory.crash === undefined ? [] : ['crashed'])]);
}

/** Each stretch of time that the trajectory spends in one state, both ends included. */
export function* stays(
  trajectory: Trajectory,
  length: number,
): Generator<{ state: string; first: number; last: number }> {
  let [state, first] = [trajectory.start, 1];
  for (const [step, next] of trajectory.moves) {
    yield { state, first, last: step };
    [state, first] = [next, step + 1];
  }
  yield { state, first, last: trajectory.crash ?? length };
}

/** The same for equal trajectories, whatever their counts. */
export function trajectoryKey({ start, moves, crash }: Trajectory): string {
  return `${start}\n${moves.join('\n')}${crash === undefined ? '' : `\n${crash}`}`;
}

/** Adds up the counts of equal trajectories, and drops those with none. */
export function merged(length: number, trajectories: Iterable<Trajectory>): History {
  const distinct = new Map<string, Trajectory>();
  for (const trajectory of trajectories) {
    if (trajectory.count === 0) continue;
    const key = trajectoryKey(trajectory);
    distinct.set(key, { ...trajectory, count: trajectory.count + (distinct.get(key)?.count ?? 0) });
  }
  return { length, trajectories: [...distinct.values()] };
}

export interface Mover extends Transfer {
  /** The index of the trajectory. */
  readonly trajectory: number;
}

/** The moves of each step that has any, in order of time. */
export function moversByStep({ trajectories }: History): Map<number, Mover[]> {
  const steps = new Map<number, Mover[]>();
  trajectories.forEach(({ start, moves, count }, trajectory) => {
    moves.forEach(([step, to], at) => {
      const mover = { trajectory, from: moves[at - 1]?.[1] ?? start, to, count };
      if (!steps.get(step)?.push(mover)) steps.set(step, [mover]);
    });
  });
  return new Map([...steps].sort(([a], [b]) => a - b));
}

/** For each state, when it is first and last occupied, and by which trajectory: the paper's f(q) and l(q). */
export interface Mark {
  readonly state: string;
  readonly first: number;
  readonly last: number;
  readonly firstBy: Trajectory;
  readonly lastBy: Trajectory;
}

export function marksOf(trajectories: readonly Trajectory[], length: number): Mark[] {
  const marks = new Map<string, { -readonly [K in keyof Mark]: Mark[K] }>();
  for (const trajectory of trajectories) {
    for (const { state, first, last } of stays(trajectory, length)) {
      const mark = marks.get(state);
      if (!mark) marks.set(state, { state, first, last, firstBy: trajectory, lastBy: trajectory });
      if (mark && first < mark.first) [mark.first, mark.firstBy] = [first, trajectory];
      if (mark && last > mark.last) [mark.last, mark.lastBy] = [last, trajectory];
    }
  }
  return [...marks.values()];
}

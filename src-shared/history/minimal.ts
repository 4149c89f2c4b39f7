/**
 * Minimal pruning: agents are dropped until none can go, alone or together with others.
 *
 * Two compatible parts of a history are compatible together. So without a given trajectory there is one largest
 * compatible part, which is what remains once all who lose their last witness have gone too. If that part is too
 * small to cover L′ and L, so is every other, now and after further drops, and one pass is enough. Dropping agents
 * only singly would keep groups that observe nobody but each other.
 *
 * The result is minimal, but not always the smallest there is: that would solve set cover.
 */
import { minimum } from '../basics/collections.ts';
import { countOf } from '../protocol/configuration.ts';
import { agentsIn, configurationAt, finalState, merged, type History } from './history.ts';
import type { Observations } from './observations.ts';
import type { Kept } from './pruning.ts';
import { Witnesses } from './witnesses.ts';

/** How many more agents may go: from some state at the start, from one at the end, or from the population. */
interface Slack {
  spare: number;
}

function slacksOf(history: History, kept: Kept): Slack[][] {
  const [initial, final] = (
    [
      [1, kept.initial],
      [history.length, kept.final],
    ] as const
  ).map(
    ([time, wanted]) =>
      new Map(
        Object.entries(configurationAt(history, time)).map(([state, count]) => [
          state,
          { spare: count - countOf(wanted, state) },
        ]),
      ),
  );
  const population = { spare: Math.max(0, agentsIn(history) - 2) };
  return history.trajectories.map((each) => [initial.get(each.start)!, final.get(finalState(each))!, population]);
}

/** The count that each trajectory is left with. The last is tried first, and each step watches its first witness. */
function dropFromTheEnd(rules: Observations, history: History, kept: Kept): number[] {
  const witnesses = new Witnesses(rules, history);
  const slacks = slacksOf(history, kept);
  const counts = history.trajectories.map(({ count }) => count);
  const present = (index: number): boolean => counts[index] > 0;
  const take = (index: number, count: number): void => {
    counts[index] -= count;
    for (const slack of slacks[index]) slack.spare -= count;
  };
  const spare = (index: number): number => minimum(slacks[index].map((slack) => slack.spare));
  const watchers = counts.map((): number[] => []);
  for (const demand of witnesses.demands.keys()) watchers[witnesses.find(demand)!].push(demand);
  const needed = new Set<number>();

  const tryWithout = (candidate: number): void => {
    const gone: number[] = [];
    const drop = (index: number): boolean => {
      if (needed.has(index) || spare(index) < counts[index]) return false;
      take(index, counts[index]);
      gone.push(index);
      return true;
    };
    const rewatched: number[] = [];
    const copes = (demand: number): boolean => {
      const { movers } = witnesses.demands[demand];
      if (!movers.some(present)) return true;
      const witness = witnesses.find(demand, present);
      if (witness === undefined) return movers.every((mover) => !present(mover) || drop(mover));
      watchers[witness].push(demand);
      rewatched.push(witness);
      return true;
    };
    let possible = drop(candidate);
    for (let at = 0; possible && at < gone.length; at++) possible = watchers[gone[at]].every(copes);
    if (possible) return;
    for (const index of gone) take(index, -history.trajectories[index].count);
    for (const witness of rewatched) watchers[witness].pop();
    needed.add(candidate);
  };

  for (let index = counts.length - 1; index >= 0; index--) if (present(index)) tryWithout(index);
  for (const index of needed) take(index, Math.min(counts[index] - 1, spare(index)));
  return counts;
}

/** The history must be realizable, cover what is kept, and list no trajectory twice, as the result of `prune` does. */
export function minimize(rules: Observations, history: History, kept: Kept): History {
  // Each move needs a witness, so those who move most are tried first.
  const order = history.trajectories.toSorted((a, b) => a.moves.length - b.moves.length);
  const counts = dropFromTheEnd(rules, { ...history, trajectories: order }, kept);
  const left = new Map(order.map((trajectory, index) => [trajectory, counts[index]]));
  return merged(
    history.length,
    history.trajectories.map((trajectory) => ({ ...trajectory, count: left.get(trajectory)! })),
  );
}

/**
 * Who can be observed in which step. A trajectory witnesses a step if some rule for that step's move observes a state
 * that it stays in (IO) or has been in (MFDO). Copies of a trajectory move together, so counts play no part: a set of
 * trajectories is compatible exactly when each step in which one of them moves has a witness among them.
 *
 * For each state, the stays lie in a segment tree over the steps, so a step finds its witnesses in logarithmic time.
 */
import { obtain, unique } from '../basics/collections.ts';
import { moversByStep, stays, type History } from './history.ts';
import type { Observations } from './observations.ts';

/** A step in which somebody moves. Trajectories are given by their index. */
export interface Demand {
  readonly step: number;
  readonly movers: readonly number[];
  /** A witness in any of these will do. */
  readonly states: readonly string[];
}

export class Witnesses {
  /** In order of time. */
  readonly demands: readonly Demand[];
  /** By state and node of its tree, in rising order. */
  readonly #trees = new Map<string, Map<number, number[]>>();

  constructor(rules: Observations, history: History) {
    this.demands = [...moversByStep(history)].map(([step, movers]) => ({
      step,
      movers: movers.map(({ trajectory }) => trajectory),
      states: unique(rules.between(movers[0].from, movers[0].to).map(({ observed }) => observed)),
    }));
    const leaves = this.demands.length;
    const rank = new Map(this.demands.map(({ step }, at) => [step, at]));
    // A stay that ends in a crash may end in a step in which nobody moves.
    const before = (step: number): number =>
      rank.get(step) ?? this.demands.findLastIndex((each) => each.step < step) + 1;
    for (const { states } of this.demands) for (const state of states) obtain(this.#trees, state, () => new Map());
    history.trajectories.forEach((trajectory, index) => {
      const visited = new Set<string>();
      for (const { state, first, last } of stays(trajectory, history.length)) {
        const tree = this.#trees.get(state);
        if (!tree || (rules.kind === 'MFDO' && visited.has(state))) continue;
        visited.add(state);
        let low = leaves + (first === 1 ? 0 : rank.get(first - 1)! + 1);
        let high = leaves + (rules.kind === 'MFDO' || last === history.length ? leaves : before(last));
        for (; low < high; low >>= 1, high >>= 1) {
          if (low & 1) obtain(tree, low++, () => []).push(index);
          if (high & 1) obtain(tree, --high, () => []).push(index);
        }
      }
    });
  }

  /** The first trajectory that witnesses a demand in one of the states and is accepted. */
  find(
    demand: number,
    accepts: (trajectory: number) => boolean = () => true,
    states = this.demands[demand].states,
  ): number | undefined {
    let best = Infinity;
    for (const state of states) {
      const tree = this.#trees.get(state)!;
      for (let node = this.demands.length + demand; node > 0; node >>= 1) {
        const found = tree.get(node)?.find((trajectory) => trajectory >= best || accepts(trajectory));
        if (found !== undefined && found < best) best = found;
      }
    }
    return best < Infinity ? best : undefined;
  }
}

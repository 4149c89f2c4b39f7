/**
 * Squeezes the runs of one input between a capped pool, which allows too few, and a pool counted 0..cap, "more",
 * which allows too many.
 *
 * The argument needs a finite set of anchors that stays reachable. A fair run then visits one anchor infinitely
 * often, so the input converges to b exactly when every reachable anchor can reach a stable b-consensus. For DT
 * the anchors are the configurations with an empty pool. For QT they are those within the cap, provided that
 * every configuration beyond the cap can shrink its pool; without that, QT allows no such conclusion.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../budget.ts';
import type { Fate } from '../explicit/finite.ts';
import { ConfigurationGraph } from '../explicit/graph.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import { runOf, type Marking, type Net } from '../net.ts';
import { refutedByEquation } from './state-equation.ts';

export interface Round {
  readonly net: Net;
  readonly start: Marking;
  readonly agents: number;
  readonly expected: Output;
  readonly cap: number;
  /** The most configurations of one graph. */
  readonly most: number;
  readonly budget: Budget;
}

/** How many configurations the solver is asked about at once, and from how many starting points. */
const MOST_TARGETS = 300;
const MOST_SOURCES = 5;

function poolSize(space: StateSpace, id: number): number {
  return space
    .decode(id)
    .subarray(space.net.states)
    .reduce((total, count) => total + count, 0);
}

export async function squeeze(round: Round, useSolver: boolean): Promise<Fate | 'too large' | undefined> {
  const { net, start, agents, expected, cap, most, budget } = round;
  const coarse = new StateSpace(net, agents, budget, { cap, saturating: true });
  coarse.add(start);
  const over = ConfigurationGraph.explore(coarse, budget, most);
  if (!over) return 'too large';
  // Where no agent ever dissents, fairness has nothing to add.
  if (over.outputs.subarray(0, over.size).every((outputs) => outputs === 1 << expected))
    return { kind: 'converges', method: 'squeeze' };
  const overIds = range(0, over.size - 1);
  const withinCap = (id: number): boolean =>
    coarse.decode(id).every((count, place) => place < net.states || count <= cap);
  const anchors = overIds.filter((id) => (net.model === 'DT' ? poolSize(coarse, id) === 0 : withinCap(id)));

  // The exact runs start from every anchor, reachable or not, and for QT from the least of each coarse class.
  const exact = new StateSpace(net, agents, budget, { cap: net.model === 'DT' ? cap : 2 * cap + 2 });
  const exactId = new Map((net.model === 'DT' ? anchors : overIds).map((id) => [id, exact.add(coarse.decode(id))]));
  const under = ConfigurationGraph.explore(exact, budget, most);
  if (!under) return 'too large';
  const coarseId = (id: number): number =>
    coarse.add(exact.decode(id).map((count, place) => (place < net.states ? count : Math.min(count, cap + 1))));

  const mayDissent = over.canReach((id) => over.outputs[id] !== 1 << expected);
  const surelySettles = under.canReach((id) => !mayDissent[coarseId(id)]);
  const refuted = async (from: Marking, ids: readonly number[]): Promise<boolean> =>
    ids.length === 0 ||
    (useSolver &&
      ids.length <= MOST_TARGETS &&
      refutedByEquation(
        net,
        from,
        ids.map((id) => coarse.decode(id).slice()),
        budget,
      ));
  const doubtful = anchors.filter((id) => !surelySettles[exactId.get(id)!]);
  const reachDoubtful = new Set(doubtful.map((id) => exactId.get(id)!));
  const pathTo = (isGoal: (id: number) => boolean): ReturnType<typeof shortestPath> =>
    shortestPath(exact, exact.add(start), { isGoal }, budget);

  if (!pathTo((id) => reachDoubtful.has(id))) {
    // More copies only help a run, so the steps that shrink the least pool of a class shrink all its pools.
    const shrinks = (id: number): boolean => {
      const size = poolSize(exact, exactId.get(id)!);
      return Boolean(
        shortestPath(exact, exactId.get(id)!, { isGoal: (other) => poolSize(exact, other) < size }, budget),
      );
    };
    const anchored = net.model === 'DT' || overIds.every((id) => withinCap(id) || shrinks(id));
    return anchored && (await refuted(start, doubtful)) ? { kind: 'converges', method: 'squeeze' } : undefined;
  }
  if (net.model !== 'DT') return undefined;

  const surelyDissents = under.canReach((id) => under.outputs[id] !== 1 << expected);
  const hopes = new Set(anchors.filter((id) => !surelyDissents[exactId.get(id)!]));
  const mayRecover = over.canReach((id) => hopes.has(id));
  const doomed = new Set(doubtful.filter((id) => !mayRecover[id]).map((id) => exactId.get(id)!));
  let path = pathTo((id) => doomed.has(id) && exact.outputs !== 1 << expected) ?? pathTo((id) => doomed.has(id));
  for (let tries = 0; !path && useSolver && tries < MOST_SOURCES; tries++) {
    const candidate = pathTo((id) => reachDoubtful.has(id));
    if (!candidate) break;
    const end = candidate.nodes.at(-1)!;
    reachDoubtful.delete(end);
    const inReach: number[] = [];
    shortestPath(coarse, coarseId(end), { isGoal: (id) => hopes.has(id) && inReach.push(id) > MOST_TARGETS }, budget);
    if (await refuted(exact.decode(end).slice(), inReach)) path = candidate;
  }
  if (!path) return undefined;
  const steps = runOf(net, start, path.firings);
  return { kind: 'fails', method: 'squeeze', failure: () => ({ expected, steps }) };
}

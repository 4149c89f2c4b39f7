/**
 * Squeezes the runs of one input between the exact view of the pool and the coarse one.
 *
 * Refuting is the same in DT and QT. Say the input reaches a configuration from which dissent always stays in reach.
 * Any run extends to a fair one by steering, in turn, to each configuration that is still reachable; steering to
 * dissent in between gives a fair run that never converges. A fair QT run need not reach a stable consensus in order
 * to converge, but this one run is enough.
 *
 * Proving differs. A fair DT run visits some configuration with an empty pool infinitely often, so the input converges
 * exactly when each of those that it reaches can reach a stable consensus. QT has no such anchors: see tails.ts.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import { countedPlaces, judgesPool } from '../model/conditions.ts';
import type { Fate } from '../explicit/finite.ts';
import { ConfigurationGraph } from '../explicit/graph.ts';
import { shortestPath, type Path } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import { runOf } from '../model/net.ts';
import { formulaText, not } from '../smt/terms.ts';
import { refutedByEquation } from './state-equation.ts';
import { everyTailAgrees } from './tails.ts';
import { CoarseView, MOST_TARGETS, type Round } from './views.ts';

export type Squeezed = Fate | 'too large' | undefined;

const CONVERGES: Fate = { kind: 'converges', method: 'squeeze' };
/** From how many starting points the solver is asked to rule out recovery. */
const MOST_SOURCES = 5;

/** For `always`, which fairness has no part in. The capped search has found no violation. */
export async function squeezeSafety(round: Round): Promise<Squeezed> {
  const { net, start, useSolver, budget } = round;
  const coarse = CoarseView.of(round);
  const doubtful = coarse && range(0, coarse.graph.size - 1).filter((node) => coarse.mayDissent(node));
  if (doubtful && (await coarse.rulesOut(start, doubtful))) return CONVERGES;
  const places = countedPlaces(net);
  const broken = (counts: readonly string[]): string =>
    not(formulaText(net.condition!, (variable) => counts[places.get(variable)!]));
  if (useSolver && (await refutedByEquation(net, start, broken, budget))) return CONVERGES;
  return coarse ? undefined : 'too large';
}

export async function squeeze(round: Round): Promise<Squeezed> {
  const { net, start, agents, expected, cap, most, useSolver, budget } = round;
  const coarse = CoarseView.of(round);
  if (!coarse) return 'too large';
  const over = coarse.graph;
  const nodes = range(0, over.size - 1);
  // Where no agent ever dissents, fairness has nothing to add.
  if (!nodes.some((node) => coarse.mayDissent(node))) return CONVERGES;

  // If there is a stable consensus in reach, there is one in these classes: in DT the pool can be emptied.
  const queued = net.model === 'QT';
  const isEmpty = (node: number): boolean =>
    coarse.space.decode(node).every((count, place) => place < net.states || count === 0);
  const anchors = queued ? nodes : nodes.filter(isEmpty);
  const exact = new StateSpace(net, agents, budget, { cap: queued ? 2 * cap + 2 : cap });
  const exactId = new Map(anchors.map((node) => [node, exact.add(coarse.least(node))]));
  const under = ConfigurationGraph.explore(exact, budget, most);
  if (!under) return 'too large';
  const classOf = (id: number): number => coarse.classOf(exact.decode(id));
  const pathTo = (isGoal: (id: number) => boolean): Path | undefined =>
    shortestPath(exact, exact.add(start), { isGoal }, budget);

  const unstable = over.canReach((node) => coarse.mayDissent(node));
  const surelySettles = under.canReach((id) => !unstable[classOf(id)]);
  const doubtful = anchors.filter((node) => !surelySettles[exactId.get(node)!]);
  const suspects = new Set(doubtful.map((node) => exactId.get(node)!));
  let path: Path | undefined;
  if (pathTo((id) => suspects.has(id))) {
    const surelyDissents = under.canReach((id) => under.outputs[id] !== 1 << expected);
    const watchesPool = judgesPool(net);
    const isHope = (node: number): boolean =>
      watchesPool && !coarse.isSingle(node)
        ? Boolean(over.outputs[node] & (1 << expected))
        : !surelyDissents[exactId.get(node)!];
    const hopes = new Set(anchors.filter(isHope));
    const mayRecover = over.canReach((node) => hopes.has(node));
    const doomed = new Set(doubtful.filter((node) => !mayRecover[node]).map((node) => exactId.get(node)!));
    path = pathTo((id) => doomed.has(id) && exact.outputs !== 1 << expected) ?? pathTo((id) => doomed.has(id));
    for (let tries = 0; !path && useSolver && tries < MOST_SOURCES; tries++) {
      const candidate = pathTo((id) => suspects.has(id));
      if (!candidate) break;
      const end = candidate.nodes.at(-1)!;
      suspects.delete(end);
      const inReach: number[] = [];
      const isGoal = (node: number): boolean => hopes.has(node) && inReach.push(node) > MOST_TARGETS;
      shortestPath(coarse.space, classOf(end), { isGoal }, budget);
      if (await coarse.rulesOut(exact.decode(end).slice(), inReach)) path = candidate;
    }
  } else if (!queued && (await coarse.rulesOut(start, doubtful))) return CONVERGES;
  if (!path) return (await everyTailAgrees(coarse)) ? CONVERGES : undefined;
  const steps = runOf(net, start, path.firings);
  return { kind: 'fails', method: 'squeeze', failure: () => ({ expected, steps }) };
}

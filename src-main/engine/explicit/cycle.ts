/**
 * What goes on for ever at the end of a run that never settles. The shortest way back would often miss the rule that is
 * at fault, so the cycle fires every rule that it can find there.
 */
import {
  countOf,
  sizeOf,
  type Configuration,
  type Output,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { runOf, type Transition } from '../model/net.ts';
import { ConfigurationGraph } from './graph.ts';
import { shortestPath } from './paths.ts';
import { RESET, StateSpace } from './space.ts';

/** In configurations: how far to look for another rule, and for the way back. */
const REACH = { rule: 5000, back: 200_000 };
const MOST_RULES = 24;
/** How many more copies of a message than at the end are followed. */
const SPARE_COPIES = 3;
const MOST_EXPLORED = 20_000;

function spaceAround(
  net: JudgedNet,
  end: Configuration,
  budget: Budget,
): { space: StateSpace; start: number[]; home: number } {
  const start = net.places.map((name, place) => countOf(place < net.states ? end.agents : end.pool, name));
  const counting = net.model === 'DT' || net.model === 'QT';
  const bound = counting ? { cap: sizeOf(end.pool) + SPARE_COPIES } : undefined;
  const space = new StateSpace(net, sizeOf(end.agents), budget, bound);
  return { space, start, home: space.add(start) };
}

/**
 * An engine may end its run as soon as all is lost, in a configuration that no run comes back to. These steps lead on
 * to one with an empty pool that can return from every other such one in its reach. There may be none.
 */
export function onwardFrom(net: JudgedNet, end: Configuration, budget: Budget): Step[] {
  const { space, start, home } = spaceAround(net, end, budget);
  const graph = ConfigurationGraph.explore(space, budget, MOST_EXPLORED);
  const isAtRest = (): boolean => space.counts.subarray(net.states).every((count) => count === 0);
  const firings: (readonly [Transition, number])[] = [];
  for (let at = home; graph;) {
    const returns = graph.canReach((id) => id === at);
    const path = shortestPath(
      space,
      at,
      { isGoal: (id) => !returns[id] && (net.model === 'DO' || isAtRest()) },
      budget,
    );
    if (!path) break;
    for (const firing of path.firings) firings.push(firing);
    at = path.nodes.at(-1)!;
  }
  return runOf(net, start, firings);
}

/** Gives nothing if no cycle through a wrong configuration is found nearby. */
export function cycleFrom(net: JudgedNet, end: Configuration, expected: Output, budget: Budget): Step[] | undefined {
  const { space, start, home } = spaceAround(net, end, budget);
  const tour = (mostRules: number): Step[] | undefined => {
    const firings: (readonly [Transition, number])[] = [];
    const fired = new Set<Transition>();
    let at = home;
    const goTo = (isGoal: (id: number) => boolean, most: number): boolean => {
      const path = shortestPath(space, at, { isGoal, most }, budget);
      for (const firing of path?.firings ?? []) {
        firings.push(firing);
        fired.add(firing[0]);
      }
      at = path?.nodes.at(-1) ?? at;
      return path !== undefined;
    };
    const newEdge = (id: number): number =>
      space.via.subarray(0, space.expand(id)).findIndex((via) => via !== RESET && !fired.has(net.transitions[via]));
    if (!goTo(() => space.outputs !== 1 << expected, REACH.back)) return undefined;
    while (fired.size < mostRules && goTo((id) => newEdge(id) >= 0, REACH.rule)) {
      const edge = newEdge(at);
      firings.push([net.transitions[space.via[edge]], 1]);
      fired.add(net.transitions[space.via[edge]]);
      at = space.successors[edge];
    }
    return firings.length > 0 && goTo((id) => id === home, REACH.back) ? runOf(net, start, firings) : undefined;
  };
  return tour(MOST_RULES) ?? tour(1);
}

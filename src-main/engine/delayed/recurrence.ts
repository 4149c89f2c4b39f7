/**
 * The paper's criterion for DO. An input fails to converge to b exactly when it can reach a configuration Z, with an
 * empty pool, such that the agents can return to Z from everything that Z reaches, and Z reaches some dissent.
 * Returning is decided by saturation and maximum flow, with no search.
 */
import type { Recurrence } from '../../../src-shared/answers/analyses.ts';
import { sum } from '../../../src-shared/basics/collections.ts';
import { returnFlow, saturate } from '../../../src-shared/history/saturation.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { consensusOf, countOf, sizeOf, type Counts, type Output } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import { configurationOf, netOf } from '../model/net.ts';

/** The zero-message configurations in reach, nearest first. */
function reachable(protocol: Protocol, start: Counts, budget: Budget): Counts[] {
  const net = netOf(protocol);
  const space = new StateSpace(net, sizeOf(start), budget);
  const found = new Map<string, Counts>();
  const note = (): boolean =>
    !found.set(space.counts.subarray(0, net.states).join(), configurationOf(net, space.counts).agents);
  shortestPath(
    space,
    space.add(net.places.map((name, place) => (place < net.states ? countOf(start, name) : 0))),
    { isGoal: note },
    budget,
  );
  return [...found.values()];
}

/** The criterion's witness, or nothing if every fair run from `start` converges to `expected`. */
export async function findRecurrence(
  whole: Protocol,
  start: Counts,
  expected: Output,
  budget: Budget,
): Promise<Recurrence | undefined> {
  const protocol = reachablePart(whole, Object.keys(start));
  const within = (from: Counts): Promise<Counts[]> => budget.scoped(() => reachable(protocol, from, budget));
  // What lies farthest is the likeliest to be recurrent.
  for (const home of (await within(start)).reverse()) {
    const around = await within(home);
    const dissent = around.find((agents) => consensusOf(protocol, agents) !== expected);
    const returns = (agents: Counts): boolean => {
      budget.check();
      return sum(returnFlow(protocol, saturate(protocol, agents), home).map(({ count }) => count)) === sizeOf(home);
    };
    if (!dissent || !around.toReversed().every(returns)) continue;
    const saturation = saturate(protocol, dissent);
    return { home, tested: around.length, dissent, saturation, flow: returnFlow(protocol, saturation, home) };
  }
  return undefined;
}

/** Rules out runs by counting: a run's end is its start plus each rule's effect, a whole number of times. */
import type { Budget } from '../budget.ts';
import type { Marking, Net } from '../net.ts';
import { solve, SolverGaveUp } from '../smt/solver.ts';
import { and, assert, declare, declareNonNegative, linear, or, variables } from '../smt/terms.ts';

/** For each place, the sum of what the rules add to it when each fires as often as its variable says. */
export function flowSums(net: Net, firings: readonly string[]): string[] {
  const parts = net.places.map((): [string, number][] => []);
  net.transitions.forEach(({ effect }, index) =>
    effect.forEach(([place, change]) => parts[place].push([firings[index], change])),
  );
  return parts.map(linear);
}

/** True only if none of the targets can be reached. */
export async function refutedByEquation(
  net: Net,
  from: Marking,
  targets: readonly Marking[],
  budget: Budget,
): Promise<boolean> {
  const firings = variables('y', net.transitions.length);
  const end = variables('c', net.places.length);
  const script = [
    declareNonNegative(firings),
    declare(end, 'Int'),
    ...flowSums(net, firings).map((change, place) => assert(`(= ${end[place]} (+ ${from[place]} ${change}))`)),
    assert(or(targets.map((target) => and(end.map((count, place) => `(= ${count} ${target[place]})`))))),
  ];
  try {
    return !(await solve(script.join(''), budget, { milliseconds: 3000 }));
  } catch (error) {
    if (error instanceof SolverGaveUp) return false;
    throw error;
  }
}

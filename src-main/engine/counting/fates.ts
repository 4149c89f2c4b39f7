/**
 * The three closures for each output that the decision rests on. Often half of them are known already: a target
 * that lies between an earlier target and its closure has that same closure.
 * Where an alarm spreads once it is raised, for instance, to reach the alarm is to reach its stable consensus.
 *
 * The configuration without agents is a consensus of both outputs, and reaches only itself. It would spoil those
 * inclusions and is no population, so the sets here may be wrong about it.
 */
import { range } from '../../../src-shared/basics/collections.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { CountingSpace } from './closure.ts';
import type { Diagram } from './diagrams.ts';
import type { Closures } from './evidence.ts';

const COLLECT_ABOVE = 500_000;

/** By output: the configurations with no stable consensus of it in reach, and those that can reach one of these. */
export interface Fates {
  readonly doomed: readonly Diagram[];
  readonly failing: readonly Diagram[];
  readonly closures: readonly Closures[];
}

/** Every diagram made before this call may be void after it. */
export function fatesOf(space: CountingSpace, collectAbove = COLLECT_ABOVE): Fates {
  const { diagrams, flows, net } = space;
  /** Each target so far, followed by its closure with the flags. */
  let sets: Diagram[] = [];
  const close = (target: Diagram): Diagram => {
    const nobody = diagrams.not(space.occupied(range(0, net.states - 1)));
    const within = (inner: Diagram, outer: Diagram): boolean => diagrams.includes(diagrams.or(outer, nobody), inner);
    const same = sets.find(
      (set, at) => at % 2 === 1 && within(sets[at - 1], target) && within(target, space.atRest(set)),
    );
    return same ?? space.closure(target);
  };
  diagrams.budget.status = () => `Closure ${Math.min(sets.length / 2 + 1, 6)} of 6: ${counted(diagrams.nodes, 'node')}`;

  // The consensus that is harder to leave goes first, since its first closure is the cheaper.
  const exits = (output: Output): number =>
    flows.filter(({ from, to }) => net.output[from] === output && net.output[to] !== output).length;
  const outputs: Output[] = exits(0) < exits(1) ? [0, 1] : [1, 0];
  for (const output of outputs) {
    for (let round = 0; round < 3; round++) {
      const target = diagrams.not(round === 0 ? space.consensus(output) : space.atRest(sets.at(-1)!));
      sets.push(target, close(target));
      if (diagrams.nodes > collectAbove) sets = diagrams.collect(sets);
    }
  }
  const firsts = ([0, 1] as const).map((output) => 6 * outputs.indexOf(output));
  return {
    doomed: firsts.map((at) => sets[at + 4]),
    failing: firsts.map((at) => space.atRest(sets[at + 5])),
    closures: firsts.map((at) => [sets[at + 1], sets[at + 3], sets[at + 5]]),
  };
}

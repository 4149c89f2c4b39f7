/** The configuration graph of one small input, for drawing. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { GraphListing } from '../../../src-shared/answers/analyses.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { printRule } from '../../../src-shared/protocol/notation.ts';
import type { Budget } from '../model/budget.ts';
import { mentions } from '../model/conditions.ts';
import { assumedInput } from '../model/inputs.ts';
import { lowered, loweredInput } from '../model/lowering.ts';
import { configurationOf, initialMarking, reachableNet } from '../model/net.ts';
import { Components, MIXED } from './components.ts';
import { ConfigurationGraph } from './graph.ts';
import { RESET, StateSpace } from './space.ts';

const MOST_NODES = 400;

export function listConfigurations(problem: Problem, given: Counts, budget: Budget): GraphListing {
  const protocol = lowered(problem.protocol);
  const input = loweredInput(problem.protocol, assumedInput(problem.protocol, given));
  const net = reachableNet(protocol, input);
  for (const cap of net.model === 'DT' || net.model === 'QT' ? [Math.max(2, sizeOf(input)), 2, 1] : [undefined]) {
    const space = new StateSpace(net, sizeOf(input), budget, cap === undefined ? undefined : { cap });
    const start = space.add(initialMarking(net, input));
    if (!ConfigurationGraph.explore(space, budget, MOST_NODES)) continue;
    const components = new Components(space, budget);
    components.kindsFrom(start);
    const edges: GraphListing['edges'][number][] = [];
    const nodes = range(0, space.size - 1).map((from) => {
      const successors = space.successors.subarray(0, space.expand(from));
      successors.forEach((to, edge) => {
        const via = space.via[edge];
        if (to !== from)
          edges.push({
            from,
            to,
            label: via === RESET ? 'the pool empties' : printRule(net.transitions[via].rule, protocol.model === 'IO'),
          });
      });
      const outputOf = (bits: number): 0 | 1 | undefined => ([undefined, 0, 1] as const)[bits];
      const kind = components.bottomKind(from);
      const configuration = configurationOf(net, space.counts);
      const breaks = protocol.checks?.flatMap(({ condition }, index) =>
        (net.model === 'DO' && mentions(condition, 'message')) || meets(condition, input, configuration) ? [] : [index],
      );
      return {
        configuration,
        ...(breaks && { breaks }),
        consensus: outputOf(space.outputs),
        bottom: kind === MIXED ? ('mixed' as const) : outputOf(kind),
        cut: space.cut,
      };
    });
    return { nodes, edges, cap };
  }
  throw new Refusal(`This input has over ${MOST_NODES} configurations, too many to draw. Try fewer agents.`);
}

/**
 * Reachability between sets that use pre* and post*, for protocols whose closures are no counting sets. A step keeps
 * the number of agents, so for one size each set is a flag on each configuration of a finite graph.
 */
import type { CheckOutcome } from '../../../src-shared/answers/verification.ts';
import type { SetExpression } from '../../../src-shared/language/evaluation/set-expression.ts';
import { initialConfiguration, type Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { assumedInputs } from '../model/inputs.ts';
import type { Budget } from '../model/budget.ts';
import { exactTest } from '../model/conditions.ts';
import type { Examiners } from '../explicit/examiners.ts';
import { initialMarking, netOf, runOf } from '../model/net.ts';
import { avoiding, startingFrom, usesClosure } from '../model/sets.ts';
import { replay } from '../checkers/runs/counterexample.ts';
import { bySize, type Sizes } from './sizes.ts';
import { ConfigurationGraph } from '../explicit/graph.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';

/** For each configuration of the graph, 1 if it is in the set. */
function membersOf(expression: SetExpression, graph: ConfigurationGraph, budget: Budget): Uint8Array {
  const { space } = graph;
  budget.check();
  if (expression.kind === 'formula') {
    const isOutside = exactTest(space.net, avoiding(expression).condition);
    return new Uint8Array(graph.size).map((_, id) => Number(!isOutside(space.decode(id))));
  }
  if ('operands' in expression) {
    return expression.operands
      .map((operand) => membersOf(operand, graph, budget))
      .reduce((a, b) => a.map((member, id) => (expression.kind === 'and' ? member & b[id] : member | b[id])));
  }
  const members = membersOf(expression.operand, graph, budget);
  if (expression.kind === 'not') return members.map((member) => 1 - member);
  if (expression.kind === 'pre*') return graph.canReach((id) => members[id] === 1);
  const pending = [...members.keys()].filter((id) => members[id]);
  for (let id; (id = pending.pop()) !== undefined;) {
    for (const next of space.successors.subarray(0, space.expand(id))) {
      if (!members[next]) pending.push(next);
      members[next] = 1;
    }
  }
  return members;
}

/** A counterexample is a run from the first set into the second. The protocol must have no messages. */
export function searchSets(
  protocol: Protocol,
  from: SetExpression,
  to: SetExpression,
  sizes: Sizes,
  whole: Budget,
): Promise<CheckOutcome> {
  const starts = startingFrom(protocol, from);
  // Whatever leads to a configuration decides whether it lies in a post*, so then the graph holds all of its size.
  const everything = startingFrom(protocol, { kind: 'formula', formula: { kind: 'constant', value: true } });
  const seeds = [from, to].some((set) => usesClosure(set, ['post*'])) ? everything : starts;
  const net = netOf(everything);
  const examiners: Examiners<CheckOutcome> = (agents, budget) => {
    const space = new StateSpace(net, agents, budget);
    for (const input of assumedInputs(seeds, agents, budget)) space.add(initialMarking(net, input));
    const graph = ConfigurationGraph.explore(space, budget)!;
    const [sources, targets] = [from, to].map((set) => membersOf(set, graph, budget));
    const arrives = graph.canReach((id) => targets[id] === 1);
    const judge = async (input: Counts): Promise<CheckOutcome> => {
      const start = initialMarking(net, input);
      const id = space.add(start);
      if (!sources[id] || !arrives[id]) return { verdict: 'correct', method: 'exhaustive' };
      const steps = runOf(
        net,
        start,
        shortestPath(space, id, { isGoal: (end) => targets[end] === 1 }, budget)!.firings,
      );
      const first = initialConfiguration(starts, input);
      const end = replay(protocol, first, steps).at(-1) ?? first;
      const counterexample = { input, steps, end, stuck: false, endChecked: false, smallest: false };
      return { verdict: 'incorrect', method: 'exhaustive', counterexample };
    };
    return { judge, configurations: graph.size };
  };
  return bySize(starts, examiners, sizes, whole);
}

/**
 * Two finite views of the runs of one input. The exact one has a cap on the pool, and allows too few runs. The coarse
 * one counts each message 0..cap, "more", and allows too many; a node of it stands for a class of configurations.
 * More copies never disable a step, so what the least configuration of a class can do, all of the class can.
 */
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Budget } from '../model/budget.ts';
import type { JudgedNet } from '../model/conditions.ts';
import { ConfigurationGraph } from '../explicit/graph.ts';
import { StateSpace } from '../explicit/space.ts';
import type { Marking } from '../model/net.ts';
import { and, or } from '../smt/terms.ts';
import { refutedByEquation } from './state-equation.ts';

export interface Round {
  readonly net: JudgedNet;
  readonly start: Marking;
  readonly agents: number;
  readonly expected: Output;
  readonly cap: number;
  /** The most configurations of one graph. */
  readonly most: number;
  readonly useSolver: boolean;
  readonly budget: Budget;
}

/** How many classes the solver is asked about at once. */
export const MOST_TARGETS = 300;

export class CoarseView {
  readonly round: Round;
  readonly space: StateSpace;
  readonly graph: ConfigurationGraph;

  /** Nothing if it is too large. */
  static of(round: Round): CoarseView | undefined {
    const { net, agents, start, cap, most, budget } = round;
    const space = new StateSpace(net, agents, budget, { cap, saturating: true });
    space.add(start);
    const graph = ConfigurationGraph.explore(space, budget, most);
    return graph && new CoarseView(round, graph);
  }

  private constructor(round: Round, graph: ConfigurationGraph) {
    this.round = round;
    this.space = graph.space;
    this.graph = graph;
  }

  /** Whether some configuration of the class may have the wrong output, or break the condition. */
  mayDissent(node: number): boolean {
    return this.graph.outputs[node] !== 1 << this.round.expected;
  }

  least(node: number): Int32Array {
    return this.space.decode(node).slice();
  }

  isSingle(node: number): boolean {
    const { net, cap } = this.round;
    return this.space.decode(node).every((count, place) => place < net.states || count <= cap);
  }

  classOf(marking: Int32Array): number {
    const { net, cap } = this.round;
    return this.space.add(marking.map((count, place) => (place < net.states ? count : Math.min(count, cap + 1))));
  }

  /** Where the steps that lead from the least configuration of a class to `end` lead from all the others. */
  *classesAfter(least: Int32Array, end: Int32Array, place = this.round.net.states): Generator<number> {
    const { cap } = this.round;
    while (place < least.length && (least[place] <= cap || end[place] > cap)) place++;
    if (place === least.length) return yield this.classOf(end);
    for (let count = cap + 1; count >= end[place]; count--)
      yield* this.classesAfter(least, end.with(place, count), place + 1);
  }

  /** True only if no run leads from `from` into one of the classes. */
  async rulesOut(from: Marking, nodes: readonly number[]): Promise<boolean> {
    if (nodes.length === 0) return true;
    if (!this.round.useSolver || nodes.length > MOST_TARGETS) return false;
    const { net, cap, budget } = this.round;
    const member = (node: number, counts: readonly string[]): string =>
      and(
        Array.from(
          this.least(node),
          (count, place) => `(${place >= net.states && count > cap ? '>=' : '='} ${counts[place]} ${count})`,
        ),
      );
    return refutedByEquation(net, from, (counts) => or(nodes.map((node) => member(node, counts))), budget);
  }
}

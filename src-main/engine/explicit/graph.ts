/** A state space with its edges stored, for the questions that need them backwards. */
import { IntegerList, type Budget } from '../model/budget.ts';
import type { StateSpace } from './space.ts';

export class ConfigurationGraph {
  readonly space: StateSpace;
  readonly size: number;
  /** For each node, the outputs among its agents. */
  readonly outputs: Int32Array;
  readonly #firstSource: Int32Array;
  readonly #sources: Int32Array;

  /** All that the space's configurations lead to, or nothing if that is more than `most`. */
  static explore(space: StateSpace, budget: Budget, most = Infinity): ConfigurationGraph | undefined {
    const edges = new IntegerList(budget);
    const outputs = new IntegerList(budget);
    for (let id = 0; id < space.size; id++) {
      if (space.size > most) return undefined;
      if ((id & 255) === 0) budget.check();
      const size = space.expand(id);
      outputs.push(space.outputs);
      for (let edge = 0; edge < size; edge++) {
        edges.push(id);
        edges.push(space.successors[edge]);
      }
    }
    return new ConfigurationGraph(space, edges, outputs.items, budget);
  }

  private constructor(space: StateSpace, edges: IntegerList, outputs: Int32Array, budget: Budget) {
    this.space = space;
    this.size = space.size;
    this.outputs = outputs;
    const first = (this.#firstSource = budget.integers(this.size + 2));
    this.#sources = budget.integers(edges.length / 2);
    for (let at = 0; at < edges.length; at += 2) first[edges.items[at + 1] + 2]++;
    for (let id = 2; id < first.length; id++) first[id] += first[id - 1];
    for (let at = 0; at < edges.length; at += 2) this.#sources[first[edges.items[at + 1] + 1]++] = edges.items[at];
    budget.free(edges.items);
  }

  /** For each node, 1 if it can reach a goal. */
  canReach(isGoal: (id: number) => boolean): Uint8Array {
    const reaches = new Uint8Array(this.size);
    const queue = new Int32Array(this.size);
    let queued = 0;
    const visit = (id: number): void => {
      reaches[id] = 1;
      queue[queued++] = id;
    };
    for (let id = 0; id < this.size; id++) if (isGoal(id)) visit(id);
    for (let at = 0; at < queued; at++) {
      for (let edge = this.#firstSource[queue[at]]; edge < this.#firstSource[queue[at] + 1]; edge++) {
        if (!reaches[this.#sources[edge]]) visit(this.#sources[edge]);
      }
    }
    return reaches;
  }
}

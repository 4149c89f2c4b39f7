/** Shortest runs in a state space, by breadth-first search. */
import { IntegerList, type Budget } from '../model/budget.ts';
import type { Transition } from '../model/net.ts';
import { RESET, type StateSpace } from './space.ts';

export interface Path {
  /** From the start to the goal, both included. */
  readonly nodes: readonly number[];
  readonly firings: readonly (readonly [Transition, 1])[];
}

export interface PathQuery {
  /** Asked just after the node was expanded, so the space's `counts`, `outputs` and `cut` are the node's. */
  isGoal(id: number): boolean;
  allows?(id: number): boolean;
  /** The most nodes to look at. */
  readonly most?: number;
}

export function shortestPath(space: StateSpace, start: number, query: PathQuery, budget: Budget): Path | undefined {
  // Each entry of the queue is a node, the entry that it came from, and the transition taken.
  const queue = new IntegerList(budget);
  let queued = budget.integers((space.size >> 5) + 1);
  const enqueue = (id: number, parent: number, via: number): void => {
    if (id >> 5 >= queued.length) queued = budget.grown(queued, (id >> 5) + 1);
    if (queued[id >> 5] & (1 << id)) return;
    queued[id >> 5] |= 1 << id;
    queue.push(id);
    queue.push(parent);
    queue.push(via);
  };
  try {
    enqueue(start, -1, RESET);
    for (let entry = 0; entry < Math.min(queue.length, 3 * (query.most ?? Infinity)); entry += 3) {
      if ((entry & 1023) === 0) budget.check();
      const size = space.expand(queue.items[entry]);
      if (query.isGoal(queue.items[entry])) return readBack(space, queue.items, entry);
      for (let edge = 0; edge < size; edge++) {
        if (query.allows?.(space.successors[edge]) ?? true) enqueue(space.successors[edge], entry, space.via[edge]);
      }
    }
    return undefined;
  } finally {
    budget.free(queue.items);
    budget.free(queued);
  }
}

function readBack(space: StateSpace, queue: Int32Array, last: number): Path {
  const nodes: number[] = [];
  const firings: [Transition, 1][] = [];
  for (let entry = last; entry >= 0; entry = queue[entry + 1]) {
    nodes.push(queue[entry]);
    if (queue[entry + 2] !== RESET) firings.push([space.net.transitions[queue[entry + 2]], 1]);
  }
  return { nodes: nodes.reverse(), firings: firings.reverse() };
}

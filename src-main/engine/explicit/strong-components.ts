/** The strongly connected components of a large stored graph, by the path-based algorithm on typed arrays. */
import type { Budget, IntegerList } from '../model/budget.ts';

/** The successors of node v are the targets from `offsets[v]` up to `offsets[v + 1]`. */
export interface Edges {
  readonly offsets: IntegerList;
  readonly targets: IntegerList;
}

/** Labels each node with a number for its component, and gives the size for each label. The caller frees both. */
export function componentsOf(edges: Edges, budget: Budget): Record<'labels' | 'sizes', Int32Array<ArrayBuffer>> {
  const nodes = edges.offsets.length - 1;
  const offsets = edges.offsets.items;
  const targets = edges.targets.items;
  const [labels, sizes, open, roots, path, followed] = Array.from({ length: 6 }, () => budget.integers(nodes));
  let opened = 0;
  let rooted = 0;
  let depth = 0;
  let finished = 0;
  // Until the end, a label is 0 for a new node, its position from 1 in `open`, or the complement of its component.
  const enter = (node: number): void => {
    if ((node & 4095) === 0) budget.check();
    open[opened++] = node;
    labels[node] = roots[rooted++] = opened;
    path[depth++] = node;
  };
  for (let start = 0; start < nodes; start++) {
    if (labels[start] === 0) enter(start);
    while (depth > 0) {
      const node = path[depth - 1];
      const edge = offsets[node] + followed[node]++;
      if (edge < offsets[node + 1]) {
        const label = labels[targets[edge]];
        if (label === 0) enter(targets[edge]);
        else while (label > 0 && roots[rooted - 1] > label) rooted--;
        continue;
      }
      depth--;
      if (roots[rooted - 1] !== labels[node]) continue;
      const below = roots[--rooted] - 1;
      sizes[finished] = opened - below;
      while (opened > below) labels[open[--opened]] = ~finished;
      finished++;
    }
  }
  for (let node = 0; node < nodes; node++) labels[node] = ~labels[node];
  for (const array of [open, roots, path, followed]) budget.free(array);
  return { labels, sizes };
}

/** The strongly connected components of a small graph, by the path-based algorithm with an explicit stack. */

/** `successors` must stay among the nodes. Each component comes after all those that it leads to. */
export function strongComponents(nodes: readonly number[], successors: (node: number) => number[]): number[][] {
  const components: number[][] = [];
  /** A node's position in `open`, or Infinity once its component is finished. */
  const position = new Map<number, number>();
  const open: number[] = [];
  const roots: number[] = [];
  const path = [{ at: -1, next: [...nodes] }];
  while (path.length > 0) {
    const { at, next } = path.at(-1)!;
    const node = next.pop();
    if (node === undefined) {
      path.pop();
      if (roots.at(-1) !== at) continue;
      components.push(open.splice(roots.pop()!));
      for (const member of components.at(-1)!) position.set(member, Infinity);
    } else if (position.has(node)) {
      while (roots.at(-1)! > position.get(node)!) roots.pop();
    } else {
      position.set(node, open.length);
      roots.push(open.length);
      path.push({ at: open.push(node) - 1, next: successors(node) });
    }
  }
  return components;
}

/**
 * Places the nodes of a picture. Families lie in their order, and the rest in layers that follow the flow from the
 * inputs. It is deterministic, and leaves placed nodes where they are.
 */
import { Graph, layout } from '@dagrejs/dagre';
import { closure, maximum, minimum, range, sum } from '../basics/collections.ts';
import { between, distance, outside, overlap, sizeOfLabel, sizeOfNode, type Box } from './boxes.ts';
import type { Point } from './drawing.ts';
import { familyGrid } from './family-grid.ts';
import { isEntry, type Picture, type PictureEdge, type PictureNode, type Positions } from './picture.ts';

type Places = Map<string, Point>;

const GRID = 'the grid of all families';
/** Past this, only the edges that first reach a node shape the layers: ordering all would take seconds. */
const MOST_LAYERED_EDGES = 120;
const MARGIN = 44;
const PANE = { width: 680, height: 480 };

function extentOf(points: readonly Point[]): Box {
  const [left, top] = (['x', 'y'] as const).map((axis) => minimum(points.map((point) => point[axis])));
  const [right, bottom] = (['x', 'y'] as const).map((axis) =>
    maximum(
      points.map((point) => point[axis]),
      -Infinity,
    ),
  );
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** How many edges lie between an input and each node, and the edge by which it is first reached. */
function flowOf(
  ids: readonly string[],
  inputs: readonly string[],
  edges: readonly PictureEdge[],
): { depths: Map<string, number>; first: Set<PictureEdge> } {
  const leaving = Map.groupBy(edges, ({ source }) => source);
  const depths = new Map<string, number>();
  const first = new Set<PictureEdge>();
  for (const roots of [inputs, ...ids.map((id) => [id])]) {
    const fresh = roots.filter((id) => !depths.has(id));
    for (const id of fresh) depths.set(id, 0);
    closure(fresh, (id) =>
      (leaving.get(id) ?? []).flatMap((edge) => {
        if (depths.has(edge.target)) return [];
        depths.set(edge.target, depths.get(id)! + 1);
        first.add(edge);
        return [edge.target];
      }),
    );
  }
  return { depths, first };
}

/** The grid takes part as one large node. */
function layered(picture: Picture, grid: Places, rankdir: 'LR' | 'TB'): Places {
  const loose = picture.nodes.filter(
    ({ id, kind }) => !grid.has(id) && (kind === 'state' || (kind === 'junction' && grid.size === 0)),
  );
  if (loose.length === 0) return new Map(grid);
  const standIn = (id: string): string => (grid.has(id) ? GRID : id);
  const ids = [...loose.map(({ id }) => id), ...(grid.size > 0 ? [GRID] : [])];
  const known = new Set(ids);
  const edges = picture.edges
    .map((edge) => ({ ...edge, source: standIn(edge.source), target: standIn(edge.target) }))
    .filter(({ source, target, bundled }) => !bundled && source !== target && known.has(source) && known.has(target));
  const inputs = picture.nodes.filter(isEntry).map(({ id }) => standIn(id));
  const { depths, first } = flowOf(ids, inputs, edges);
  const pairs = new Set(edges.map(({ source, target }) => `${source}\t${target}`));
  const graph = new Graph().setGraph({ rankdir, nodesep: 88, ranksep: 36, edgesep: 24 });
  const extent = extentOf([...grid.values()]);
  for (const node of loose) graph.setNode(node.id, { ...sizeOfNode(node) });
  if (grid.size > 0) graph.setNode(GRID, { width: extent.width + 110, height: extent.height + 50 });
  for (const edge of edges.length > MOST_LAYERED_EDGES || picture.crowded ? first : edges) {
    const { source, target, label } = edge;
    const ahead = depths.get(target)! - depths.get(source)!;
    // Two states that lead to each other, equally far from the inputs, share a layer.
    if (ahead === 0 && pairs.has(`${target}\t${source}`)) continue;
    const [from, to] = ahead < 0 ? [target, source] : [source, target];
    const width = Math.max(30, sizeOfLabel(label).width, (graph.edge(from, to)?.width as number | undefined) ?? 0);
    graph.setEdge(from, to, { width, height: 24, labelpos: 'c', weight: first.has(edge) ? 3 : 1 });
  }
  layout(graph);
  const at = (id: string): Point => ({ x: graph.node(id).x as number, y: graph.node(id).y as number });
  return new Map([
    ...loose.map(({ id }) => [id, at(id)] as const),
    ...[...grid].map(([id, { x, y }]) => [id, { x: at(GRID).x + x - extent.x, y: at(GRID).y + y - extent.y }] as const),
  ]);
}

/** A free place near the wish: clear of the other nodes, and with none of them across the node's own edges. */
export function freePlace(picture: Picture, places: ReadonlyMap<string, Point>, node: PictureNode, wish: Point): Point {
  const boxes = picture.nodes.flatMap((other) =>
    places.has(other.id) ? [{ id: other.id, ...places.get(other.id)!, ...sizeOfNode(other) }] : [],
  );
  const neighbours = node.kind === 'state' ? [] : neighboursOf(picture, node.id).filter((id) => places.has(id));
  const lines =
    picture.crowded || boxes.length > 60
      ? []
      : picture.edges.filter(({ source, target, bundled }) => !bundled && places.has(source) && places.has(target));
  const along = (from: Point, to: Point): Point[] => range(1, 9).map((tenth) => between(from, to, tenth / 10));
  const inTheWay = lines.flatMap(({ source, target }) => along(places.get(source)!, places.get(target)!));
  const costOf = (place: Point): number => {
    const own = { ...place, ...sizeOfNode(node) };
    if (boxes.some((box) => overlap(box, own, MARGIN))) return Infinity;
    const crossed = neighbours.map((id) => {
      const points = along(place, places.get(id)!);
      return boxes.filter((box) => box.id !== id && points.some((point) => outside(box, point) < 8)).length;
    });
    return distance(place, wish) + 70 * sum(crossed) + (inTheWay.some((point) => outside(own, point) < 20) ? 90 : 0);
  };
  let [best, least] = [wish, costOf(wish)];
  for (let radius = 24; radius < least; radius += Math.max(24, radius / 8)) {
    for (const turn of range(0, 15)) {
      const place = {
        x: wish.x + radius * Math.cos((turn * Math.PI) / 8),
        y: wish.y + radius * Math.sin((turn * Math.PI) / 8),
      };
      const cost = costOf(place);
      if (cost < least - 0.01) [best, least] = [place, cost];
    }
  }
  return best;
}

function neighboursOf({ edges }: Picture, id: string): string[] {
  return edges.flatMap(({ source, target }) => (source === id ? [target] : target === id ? [source] : []));
}

/** Junctions and bundles go among the states that they join. */
function placeJoints(picture: Picture, places: Places): void {
  let turn = 0;
  for (const node of picture.nodes.filter(({ id, kind }) => !places.has(id) && kind !== 'message')) {
    const { x, y, height } = extentOf(neighboursOf(picture, node.id).map((id) => places.get(id)!));
    // Among states in one row, junctions take turns above and below it.
    const aside = node.kind === 'bundle' ? 100 : height > 0 ? 0 : turn++ % 2 === 0 ? -110 : 110;
    const wish = { x, y: y + aside };
    places.set(node.id, freePlace(picture, places, node, wish));
  }
}

/** Messages line up below everything else. */
function shelve(messages: readonly PictureNode[], places: Places): void {
  const above = extentOf(places.size > 0 ? [...places.values()] : [{ x: 0, y: 0 }]);
  const pitch = maximum(messages.map((node) => sizeOfNode(node).width)) + 20;
  const perRow = Math.min(messages.length, Math.max(6, Math.floor(above.width / pitch) + 1));
  messages.forEach(({ id }, at) =>
    places.set(id, {
      x: above.x + ((at % perRow) - (perRow - 1) / 2) * pitch,
      y: above.y + above.height / 2 + 124 + 44 * Math.floor(at / perRow),
    }),
  );
}

/** About how large it is shown in a pane of the usual size. */
function scaleOf(places: Places): number {
  const { width, height } = extentOf([...places.values()]);
  return Math.min(PANE.width / (width + 140), PANE.height / (height + 80));
}

function automatic(picture: Picture): Places {
  const grid = familyGrid(picture);
  const across = layered(picture, grid, 'LR');
  // The flow runs from left to right, unless downwards it can be shown much larger.
  const down = scaleOf(across) < 0.7 ? layered(picture, grid, 'TB') : across;
  const places = scaleOf(down) > 1.15 * scaleOf(across) ? down : across;
  placeJoints(picture, places);
  shelve(
    picture.nodes.filter(({ kind }) => kind === 'message'),
    places,
  );
  return places;
}

/** A new node keeps the offset that it would have from the nearest node that is fixed. */
function around(picture: Picture, places: Places): Places {
  const missing = picture.nodes.filter(({ id, kind }) => !places.has(id) && (kind === 'state' || kind === 'message'));
  const ideal = missing.length > 0 ? automatic(picture) : places;
  for (const node of missing) {
    const own = ideal.get(node.id)!;
    const nearest = [...places.keys()].reduce((best, id) =>
      distance(ideal.get(id)!, own) < distance(ideal.get(best)!, own) ? id : best,
    );
    const [is, would] = [places.get(nearest)!, ideal.get(nearest)!];
    places.set(node.id, freePlace(picture, places, node, { x: is.x + own.x - would.x, y: is.y + own.y - would.y }));
  }
  placeJoints(picture, places);
  return places;
}

/** Keeps the given positions, and finds the missing ones. */
export function layOut(picture: Picture, fixed: Positions = {}): Positions {
  const kept = new Map(picture.nodes.flatMap(({ id }) => (Object.hasOwn(fixed, id) ? [[id, fixed[id]] as const] : [])));
  const places = kept.size > 0 ? around(picture, kept) : automatic(picture);
  return Object.fromEntries([...places].map(([id, { x, y }]) => [id, { x: Math.round(x), y: Math.round(y) }]));
}

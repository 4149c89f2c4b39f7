/**
 * Bends each edge around the nodes and away from other edges, and finds a free place for each label. It is greedy,
 * short edges first. A label for which there is no room is left out: two labels never overlap.
 */
import { obtain, range } from '../basics/collections.ts';
import { counted } from '../basics/wording.ts';
import { between, border, distance, outside, overlap, sizeOfLabel, sizeOfNode, type Box } from './boxes.ts';
import type { Point } from './drawing.ts';
import type { Picture, PictureEdge, PictureNode, Positions } from './picture.ts';

export type Side = 'left' | 'up' | 'down' | 'right';
export const DIRECTIONS: Record<Side, Point> = {
  left: { x: -1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
  right: { x: 1, y: 0 },
};
const SIDES = Object.keys(DIRECTIONS) as Side[];

export interface Route {
  /** How far the control point of the curve lies to the right of the straight line. */
  readonly bend: number;
  /** For an edge from a node to itself. */
  readonly loop?: Side;
  /** The label lies at this part of the curve, moved by the offset. */
  readonly label?: { readonly along: number; readonly offset: Point };
}

/** The four points of a cubic curve. */
export type Curve = readonly [Point, Point, Point, Point];

export interface Routing {
  readonly routes: ReadonlyMap<string, Route>;
  /** By node: where a state's input symbols or a junction's label stand. */
  readonly captions: ReadonlyMap<string, Side>;
}

export const LOOP_REACH = 26;
const BENDS = [0, 26, 52, 84, 124, 170, 230, 310];
const ALONG = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78];
const COST = { node: 1000, noLabel: 70, label: 45, shared: 7, bend: 0.25 };
/** Labels that stand closer than this side by side are read as one. */
const LABEL_GAP = 16;
const HERE = { x: 0, y: 0 };

export function pointOn([a, b, c, d]: Curve, part: number): Point {
  const middle = between(b, c, part);
  return between(between(between(a, b, part), middle, part), between(middle, between(c, d, part), part), part);
}

export function curveOf(from: Box, to: Box, { bend, loop }: Route): Curve {
  if (loop) {
    const { x, y } = DIRECTIONS[loop];
    const reach = (x ? from.width : from.height) / 2 + 1.4 * LOOP_REACH;
    const [left, right] = [-26, 26].map((aside) => ({
      x: from.x + reach * x + aside * y,
      y: from.y + reach * y + aside * x,
    }));
    return [border(from, left), left, right, border(from, right)];
  }
  const [middle, scale] = [between(from, to), bend / (distance(from, to) || 1)];
  const control = { x: middle.x - (to.y - from.y) * scale, y: middle.y + (to.x - from.x) * scale };
  const [start, end] = [border(from, bend ? control : to), border(to, bend ? control : from)];
  const pull = bend ? control : between(start, end);
  return [start, between(start, pull, 2 / 3), between(end, pull, 2 / 3), end];
}

export function pointsOn(curve: Curve, spacing: number): Point[] {
  const length = distance(curve[0], curve[1]) + distance(curve[1], curve[2]) + distance(curve[2], curve[3]);
  const count = Math.min(300, Math.ceil(length / spacing) + 1);
  return range(0, count).map((at) => pointOn(curve, at / count));
}

export function labelBox(curve: Curve, text: string, { along, offset }: NonNullable<Route['label']>): Box {
  const { x, y } = pointOn(curve, along);
  return { x: x + offset.x, y: y + offset.y, ...sizeOfLabel(text) };
}

export function captionOf({ kind, label, symbols = [], leaders }: PictureNode): string {
  if (kind === 'junction') return label;
  const inputs = symbols.length > 3 ? [`${symbols[0]} (+${symbols.length - 1})`] : symbols;
  return [...inputs, ...(leaders ? [counted(leaders, 'leader')] : [])].join(', ');
}

/** A state's caption leaves room for the arrow that leads from it. */
export function captionBox(node: PictureNode, at: Point, side: Side): Box {
  const [size, own, { x, y }] = [sizeOfLabel(captionOf(node)), sizeOfNode(node), DIRECTIONS[side]];
  const gap = node.kind === 'junction' ? 2 : 18;
  return {
    x: at.x + x * ((own.width + size.width) / 2 + gap),
    y: at.y + y * ((own.height + size.height) / 2 + gap),
    ...size,
  };
}

/** What has been put on the plane so far, by squares, so that a question about one place is cheap. */
class Plane {
  readonly #boxes = new Map<number, (Box & { node?: string })[]>();
  readonly #labels = new Map<number, Box[]>();
  readonly #inked = new Set<number>();

  static #square({ x, y }: Point, size: number): number {
    return Math.floor(x / size) * 2 ** 22 + Math.floor(y / size);
  }

  static #squares({ x, y, width, height }: Box, size: number, margin: number): number[] {
    const span = (centre: number, extent: number): number[] =>
      range(Math.floor((centre - extent / 2 - margin) / size), Math.floor((centre + extent / 2 + margin) / size));
    return span(x, width).flatMap((column) => span(y, height).map((row) => column * 2 ** 22 + row));
  }

  add(box: Box, node?: string): void {
    const entry = { ...box, node };
    for (const square of Plane.#squares(box, 64, 10)) obtain(this.#boxes, square, () => []).push(entry);
  }

  addLabel(box: Box): void {
    this.add(box);
    const room = { ...box, width: box.width + 2 * LABEL_GAP, height: box.height + 8 };
    for (const square of Plane.#squares(room, 64, 0)) obtain(this.#labels, square, () => []).push(room);
  }

  crowdsLabel(box: Box): boolean {
    return Plane.#squares(box, 64, 0).some((square) => this.#labels.get(square)?.some((other) => overlap(box, other)));
  }

  ink(curve: Curve): void {
    for (const point of pointsOn(curve, 5)) this.#inked.add(Plane.#square(point, 9));
  }

  isFree(box: Box): boolean {
    return !Plane.#squares(box, 64, 0).some((square) =>
      this.#boxes.get(square)?.some((other) => overlap(box, other, 2)),
    );
  }

  inkUnder(box: Box): number {
    return Plane.#squares(box, 9, -3).filter((square) => this.#inked.has(square)).length;
  }

  costOf(curve: Curve, { source, target }: PictureEdge): number {
    const met = new Set<Box>();
    let cost = 0;
    for (const point of pointsOn(curve, 9)) {
      // Edges of one node cannot but meet near it.
      const free = Math.min(distance(point, curve[0]), distance(point, curve[3])) < 22;
      if (!free && this.#inked.has(Plane.#square(point, 9))) cost += COST.shared;
      for (const box of this.#boxes.get(Plane.#square(point, 64)) ?? []) {
        if (met.has(box) || box.node === source || box.node === target || outside(box, point) > (box.node ? 9 : 1))
          continue;
        met.add(box);
        cost += box.node ? COST.node : COST.label;
      }
    }
    return cost;
  }
}

function placeLabel(plane: Plane, curve: Curve, text: string, loop?: Side): { label?: Route['label']; cost: number } {
  const { width, height } = sizeOfLabel(text);
  const towards = (side: Side): Point => ({
    x: DIRECTIONS[side].x * (width / 2 + 3),
    y: DIRECTIONS[side].y * (height / 2 + 3),
  });
  const upright = Math.abs(curve[3].y - curve[0].y) > Math.abs(curve[3].x - curve[0].x);
  const beside: Side[] = upright ? ['right', 'left'] : ['up', 'down'];
  const options = loop
    ? [{ along: 0.5, offset: towards(loop) }]
    : [HERE, ...beside.map(towards)].flatMap((offset) => ALONG.map((along) => ({ along, offset })));
  const tip = { ...curve[3], width: 18, height: 18 };
  let best: { label?: Route['label']; cost: number } = { cost: COST.noLabel };
  for (const label of options) {
    const base = 30 * Math.abs(label.along - 0.5) + (label.offset === HERE ? 0 : 10);
    const box = labelBox(curve, text, label);
    if (base >= best.cost || (label.offset === HERE && overlap(box, tip))) continue;
    if (!plane.isFree(box) || plane.crowdsLabel(box)) continue;
    const cost = base + Math.min(45, 6 * plane.inkUnder(box));
    if (cost < best.cost) best = { label, cost };
  }
  return best;
}

/** How nearly some edge of the node leaves on that side. */
function trafficOn(side: Side, at: Point, neighbours: readonly Point[]): number {
  const { x, y } = DIRECTIONS[side];
  const cosine = (other: Point): number => ((other.x - at.x) * x + (other.y - at.y) * y) / (distance(at, other) || 1);
  return neighbours.reduce((most, other) => Math.max(most, cosine(other)), 0.65);
}

/** Routes the given edges, and labels those that `labelled` accepts. */
export function routeEdges(
  picture: Picture,
  positions: Positions,
  edges: readonly PictureEdge[],
  labelled: (edge: PictureEdge) => boolean,
): Routing {
  const plane = new Plane();
  const boxes = new Map(picture.nodes.map((node) => [node.id, { ...positions[node.id], ...sizeOfNode(node) }]));
  for (const [id, box] of boxes) plane.add(box, id);
  const neighbours = new Map<string, Point[]>();
  for (const { source, target } of picture.edges.filter((edge) => !edge.bundled && edge.source !== edge.target)) {
    obtain(neighbours, source, () => []).push(positions[target]);
    obtain(neighbours, target, () => []).push(positions[source]);
  }
  const traffic = (id: string, side: Side): number => trafficOn(side, positions[id], neighbours.get(id) ?? []);

  const captions = new Map<string, Side>();
  for (const node of picture.nodes.filter(captionOf)) {
    const boxAt = (side: Side): Box => captionBox(node, positions[node.id], side);
    const order: Side[] = node.kind === 'junction' ? ['up', 'down', 'right', 'left'] : SIDES;
    const blocked = (side: Side): number => traffic(node.id, side) + (plane.isFree(boxAt(side)) ? 0 : 10);
    const [side] = order.toSorted((a, b) => blocked(a) - blocked(b));
    captions.set(node.id, side);
    plane.add(boxAt(side), node.kind === 'junction' ? node.id : undefined);
  }

  const pairOf = ({ source, target }: PictureEdge): string => [source, target].sort().join('\t');
  const parallel = Map.groupBy(edges, pairOf);
  const lengthOf = ({ source, target }: PictureEdge): number => distance(positions[source], positions[target]);
  const routes = new Map<string, Route>();
  const byNeed = edges.toSorted((a, b) => Number(labelled(b)) - Number(labelled(a)) || lengthOf(a) - lengthOf(b));
  for (const edge of byNeed) {
    const [from, to] = [boxes.get(edge.source)!, boxes.get(edge.target)!];
    const text = labelled(edge) ? edge.label : '';
    const options: (Route & { base: number })[] =
      from === to
        ? (['up', 'down', 'right', 'left'] as const).map((loop, at) => ({
            bend: 0,
            loop,
            base: at + 60 * traffic(edge.source, loop) + (captions.get(edge.source) === loop ? 500 : 0),
          }))
        : BENDS.slice(parallel.get(pairOf(edge))!.length > 1 ? 1 : 0)
            .flatMap((size) => (size ? [-size, size] : [0]))
            .map((bend) => ({ bend, base: COST.bend * Math.abs(bend) + (bend > 0 ? 4 : 0) }));
    let [best, least]: [Route, number] = [options[0], Infinity];
    for (const { base, ...option } of options) {
      if (base >= least) continue;
      const curve = curveOf(from, to, option);
      const own = base + plane.costOf(curve, edge);
      if (own >= least) continue;
      const { label, cost } = text ? placeLabel(plane, curve, text, option.loop) : { label: undefined, cost: 0 };
      if (own + cost < least) [best, least] = [{ ...option, label }, own + cost];
    }
    const curve = curveOf(from, to, best);
    routes.set(edge.id, best);
    plane.ink(curve);
    if (best.label) plane.addLabel(labelBox(curve, text, best.label));
  }
  return { routes, captions };
}

/**
 * A graph of boxes in layers, with no edge behind a box. Dagre orders the layers and leaves a gap in each for every
 * edge that passes. Its own routes cut corners, so they are redrawn: an edge crosses a layer straight, through its
 * gap, and bends only between layers, where there is nothing to hit.
 */
import { Graph, layout } from '@dagrejs/dagre';
import { obtain } from '../basics/collections.ts';
import type { Point } from './drawing.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface LayerRequest {
  readonly boxes: readonly Size[];
  /** They form no cycle, and no two join the same boxes. */
  readonly links: readonly { readonly from: number; readonly to: number; readonly label?: Size }[];
  /** Whether the layers follow each other to the right. Otherwise they go down. */
  readonly across: boolean;
}

export interface Route {
  /** A start, and then three points for each cubic Bézier curve. */
  readonly curve: readonly Point[];
  readonly label?: Point;
}

export interface Layers extends Size {
  readonly across: boolean;
  readonly centres: readonly Point[];
  readonly routes: readonly Route[];
}

const MARGIN = 16;
/** The straight end of an edge, which carries its arrowhead. */
const STUB = 7;
/** Past this many links, ranks that are merely good save seconds. */
const MANY = 300;

/** Here the layers always go down. */
function downwards({ boxes, links }: Omit<LayerRequest, 'across'>): Omit<Layers, 'across'> {
  const labelled = links.some(({ label }) => label);
  const graph = new Graph().setGraph({
    nodesep: 20,
    edgesep: 10,
    ranksep: labelled ? 56 : links.length > 2 * boxes.length ? 84 : 52,
    marginx: MARGIN,
    marginy: MARGIN,
    ranker: links.length > MANY ? 'tight-tree' : 'network-simplex',
  });
  boxes.forEach((size, index) => graph.setNode(`n${index}`, { ...size }));
  for (const { from, to, label } of links) graph.setEdge(`n${from}`, `n${to}`, { ...label, labelpos: 'c' });
  layout(graph);
  const centres = boxes.map((_, index): Point => {
    const { x, y } = graph.node(`n${index}`) as Point;
    return { x, y };
  });
  const drawn = links.map(({ from, to }) => graph.edge(`n${from}`, `n${to}`) as Point & { points: Point[] });

  /** Half the thickness of each layer that holds a box or a label, by its middle. */
  const reach = new Map<number, number>();
  const occupy = (y: number, half: number): unknown => reach.set(y, Math.max(reach.get(y) ?? 0, half));
  centres.forEach(({ y }, index) => occupy(y, boxes[index].height / 2 + STUB));
  links.forEach(({ label }, index) => label && occupy(drawn[index].y, label.height / 2));
  const gaps = drawn.map(({ points }) => points.slice(1, -1).filter(({ y }) => reach.has(y)));

  /** The edges at one side of a box are spread along it, in the order of where they come from or go to. */
  const ports = (['from', 'to'] as const).map((end) => {
    const towards = (link: number): number =>
      (end === 'from'
        ? (gaps[link].at(0) ?? centres[links[link].to])
        : (gaps[link].at(-1) ?? centres[links[link].from])
      ).x;
    const byBox = new Map<number, number[]>();
    links.forEach((link, index) => obtain(byBox, link[end], () => []).push(index));
    const places = new Map<number, number>();
    for (const [box, own] of byBox) {
      const pitch = Math.min(14, (boxes[box].width - 8) / own.length);
      own.sort((a, b) => towards(a) - towards(b));
      own.forEach((link, at) => places.set(link, centres[box].x + (at - (own.length - 1) / 2) * pitch));
    }
    return places;
  });

  const routes = links.map(({ from, to, label }, index): Route => {
    const [start, end] = [
      { x: ports[0].get(index)!, y: centres[from].y },
      { x: ports[1].get(index)!, y: centres[to].y },
    ];
    const edge = ({ x, y }: Point, side: number): Point => ({ x, y: y + side * reach.get(y)! });
    const corners = [
      { x: start.x, y: start.y + boxes[from].height / 2 },
      edge(start, 1),
      ...gaps[index].flatMap((gap) => [edge(gap, -1), edge(gap, 1)]),
      edge(end, -1),
      { x: end.x, y: end.y - boxes[to].height / 2 },
    ];
    const curve = corners.flatMap((point, at) => {
      if (at === 0) return [point];
      const [before, pull] = [corners[at - 1], 0.45 * (point.y - corners[at - 1].y)];
      return [{ x: before.x, y: before.y + pull }, { x: point.x, y: point.y - pull }, point];
    });
    return { curve, label: label && { x: drawn[index].x, y: drawn[index].y } };
  });

  // Dagre's own extent leaves out the edges that pass outside all boxes.
  let [left, right] = [MARGIN, graph.graph().width! - MARGIN];
  for (const { x } of gaps.flat()) [left, right] = [Math.min(left, x), Math.max(right, x)];
  const size = { width: right - left + 2 * MARGIN, height: graph.graph().height! };
  return { ...size, ...moved({ centres, routes }, ({ x, y }) => ({ x: x + MARGIN - left, y })) };
}

function moved(
  { centres, routes }: Pick<Layers, 'centres' | 'routes'>,
  move: (point: Point) => Point,
): Pick<Layers, 'centres' | 'routes'> {
  return {
    centres: centres.map(move),
    routes: routes.map(({ curve, label }) => ({ curve: curve.map(move), label: label && move(label) })),
  };
}

export function layOutLayers({ boxes, links, across }: LayerRequest): Layers {
  if (!across) return { ...downwards({ boxes, links }), across };
  const turned = ({ width, height }: Size): Size => ({ width: height, height: width });
  const layers = downwards({
    boxes: boxes.map(turned),
    links: links.map((link) => ({ ...link, label: link.label && turned(link.label) })),
  });
  return { ...turned(layers), ...moved(layers, ({ x, y }) => ({ x: y, y: x })), across };
}

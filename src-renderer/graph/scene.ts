/** A picture with every part in its place: what the canvas draws, and what lies under the pointer. */
import { maximum, minimum } from '../../src-shared/basics/collections.ts';
import { distance, outside, overlap, sizeOfNode, type Box } from '../../src-shared/figures/boxes.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';
import {
  messageId,
  stateId,
  type Picture,
  type PictureEdge,
  type PictureNode,
  type Positions,
} from '../../src-shared/figures/picture.ts';
import {
  captionBox,
  curveOf,
  labelBox,
  pointOn,
  pointsOn,
  routeEdges,
  type Curve,
  type Routing,
} from '../../src-shared/figures/routes.ts';
import type { Element } from '../../src-shared/language/editing/document.ts';

export type Place = Extract<Element, { name: string }>;
export const idOf = ({ kind, name }: Place): string => (kind === 'state' ? stateId : messageId)(name);

export interface Hit {
  readonly element: Element;
  /** The node that is hit, or whose caption is. */
  readonly node?: PictureNode;
  readonly part: 'body' | 'caption' | 'edge';
}

/** Past this, the edges of a crowded picture are straight lines, and only those in focus are routed. */
const MOST_ROUTED = 160;
const MOST_IN_FOCUS = 120;

export function elementOf({ kind, label, rules }: PictureNode): Element {
  return kind === 'state' || kind === 'message' ? { kind, name: label } : { kind: 'rules', rules };
}

export class Scene {
  readonly picture: Picture;
  readonly positions: Positions;
  readonly nodes: ReadonlyMap<string, PictureNode>;
  /** The edges that are drawn. */
  readonly edges: readonly PictureEdge[];
  readonly routing: Routing;
  /** The edges that are drawn in full, however crowded the picture is. */
  readonly focus: ReadonlySet<PictureEdge>;

  /** With a routing given, the edges keep their shape, as they do during a drag. */
  constructor(picture: Picture, positions: Positions, focus: readonly PictureEdge[] = [], routing?: Routing) {
    [this.picture, this.positions] = [picture, positions];
    this.focus = new Set(focus.slice(0, MOST_IN_FOCUS));
    this.nodes = new Map(picture.nodes.map((node) => [node.id, node]));
    this.edges = picture.edges.filter((edge) => !edge.bundled || this.focus.has(edge));
    const routed = picture.crowded && this.edges.length > MOST_ROUTED ? [...this.focus] : this.edges;
    this.routing = routing ?? routeEdges(picture, positions, routed, (edge) => this.isPlain(edge));
  }

  isPlain(edge: PictureEdge): boolean {
    return !this.picture.crowded || this.focus.has(edge);
  }

  /** Edges that are in sight anyway keep their routes, so a click or a step moves nothing. */
  focusing(focus: readonly PictureEdge[]): Scene {
    const fresh = focus.some((edge) => edge.bundled ?? this.picture.crowded);
    return new Scene(this.picture, this.positions, focus, fresh ? undefined : this.routing);
  }

  moved(positions: Positions): Scene {
    return new Scene(this.picture, { ...this.positions, ...positions }, [...this.focus], this.routing);
  }

  box(id: string): Box {
    return { ...this.positions[id], ...sizeOfNode(this.nodes.get(id)!) };
  }

  curve({ id, source, target }: PictureEdge): Curve | undefined {
    const route = this.routing.routes.get(id);
    return route && curveOf(this.box(source), this.box(target), route);
  }

  label(edge: PictureEdge): Box | undefined {
    const label = this.routing.routes.get(edge.id)?.label;
    return label && labelBox(this.curve(edge)!, edge.label, label);
  }

  caption(node: PictureNode): Box | undefined {
    const side = this.routing.captions.get(node.id);
    return side && captionBox(node, this.positions[node.id], side);
  }

  /** The middle of what stands for a rule. */
  anchor(rule: number): Point | undefined {
    const junction = this.picture.nodes.find(({ kind, rules }) => kind === 'junction' && rules.includes(rule));
    if (junction) return this.positions[junction.id];
    const edge = this.edges.find(({ rules }) => rules.includes(rule));
    const curve = edge && this.curve(edge);
    return edge && (this.label(edge) ?? (curve && pointOn(curve, 0.5)));
  }

  /** A place below everything. */
  below(): Point {
    const points = Object.values(this.positions);
    if (points.length === 0) return { x: 0, y: 0 };
    return {
      x: minimum(points.map(({ x }) => x)),
      y:
        maximum(
          points.map(({ y }) => y),
          -Infinity,
        ) + 80,
    };
  }

  /** The nearest node that the point lies within `reach` of, and how far outside it lies. */
  nodeNear(point: Point, reach: number): { node: PictureNode; gap: number } | undefined {
    return this.picture.nodes
      .map((node) => ({ node, gap: outside(this.box(node.id), point) }))
      .filter(({ gap }) => gap <= reach)
      .sort((a, b) => a.gap - b.gap)[0];
  }

  hit(point: Point, reach: number): Hit | undefined {
    const spot = { ...point, width: 0, height: 0 };
    const covers = (box?: Box): boolean => box !== undefined && overlap(box, spot, 2);
    const node = this.nodeNear(point, reach / 2)?.node;
    if (node) return { element: elementOf(node), node, part: 'body' };
    const captioned = this.picture.nodes.find((each) => covers(this.caption(each)));
    if (captioned) return { element: elementOf(captioned), node: captioned, part: 'caption' };
    const routed = this.edges.filter((edge) => this.routing.routes.has(edge.id));
    const gapTo = (edge: PictureEdge): number =>
      minimum(pointsOn(this.curve(edge)!, 4).map((other) => distance(other, point)));
    const edge =
      routed.find((each) => covers(this.label(each))) ??
      routed
        .map((each) => ({ each, gap: gapTo(each) }))
        .filter(({ gap }) => gap <= reach + 1)
        .sort((a, b) => a.gap - b.gap)[0]?.each;
    return edge && { element: { kind: 'rules', rules: edge.rules }, part: 'edge' };
  }

  /** The nodes whose centre lies in the area, and the rules whose label does. */
  within(area: Box): Element[] {
    const holds = (point?: Point): boolean => point !== undefined && overlap(area, { ...point, width: 0, height: 0 });
    const labelled = this.edges.filter((edge) => holds(this.label(edge)));
    return [
      ...this.picture.nodes.filter(({ id }) => holds(this.positions[id])).map(elementOf),
      ...labelled.map(({ rules }): Element => ({ kind: 'rules', rules })),
    ];
  }
}

/** Places the nodes of a picture by a force simulation. It is deterministic, and leaves placed nodes where they are. */
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import { maximum, sum } from '../basics/collections.ts';
import type { Picture, PictureNode, Positions } from './picture.ts';

const SPACING = 130;
const STARTS = 12;
/** Names are wider than tall, and so is the room for the graph. */
const STRETCH = 1.5;

type Body = SimulationNodeDatum & { readonly node: PictureNode; x: number; y: number };
type Link = { source: Body; target: Body };

export function nodeWidth({ kind, label }: PictureNode): number {
  return kind === 'junction' ? 12 : Math.max(44, 8 * Math.min(label.length, 28) + 22);
}

/** Edges that cross, and nodes that lie on an edge of others. */
function clutter(bodies: readonly Body[], links: readonly Link[]): number {
  const side = (a: Body, b: Body, c: Body): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const crosses = ({ source: a, target: b }: Link, { source: c, target: d }: Link): boolean =>
    side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0;
  const liesOn = (body: Body, { source: a, target: b }: Link): boolean =>
    (body.x - a.x) * (body.x - b.x) + (body.y - a.y) * (body.y - b.y) < 0 &&
    Math.abs(side(a, b, body)) < (nodeWidth(body.node) / 2 + 10) * Math.hypot(b.x - a.x, b.y - a.y);
  return sum(
    links.map(
      (link) =>
        links.filter((other) => crosses(link, other)).length + 6 * bodies.filter((body) => liesOn(body, link)).length,
    ),
  );
}

function simulate(
  picture: Picture,
  nodes: readonly PictureNode[],
  fixed: Positions,
  turn: number,
): { bodies: Body[]; links: Link[] } {
  const radius = (SPACING * Math.sqrt(nodes.length)) / 1.5;
  const bodies = nodes.map((node, index): Body => {
    const angle = Math.PI + index * (turn === 0 ? (2 * Math.PI) / nodes.length : 0.77 * turn + 0.1 * index);
    const place = Object.hasOwn(fixed, node.id) ? fixed[node.id] : undefined;
    return {
      node,
      x: place ? place.x / STRETCH : radius * Math.cos(angle),
      y: place?.y ?? radius * Math.sin(angle),
      fx: place && place.x / STRETCH,
      fy: place?.y,
    };
  });
  const byId = new Map(bodies.map((body) => [body.node.id, body]));
  const links = picture.edges
    .filter(({ source, target }) => source !== target)
    .map(({ source, target }) => ({ source: byId.get(source)!, target: byId.get(target)! }));
  const isLeg = ({ source, target }: Link): boolean =>
    source.node.kind === 'junction' || target.node.kind === 'junction';
  forceSimulation(bodies)
    .force(
      'links',
      forceLink<Body, Link>(links).distance((link) => (isLeg(link) ? 0.7 : 1) * SPACING),
    )
    .force(
      'apart',
      forceManyBody<Body>().strength(({ node }) => (node.kind === 'junction' ? -450 : -900)),
    )
    .force(
      'room',
      forceCollide<Body>(({ node }) => nodeWidth(node) / 2 + 22),
    )
    .force('x', forceX(0).strength(0.05))
    .force('y', forceY(0).strength(0.09))
    .stop()
    .tick(nodes.length > 200 ? 60 : 250);
  return { bodies, links };
}

/** Keeps the given positions, and finds the missing ones. Messages line up below the states. */
export function layOut(picture: Picture, fixed: Positions = {}): Positions {
  if (picture.nodes.every(({ id }) => Object.hasOwn(fixed, id))) return fixed;
  const nodes = picture.nodes.filter(({ kind }) => kind !== 'message');
  const tries = Array.from({ length: picture.edges.length <= 80 && nodes.length <= 40 ? STARTS : 1 }, (_, turn) =>
    simulate(picture, nodes, fixed, turn),
  );
  const { bodies } =
    tries.length === 1
      ? tries[0]
      : tries
          .map((each) => ({ ...each, clutter: clutter(each.bodies, each.links) }))
          .sort((a, b) => a.clutter - b.clutter)[0];
  // Runs read best from left to right.
  const inputs = bodies.filter(({ node }) => node.symbols);
  const mirror = nodes.every(({ id }) => !Object.hasOwn(fixed, id)) && sum(inputs.map(({ x }) => x)) > 0 ? -1 : 1;
  const placed = bodies.map(
    ({ node, x, y }) => [node.id, { x: Math.round(mirror * STRETCH * x), y: Math.round(y) }] as const,
  );
  const messages = picture.nodes.filter(({ kind }) => kind === 'message');
  const pitch = maximum(messages.map(nodeWidth)) + 16;
  const perRow = Math.max(6, Math.ceil(Math.sqrt(2 * messages.length)));
  const floor = maximum(bodies.map(({ y }) => y)) + 80;
  const shelved = messages.map(
    ({ id }, at) =>
      [
        id,
        {
          x: ((at % perRow) - (Math.min(perRow, messages.length) - 1) / 2) * pitch,
          y: Math.round(floor) + 44 * Math.floor(at / perRow),
        },
      ] as const,
  );
  return { ...Object.fromEntries([...placed, ...shelved]), ...fixed };
}

export type Side = 'left' | 'up' | 'down' | 'right';
export const DIRECTIONS: Record<Side, Positions[string]> = {
  left: { x: -1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
  right: { x: 1, y: 0 },
};

/** For each node its four sides, the freest of edges first. The input arrow takes the first, and loops the next. */
export function freeSides({ nodes, edges }: Picture, positions: Positions): Map<string, Side[]> {
  const sides = Object.keys(DIRECTIONS) as Side[];
  // An edge more than about 50 degrees away is no obstacle, and among free sides the left one reads best.
  const nearest = new Map(nodes.map(({ id }) => [id, sides.map(() => 0.65)]));
  for (const { source, target } of edges.filter((edge) => edge.source !== edge.target)) {
    for (const [own, other] of [
      [source, target],
      [target, source],
    ]) {
      const [dx, dy] = [positions[other].x - positions[own].x, positions[other].y - positions[own].y];
      nearest.set(
        own,
        nearest
          .get(own)!
          .map((cosine, at) =>
            Math.max(cosine, (dx * DIRECTIONS[sides[at]].x + dy * DIRECTIONS[sides[at]].y) / (Math.hypot(dx, dy) || 1)),
          ),
      );
    }
  }
  return new Map(
    [...nearest].map(([id, cosines]) => [
      id,
      sides.toSorted((a, b) => cosines[sides.indexOf(a)] - cosines[sides.indexOf(b)]),
    ]),
  );
}

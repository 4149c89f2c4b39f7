/** A scene as Cytoscape's elements. Labels are nodes of their own, so that they stand exactly where the scene says. */
import type { ElementDefinition } from 'cytoscape';
import { grouped } from '../../src-shared/basics/wording.ts';
import { border, clipped, LINE_OFFSETS, sizeOfLabel, type Box } from '../../src-shared/figures/boxes.ts';
import { messageId, stateId, type PictureEdge, type PictureNode } from '../../src-shared/figures/picture.ts';
import { captionOf, DIRECTIONS, LOOP_REACH } from '../../src-shared/figures/routes.ts';
import type { Configuration } from '../../src-shared/protocol/configuration.ts';
import type { Marks } from './marks.ts';
import type { Scene } from './scene.ts';

const ARROWS = { left: '→', right: '←', up: '↓', down: '↑' };
/** Cytoscape's loops reach out by this multiple of their step, at the sweep that the style gives them. */
const LOOP_STRETCH = 1.4 * Math.cos(Math.PI / 8);

function boxed(id: string, label: string, { x, y, width, height }: Box, classes: readonly string[]): ElementDefinition {
  return { group: 'nodes', data: { id, label, width, height }, position: { x, y }, classes: [...classes] };
}

function nodeElements(scene: Scene, node: PictureNode, marks: readonly string[]): ElementDefinition[] {
  const { id, kind, label, accepting, output } = node;
  const [box, caption, side] = [scene.box(id), scene.caption(node), scene.routing.captions.get(id)];
  const own = boxed(id, kind === 'junction' ? '' : clipped(label), box, [
    kind,
    ...(accepting ? ['accepting'] : []),
    ...(output ? ['giving'] : []),
    ...marks,
  ]);
  const dimmed = marks.filter((mark) => mark === 'aside');
  const parts = [own];
  if (output) {
    own.data.colour = output.colour;
    const line = { ...box, y: box.y + LINE_OFFSETS.output, height: 12 };
    parts.push(boxed(`output ${id}`, clipped(output.name), line, ['output', ...dimmed]));
  }
  if (!caption || !side) return parts;
  const text = boxed(`caption ${id}`, clipped(captionOf(node)), caption, ['caption', ...dimmed]);
  if (kind === 'junction') return [own, text];
  const arrow = { ...border(box, caption, 10), width: 12, height: 12 };
  return [...parts, text, boxed(`arrow ${id}`, ARROWS[side], arrow, ['arrow', ...dimmed])];
}

function edgeElements(scene: Scene, edge: PictureEdge, marks: readonly string[]): ElementDefinition[] {
  const { id, source, target, kind } = edge;
  const [route, label] = [scene.routing.routes.get(id), scene.label(edge)];
  if (!route && source === target) return [];
  const { width, height } = scene.box(source);
  const step = route?.loop && ((DIRECTIONS[route.loop].x ? width : height) / 2 + LOOP_REACH) / LOOP_STRETCH;
  const shape = route ? (route.loop ?? (route.bend ? 'bent' : 'straight')) : 'rough';
  const line: ElementDefinition = {
    group: 'edges',
    data: { id, source, target, bend: route?.bend, step },
    classes: [kind, shape, ...(scene.isPlain(edge) ? [] : ['faint']), ...marks],
  };
  return label ? [line, boxed(`label ${id}`, clipped(edge.label), label, ['label', ...marks])] : [line];
}

/** `scale` keeps them legible where the graph is shown small. */
export function countElements(scene: Scene, { agents, pool }: Configuration, scale: number): ElementDefinition[] {
  return [
    ...Object.entries(agents).map(([name, count]) => [stateId(name), count] as const),
    ...Object.entries(pool).map(([name, count]) => [messageId(name), count] as const),
  ].flatMap(([id, count]) => {
    if (!scene.nodes.has(id)) return [];
    const [{ x, y, width, height }, text] = [scene.box(id), grouped(count)];
    const size = { width: scale * (sizeOfLabel(text).width + 7), height: scale * 20 };
    return [
      boxed(`count ${id}`, text, { x: x + width / 2 - 3, y: y - height / 2 - 8 * (scale - 1), ...size }, ['count']),
    ];
  });
}

export function elementsOf(scene: Scene, { classes }: Marks): ElementDefinition[] {
  return [
    ...scene.picture.nodes.flatMap((node) => nodeElements(scene, node, classes.get(node.id)!)),
    ...scene.edges.flatMap((edge) => edgeElements(scene, edge, classes.get(edge.id)!)),
  ];
}

/** A protocol's graph as a figure, and in Graphviz's language. */
import { maximum, minimum } from '../basics/collections.ts';
import { counted } from '../basics/wording.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { border, clipped, LINE_OFFSETS, sizeOfNode, type Box } from './boxes.ts';
import { FAINT, INK, type Drawing, type Point, type Shape } from './drawing.ts';
import { layOut } from './layout.ts';
import { isEntry, pictureOf, type PictureNode, type Positions } from './picture.ts';
import { captionBox, captionOf, curveOf, labelBox, routeEdges, type Side } from './routes.ts';

function nodeShapes(node: PictureNode, box: Box, side?: Side): Shape[] {
  const centre = { x: box.x, y: box.y };
  const partOf = node.id;
  const outline = (inset: number, fill: string, role: string): Shape => ({
    kind: 'box',
    role,
    ...(inset > 0 ? { partOf } : { id: node.id }),
    centre,
    width: box.width - inset,
    height: box.height - inset,
    radius: node.kind === 'state' || node.kind === 'bundle' ? (box.height - inset) / 2 : 2,
    fill,
    colour: node.kind === 'bundle' ? FAINT : (node.output?.colour ?? INK),
  });
  const { output } = node;
  const shapes = [outline(0, node.kind === 'junction' ? INK : (output?.colour ?? '#ffffff'), node.kind)];
  const below = (offset: number): Point => ({ x: box.x, y: box.y + offset });
  if (node.accepting) shapes.push(outline(7, '#dcebfb', 'accepting'));
  if (output)
    shapes.push(outline(5, '#ffffff', 'output'), {
      partOf,
      role: 'output label',
      kind: 'text',
      at: below(LINE_OFFSETS.output),
      text: clipped(output.name),
      small: true,
    });
  if (node.kind !== 'junction')
    shapes.push({
      kind: 'text',
      partOf,
      role: 'name',
      at: below(output ? LINE_OFFSETS.name : 0),
      text: clipped(node.label),
    });
  if (!side) return shapes;
  const { x, y } = captionBox(node, centre, side);
  shapes.push({ kind: 'text', partOf, role: 'caption', at: { x, y }, text: clipped(captionOf(node)), small: true });
  if (isEntry(node)) {
    const points = [border(box, { x, y }, 18), border(box, { x, y }, 1)];
    shapes.push({ kind: 'line', partOf, role: 'input arrow', points, arrow: true, colour: INK, width: 1.2 });
  }
  return shapes;
}

export function graphFigure(protocol: Protocol, given?: Positions): Drawing {
  const picture = pictureOf(protocol);
  const positions = layOut(picture, given);
  const boxes = new Map(picture.nodes.map((node) => [node.id, { ...positions[node.id], ...sizeOfNode(node) }]));
  const edges = picture.edges.filter(({ bundled }) => !bundled);
  const { routes, captions } = routeEdges(picture, positions, edges, () => !picture.crowded);
  const lines: Shape[] = [];
  const labels: Shape[] = [];
  for (const { id, source, target, label, kind } of edges) {
    const route = routes.get(id)!;
    const curve = curveOf(boxes.get(source)!, boxes.get(target)!, route);
    const look = picture.crowded ? { colour: FAINT, width: 0.8 } : { colour: INK, width: 1.2 };
    const meaning = { id, ends: [source, target], role: kind === 'send' ? 'send' : 'move' } as const;
    lines.push({
      kind: 'line',
      ...meaning,
      points: [...curve],
      curved: true,
      arrow: true,
      dashed: kind === 'send',
      ...look,
    });
    if (!route.label) continue;
    const { x, y } = labelBox(curve, label, route.label);
    labels.push({ kind: 'text', partOf: id, role: 'move label', at: { x, y }, text: clipped(label), small: true });
  }
  const missing = edges.filter(({ label }) => label).length - labels.length;
  if (missing > 0) {
    const points = lines.flatMap((line) => (line.kind === 'line' ? line.points : []));
    const at = {
      x: minimum(points.map(({ x }) => x)),
      y:
        maximum(
          [...points, ...boxes.values()].map(({ y }) => y),
          -Infinity,
        ) + 48,
    };
    const text = `${counted(missing, 'edge has', 'edges have')} no room for a label.`;
    labels.push({ kind: 'text', at, text, anchor: 'start', small: true });
  }
  const nodes = picture.nodes.flatMap((node) => nodeShapes(node, boxes.get(node.id)!, captions.get(node.id)));
  return { title: protocol.name, shapes: [...lines, ...nodes, ...labels] };
}

export function writeDot(protocol: Protocol): string {
  const picture = pictureOf(protocol);
  const nodes = picture.nodes.filter(({ kind }) => kind !== 'bundle');
  // Graphviz also reads HTML entities in a label.
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const number = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const lines = [
    ...nodes.flatMap((node, index) => {
      const { kind, label, accepting, symbols = [], leaders, output } = node;
      if (kind === 'junction') return [`n${index} [shape=point, width=0.12, xlabel=${quoted(label)}];`];
      const text = output
        ? `${quoted(label).slice(0, -1)}\\n${quoted(output.name).slice(1)}, color="${output.colour}", penwidth=2`
        : quoted(label);
      const entering = [...symbols, ...(leaders ? [counted(leaders, 'leader')] : [])].join(', ');
      return [
        `n${index} [label=${text}${kind === 'message' ? ', shape=note' : accepting ? ', peripheries=2' : ''}];`,
        ...(isEntry(node)
          ? [`i${index} [shape=plaintext, label=${quoted(entering)}];`, `i${index} -> n${index};`]
          : []),
      ];
    }),
    ...picture.edges
      .filter(({ source }) => number.has(source))
      .map(
        ({ source, target, label, kind }) =>
          `${number.get(source)} -> ${number.get(target)} [label=${quoted(label)}${kind === 'send' ? ', style=dashed' : ''}];`,
      ),
  ];
  return [`digraph ${quoted(protocol.name)} {`, '  rankdir=LR;', ...lines.map((line) => `  ${line}`), '}\n'].join('\n');
}

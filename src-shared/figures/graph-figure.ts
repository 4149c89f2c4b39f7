/** A protocol's graph as a figure, and in Graphviz's language. */
import type { Protocol } from '../protocol/protocol.ts';
import { INK, type Drawing, type Point, type Shape } from './drawing.ts';
import { DIRECTIONS, freeSides, layOut, nodeWidth } from './layout.ts';
import { pictureOf, type PictureNode, type Positions } from './picture.ts';

const heightOf = ({ kind }: PictureNode): number => ({ state: 40, message: 26, junction: 12 })[kind];

/** Where the line from a node's centre to a point leaves the node. */
function border(node: PictureNode, centre: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const scale = 1 / (Math.hypot(dx / (nodeWidth(node) / 2 + 3), dy / (heightOf(node) / 2 + 3)) || 1);
  return { x: centre.x + dx * scale, y: centre.y + dy * scale };
}

export function graphFigure(protocol: Protocol, given?: Positions): Drawing {
  const picture = pictureOf(protocol);
  const positions = layOut(picture, given);
  const nodes = new Map(picture.nodes.map((node) => [node.id, node]));
  const sides = freeSides(picture, positions);
  const shapes: Shape[] = [];
  const labels: Shape[] = [];
  for (const bundle of Map.groupBy(picture.edges, ({ source, target }) =>
    [source, target].sort().join('\t'),
  ).values()) {
    bundle.forEach(({ source, target, label, kind }, at) => {
      const [from, to] = [positions[source], positions[target]];
      let controls: Point[];
      if (source === target) {
        const node = nodes.get(source)!;
        const { x, y } = DIRECTIONS[sides.get(source)![(at + Number(Boolean(node.symbols))) % 4]];
        const reach = 58 + (x ? nodeWidth(node) : heightOf(node)) / 2;
        controls = [-38, 38].map((aside) => ({ x: from.x + reach * x + aside * y, y: from.y + reach * y + aside * x }));
      } else {
        const bend =
          ((at - (bundle.length - 1) / 2) * 34 * (source < target ? 1 : -1)) /
          (Math.hypot(to.x - from.x, to.y - from.y) || 1);
        controls = [1 / 3, 2 / 3].map((part) => ({
          x: from.x + (to.x - from.x) * part - (to.y - from.y) * bend,
          y: from.y + (to.y - from.y) * part + (to.x - from.x) * bend,
        }));
      }
      const points = [
        border(nodes.get(source)!, from, controls[0]),
        ...controls,
        border(nodes.get(target)!, to, controls[1]),
      ];
      shapes.push({
        kind: 'line',
        points,
        curved: true,
        arrow: true,
        dashed: kind === 'send',
        colour: INK,
        width: 1.2,
      });
      const middle = (axis: keyof Point): number =>
        (points[0][axis] + 3 * points[1][axis] + 3 * points[2][axis] + points[3][axis]) / 8;
      if (label) labels.push({ kind: 'text', at: { x: middle('x'), y: middle('y') }, text: label, small: true });
    });
  }
  for (const node of picture.nodes) {
    const centre = positions[node.id];
    const box = (inset: number, fill: string): Shape => {
      const height = heightOf(node) - inset;
      return {
        kind: 'box',
        centre,
        width: nodeWidth(node) - inset,
        height,
        radius: node.kind === 'state' ? height / 2 : 2,
        fill,
        colour: INK,
      };
    };
    shapes.push(box(0, node.kind === 'junction' ? INK : '#ffffff'), ...(node.accepting ? [box(7, '#dcebfb')] : []));
    if (node.label)
      labels.push({
        kind: 'text',
        at: node.kind === 'junction' ? { x: centre.x, y: centre.y - 15 } : centre,
        text: node.label,
        small: node.kind === 'junction',
      });
    if (!node.symbols) continue;
    const { x, y } = DIRECTIONS[sides.get(node.id)![0]];
    const out = (distance: number): Point => ({
      x: centre.x + x * (nodeWidth(node) / 2 + distance),
      y: centre.y + y * (heightOf(node) / 2 + distance),
    });
    shapes.push({ kind: 'line', points: [out(26), out(2)], arrow: true, colour: INK, width: 1.2 });
    labels.push({
      kind: 'text',
      at: out(x ? 30 : 36),
      text: node.symbols.join(', '),
      anchor: x < 0 ? 'end' : x > 0 ? 'start' : undefined,
      small: true,
    });
  }
  return { title: protocol.name, shapes: [...shapes, ...labels] };
}

export function writeDot(protocol: Protocol): string {
  const { nodes, edges } = pictureOf(protocol);
  // Graphviz also reads HTML entities in a label.
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const number = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const lines = [
    ...nodes.flatMap(({ kind, label, accepting, symbols }, index) => [
      kind === 'junction'
        ? `n${index} [shape=point, width=0.12, xlabel=${quoted(label)}];`
        : `n${index} [label=${quoted(label)}${kind === 'message' ? ', shape=note' : accepting ? ', peripheries=2' : ''}];`,
      ...(symbols
        ? [`i${index} [shape=plaintext, label=${quoted(symbols.join(', '))}];`, `i${index} -> n${index};`]
        : []),
    ]),
    ...edges.map(
      ({ source, target, label, kind }) =>
        `${number.get(source)} -> ${number.get(target)} [label=${quoted(label)}${kind === 'send' ? ', style=dashed' : ''}];`,
    ),
  ];
  return [`digraph ${quoted(protocol.name)} {`, '  rankdir=LR;', ...lines.map((line) => `  ${line}`), '}\n'].join('\n');
}

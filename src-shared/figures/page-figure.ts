/**
 * A protocol's graph for a printed page. The automatic layout suits a screen, which is wider than high, so a long
 * chain would be shrunk past reading. Standing it on end keeps its shape, and needs less room between its states.
 */
import type { Protocol } from '../protocol/protocol.ts';
import { sizeOfNode } from './boxes.ts';
import type { Drawing } from './drawing.ts';
import { graphFigure } from './graph-figure.ts';
import { layOut } from './layout.ts';
import { pictureOf, type Picture, type Positions } from './picture.ts';
import { tikzScale } from './tikz.ts';

/** A figure that keeps this much of its size is left as it is on the screen. */
const LARGE_ENOUGH = 0.7;
const MOST_TURNED = 200;
const GAP = { across: 20, down: 14 };

function overlaps({ nodes }: Picture, positions: Positions): boolean {
  const boxes = nodes.map((node) => ({ ...positions[node.id], ...sizeOfNode(node) }));
  return boxes.some((a, at) =>
    boxes
      .slice(0, at)
      .some(
        (b) =>
          Math.abs(a.x - b.x) < (a.width + b.width) / 2 + GAP.across &&
          Math.abs(a.y - b.y) < (a.height + b.height) / 2 + GAP.down,
      ),
  );
}

/** Positions that the user gave are kept. */
export function pageFigure(protocol: Protocol, given?: Positions): Drawing {
  let best = graphFigure(protocol, given);
  const picture = pictureOf(protocol);
  if (given || tikzScale(best) >= LARGE_ENOUGH || picture.nodes.length > MOST_TURNED) return best;
  const lying = Object.entries(layOut(picture));
  const { length: shapes } = best.shapes;
  const worthTurning = 1.15 * tikzScale(best);
  for (const squeeze of [0.75, 0.6, 0.45]) {
    const standing = Object.fromEntries(lying.map(([id, { x, y }]) => [id, { x: 1.4 * y, y: squeeze * x }]));
    if (overlaps(picture, standing)) break;
    const turned = graphFigure(protocol, standing);
    // With fewer shapes, some label has found no room.
    if (turned.shapes.length >= shapes && tikzScale(turned) >= Math.max(worthTurning, tikzScale(best))) best = turned;
  }
  return best;
}

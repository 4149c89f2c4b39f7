/** Where the handles of a selected rule lie on the screen: each at its node, and none on a node or on another. */
import { overlap, type Box } from '../../src-shared/figures/boxes.ts';
import type { Point } from '../../src-shared/figures/drawing.ts';

export interface WantedHandle {
  readonly title: string;
  readonly node: Box;
}

const HEIGHT = 18;
/** In radians, away from the direction of the rule's middle. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8].map((turn) => (turn * Math.PI) / 8);
/** In pixels. With many ends at one node, the later ones lie further out. */
const GAPS = [1, 22, 44, 66];

function beside({ title, node }: WantedHandle, angle: number, gap: number): Box {
  const width = 12 + 6.5 * title.length;
  const across = Math.cos(angle);
  const down = Math.sin(angle);
  const reach =
    Math.min((node.width + width) / 2 / Math.abs(across), (node.height + HEIGHT) / 2 / Math.abs(down)) + gap;
  return { x: node.x + reach * across, y: node.y + reach * down, width, height: HEIGHT };
}

export function placeHandles(wanted: readonly WantedHandle[], middle: Point, obstacles: readonly Box[]): Box[] {
  const placed: Box[] = [];
  for (const handle of wanted) {
    const towards = Math.atan2(middle.y - handle.node.y, middle.x - handle.node.x);
    const options = GAPS.flatMap((gap) => TURNS.map((turn) => beside(handle, towards + turn, gap)));
    const apart = options.filter((box) => !placed.some((other) => overlap(box, other, 1)));
    placed.push(apart.find((box) => !obstacles.some((other) => overlap(box, other))) ?? apart[0] ?? options[0]);
  }
  return placed;
}

/** The room that the parts of a picture take. Its text is monospaced, so nothing needs to be measured. */
import type { Point } from './drawing.ts';
import { LONGEST_NAME, type PictureNode } from './picture.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are its centre. */
export type Box = Point & Size;

export function clipped(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : text;
}

const lengthOf = (text: string): number => Math.min(text.length, LONGEST_NAME);

/** A state with a named output has two lines, which stand this far from its middle. */
export const LINE_OFFSETS = { name: -7, output: 9 };

export function sizeOfNode({ kind, label, output }: Pick<PictureNode, 'kind' | 'label' | 'output'>): Size {
  if (kind === 'junction') return { width: 14, height: 14 };
  const width = Math.max(44, Math.round(7.8 * lengthOf(label)) + 24);
  if (output) return { width: Math.max(width, Math.round(6.4 * lengthOf(output.name)) + 34), height: 48 };
  return { width, height: kind === 'state' ? 40 : 28 };
}

export function sizeOfLabel(text: string): Size {
  return { width: Math.ceil(7.2 * lengthOf(text)) + 6, height: 16 };
}

export function overlap(a: Box, b: Box, margin = 0): boolean {
  return (
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 + margin && Math.abs(a.y - b.y) < (a.height + b.height) / 2 + margin
  );
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function between(a: Point, b: Point, part = 0.5): Point {
  return { x: a.x + (b.x - a.x) * part, y: a.y + (b.y - a.y) * part };
}

/** How far a point lies outside a box with fully rounded ends. Negative inside. */
export function outside(box: Box, { x, y }: Point): number {
  const straight = Math.max(0, (box.width - box.height) / 2);
  return Math.hypot(Math.max(0, Math.abs(x - box.x) - straight), y - box.y) - box.height / 2;
}

/** Where the line from the centre towards a point is `gap` outside the box. */
export function border(box: Box, towards: Point, gap = 0): Point {
  const length = distance(box, towards) || 1;
  let [inner, outer] = [0, box.width + gap];
  while (outer - inner > 0.25) {
    const middle = (inner + outer) / 2;
    if (outside(box, between(box, towards, middle / length)) < gap) inner = middle;
    else outer = middle;
  }
  return between(box, towards, outer / length);
}

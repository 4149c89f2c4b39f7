/** What the desktop application remembers of its window. It is kept with the profile, as it belongs to this machine. */
import type { Rectangle } from 'electron';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';

const REMEMBERED = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  maximized: z.boolean().optional(),
  theme: z.enum(['system', 'light', 'dark']).optional(),
  /** When the graphics card last failed to draw. */
  drawingFailedAt: z.number().optional(),
});
type Remembered = z.infer<typeof REMEMBERED>;

export const LEAST_SIZE = { width: 900, height: 600 };
const FIRST_SIZE = { width: 1360, height: 860 };

/** Losing any of this is no reason not to start or not to end, so it never throws. */
export class Memory {
  values: Remembered = {};
  readonly #file: string;

  constructor(profile: string) {
    this.#file = join(profile, 'window.json');
    try {
      this.values = REMEMBERED.parse(JSON.parse(readFileSync(this.#file, 'utf8')));
    } catch {
      // This is a first start, or the file is damaged.
    }
  }

  keep(values: Remembered): void {
    this.values = { ...this.values, ...values };
    try {
      writeFileSync(this.#file, JSON.stringify(this.values));
    } catch {
      // The next start uses what was kept before.
    }
  }
}

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/** Wholly on the screen that has most of the old place, or else in the middle of the first. */
export function placeOnScreen(old: Rectangle | undefined, screens: readonly Rectangle[]): Rectangle {
  const home =
    old && screens.filter((screen) => overlap(old, screen) > 0).sort((a, b) => overlap(old, b) - overlap(old, a))[0];
  const screen = home ?? screens[0];
  const along = (start: 'x' | 'y', side: 'width' | 'height'): [number, number] => {
    const length = Math.min(Math.max((old ?? FIRST_SIZE)[side], LEAST_SIZE[side]), screen[side]);
    const room = screen[side] - length;
    const offset = home ? Math.min(Math.max(old[start] - screen[start], 0), room) : Math.round(room / 2);
    return [screen[start] + offset, length];
  };
  const [x, width] = along('x', 'width');
  const [y, height] = along('y', 'height');
  return { x, y, width, height };
}

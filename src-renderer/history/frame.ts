/** Where times and rows lie in a chart, in pixels from its upper left corner. */
import { ticksOf } from '../../src-shared/figures/history-geometry.ts';
import type { Stretch } from './study.svelte.ts';

const MARGIN = 16;
/** A chart's heading and axis. */
export const HEAD_HEIGHT = 48;
export const ROW_HEIGHT = { least: 19, most: 200 };

export class Frame {
  readonly width: number;
  readonly height: number;
  readonly rowHeight: number;
  readonly scrolled: number;
  readonly from: number;
  readonly to: number;

  constructor(width: number, height: number, rowHeight: number, scrolled: number, { from, to }: Stretch) {
    [this.width, this.height, this.rowHeight, this.scrolled, this.from, this.to] = [
      width,
      height,
      rowHeight,
      scrolled,
      from,
      to,
    ];
  }

  xOf(time: number): number {
    return MARGIN + ((time - this.from) / (this.to - this.from)) * (this.width - 2 * MARGIN);
  }

  yOf(row: number): number {
    return (row + 0.5) * this.rowHeight - this.scrolled;
  }

  timeAt(x: number): number {
    return this.from + ((x - MARGIN) / (this.width - 2 * MARGIN)) * (this.to - this.from);
  }

  ticks(length: number): number[] {
    return ticksOf(this.from, Math.min(this.to, length), Math.max(1, this.width - 2 * MARGIN) / (this.to - this.from));
  }
}

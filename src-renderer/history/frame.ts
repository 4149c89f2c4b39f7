/** Where times and rows lie in a chart, in pixels from its upper left corner. */
import { range } from '../../src-shared/basics/collections.ts';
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

  /** Round times, far enough apart for their numbers, and the start. */
  ticks(length: number): number[] {
    const rough = ((28 + 8 * `${length}`.length) * (this.to - this.from)) / Math.max(1, this.width - 2 * MARGIN);
    const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(rough)));
    const stride = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
    const ticks = range(Math.ceil(this.from / stride), Math.floor(Math.min(this.to, length) / stride)).map(
      (at) => at * stride,
    );
    return this.from === 1 && stride > 2 ? [1, ...ticks] : ticks;
  }
}

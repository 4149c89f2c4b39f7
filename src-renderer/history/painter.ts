/** Draws the lines of a history on a canvas, and finds what lies under the pointer. */
import { indexByValue, maximum } from '../../src-shared/basics/collections.ts';
import { PALETTE, type Point } from '../../src-shared/figures/drawing.ts';
import {
  bandsOf,
  isCrowd,
  profileOf,
  strandsOf,
  thicknessOf,
  type Band,
  type Strand,
} from '../../src-shared/figures/history-geometry.ts';
import type { Account, Splice } from '../../src-shared/history/account.ts';
import { bunchKey, finalState, movesBefore, type History } from '../../src-shared/history/history.ts';
import type { Frame } from './frame.ts';
import type { Emphasis } from './walkthrough.ts';

type Pen = CanvasRenderingContext2D;
type Colours = (name: string) => string;

/** No more lines than this are singled out. */
const MOST_LINES = 150;
const DASHES = [7, 5];

export const shadeOf = (bunch: number): string => PALETTE[bunch % PALETTE.length];

function penFor(canvas: HTMLCanvasElement, { width, height }: Frame): Pen {
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = 'round';
  return pen;
}

/** Corners out of view are left out, and so are moves that fall on the pixels of an earlier one. */
function stroke(pen: Pen, frame: Frame, corners: ArrayLike<number>, colour: string, width: number): void {
  const drawn = new Set<number>();
  [pen.strokeStyle, pen.lineWidth] = [colour, width];
  pen.beginPath();
  let joined = false;
  for (let at = 0; at + 3 < corners.length; at += 2) {
    const [x0, x1] = [frame.xOf(corners[at]), frame.xOf(corners[at + 2])];
    if (x1 < 0) continue;
    if (x0 > frame.width) break;
    const [y0, y1] = [frame.yOf(corners[at + 1]), frame.yOf(corners[at + 3])];
    const key = x1 - x0 < 1 && corners.length > 2 * frame.width ? pixelKey(x0, y0, y1) : undefined;
    if (key !== undefined && drawn.has(key)) {
      joined = false;
      continue;
    }
    if (key !== undefined) drawn.add(key);
    if (!joined) pen.moveTo(y0 === y1 ? Math.max(-9, x0) : x0, y0);
    // A history of no steps has its agents as short dashes.
    pen.lineTo(y0 === y1 ? Math.min(frame.width + 9, corners.length === 4 && x0 === x1 ? x1 + 12 : x1) : x1, y1);
    joined = true;
  }
  pen.stroke();
}

const pixelKey = (x: number, y0: number, y1: number): number =>
  (Math.round(x) * 2 ** 20 + Math.round(y0)) * 2 ** 20 + Math.round(y1);

export class Painter {
  readonly strands: readonly Strand[];
  readonly rowOf: ReadonlyMap<string, number>;
  /** Set for a crowd. */
  readonly bands?: readonly Band[];
  readonly #length: number;
  readonly #bunches: ReadonlyMap<string, number>;
  readonly #fullest: number;

  constructor(history: History, rows: readonly string[], bunches: Map<string, number>) {
    this.strands = strandsOf(history, rows, bunches);
    this.rowOf = indexByValue(rows);
    this.bands = isCrowd(history) ? bandsOf(history, rows) : undefined;
    this.#length = history.length;
    this.#bunches = bunches;
    this.#fullest = maximum(this.bands?.map(({ counts }) => maximum(counts)) ?? []);
  }

  /** Where a trajectory is at a time, which may lie within a step. */
  pointOf(frame: Frame, index: number, time: number): Point {
    const { trajectory, corners } = this.strands[index];
    const [early, late] = [Math.floor(time), Math.ceil(time)].map(
      (each) => corners[4 * movesBefore(trajectory, each) + 1],
    );
    return { x: frame.xOf(time), y: frame.yOf(early + (time % 1) * (late - early)) };
  }

  /** The trajectory nearest to a point, if it is close, and its step if it is moving there. A crowd shows only moves. */
  hit(frame: Frame, x: number, y: number): { trajectory: number; step?: number } | undefined {
    const [early, late] = [frame.timeAt(x - 6), frame.timeAt(x + 6)];
    if (this.bands && frame.to - frame.from > frame.width) return undefined;
    let best: { trajectory: number; step?: number } | undefined;
    let least = 7;
    this.strands.forEach(({ corners }, trajectory) => {
      for (let at = 0; at + 3 < corners.length && corners[at] <= late; at += 2) {
        const moving = at % 4 === 2;
        if (corners[at + 2] < early || (this.bands && !moving)) continue;
        const [x0, y0] = [frame.xOf(corners[at]), frame.yOf(corners[at + 1])];
        const [dx, dy] = [frame.xOf(corners[at + 2]) - x0, frame.yOf(corners[at + 3]) - y0];
        const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
        const distance = Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
        if (distance < least) [best, least] = [{ trajectory, step: moving ? corners[at] : undefined }, distance];
      }
    });
    return best;
  }

  /** With an account, this is the original of a pruning: what was dropped is grey, and a splice is dashed. */
  paint(canvas: HTMLCanvasElement, frame: Frame, colour: Colours, account?: Account): void {
    const pen = penFor(canvas, frame);
    // A line is as thick as the part of it that is kept.
    const kept = this.strands.flatMap((strand, index) => {
      const [left, { count }] = [account?.fates[index].kept, strand.trajectory];
      if (left === undefined || left === count) return [strand];
      return left === 0 ? [] : [{ ...strand, weight: 1 + ((strand.weight - 1) * Math.log(left)) / Math.log(count) }];
    });
    if (this.bands) this.#crowd(pen, frame, colour('edge'), colour(account ? 'edge' : 'accent'));
    else if (account) {
      pen.globalAlpha = 0.45;
      for (const { corners, weight } of this.strands)
        stroke(pen, frame, corners, colour('edge'), this.#width(frame, weight) - 0.6);
    }
    pen.globalAlpha = 1;
    if (!this.bands || (account && kept.length <= MOST_LINES))
      for (const { corners, bunch, weight } of kept)
        stroke(pen, frame, corners, shadeOf(bunch), this.#width(frame, this.bands ? 1 : weight));
    pen.setLineDash(DASHES);
    for (const splice of account?.survivors.flatMap((each) => each.splice ?? []).slice(0, MOST_LINES) ?? []) {
      const [{ start }, end] = [
        this.strands[splice.firstBy].trajectory,
        finalState(this.strands[splice.lastBy].trajectory),
      ];
      const bunch =
        this.#bunches.get(bunchKey({ start, moves: [[1, end]], count: 1 })) ?? this.strands[splice.firstBy].bunch;
      stroke(pen, frame, this.#cornersOf(splice), shadeOf(bunch), this.#width(frame, 1) + 0.4);
    }
  }

  paintEmphasis(
    canvas: HTMLCanvasElement,
    frame: Frame,
    colour: Colours,
    { trajectories = [], splice }: Emphasis,
  ): void {
    const pen = penFor(canvas, frame);
    const few = trajectories.length <= 3;
    for (const index of trajectories.length > MOST_LINES ? [] : trajectories) {
      const { corners, bunch, weight } = this.strands[index];
      const width = this.#width(frame, weight) + (few ? 1.5 : 0);
      if (few) stroke(pen, frame, corners, colour('ground'), width + 3);
      stroke(pen, frame, corners, shadeOf(bunch), width);
    }
    pen.setLineDash(DASHES);
    if (splice) stroke(pen, frame, this.#cornersOf(splice), colour('ink'), 3);
  }

  /** Whether the other lines should fade, since these can be drawn. */
  singlesOut({ trajectories }: Emphasis): boolean {
    return trajectories !== undefined && trajectories.length <= MOST_LINES;
  }

  #width({ rowHeight }: Frame, weight: number): number {
    return (0.9 + weight) * Math.min(1.15, Math.max(0.75, rowHeight / 48));
  }

  #cornersOf({ first, last, firstBy, lastBy }: Splice): number[] {
    const [coming, going] = [this.strands[firstBy], this.strands[lastBy]];
    const arrival = 4 * movesBefore(coming.trajectory, first) + 2;
    return [
      ...coming.corners.subarray(0, arrival),
      ...going.corners.subarray(4 * movesBefore(going.trajectory, last) + 2),
    ];
  }

  /** A band for each row, whose thickness goes with the root of its count, and a faint line for each move. */
  #crowd(pen: Pen, frame: Frame, faint: string, colour: string): void {
    const { from, to, width, rowHeight } = frame;
    const drawn = new Set<number>();
    pen.fillStyle = pen.strokeStyle = faint;
    pen.globalAlpha = Math.min(0.8, Math.max(0.06, width / (5 * (to - from))));
    const narrow = to - from > width;
    pen.beginPath();
    for (const { corners } of this.strands) {
      for (let at = 2; at + 3 < corners.length && corners[at] <= to + 1; at += 4) {
        if (corners[at + 2] < from - 1) continue;
        const [x, y0, y1] = [frame.xOf(corners[at]), frame.yOf(corners[at + 1]), frame.yOf(corners[at + 3])];
        if (drawn.size === drawn.add(pixelKey(x, y0, y1)).size) continue;
        if (narrow) pen.fillRect(Math.round(x), Math.min(y0, y1), 1, Math.abs(y1 - y0));
        else {
          pen.moveTo(x, y0);
          pen.lineTo(frame.xOf(corners[at + 2]), y1);
        }
      }
    }
    pen.stroke();
    [pen.globalAlpha, pen.fillStyle] = [0.85, colour];
    const [left, right] = [Math.max(0, frame.xOf(1)), Math.min(width, frame.xOf(Math.max(2, this.#length)))];
    this.bands!.forEach((band, row) => {
      const y = frame.yOf(row);
      if (y < -rowHeight || y > frame.height + rowHeight) return;
      const profile = profileOf(band, frame.timeAt(left), frame.timeAt(right), Math.max(1, Math.round(right - left)));
      profile.forEach((count, part) => {
        const thickness = thicknessOf(count, this.#fullest, rowHeight);
        if (count > 0) pen.fillRect(Math.round(left) + part, y - thickness / 2, 1, thickness);
      });
    });
  }
}

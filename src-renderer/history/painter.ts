/** Draws a history on a canvas, and finds what lies under the pointer. */
import { indexByValue, obtain } from '../../src-shared/basics/collections.ts';
import { PALETTE } from '../../src-shared/figures/drawing.ts';
import { strandsOf, type Strand } from '../../src-shared/figures/history-geometry.ts';
import { stays, type History, type Mark, type Trajectory } from '../../src-shared/history/history.ts';

/** The stretch of time that is in view. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/** What a walk through a construction, the pointer or the user has singled out. */
export interface Emphasis {
  /** These stand out, and the rest fade. */
  readonly trajectories?: readonly Trajectory[];
  readonly observed?: Trajectory;
  readonly marks?: readonly Pick<Mark, 'state' | 'first' | 'last'>[];
  /** Only f(q) is marked. */
  readonly firstOnly?: boolean;
  readonly span?: readonly [number, number];
}

/** With more lines than this, those of one bunch share their horizontal stretches. */
const CROWD = 150;
const MARGIN = 14;
export const AXIS_HEIGHT = 20;

/** Pieces of line of one colour and thickness, each as time, row, time, row. */
interface Layer {
  readonly colour: string;
  readonly weight: number;
  readonly pieces: number[];
}

function layersOf(strands: readonly Strand[]): Layer[] {
  const layers = new Map<string, Layer>();
  const crowded = strands.length > CROWD;
  const levels = new Map<string, { layer: Layer; row: number; stretches: [number, number][] }>();
  for (const { corners, bunch, weight } of strands) {
    const shade = bunch % PALETTE.length;
    const layerOf = (thickness: number): Layer =>
      obtain(layers, `${shade} ${thickness}`, () => ({ colour: PALETTE[shade], weight: thickness, pieces: [] }));
    const rowAt = (at: number): number => (crowded ? Math.round(corners[at]) + (shade - 4) * 0.06 : corners[at]);
    const layer = layerOf(crowded ? 0.3 : Math.round(2 * weight) / 2);
    for (let at = 0; at + 3 < corners.length; at += 2) {
      if (!crowded || at % 4 === 2) layer.pieces.push(corners[at], rowAt(at + 1), corners[at + 2], rowAt(at + 3));
      else
        obtain(levels, `${rowAt(at + 1)}`, () => ({
          layer: layerOf(2),
          row: rowAt(at + 1),
          stretches: [],
        })).stretches.push([corners[at], corners[at + 2]]);
    }
  }
  for (const { layer, row, stretches } of levels.values()) {
    let reached = -Infinity;
    for (const [first, last] of stretches.sort(([a], [b]) => a - b)) {
      if (first > reached) layer.pieces.push(first, row, last, row);
      layer.pieces[layer.pieces.length - 2] = reached = Math.max(reached, last);
    }
  }
  return [...layers.values()].sort((a, b) => a.weight - b.weight);
}

export class Painter {
  readonly strands: readonly Strand[];
  readonly #history: History;
  readonly #rows: ReadonlyMap<string, number>;
  readonly #layers: readonly Layer[];
  readonly #strandOf: ReadonlyMap<Trajectory, Strand>;
  #view = { width: 1, height: 1, from: 1, to: 2 };

  constructor(history: History, rows: readonly string[], bunches: Map<string, number>) {
    this.strands = strandsOf(history, rows, bunches);
    this.#history = history;
    this.#rows = indexByValue(rows);
    this.#layers = layersOf(this.strands);
    this.#strandOf = new Map(this.strands.map((strand) => [strand.trajectory, strand]));
  }

  xOf(time: number): number {
    const { width, from, to } = this.#view;
    return MARGIN + ((time - from) / (to - from)) * (width - 2 * MARGIN);
  }

  yOf(row: number): number {
    return ((row + 0.5) * (this.#view.height - AXIS_HEIGHT)) / this.#rows.size;
  }

  timeAt(x: number): number {
    const { width, from, to } = this.#view;
    return from + ((x - MARGIN) / (width - 2 * MARGIN)) * (to - from);
  }

  /** The trajectory nearest to a point, if it is close, and whether it is moving there. */
  hit(x: number, y: number): { trajectory: Trajectory; step?: number } | undefined {
    const [early, late] = [this.timeAt(x - 4), this.timeAt(x + 4)];
    let best: { trajectory: Trajectory; step?: number; distance: number } | undefined;
    for (const { corners, trajectory } of this.strands) {
      for (let at = 0; at + 3 < corners.length && corners[at] <= late; at += 2) {
        if (corners[at + 2] < early) continue;
        const [x0, y0] = [this.xOf(corners[at]), this.yOf(corners[at + 1])];
        const [dx, dy] = [this.xOf(corners[at + 2]) - x0, this.yOf(corners[at + 3]) - y0];
        const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
        const distance = Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
        if (distance < (best?.distance ?? 8))
          best = { trajectory, step: at % 4 === 2 ? corners[at] : undefined, distance };
      }
    }
    return best;
  }

  paint(
    canvas: HTMLCanvasElement,
    size: { width: number; height: number },
    window: Window,
    emphasis: Emphasis,
    time: number | undefined,
    colour: (name: string) => string,
  ): void {
    const { width, height } = (this.#view = { ...size, ...window });
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext('2d')!;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `11px ${colour('sans')}`;
    pen.textAlign = 'center';
    pen.lineCap = 'round';
    pen.fillStyle = colour('panel');
    for (const row of this.#rows.values())
      pen.fillRect(0, this.yOf(row - 0.34), width, this.yOf(0.34) - this.yOf(-0.34));
    if (emphasis.span) {
      pen.fillStyle = colour('tint');
      pen.fillRect(
        this.xOf(emphasis.span[0]) - 3,
        0,
        this.xOf(emphasis.span[1]) - this.xOf(emphasis.span[0]) + 6,
        height - AXIS_HEIGHT,
      );
    }
    this.#grid(pen, colour);
    pen.globalAlpha = emphasis.trajectories ? 0.25 : 1;
    for (const { colour: shade, weight, pieces } of this.#layers) this.#stroke(pen, pieces, shade, 0.7 + weight);
    pen.globalAlpha = 1;
    for (const trajectory of emphasis.trajectories?.slice(0, CROWD) ?? []) this.#single(pen, trajectory, colour('ink'));
    pen.setLineDash([2, 5]);
    if (emphasis.observed) this.#single(pen, emphasis.observed, colour('agent'));
    pen.setLineDash([]);
    for (const { state, first, last } of emphasis.marks ?? []) {
      const y = this.yOf(this.#rows.get(state)!);
      const labels: [string, number][] = emphasis.firstOnly
        ? [['f', first]]
        : first === last
          ? [['f l', first]]
          : [
              ['f', first],
              ['l', last],
            ];
      for (const [label, at] of labels) {
        pen.fillStyle = colour('accent');
        pen.beginPath();
        pen.arc(this.xOf(at), y, 9, 0, 2 * Math.PI);
        pen.fill();
        pen.fillStyle = colour('on-accent');
        pen.fillText(label, this.xOf(at), y + 4);
      }
    }
    pen.fillStyle = colour('agent');
    if (time !== undefined) pen.fillRect(this.xOf(time) - 0.75, 0, 1.5, height - AXIS_HEIGHT);
  }

  #grid(pen: CanvasRenderingContext2D, colour: (name: string) => string): void {
    const { width, height, from, to } = this.#view;
    const rough = (60 * (to - from)) / width;
    const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(rough)));
    const stride = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
    for (let time = Math.ceil(from / stride) * stride; time <= Math.min(to, this.#history.length); time += stride) {
      pen.fillStyle = colour('line');
      pen.fillRect(Math.round(this.xOf(time)), 0, 1, height - AXIS_HEIGHT);
      pen.fillStyle = colour('muted');
      pen.fillText(`${time}`, Math.min(width - 3.5 * `${time}`.length, this.xOf(time)), height - 6);
    }
  }

  /** A spliced trajectory is not in the history, and is drawn down the middle of its rows. */
  #single(pen: CanvasRenderingContext2D, trajectory: Trajectory, colour: string): void {
    const own = this.#strandOf.get(trajectory);
    const corners =
      own?.corners ??
      [...stays(trajectory, this.#history.length)].flatMap(({ state, first, last }) => [
        first,
        this.#rows.get(state)!,
        last,
        this.#rows.get(state)!,
      ]);
    const pieces: number[] = [];
    for (let at = 0; at + 3 < corners.length; at += 2)
      pieces.push(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
    this.#stroke(pen, pieces, colour, 1.5 + (own?.weight ?? 1));
  }

  /** Pieces that are out of view, or fall on the same pixels as an earlier one, are left out. */
  #stroke(pen: CanvasRenderingContext2D, pieces: readonly number[], colour: string, width: number): void {
    const drawn = new Set<number>();
    const right = this.#view.width;
    pen.strokeStyle = pen.fillStyle = colour;
    pen.lineWidth = width;
    pen.beginPath();
    for (let at = 0; at < pieces.length; at += 4) {
      const [x0, x1, y0, y1] = [
        this.xOf(pieces[at]),
        this.xOf(pieces[at + 2]),
        this.yOf(pieces[at + 1]),
        this.yOf(pieces[at + 3]),
      ];
      if (x1 < 0 || x0 > right) continue;
      if (y0 !== y1 && x1 - x0 < 1) {
        const key = (Math.round(x0) * 8192 + Math.round(y0)) * 8192 + Math.round(y1);
        if (!drawn.has(key)) pen.fillRect(Math.round(x0), Math.min(y0, y1), Math.min(1, width), Math.abs(y1 - y0));
        drawn.add(key);
      } else {
        pen.moveTo(y0 === y1 ? Math.max(-5, x0) : x0, y0);
        pen.lineTo(y0 === y1 ? Math.min(right + 5, x1) : x1, y1);
      }
    }
    pen.stroke();
  }
}

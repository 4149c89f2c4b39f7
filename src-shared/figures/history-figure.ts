/** A history as a figure, of a size that stays legible on a page. */
import { indexByValue, maximum, range } from '../basics/collections.ts';
import { grouped } from '../basics/wording.ts';
import { moversByStep, type History } from '../history/history.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { FAINT, PALETTE, type Drawing, type Point, type Shape } from './drawing.ts';
import { bandsOf, isCrowd, profileOf, rowsOf, strandsOf, thicknessOf, ticksOf } from './history-geometry.ts';

const [WIDTH, HEIGHT] = [640, 900];
const MOST_COUNTED = 12;
/** A crowd is drawn in this many slices of time. */
const SLICES = 160;

type Place = (time: number, row: number) => Point;

const countAt = ({ x, y }: Point, text: string): Shape => ({
  kind: 'text',
  at: { x: x + 8, y },
  text,
  anchor: 'start',
  small: true,
});

function lines(history: History, rows: readonly string[], place: Place): Shape[] {
  return strandsOf(history, rows).flatMap(({ corners, bunch, weight, trajectory: { count } }): Shape[] => {
    const points = range(0, corners.length / 2 - 1).map((at) => place(corners[2 * at], corners[2 * at + 1]));
    const line: Shape = { kind: 'line', points, colour: PALETTE[bunch % PALETTE.length], width: 0.6 + weight };
    return count > 1 && history.trajectories.length <= MOST_COUNTED
      ? [line, countAt(points.at(-1)!, `×${grouped(count)}`)]
      : [line];
  });
}

/** A band for each row with its last count, over a faint line for each kind of move in each slice. */
function crowd(history: History, rows: readonly string[], place: Place, rowHeight: number): Shape[] {
  const last = Math.max(2, history.length);
  const timeOf = (slice: number): number => 1 + (slice * (last - 1)) / SLICES;
  const rowOf = indexByValue(rows);
  const moves = new Map<string, Shape>();
  for (const [step, movers] of moversByStep(history)) {
    for (const mover of movers) {
      const [from, to] = [rowOf.get(mover.from)!, rowOf.get(mover.to)!];
      const points = [place(step, from), place(step + 1, to)];
      moves.set(`${Math.floor((step * SLICES) / last)} ${from} ${to}`, {
        kind: 'line',
        points,
        colour: FAINT,
        width: 0.5,
      });
    }
  }
  const bands = bandsOf(history, rows);
  const fullest = maximum(bands.map(({ counts }) => maximum(counts)));
  const drawn = bands.flatMap((band, row): Shape[] => {
    const widths = profileOf(band, 1, last, SLICES).map(
      (count) => Math.round(2 * thicknessOf(count, fullest, rowHeight)) / 2,
    );
    const starts = [...widths.keys()].filter((slice) => widths[slice] !== widths[slice - 1]);
    const pieces = starts.flatMap((slice, at): Shape[] => {
      const points = [slice, starts[at + 1] ?? SLICES].map((each) => place(timeOf(each), row));
      return widths[slice] > 0 ? [{ kind: 'line', points, colour: PALETTE[0], width: widths[slice] }] : [];
    });
    return band.counts.at(-1) ? [...pieces, countAt(place(last, row), `×${grouped(band.counts.at(-1)!)}`)] : pieces;
  });
  const legend = `The thickness of a band goes with the square root of its agents, of which the most is ${grouped(fullest)}.`;
  return [
    ...moves.values(),
    ...drawn,
    {
      kind: 'text',
      at: { ...place(1, rows.length), y: place(1, rows.length).y + 20 },
      text: legend,
      anchor: 'start',
      small: true,
    },
  ];
}

export function historyFigure(history: History, protocol: Protocol): Drawing {
  const rows = rowsOf(history, protocol.states);
  const column = Math.min(64, WIDTH / Math.max(1, history.length - 1));
  const rowHeight = Math.min(56, Math.max(18, HEIGHT / rows.length));
  const place: Place = (time, row) => ({ x: (time - 1) * column, y: row * rowHeight });
  const shapes: Shape[] = [
    ...rows.flatMap((state, row): Shape[] => [
      { kind: 'line', points: [place(1, row), place(history.length, row)], colour: FAINT, width: 0.6 },
      { kind: 'text', at: { x: -14, y: row * rowHeight }, text: state, anchor: 'end' },
    ]),
    ...ticksOf(1, history.length, column).map((time): Shape => ({
      kind: 'text',
      at: place(time, rows.length - 0.25),
      text: grouped(time),
      small: true,
    })),
    ...(isCrowd(history) ? crowd(history, rows, place, rowHeight) : lines(history, rows, place)),
  ];
  return { title: `A history of ${protocol.name || 'a protocol'}`, shapes };
}

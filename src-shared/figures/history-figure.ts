/** A history as a figure. */
import { range } from '../basics/collections.ts';
import type { History } from '../history/history.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { FAINT, PALETTE, type Drawing, type Shape } from './drawing.ts';
import { rowsOf, strandsOf } from './history-geometry.ts';

const ROW = 56;

export function historyFigure(history: History, protocol: Protocol): Drawing {
  const rows = rowsOf(history, protocol.states);
  const column = Math.min(64, 1400 / history.length);
  const right = history.length * column;
  const stride = Math.ceil(36 / column);
  const shapes: Shape[] = [
    ...rows.flatMap((state, row): Shape[] => [
      {
        kind: 'line',
        points: [
          { x: column, y: row * ROW },
          { x: right, y: row * ROW },
        ],
        colour: FAINT,
        width: 0.6,
      },
      { kind: 'text', at: { x: column - 14, y: row * ROW }, text: state, anchor: 'end' },
    ]),
    ...range(0, Math.floor((history.length - 1) / stride)).map((tick): Shape => ({
      kind: 'text',
      at: { x: (1 + tick * stride) * column, y: (rows.length - 0.35) * ROW },
      text: `${1 + tick * stride}`,
      small: true,
    })),
    ...strandsOf(history, rows).flatMap(({ corners, bunch, weight, trajectory }): Shape[] => {
      const points = range(0, corners.length / 2 - 1).map((at) => ({
        x: corners[2 * at] * column,
        y: corners[2 * at + 1] * ROW,
      }));
      const line: Shape = { kind: 'line', points, colour: PALETTE[bunch % PALETTE.length], width: 0.6 + weight };
      return trajectory.count > 1 && history.trajectories.length <= 12
        ? [
            line,
            {
              kind: 'text',
              at: { x: right + 8, y: points.at(-1)!.y },
              text: `×${trajectory.count}`,
              anchor: 'start',
              small: true,
            },
          ]
        : [line];
    }),
  ];
  return { title: `A history of ${protocol.name || 'a protocol'}`, shapes };
}

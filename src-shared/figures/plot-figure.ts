/** A plot as data, and as a figure for export. The window draws the same data with a plotting library. */
import { range } from '../basics/collections.ts';
import { rounded } from '../basics/wording.ts';
import { FAINT, INK, PALETTE, type Drawing, type Point, type Shape } from './drawing.ts';

export interface Series {
  readonly label: string;
  readonly values: readonly (number | null)[];
  readonly style?: 'line' | 'dashed' | 'points' | 'bars';
  /** An index into the palette. By default, that of the series. */
  readonly colour?: number;
}

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly x: readonly number[];
  readonly series: readonly Series[];
  readonly logarithmic?: boolean;
}

const [WIDTH, HEIGHT] = [560, 300];
/** A line with no more points than this shows each. */
const MOST_DOTS = 30;

/** An axis of whole values gets only whole ticks. */
export function allWhole(values: readonly (number | null)[]): boolean {
  return values.every((value) => value === null || Number.isInteger(value));
}

/** Round values from `least` to `most`, for a logarithmic axis that has room for so many. */
export function logarithmicTicks(least: number, most: number, room: number): number[] {
  const powers = range(Math.floor(Math.log10(least)), Math.ceil(Math.log10(most)));
  const within = (digits: readonly number[], stride: number): number[] =>
    powers
      .filter((power) => power % stride === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((tick) => tick >= least && tick <= most);
  const fine = within([1, 2, 5], 1);
  return fine.length <= room ? fine : within([1], Math.ceil(within([1], 1).length / Math.max(2, room)));
}

function axis(
  values: readonly number[],
  logarithmic: boolean,
  fromZero: boolean,
): { at(value: number): number; ticks: number[] } {
  const measure = logarithmic ? Math.log10 : Number;
  const measured = values.map(measure).filter(Number.isFinite);
  const low = measured.reduce((a, b) => Math.min(a, b), fromZero && !logarithmic ? 0 : (measured[0] ?? 0));
  const high = measured.reduce((a, b) => Math.max(a, b), low) + Number(measured.every((value) => value === low));
  const magnitude = 10 ** Math.floor(Math.log10((high - low) / 4));
  const round = magnitude * ([1, 2, 5].find((factor) => (high - low) / (factor * magnitude) <= 7) ?? 10);
  const step = logarithmic ? 1 : allWhole(values) ? Math.max(1, round) : round;
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return {
    at: (value) => (measure(value) / step - first) / (last - first),
    ticks: logarithmic
      ? logarithmicTicks(Number(`1e${first}`), Number(`1e${last}`), 10)
      : range(first, last).map((tick) => tick * step),
  };
}

export function plotFigure({ title, xLabel, yLabel, x, series, logarithmic = false }: Plot): Drawing {
  const across = axis(x, logarithmic, false);
  const up = axis(
    series.flatMap(({ values }) => values.filter((value) => value !== null)),
    logarithmic,
    true,
  );
  const point = (xValue: number, yValue: number): Point => ({
    x: WIDTH * across.at(xValue),
    y: HEIGHT * (1 - up.at(yValue)),
  });
  const rule = (from: Point, to: Point): Shape => ({ kind: 'line', points: [from, to], colour: FAINT, width: 0.8 });
  const tickText = (value: number): string =>
    Math.abs(value) >= 1e6 ? value.toExponential().replace('+', '') : rounded(value);
  const shapes: Shape[] = [
    ...across.ticks.flatMap((tick): Shape[] => [
      rule({ x: point(tick, 1).x, y: 0 }, { x: point(tick, 1).x, y: HEIGHT }),
      { kind: 'text', at: { x: point(tick, 1).x, y: HEIGHT + 14 }, text: tickText(tick), small: true },
    ]),
    ...up.ticks.flatMap((tick): Shape[] => [
      rule({ x: 0, y: point(1, tick).y }, { x: WIDTH, y: point(1, tick).y }),
      { kind: 'text', at: { x: -8, y: point(1, tick).y }, text: tickText(tick), anchor: 'end', small: true },
    ]),
    { kind: 'text', at: { x: WIDTH / 2, y: HEIGHT + 36 }, text: xLabel },
    { kind: 'text', at: { x: 0, y: -18 }, text: yLabel, anchor: 'start' },
    ...series.flatMap(({ label, values, style, colour: shade }, index): Shape[] => {
      const colour = PALETTE[(shade ?? index) % PALETTE.length];
      const points = values
        .flatMap((value, at) => (value === null ? [] : [point(x[at], value)]))
        .filter(({ x: left, y }) => Number.isFinite(left + y));
      const box = (centre: Point, width: number, height: number, radius = 0): Shape => ({
        kind: 'box',
        centre,
        width,
        height,
        radius,
        fill: colour,
        colour: radius ? INK : colour,
      });
      const marks: Shape[] =
        style === 'bars'
          ? points.map(({ x: left, y }) =>
              box(
                { x: left, y: (y + HEIGHT) / 2 },
                0.85 * (points.length > 1 ? points[1].x - points[0].x : 30),
                HEIGHT - y,
              ),
            )
          : style === 'points' || points.length < 2
            ? points.map((centre) => box(centre, 7, 7, 3.5))
            : [
                { kind: 'line', points, colour, width: 1.6, dashed: style === 'dashed' },
                ...(style === undefined && points.length <= MOST_DOTS
                  ? points.map((centre) => box(centre, 5, 5, 2.5))
                  : []),
              ];
      return [
        ...marks,
        box({ x: WIDTH + 28, y: 8 + 18 * index }, 10, 10),
        { kind: 'text', at: { x: WIDTH + 40, y: 8 + 18 * index }, text: label, anchor: 'start', small: true },
      ];
    }),
  ];
  return { title, shapes };
}

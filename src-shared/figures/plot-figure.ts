/** A plot as data, and as a figure for export. The window draws the same data with a plotting library. */
import { maximum, range, unique } from '../basics/collections.ts';
import { rounded } from '../basics/wording.ts';
import { FAINT, INK, PALETTE, type Drawing, type Point, type Shape } from './drawing.ts';

export interface Series {
  readonly label: string;
  readonly values: readonly (number | null)[];
  readonly style?: 'line' | 'dashed' | 'points' | 'bars';
  /** Series with the same number share a colour, which is that of the palette if it can be. By default, its position. */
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

const LEGEND = { rows: 17, rowHeight: 18, letter: 6.5 };

/** A step along a scale from dark blue to dark red. Neighbours differ in lightness too. */
function scaleColour(rank: number, count: number): string {
  const hue = 260 * (1 - rank / (count - 1));
  const lightness = rank % 2 === 0 ? 0.36 : 0.6;
  const channel = (offset: number): string => {
    const sector = (offset + hue / 30) % 12;
    const value =
      lightness - 0.7 * Math.min(lightness, 1 - lightness) * Math.max(-1, Math.min(sector - 3, 9 - sector, 1));
    return Math.round(255 * value)
      .toString(16)
      .padStart(2, '0');
  };
  return `#${[0, 8, 4].map(channel).join('')}`;
}

/** The colour of each series. Where the palette has too few, they are spread along a scale, so that none repeats. */
export function coloursOf(series: readonly Pick<Series, 'colour'>[]): string[] {
  const wanted = series.map(({ colour }, index) => colour ?? index);
  const distinct = unique(wanted).sort((a, b) => a - b);
  const fits = wanted.every((colour) => colour < PALETTE.length);
  return wanted.map((colour) => {
    const rank = distinct.indexOf(colour);
    return distinct.length > PALETTE.length ? scaleColour(rank, distinct.length) : PALETTE[fits ? colour : rank];
  });
}

/** The stretches between the gaps. */
function unbroken(points: readonly (Point | undefined)[]): Point[][] {
  const stretches: Point[][] = [[]];
  for (const point of points) {
    if (point) stretches.at(-1)!.push(point);
    else stretches.push([]);
  }
  return stretches.filter(({ length }) => length > 0);
}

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
  const pitch = x.length > 1 ? x[1] - x[0] : 1;
  // A bar reaches out on both sides of its value.
  const edges = series.some(({ style }) => style === 'bars') ? [x[0] - pitch / 2, x.at(-1)! + pitch / 2] : [];
  const across = axis([...x, ...edges], logarithmic, false);
  const colours = coloursOf(series);
  const columnWidth = 44 + LEGEND.letter * maximum(series.map(({ label }) => label.length));
  const up = axis(
    series.flatMap(({ values }) => values.filter((value) => value !== null)),
    logarithmic,
    true,
  );
  const point = (xValue: number, yValue: number): Point => ({
    x: WIDTH * across.at(xValue),
    y: HEIGHT * (1 - up.at(yValue)),
  });
  const rule = (from: Point, to: Point): Shape => ({
    kind: 'line',
    role: 'grid line',
    points: [from, to],
    colour: FAINT,
    width: 0.8,
  });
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
    ...series.flatMap(({ label, values, style }, index): Shape[] => {
      const colour = colours[index];
      const stretches = unbroken(
        values
          .map((value, at) => (value === null ? undefined : point(x[at], value)))
          .map((place) => (place && Number.isFinite(place.x + place.y) ? place : undefined)),
      );
      const box = (centre: Point, width: number, height: number, radius = 0): Shape => ({
        kind: 'box',
        role: `${style === 'bars' ? 'bar' : 'dot'} of series ${index + 1}`,
        centre,
        width,
        height,
        radius,
        fill: colour,
        colour: radius ? INK : colour,
      });
      const line = (points: readonly Point[]): Shape => ({
        kind: 'line',
        role: `series ${index + 1}`,
        points,
        colour,
        width: 1.6,
        dashed: style === 'dashed',
      });
      const barWidth = 0.85 * WIDTH * (across.at(x[0] + pitch) - across.at(x[0]));
      const marks = stretches.flatMap((points): Shape[] => {
        if (style === 'bars')
          return points.map(({ x: left, y }) => box({ x: left, y: (y + HEIGHT) / 2 }, barWidth, HEIGHT - y));
        if (style === 'points' || points.length < 2) return points.map((centre) => box(centre, 7, 7, 3.5));
        const dotted = style === undefined && points.length <= MOST_DOTS ? points : [];
        return [line(points), ...dotted.map((centre) => box(centre, 5, 5, 2.5))];
      });
      const key = {
        x: WIDTH + 32 + columnWidth * Math.floor(index / LEGEND.rows),
        y: 8 + LEGEND.rowHeight * (index % LEGEND.rows),
      };
      const sample =
        style === 'bars'
          ? box(key, 10, 10)
          : style === 'points'
            ? box(key, 7, 7, 3.5)
            : line([-9, 9].map((offset) => ({ x: key.x + offset, y: key.y })));
      return [
        ...marks,
        sample,
        { kind: 'text', at: { x: key.x + 16, y: key.y }, text: label, anchor: 'start', small: true },
      ];
    }),
  ];
  return { title, shapes };
}

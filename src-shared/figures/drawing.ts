/** A figure as plain shapes, and as SVG. Coordinates are in points, with y running downwards. */
import { range } from '../basics/collections.ts';
import { escapeXml } from '../basics/markup.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** What a shape means, for TikZ, where an author restyles and moves things. */
interface Meaning {
  /** The name of its style. */
  readonly role?: string;
  /** A box with an id is a node, and a line with `ends` is an edge between two nodes. */
  readonly id?: string;
  readonly ends?: readonly [string, string];
  /** The node or edge that it belongs to. */
  readonly partOf?: string;
}

export type Shape = Meaning & Form;

type Form =
  /** With `curved`, the points are those of one cubic Bézier curve. */
  | {
      readonly kind: 'line';
      readonly points: readonly Point[];
      readonly colour: string;
      readonly width: number;
      readonly curved?: boolean;
      readonly arrow?: boolean;
      readonly dashed?: boolean;
    }
  | {
      readonly kind: 'box';
      readonly centre: Point;
      readonly width: number;
      readonly height: number;
      readonly radius: number;
      readonly fill: string;
      readonly colour: string;
    }
  | {
      readonly kind: 'text';
      readonly at: Point;
      readonly text: string;
      readonly anchor?: 'start' | 'end';
      readonly small?: boolean;
    };

export interface Drawing {
  readonly title: string;
  readonly shapes: readonly Shape[];
}

export const INK = '#1f2933';
export const FAINT = '#d5dae0';
/** Told apart with the common kinds of colour blindness, on light and on dark ground. */
export const PALETTE = [
  '#2f7fd1',
  '#e07b1a',
  '#1f9e78',
  '#c95ba0',
  '#8a6fdc',
  '#d1493f',
  '#3aa6bf',
  '#a08c1e',
  '#7a8794',
];

export const short = (value: number): number => Math.round(value * 10) / 10;

export function onCurve([a, b, c, d]: readonly Point[], t: number): Point {
  const u = 1 - t;
  const mix = (axis: keyof Point): number =>
    u ** 3 * a[axis] + 3 * u * u * t * b[axis] + 3 * u * t * t * c[axis] + t ** 3 * d[axis];
  return { x: mix('x'), y: mix('y') };
}

/** A curve stays well inside its control points, so it is measured at points of its own. */
function alongCurve(points: readonly Point[]): Point[] {
  return range(0, 8).map((step) => onCurve(points, step / 8));
}

export function extent({ shapes }: Drawing): { left: number; top: number; width: number; height: number } {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  const cover = ({ x, y }: Point, across = 0, down = 0): void => {
    [left, top, right, bottom] = [
      Math.min(left, x - across),
      Math.min(top, y - down),
      Math.max(right, x + across),
      Math.max(bottom, y + down),
    ];
  };
  if (shapes.length === 0) cover({ x: 0, y: 0 });
  for (const shape of shapes) {
    if (shape.kind === 'line')
      (shape.curved ? alongCurve(shape.points) : shape.points).forEach((point) => cover(point));
    else if (shape.kind === 'box') cover(shape.centre, shape.width / 2, shape.height / 2);
    else {
      const half = 3.8 * shape.text.length;
      cover(
        { x: shape.at.x + (shape.anchor === 'start' ? half : shape.anchor === 'end' ? -half : 0), y: shape.at.y },
        half,
        8,
      );
    }
  }
  return {
    left: short(left - 12),
    top: short(top - 12),
    width: Math.ceil(right - left + 24),
    height: Math.ceil(bottom - top + 24),
  };
}

export function writeSvg(drawing: Drawing): string {
  const { left, top, width, height } = extent(drawing);
  const elements = drawing.shapes.map((shape) => {
    if (shape.kind === 'box') {
      const { centre, radius, fill, colour } = shape;
      return `<rect x="${short(centre.x - shape.width / 2)}" y="${short(centre.y - shape.height / 2)}" width="${short(shape.width)}" height="${short(shape.height)}" rx="${radius}" fill="${fill}" stroke="${colour}"/>`;
    }
    if (shape.kind === 'text') {
      const halo = shape.small
        ? ' font-size="11" stroke="#ffffff" stroke-width="7" stroke-linejoin="round" paint-order="stroke"'
        : '';
      return `<text x="${short(shape.at.x)}" y="${short(shape.at.y + 4)}" text-anchor="${shape.anchor ?? 'middle'}"${halo}>${escapeXml(shape.text)}</text>`;
    }
    const [first, ...rest] = shape.points.map(({ x, y }) => `${short(x)} ${short(y)}`);
    const style = `${shape.arrow ? ' marker-end="url(#arrow)"' : ''}${shape.dashed ? ' stroke-dasharray="5 3"' : ''}`;
    return `<path d="M${first}${shape.curved ? 'C' : 'L'}${rest.join(' ')}" fill="none" stroke="${shape.colour}" stroke-width="${short(shape.width)}" stroke-linejoin="round"${style}/>`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${left} ${top} ${width} ${height}" width="${width}" height="${height}" font-family="Helvetica, Arial, DejaVu Sans, sans-serif" font-size="13" fill="${INK}">`,
    `<title>${escapeXml(drawing.title)}</title>`,
    '<marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L10 5L0 10z"/></marker>',
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="#ffffff"/>`,
    ...elements,
    '</svg>\n',
  ].join('\n');
}

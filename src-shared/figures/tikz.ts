/**
 * A drawing as TikZ that an author can go on with. Every look is a style at the top, a state is a node of its name,
 * and edges and labels hang on those nodes, so that they follow one that is moved.
 */
import { maximum, obtain, range } from '../basics/collections.ts';
import { extent, INK, onCurve, short, type Drawing, type Point, type Shape } from './drawing.ts';
import { namesTex } from './tex-names.ts';
import { escapeTex } from './tex-text.ts';

type Of<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

/** In TeX's points: the text block of `article`, less a paragraph's indent and the room for a caption. */
const PAGE = { width: 325, height: 490 };
/** Below this, text cannot be read in print. */
export const LEGIBLE = 0.5;
const POINTS_PER_UNIT = 0.75;
/** TeX cannot measure past about 16,000 points. */
const LONGEST = 4000;
/** A state that is at most this much wider than high is a circle. Its name is shorter with subscripts. */
const ROUND = 1.45;
const PLACES_ON_EDGE = 50;

/** By how much the figure is shrunk to fit a page. */
export function tikzScale(drawing: Drawing): number {
  const { width, height } = extent(drawing);
  const fit =
    Math.min(PAGE.width / Math.min(width, LONGEST), PAGE.height / Math.min(height, LONGEST)) / POINTS_PER_UNIT;
  return Math.min(1, Math.floor(fit * 1000) / 1000);
}

const isCircle = ({ width, height, radius }: Of<'box'>): boolean => 2 * radius >= height && width <= ROUND * height;
const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** TikZ ends an edge at a node's rectangle. This is how far it is from there to a rounded end, towards the centre. */
function gapAtCorner(box: Of<'box'>, towards: Point): number {
  const { centre, width, height, radius } = box;
  if (isCircle(box) || 2 * radius < height) return 0;
  const [across, down] = [towards.x - centre.x, towards.y - centre.y].map(
    (way) => Math.abs(way) / distance(centre, towards),
  );
  const straight = width / 2 - radius;
  const toRectangle = Math.min(width / 2 / across, radius / down);
  if (!(toRectangle * across > straight)) return 0;
  return toRectangle - straight * across - Math.sqrt(Math.max(0, radius ** 2 - (straight * down) ** 2));
}

class Writer {
  readonly #frame: ReturnType<typeof extent>;
  readonly #scale: number;
  /** A very long figure is first squeezed along its length, and any figure is then shrunk as a whole. */
  readonly #squeeze: Point;
  readonly #parts: Map<string | undefined, Shape[]>;
  readonly #nodes = new Map<string, { name: string; box: Of<'box'> }>();
  readonly #names = new Set<string>();
  readonly #colours = new Map<string, string>();
  /** For each role, the names of its styles by their options. */
  readonly #styles = new Map<string, Map<string, string>>();

  constructor(drawing: Drawing) {
    this.#frame = extent(drawing);
    this.#scale = tikzScale(drawing);
    this.#squeeze = { x: Math.min(1, LONGEST / this.#frame.width), y: Math.min(1, LONGEST / this.#frame.height) };
    this.#parts = Map.groupBy(drawing.shapes, ({ partOf }) => partOf);
  }

  write(): string {
    const { left, top, width, height } = this.#frame;
    const wholes = this.#parts.get(undefined) ?? [];
    const commands = wholes.flatMap((shape) => (shape.kind === 'line' && shape.ends ? [] : this.#commands(shape)));
    const edges = wholes.flatMap((shape, at) =>
      shape.kind === 'line' && shape.ends ? [this.#edge(shape, at + 1)] : [],
    );
    const layered = [
      '\\pgfdeclarelayer{edges}\\pgfsetlayers{edges,main}',
      '\\begin{pgfonlayer}{edges}',
      ...edges.map(({ path }) => `  ${path}`),
      '\\end{pgfonlayer}',
      ...edges.flatMap(({ labels }) => labels),
    ];
    const options = [
      `x=${this.#length(1)}, y=${this.#length(1)}, nodes={scale=${this.#scale}}, line width=${this.#length(0.6)}, line join=round`,
      ...[...this.#styles.values()].flatMap((styles) => [...styles].map(([look, name]) => `${name}/.style={${look}}`)),
      'every dunlin picture/.try',
    ];
    const body = [
      ...[...this.#colours].map(([colour, name]) => `\\definecolor{${name}}{HTML}{${colour.slice(1).toUpperCase()}}`),
      `\\useasboundingbox (0,0) rectangle ${this.#at({ x: left + width, y: top + height })};`,
      ...commands,
      ...(edges.length > 0 ? layered : []),
    ];
    return `\\begin{tikzpicture}[\n    ${options.join(',\n    ')}]\n  ${body.join('\n  ')}\n\\end{tikzpicture}\n`;
  }

  #length(units: number, scale = this.#scale): string {
    return `${Number((units * POINTS_PER_UNIT * scale).toFixed(4))}pt`;
  }

  #offset(from: Point, to: Point): string {
    return `(${short((to.x - from.x) * this.#squeeze.x)},${short((from.y - to.y) * this.#squeeze.y)})`;
  }

  #at(point: Point): string {
    return this.#offset({ x: this.#frame.left, y: this.#frame.top }, point);
  }

  #colour(colour: string): string {
    return colour === '#ffffff' ? 'white' : obtain(this.#colours, colour, () => `dunlin${this.#colours.size}`);
  }

  /** A role that has several looks gets a numbered style for each further one. */
  #style(role: string, options: readonly (string | false | undefined)[]): string {
    const styles = obtain(this.#styles, role, () => new Map<string, string>());
    return obtain(styles, options.filter(Boolean).join(', '), () =>
      styles.size > 0 ? `${role} ${styles.size + 1}` : role,
    );
  }

  /** Only letters, digits and hyphens, which mean nothing to TikZ. */
  #freshName(wanted: string): string {
    const stem =
      wanted
        .replace(/[[\]]/g, '')
        .replaceAll("'", '-prime')
        .replace(/[^A-Za-z\d]+/g, '-')
        .replace(/^-|-$/g, '') || 'node';
    let name = stem;
    for (let number = 2; this.#names.has(name); number++) name = `${stem}-${number}`;
    this.#names.add(name);
    return name;
  }

  #textStyle({ role, small, anchor }: Of<'text'>): string {
    const style = this.#style(role && role !== 'name' ? role : small ? 'small text' : 'plain text', [
      small && 'font=\\footnotesize',
      small && role !== 'output label' && 'fill=white',
      'inner sep=1pt',
    ]);
    return anchor ? `${style}, anchor=${anchor === 'start' ? 'west' : 'east'}` : style;
  }

  /** The width of a line with no role may be what it shows, so that stays with the line. */
  #lineStyle({ role, arrow, dashed, colour, width }: Of<'line'>): string {
    const thickness = `line width=${this.#length(width)}`;
    const style = this.#style(role ?? 'plain line', [
      arrow && '-latex',
      dashed && 'dashed',
      `draw=${this.#colour(colour)}`,
      role && thickness,
    ]);
    return role ? style : `${style}, ${thickness}`;
  }

  #commands(shape: Shape): string[] {
    if (shape.kind === 'text')
      return [`\\node[${this.#textStyle(shape)}] at ${this.#at(shape.at)} {${escapeTex(shape.text)}};`];
    if (shape.kind === 'line') {
      const [a, b, c, d] = shape.points.slice(0, 4).map((point) => this.#at(point));
      const path = shape.curved
        ? `${a} .. controls ${b} and ${c} .. ${d}`
        : shape.points.map((point) => this.#at(point)).join('\n    -- ');
      return [`\\draw[${this.#lineStyle(shape)}] ${path};`];
    }
    if (shape.id !== undefined) return this.#node(shape);
    const { centre, width, height, radius, fill, colour, role = 'plain box' } = shape;
    const style = this.#style(role, [
      `fill=${this.#colour(fill)}, draw=${this.#colour(colour)}`,
      radius > 0 && `rounded corners=${this.#length(radius)}`,
    ]);
    const corner = (sign: number): string =>
      this.#at({ x: centre.x + (sign * width) / 2, y: centre.y + (sign * height) / 2 });
    return [`\\path[${style}] ${corner(-1)} rectangle ${corner(1)};`];
  }

  #node(box: Of<'box'>): string[] {
    const { id, centre, width, height, radius, fill, colour, role = 'plain box' } = box;
    const parts = this.#parts.get(id) ?? [];
    const texts = parts.filter((part) => part.kind === 'text');
    const label = texts.find((text) => text.role === 'name');
    const name = this.#freshName(label?.text ?? role);
    this.#nodes.set(id!, { name, box });
    const outline = isCircle(box) ? 'circle' : `rounded corners=${this.#length(radius)}`;
    // A box within the node is its second border, and a style that is laid over the plain one.
    const inner = parts.find((part) => part.kind === 'box');
    const colours = (line: string, ground: string): string =>
      `draw=${this.#colour(line)}, fill=${this.#colour(ground)}`;
    const options = [
      this.#style(role, [
        inner ? colours(INK, '#ffffff') : colours(colour, fill),
        `inner sep=0pt, minimum size=${this.#length(height, 1)}`,
      ]),
      ...(inner
        ? [
            this.#style(inner.role!, [
              colours(colour, inner.fill),
              `double=${this.#colour(fill)}, double distance=${this.#length(2)}`,
            ]),
          ]
        : []),
      isCircle(box) || width === height ? outline : `${outline}, minimum width=${this.#length(width, 1)}`,
    ];
    const raised = label && label.at.y !== centre.y;
    const content = namesTex(label?.text ?? '');
    const beside = (point: Point): string => `([shift={${this.#offset(centre, point)}}]${name}.center)`;
    return [
      `\\node[${options.join(', ')}] (${name}) at ${this.#at(centre)} {${raised ? '' : content}};`,
      ...parts.flatMap((part) => {
        if (part.kind === 'line') return `\\draw[${this.#lineStyle(part)}] ${beside(part.points[0])} -- (${name});`;
        return part.kind === 'text' && (raised || part !== label)
          ? `\\node[${this.#textStyle(part)}] at ${beside(part.at)} {${namesTex(part.text)}};`
          : [];
      }),
    ];
  }

  #edge(line: Of<'line'>, number: number): { path: string; labels: string[] } {
    const [from, to] = line.ends!.map((id) => this.#nodes.get(id)!);
    const [, leaving, arriving] = line.points;
    const gaps = [gapAtCorner(from.box, leaving), gapAtCorner(to.box, arriving)];
    const options = [
      this.#lineStyle(line),
      ...gaps.flatMap((gap, end) => (gap > 1 ? `shorten ${'<>'[end]}=${this.#length(-short(gap))}` : [])),
    ];
    const labels = (this.#parts.get(line.id) ?? []).filter(
      (part) => part.kind === 'text' && line.id !== undefined,
    ) as Of<'text'>[];
    const marks = labels.map((label) => {
      const closeness = range(0, PLACES_ON_EDGE).map(
        (step) => -distance(onCurve(line.points, step / PLACES_ON_EDGE), label.at),
      );
      const share = closeness.indexOf(maximum(closeness, -Infinity)) / PLACES_ON_EDGE;
      const name = this.#freshName(`edge ${number}`);
      const shift = this.#offset(onCurve(line.points, share), label.at);
      return {
        mark: ` coordinate[pos=${share}] (${name})`,
        label: `\\node[${this.#textStyle(label)}] at ([shift={${shift}}]${name}) {${namesTex(label.text)}};`,
      };
    });
    const controls = `+${this.#offset(from.box.centre, leaving)} and +${this.#offset(to.box.centre, arriving)}`;
    return {
      path: `\\draw[${options.join(', ')}] (${from.name}) .. controls ${controls} ..${marks.map(({ mark }) => mark).join('')} (${to.name});`,
      labels: marks.map(({ label }) => label),
    };
  }
}

export function writeTikz(drawing: Drawing): string {
  return new Writer(drawing).write();
}

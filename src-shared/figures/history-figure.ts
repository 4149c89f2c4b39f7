/** A history as a figure that explains itself, of a size that stays legible on a page. */
import { indexByValue, maximum, range, sum } from '../basics/collections.ts';
import { counted, grouped } from '../basics/wording.ts';
import {
  agentsIn,
  bunchKey,
  configurationAt,
  crashesByStep,
  finalState,
  moversByStep,
  type History,
} from '../history/history.ts';
import { countOf } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { clipped } from './boxes.ts';
import { FAINT, INK, PALETTE, type Drawing, type Point, type Shape } from './drawing.ts';
import { bandsOf, isCrowd, profileOf, rowsOf, strandsOf, thicknessOf, ticksOf } from './history-geometry.ts';

const WIDTH = 640;
const HEIGHT = 900;
/** With more moves than this, the lines of a page run into each other. */
const MOST_MOVES = 250;
/** With more trajectories than this, their counts would cover the lines. */
const MOST_COUNTED = 12;
/** Bands are drawn in this many slices of time. */
const SLICES = 160;
/** With more steps than this, the moves between bands would fill the space. */
const MOST_STEPS_SHOWN = 80;
const BAND_COLOUR = '#8fb9e6';
const LINE_HEIGHT = 18;
const LETTER = 6.5;

interface Paper {
  readonly history: History;
  readonly rows: readonly string[];
  readonly rowHeight: number;
  readonly ticks: readonly number[];
  place(time: number, row: number): Point;
}

/** A line of the legend, with a sample of the stroke that it explains. */
interface Key {
  readonly text: string;
  readonly stroke?: { readonly colour: string; readonly width: number };
}

interface Body {
  readonly shapes: readonly Shape[];
  readonly keys: readonly Key[];
}

const note = (at: Point, text: string, anchor?: 'start' | 'end'): Shape => ({
  kind: 'text',
  at,
  text,
  anchor,
  small: true,
});

const cross = ({ x, y }: Point): Shape[] =>
  [-4, 4].map((tilt) => ({
    kind: 'line',
    points: [
      { x: x - 4, y: y - tilt },
      { x: x + 4, y: y + tilt },
    ],
    colour: INK,
    width: 1.6,
  }));

/** An arrow above the rows, from the last time back to that at which the loop begins. */
function loopMark({ history: { loopFrom, length }, rows, rowHeight, place }: Paper): Shape[] {
  if (loopFrom === undefined) return [];
  const from = place(loopFrom, rows.length - 0.6);
  const right = place(length, 0).x;
  const top = -0.45 * rowHeight;
  const corners = [
    { x: right, y: top },
    { x: right, y: top - 22 },
    { x: from.x, y: top - 22 },
    { x: from.x, y: top },
  ];
  return [
    { kind: 'line', points: [from, corners[3]], colour: INK, width: 0.6, dashed: true },
    { kind: 'line', points: corners, colour: INK, width: 1.2, arrow: true },
    note({ x: (from.x + right) / 2, y: top - 33 }, 'can repeat for ever'),
  ];
}

/** The largest bunches get a colour each, and the rest share the last. */
function bunchKeys({ trajectories }: History): { colours: Map<string, string>; keys: Key[] } {
  const bunches = [...Map.groupBy(trajectories, bunchKey)].map(([key, own]) => ({
    key,
    agents: agentsIn({ trajectories: own }),
    ends: `from ${clipped(own[0].start)} to ${clipped(finalState(own[0]))}${own[0].crash ? ', crashed' : ''}`,
  }));
  const named =
    bunches.length <= PALETTE.length
      ? bunches
      : bunches.toSorted((a, b) => b.agents - a.agents).slice(0, PALETTE.length - 1);
  const others = agentsIn({ trajectories }) - sum(named.map(({ agents }) => agents));
  const texts = [
    ...named.map(({ agents, ends }) => `${counted(agents, 'agent')} ${ends}`),
    ...(others > 0 ? [`${counted(others, 'agent')} with other ends`] : []),
  ];
  return {
    colours: new Map(named.map(({ key }, at) => [key, PALETTE[at]])),
    keys: texts.map((text, at) => ({ text, stroke: { colour: PALETTE[at], width: 2 } })),
  };
}

function lines({ history, rows, place }: Paper): Body {
  const { colours, keys } = bunchKeys(history);
  const strands = strandsOf(history, rows).map(({ corners, weight, trajectory }) => ({
    points: range(0, corners.length / 2 - 1).map((at) => place(corners[2 * at], corners[2 * at + 1])),
    colour: colours.get(bunchKey(trajectory)) ?? PALETTE.at(-1)!,
    width: 0.6 + weight,
    count: trajectory.count,
    crash: trajectory.crash,
  }));
  const labels: { at: Point; text: string }[] = [];
  for (const { points, count } of strands.length <= MOST_COUNTED ? strands.filter((each) => each.count > 1) : []) {
    const text = `×${grouped(count)}`;
    // A count stands on its line's longest stay, or else on another that has room.
    const at = range(0, points.length / 2 - 1)
      .map((stay) => [points[2 * stay], points[2 * stay + 1]])
      .sort(([a, b], [c, d]) => d.x - c.x - (b.x - a.x))
      .flatMap(([from, to]) => [0.5, 0.2, 0.8].map((part) => ({ x: from.x + part * (to.x - from.x), y: from.y })))
      .find(({ x, y }) =>
        labels.every((other) => Math.abs(other.at.y - y) > 13 || Math.abs(other.at.x - x) > LETTER * (text.length + 3)),
      );
    if (at) labels.push({ at, text });
  }
  const most = maximum(strands.map(({ count }) => count));
  const thickness = `A line follows agents with the same path. A thicker one holds more of them, the thickest ${grouped(most)}.`;
  return {
    shapes: [
      ...strands.map(({ points, colour, width }): Shape => ({ kind: 'line', points, colour, width })),
      ...strands.flatMap(({ points, crash }) => (crash ? cross(points.at(-1)!) : [])),
      ...labels.map(({ at, text }) => note(at, text)),
    ],
    keys: [{ text: most > 1 ? thickness : 'A line follows one agent.' }, ...keys],
  };
}

function moveLines({ history, rows, place }: Paper): Shape[] {
  const rowOf = indexByValue(rows);
  return [...moversByStep(history)].flatMap(([step, movers]) =>
    [...Map.groupBy(movers, ({ from, to }) => `${rowOf.get(from)} ${rowOf.get(to)}`).values()].map(
      ([{ from, to }]): Shape => ({
        kind: 'line',
        points: [place(step, rowOf.get(from)!), place(step + 1, rowOf.get(to)!)],
        colour: PALETTE.at(-1)!,
        width: 0.6,
      }),
    ),
  );
}

/** A band for each row, with its count at each time that the axis names. */
function bands(paper: Paper): Body {
  const { history, rows, rowHeight, ticks, place } = paper;
  const last = Math.max(2, history.length);
  const timeOf = (slice: number): number => 1 + (slice * (last - 1)) / SLICES;
  const all = bandsOf(history, rows);
  const fullest = maximum(all.map(({ counts }) => maximum(counts)));
  const widthOf = (count: number): number => Math.round(2 * thicknessOf(count, fullest, rowHeight)) / 2;
  const drawn = all.flatMap((band, row): Shape[] => {
    const widths = profileOf(band, 1, last, SLICES).map(widthOf);
    const starts = [...widths.keys()].filter((slice) => widths[slice] !== widths[slice - 1]);
    return starts.flatMap((slice, at): Shape[] => {
      // Pieces that only touch would show a seam.
      const points = [slice, Math.min(SLICES, (starts[at + 1] ?? SLICES) + 0.2)].map((each) =>
        place(timeOf(each), row),
      );
      return widths[slice] > 0 ? [{ kind: 'line', points, colour: BAND_COLOUR, width: widths[slice] }] : [];
    });
  });
  const room = LETTER * (grouped(fullest).length + 2);
  const counts: Shape[] = [];
  let taken = place(1, 0).x - room / 2;
  for (const time of ticks) {
    const { x } = place(time, 0);
    if (x < taken + room || x > place(last, 0).x - room / 2) continue;
    taken = x;
    const configuration = configurationAt(history, time);
    rows.forEach((state, row) => {
      if (countOf(configuration, state) > 0)
        counts.push(note(place(time, row), grouped(countOf(configuration, state))));
    });
  }
  const crashes = history.trajectories.flatMap((each) =>
    each.crash ? [place(each.crash + 0.5, rows.indexOf(finalState(each)))] : [],
  );
  const showsMoves = history.length - 1 <= MOST_STEPS_SHOWN;
  return {
    shapes: [...(showsMoves ? moveLines(paper) : []), ...drawn, ...counts, ...crashes.flatMap(cross)],
    keys: [
      { text: 'Single agents cannot be told apart here. A number says how many are in that state at that time.' },
      {
        text: `The most agents in the state around that time. Thickness goes with their square root, up to ${grouped(fullest)}.`,
        stroke: { colour: BAND_COLOUR, width: 8 },
      },
      ...(showsMoves ? [{ text: 'Some agents move.', stroke: { colour: PALETTE.at(-1)!, width: 0.6 } }] : []),
    ],
  };
}

/** The names of the rows, their counts at the start and at the end, and the axis of time. */
function frame({ history, rows, rowHeight, ticks, place }: Paper): Shape[] {
  const first = configurationAt(history, 1);
  const last = configurationAt(history, Infinity);
  const left = -12;
  const right = place(Math.max(2, history.length), 0).x + 12;
  const names = left - 16 - LETTER * Math.max(4, grouped(maximum(Object.values(first))).length);
  const top = -Math.max(20, 0.55 * rowHeight);
  const bottom = place(1, rows.length - 1).y - top;
  return [
    note({ x: left, y: top }, 'start', 'end'),
    note({ x: right, y: top }, 'end', 'start'),
    note({ x: names, y: bottom }, 'time', 'end'),
    ...ticks.map((time) => note({ x: place(time, 0).x, y: bottom }, grouped(time))),
    ...rows.flatMap((state, row): Shape[] => {
      const { y } = place(1, row);
      return [
        { kind: 'line', points: [place(1, row), { x: right - 12, y }], colour: FAINT, width: 0.6 },
        { kind: 'text', at: { x: names, y }, text: state, anchor: 'end' },
        ...(countOf(first, state) > 0 ? [note({ x: left, y }, grouped(countOf(first, state)), 'end')] : []),
        ...(countOf(last, state) > 0 ? [note({ x: right, y }, grouped(countOf(last, state)), 'start')] : []),
      ];
    }),
  ];
}

function legend(keys: readonly Key[], top: number): Shape[] {
  return keys.flatMap(({ text, stroke }, at): Shape[] => {
    const y = top + at * LINE_HEIGHT;
    if (!stroke) return [note({ x: 0, y }, text, 'start')];
    return [{ kind: 'line', points: [0, 22].map((x) => ({ x, y })), ...stroke }, note({ x: 30, y }, text, 'start')];
  });
}

export function historyFigure(history: History, protocol: Protocol): Drawing {
  const rows = rowsOf(history, protocol.states);
  const column = Math.min(80, WIDTH / Math.max(1, history.length - 1));
  const roomy = history.trajectories.length > MOST_COUNTED && !isCrowd(history);
  const rowHeight = Math.min(roomy ? 110 : 56, Math.max(18, HEIGHT / rows.length));
  const paper: Paper = {
    history,
    rows,
    rowHeight,
    ticks: ticksOf(1, history.length, column),
    place: (time, row) => ({ x: (time - 1) * column, y: row * rowHeight }),
  };
  // Lines that only climb through many rows stay apart, however many moves they make.
  const moves = sum(history.trajectories.map((trajectory) => trajectory.moves.length));
  const { shapes, keys } =
    isCrowd(history) || moves > Math.max(MOST_MOVES, 2 * rows.length) ? bands(paper) : lines(paper);
  const size = {
    text: `${counted(agentsIn(history), 'agent')}, ${counted(history.length - 1, 'step')}.${crashesByStep(history).size > 0 ? ' A cross marks a crash.' : ''}`,
  };
  return {
    title: `A history of ${protocol.name || 'a protocol'}`,
    shapes: [
      ...frame(paper),
      ...loopMark(paper),
      ...shapes,
      ...legend([size, ...keys], (rows.length - 0.45) * rowHeight + 40),
    ],
  };
}

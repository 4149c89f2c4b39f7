/** The results of a sweep as a grid, a table and a plot, the same in the window, a report and a terminal. */
import { aboutWords } from '../answers/about.ts';
import { bestOf } from '../answers/precedence.ts';
import { METHOD_NAMES } from '../answers/summary.ts';
import type { Question } from '../answers/verification.ts';
import { unique } from '../basics/collections.ts';
import { duration, grouped, megabytes } from '../basics/wording.ts';
import type { Plot, Series } from '../figures/plot-figure.ts';
import type { Cell } from '../formats/csv.ts';
import { valuationPairs, type Valuation } from '../language/evaluation/subject.ts';
import {
  aboutRun,
  checkWords,
  failingAgents,
  failingWords,
  isOpen,
  outcomeOf,
  tallyWords,
  type Ending,
} from './outcome.ts';

export type Point = Ending & { readonly sweep: Valuation };

export interface Grid<P extends Point> {
  readonly first: string;
  readonly second?: string;
  /** The values of the two parameters, rising. With one parameter there is one row, without a value. */
  readonly across: readonly number[];
  readonly down: readonly (number | undefined)[];
  /** One for each setting, in the order of the values. */
  readonly points: readonly P[];
  at(across: number, down?: number): P | undefined;
}

/** Of the attempts at one setting, from the oldest on: one that is under way, or else the best. */
function standingAttempt<P extends Point>(attempts: readonly P[]): P {
  return attempts.findLast(isOpen) ?? bestOf(attempts, (attempt) => attempt)!;
}

/** There must be one point at least. */
export function gridOf<P extends Point>(all: readonly P[]): Grid<P> {
  const attempts = Map.groupBy(all, ({ sweep }) => `${sweep.value} ${sweep.second?.value}`);
  const cells = new Map([...attempts].map(([key, same]) => [key, standingAttempt(same)]));
  const rising = (a = 0, b = 0): number => a - b;
  const points = [...cells.values()].sort(
    ({ sweep: a }, { sweep: b }) => rising(a.value, b.value) || rising(a.second?.value, b.second?.value),
  );
  return {
    first: all[0].sweep.parameter,
    second: all[0].sweep.second?.parameter,
    across: unique(points.map(({ sweep }) => sweep.value)),
    down: unique(points.map(({ sweep }) => sweep.second?.value)).sort(rising),
    points,
    at: (across, down) => cells.get(`${across} ${down}`),
  };
}

interface Measure {
  readonly title: string;
  readonly unit: string;
  value(point: Ending): number | undefined;
  text(point: Ending): string;
  /** What to call a value that is only a bound. */
  bound?(point: Ending): string | false;
}

const undecided = ({ verdict }: Ending): string | false => verdict === 'unknown' && 'until it gave up';
const count = (value?: number): string => (value === undefined ? '' : grouped(value));

export const MEASURES = {
  time: {
    title: 'Time',
    unit: 'seconds',
    value: ({ cost }) => cost && cost.milliseconds / 1000,
    text: ({ cost }) => (cost ? duration(cost.milliseconds) : ''),
    bound: undecided,
  },
  memory: {
    title: 'Memory',
    unit: 'MB',
    value: ({ cost }) => cost && cost.bytes / 2 ** 20,
    text: ({ cost }) => (cost ? megabytes(cost.bytes) : ''),
    bound: undecided,
  },
  states: {
    title: 'States',
    unit: 'states',
    value: ({ outline }) => outline?.states,
    text: ({ outline }) => count(outline?.states),
  },
  rules: {
    title: 'Rules',
    unit: 'rules',
    value: ({ outline }) => outline?.rules,
    text: ({ outline }) => count(outline?.rules),
  },
  failing: {
    title: 'Smallest failing population',
    unit: 'agents',
    value: failingAgents,
    text: (point) => (point.failingInput ? `${point.smallest ? '' : '≤ '}${count(failingAgents(point))}` : ''),
    bound: ({ smallest }) => !smallest && 'at most',
  },
} as const satisfies Record<string, Measure>;
export type MeasureName = keyof typeof MEASURES;

const VERDICT_COLOURS: Partial<Record<string, number>> = { correct: 2, incorrect: 5, unknown: 7 };

/** A series for each verdict, or for each value of the second parameter. Nothing if no point has this measure. */
export function sweepPlot(grid: Grid<Point>, name: MeasureName, logarithmic = false): Plot | undefined {
  const measure: Measure = MEASURES[name];
  const x = grid.across.filter((value) => !logarithmic || value > 0);
  const series = new Map<string, Series & { values: (number | null)[] }>();
  grid.down.forEach((down, row) =>
    x.forEach((across, at) => {
      const point = grid.at(across, down);
      const value = point && measure.value(point);
      if (!point || value === undefined || (logarithmic && value <= 0)) return;
      const bound = measure.bound?.(point);
      const group = down === undefined ? outcomeOf(point) : `${grid.second} = ${down}`;
      const label = bound ? `${group}, ${bound}` : group;
      const colour = down === undefined ? (VERDICT_COLOURS[group] ?? 8) : row;
      if (!series.has(label))
        series.set(label, { label, colour, style: bound ? 'points' : undefined, values: x.map(() => null) });
      series.get(label)!.values[at] = value;
    }),
  );
  if (series.size === 0) return undefined;
  // A line must not pass over a value at which its series has no point.
  const unbroken = ({ values }: Series): boolean =>
    !values
      .slice(
        values.findIndex((value) => value !== null),
        values.findLastIndex((value) => value !== null),
      )
      .includes(null);
  return {
    title: `${measure.title} against ${grid.first}`,
    xLabel: grid.first,
    yLabel: measure.unit,
    logarithmic,
    x,
    series: [...series.values()].map((each) => (unbroken(each) ? each : { ...each, style: 'points' })),
  };
}

/** What was asked of each run, and under which assumption. */
export function sweepCaption(points: readonly Point[], question: Question): string {
  const about = points
    .filter(({ outline }) => outline)
    .map(({ outline }) => aboutWords(aboutRun({ outline, question })));
  const conditions = unique(about.map((words) => words.conditions)).filter(Boolean);
  const under = conditions.length > 1 ? ['each under the conditions of its text'] : conditions;
  return `${[`Asked for ${aboutWords(question).scope}`, ...under].join(', ')}: ${tallyWords(points)}.`;
}

/** The heading and a row for each point, for CSV. */
export function sweepRows(points: readonly Point[], question: Question): Cell[][] {
  const names = valuationPairs(points[0]?.sweep).map(([name]) => name);
  const headings = [
    'Verdict',
    'States',
    'Rules',
    'Method',
    'Milliseconds',
    'Bytes',
    'Failing input',
    'Failing agents',
    'Smallest',
    'Checks',
    'Note',
    'Question',
    'Predicate',
    'Conditions',
  ];
  return [
    [...names, ...headings],
    ...points.map((point) => {
      const { sweep, outline, method, cost, smallest, noCrash, error, vacuous, warnings = [] } = point;
      const { scope, conditions } = aboutWords(aboutRun({ ...point, question }));
      return [
        ...valuationPairs(sweep).map(([, value]) => value),
        outcomeOf(point),
        outline?.states,
        outline?.rules,
        method && METHOD_NAMES[method],
        cost?.milliseconds,
        cost?.bytes,
        failingWords(point),
        failingAgents(point),
        smallest,
        checkWords(point),
        [error, vacuous && 'No input meets the assumption.', noCrash && 'No input tolerates a crash.', ...warnings]
          .filter(Boolean)
          .join(' '),
        scope,
        outline?.predicate,
        conditions,
      ];
    }),
  ];
}

/** "c = 2..9, d = 3, 5". */
export function rangeWords({ first, second, across, down }: Grid<Point>): string {
  const words = (values: readonly number[]): string => {
    const [low, high, stride] = [values[0], values.at(-1)!, values[1] - values[0]];
    if (values.length > 2 && values.every((value, at) => value === low + at * stride))
      return `${low}..${high}${stride > 1 ? ` step ${stride}` : ''}`;
    return (values.length > 4 ? [low, values[1], '…', high] : values).join(', ');
  };
  return `${first} = ${words(across)}${second === undefined ? '' : ` by ${second} = ${words(down as number[])}`}`;
}

/** What a construction makes of a history, and how the two correspond. */
import { accountOf, type Account } from '../../src-shared/history/account.ts';
import { bunchKey, type History } from '../../src-shared/history/history.ts';
import type { Observations } from '../../src-shared/history/observations.ts';
import { boost, type Kept, type Pruning } from '../../src-shared/history/pruning.ts';
import type { Segment, Shortening } from '../../src-shared/history/shortening.ts';
import { printName } from '../../src-shared/protocol/notation.ts';
import { Sheet } from './sheet.ts';

export type Side = 'before' | 'after';

export interface Derivation {
  readonly label: string;
  readonly sheet: Sheet;
  readonly account?: Account;
  /** The trajectories of the other side that go with one of this side. */
  counterparts(side: Side, trajectory: number): readonly number[];
  /** The time on the other side that goes with one of this side. */
  across(side: Side, time: number): number;
}

const sameTime = (_: Side, time: number): number => time;

export function byPruning(
  label: string,
  rules: Observations,
  original: History,
  pruning: Pruning,
  result: History,
  kept: Kept,
  needed = result,
): Derivation {
  const account = accountOf(rules, original, pruning, result, kept, needed);
  const { fates, survivors } = account;
  const nameOf = (index: number): string => {
    const { origin, splice } = survivors[index];
    return origin === undefined ? `τ(${printName(splice!.state)})` : `#${origin + 1}`;
  };
  const sources = (index: number): number[] => {
    const { origin, splice } = survivors[index];
    return origin === undefined ? [splice!.firstBy, splice!.lastBy] : [origin];
  };
  return {
    label,
    sheet: new Sheet(result, rules, nameOf),
    account,
    counterparts: (side, index) => (side === 'before' ? fates[index].heirs : sources(index)),
    across: sameTime,
  };
}

/** Within a segment, time runs evenly on both sides. */
function acrossSegments(segments: readonly Segment[], side: Side, time: number): number {
  const other = side === 'before' ? 'after' : 'before';
  const segment = segments.find((each) => time < each[side][1]);
  if (time <= 1) return 1;
  if (!segment) return segments.at(-1)![other][1];
  const [[first, last], [from, to]] = [segment[side], segment[other]];
  return from + ((time - first) / (last - first)) * (to - from);
}

/** Shortening deals the moves out anew, so trajectories correspond only by their two ends, and get new names. */
export function byShortening(rules: Observations, original: History, { history, segments }: Shortening): Derivation {
  const sides = { before: original, after: history };
  const [before, after] = [original, history].map(({ trajectories }) =>
    Map.groupBy(trajectories.keys(), (index) => bunchKey(trajectories[index])),
  );
  return {
    label: 'Shortened',
    sheet: new Sheet(history, rules, (index) => `σ${index + 1}`),
    counterparts: (side, index) =>
      (side === 'before' ? after : before).get(bunchKey(sides[side].trajectories[index])) ?? [],
    across: (side, time) => acrossSegments(segments, side, time),
  };
}

export function byCopying(rules: Observations, original: History, copies: ReadonlyMap<number, number>): Derivation {
  return {
    label: 'With copies',
    sheet: new Sheet(boost(original, copies), rules),
    counterparts: (_, index) => [index],
    across: sameTime,
  };
}

/** A proved bound on the expected time, the times that were measured beside it, and their wording. */
import type { Limit } from '../basics/limits.ts';
import { counted, grouped, listed } from '../basics/wording.ts';
import type { Counts } from '../protocol/configuration.ts';
import { printInput, printName, printRule } from '../protocol/notation.ts';
import type { Rule } from '../protocol/protocol.ts';
import { aboutWords, ALL_INPUTS } from './about.ts';
import type { Checked, Exhibit } from './checked.ts';

/** O(n^power · (log n)^log) interactions, for n agents. */
export interface Bound {
  readonly power: number;
  readonly log: number;
}

/** The first few rules of a list that may be long. */
export interface SomeRules {
  readonly first: readonly Rule[];
  readonly count: number;
}

/** A set of configurations in which a count of agents moves one way only, and moves often enough. */
export interface TimedStage {
  /** On the expected number of interactions that a run spends in the stage. */
  readonly bound: Bound;
  /** The stage begins once these rules, which would move the count back, can never fire again. */
  readonly dead: SomeRules;
  readonly states: readonly string[];
  /** Whether the states count with different weights. */
  readonly weighted: boolean;
  readonly direction: 'falls' | 'rises';
  readonly moving: SomeRules;
  /** Set where other rules must fire first, before a moving one can. */
  readonly detour?: true;
}

export type TimeBound = Checked &
  (
    | {
        readonly bound: Bound;
        /** Together they hold every configuration of a large population that has not settled. */
        readonly stages: readonly TimedStage[];
        /** The index of the stage that gives the bound. */
        readonly slowest?: number;
        /** With checks and no predicate: the time is until neither the outputs nor what the checks count can change. */
        readonly checksOnly?: true;
      }
    | {
        readonly bound: null;
        readonly reason: string;
        /** A bound of 2^O(n log n) was proved. The true time may be far less. */
        readonly exponential?: true;
        /** The assumption leaves finitely many inputs, so there is no growth to speak of. */
        readonly noLargeInputs?: true;
      }
  );

/** The slowest input that was tried among those of one size. */
export interface Timing {
  readonly agents: number;
  readonly input: Counts;
  readonly interactions: number;
  /** `worst`: exact, and every input of the size was tried. `exact`: only some were. `sampled`: a mean of runs. */
  readonly method: 'worst' | 'exact' | 'sampled';
}

export interface Growth {
  readonly timings: readonly Timing[];
  /** The first input met that can end with no consensus. */
  readonly undecided?: Counts;
}

export interface SpeedOptions {
  /** Whether larger populations are measured too. */
  readonly sample: boolean;
  /** Insists on the checker, and asks for the evidence. */
  readonly certificate?: boolean;
}

export type Speed = TimeBound &
  Growth & {
    /** Set where the measured times grow far more slowly than the bound. */
    readonly loose?: Trend;
    /** What ended the work early, and why. */
    readonly limit?: Limit;
    readonly unfinished?: string;
    readonly exhibits?: readonly Exhibit[];
  };

export function compareBounds(a: Bound, b: Bound): number {
  return a.power - b.power || a.log - b.log;
}

/** The bound without its constant factor. */
export function boundAt({ power, log }: Bound, agents: number): number {
  return agents ** power * Math.log(agents) ** log;
}

function powerOf(base: string, exponent: number): string {
  return exponent === 1 ? base : base + [...String(exponent)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('');
}

/** "n² log n". */
export function printGrowth({ power, log }: Bound): string {
  return [...(power > 0 ? [powerOf('n', power)] : []), ...(log > 0 ? ['log n'] : [])].join(' ') || '1';
}

export const printBound = (bound: Bound): string => `O(${printGrowth(bound)})`;

export function speedHeadline(speed: TimeBound, about = ALL_INPUTS): string {
  const { restriction, vacuity } = aboutWords(about);
  if (vacuity) return `There is nothing to time: ${vacuity}.`;
  if (!speed.bound && speed.noLargeInputs)
    return `No bound on growth is claimed: there are no large inputs${restriction}.`;
  if (!speed.bound) return `No polynomial bound was proved${speed.exponential ? ', only 2^O(n log n)' : ''}.`;
  const { power, log } = speed.bound;
  if (power === 0)
    return `O(1) expected interactions: every input of many agents${restriction} has settled from the start.`;
  return `${printBound(speed.bound)} expected interactions, or ${printBound({ power: power - 1, log })} parallel time, on every input of n agents${restriction}.`;
}

export function settlingInWords({ checksOnly }: { checksOnly?: true }): string {
  return checksOnly
    ? 'The time is until neither the outputs nor what the checks count can change, whether or not the checks hold.'
    : 'The time is until a stable consensus, right or wrong, or an end without one.';
}

/** A rule has commas of its own, so each stands in brackets. */
export function rulesInWords({ first, count }: SomeRules): string {
  const names = first.map((rule) => `(${printRule(rule)})`);
  return listed(count > first.length ? [...names, counted(count - first.length, 'more rule')] : names);
}

export function stageInWords({ dead, states, weighted, direction, moving }: TimedStage): string {
  const count = `${weighted ? 'a weighted count' : 'the number'} of agents in ${listed(states.map(printName))}`;
  const opening = dead.count > 0 ? `Once ${rulesInWords(dead)} can no longer fire, ${count}` : count;
  return `${opening[0].toUpperCase()}${opening.slice(1)} only ${direction}, by ${rulesInWords(moving)}.`;
}

/** Why the stage takes as long as its bound says. */
export function paceInWords({ bound, detour }: TimedStage): string {
  const { power, log } = bound;
  if (detour)
    return `Other rules must prepare each of its O(n) steps, while nobody disturbs the few agents involved. That takes ${printBound({ power: power - 1, log })} interactions a step.`;
  if (log > 0)
    return `While the count is k, an interaction moves it with a chance of order k/${powerOf('n', power)} or more. The waits add up to ${powerOf('n', power)}·(1 + 1/2 + … + 1/n).`;
  const [all, each] = [powerOf('n', power), powerOf('n', power - 1)];
  return power === 2
    ? `While the count is k, an interaction moves it with a chance of order k²/n² or 1/n at the least. The waits add up to n²·(1 + 1/4 + 1/9 + …), or to n·n.`
    : `The count has O(n) steps to go, which wait O(${each}) interactions on average for the right agents to meet. That makes O(${all}).`;
}

/** How the slowest time grew while the agents about doubled, as a power of their number. */
export interface Trend {
  readonly from: number;
  readonly to: number;
  readonly power: number;
}

/** A bound is called loose if its power is so much higher than the measured one. A logarithm does not explain that. */
const FAR_BELOW = 0.9;
/** Among fewer agents the constants hide the trend. */
const FEWEST_FOR_TREND = 4;

/** The measured trend, if it is far below the bound. */
export function loosenessOf(bound: Bound | null, timings: readonly Timing[]): Trend | undefined {
  const to = timings.at(-1)?.agents ?? 0;
  const from = timings.findLast(({ agents }) => 2 * agents <= to)?.agents ?? 0;
  // Times may go up and down with the size, as with its parity, so each size stands for those up to it.
  const [early, late] = [from, to].map(
    (most) => slowestTiming(timings.filter(({ agents }) => agents <= most))?.interactions ?? 0,
  );
  if (!bound || from < FEWEST_FOR_TREND || early === 0) return undefined;
  const power = Math.log(late / early) / Math.log(to / from);
  return power <= bound.power - FAR_BELOW ? { from, to, power: Math.round(10 * power) / 10 } : undefined;
}

export function looseInWords({ loose }: Speed): string[] {
  if (!loose) return [];
  return [
    `The bound looks loose: from ${loose.from} to ${grouped(loose.to)} agents the measured time grows only like n^${loose.power}. Larger or other inputs may still be slower.`,
  ];
}

export function undecidedInWords(input: Counts): string {
  return `With ${printInput(input)} the agents can end with no consensus.`;
}

/** Of equally slow ones, that of the most agents. */
export function slowestTiming(timings: readonly Timing[]): Timing | undefined {
  return timings.toSorted((a, b) => a.interactions - b.interactions || a.agents - b.agents).at(-1);
}

export function speedSummary(speed: Speed): string {
  const last = slowestTiming(speed.timings.filter(({ method }) => method === 'worst'));
  if (speed.bound) return `${printBound(speed.bound)} interactions`;
  return `${speed.noLargeInputs ? 'no large inputs' : 'no polynomial bound proved'}${last ? `; ${grouped(BigInt(Math.round(last.interactions)))} interactions for ${last.agents} agents` : ''}`;
}

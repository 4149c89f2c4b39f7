/**
 * The shortening theorems for MFDO. What an agent can do depends only on the states seen so far, and that set grows
 * at most |Q| times. In between, agents are independent, and may take short ways in any order.
 */
import { closure, minimum, obtain } from '../basics/collections.ts';
import { Refusal } from '../basics/refusal.ts';
import { keyOf } from '../protocol/protocol.ts';
import { realize } from './compatibility.ts';
import {
  configurationAt,
  finalState,
  marksOf,
  merged,
  moversByStep,
  movesBefore,
  stateAt,
  type History,
  type Move,
  type Trajectory,
  type Transfer,
} from './history.ts';
import type { Observations } from './observations.ts';
import { traceAgents } from './runs.ts';

export const SHORTENINGS = ['quartic', 'quadratic'] as const;
export type ShorteningMethod = (typeof SHORTENINGS)[number];

/** A stretch of time in the old history and in the new one. It ends when a new state is seen, or with the history. */
export interface Segment {
  readonly newState?: string;
  readonly before: readonly [number, number];
  readonly after: readonly [number, number];
}

export interface Shortening {
  readonly history: History;
  readonly construction: ShorteningMethod;
  /** The most aggregated length that the theorem allows: message-free, and as a DO run with its sends. */
  readonly bound: number;
  readonly formula: string;
  readonly boundWithSends: number;
  readonly segments: readonly Segment[];
  /** False where the construction would lengthen the history, so that only its idle steps were left out. */
  readonly rebuilt: boolean;
}

export const WHY_NOT_IO =
  'The shortening theorem does not apply to IO. It reorders moves freely, which is sound in MFDO because a state once seen can be observed for ever. ' +
  'In IO the observed agent must be there at that very moment, and the shortest run between two configurations can be exponentially long: IO protocols simulate bounded-tape Turing machines.';

/** The states that are not there at the start, in the order in which they are first seen. */
function novelties(history: History): ReturnType<typeof marksOf> {
  return marksOf(history.trajectories, history.length)
    .filter(({ first }) => first > 1)
    .sort((a, b) => a.first - b.first);
}

/** The trajectory's states between two times, with every cycle cut out. */
function withoutCycles(trajectory: Trajectory, from: number, to: number): string[] {
  const path = [stateAt(trajectory, from)];
  for (const [, state] of trajectory.moves.slice(movesBefore(trajectory, from), movesBefore(trajectory, to))) {
    if (path.includes(state)) path.length = path.indexOf(state) + 1;
    else path.push(state);
  }
  return path;
}

/** In each segment, all agents with the same two ends take one cycle-free path together. */
function quartic(history: History): History {
  const { trajectories } = history;
  const moves = new Map(trajectories.map((trajectory) => [trajectory, [] as Move[]]));
  let step = 0;
  const follow = (from: number, to: number): void => {
    for (const bunch of Map.groupBy(trajectories, (trajectory) =>
      keyOf([stateAt(trajectory, from), stateAt(trajectory, to)]),
    ).values()) {
      for (const state of withoutCycles(bunch[0], from, to).slice(1)) {
        step++;
        for (const trajectory of bunch) moves.get(trajectory)!.push([step, state]);
      }
    }
  };
  let time = 1;
  for (const { first } of novelties(history)) {
    follow(time, first - 1);
    follow(first - 1, (time = first));
  }
  follow(time, history.length);
  return merged(
    step + 1,
    trajectories.map((trajectory) => ({ ...trajectory, moves: moves.get(trajectory)! })),
  );
}

/** One agent walks to each new state. When all are seen, everyone goes to their end along a flow without cycles. */
function quadratic(rules: Observations, history: History): History {
  const start = configurationAt(history, 1);
  const seen = new Set(Object.keys(start));
  const leaving = Map.groupBy(rules.all, ({ from }) => from);
  const way = (from: string, to: string): [string, string][] => {
    const parents = new Map<string, string>();
    closure([from], (state) => {
      const next = (leaving.get(state) ?? [])
        .filter((rule) => seen.has(rule.observed) && (seen.has(rule.to) || rule.to === to))
        .map((rule) => rule.to);
      for (const target of next) if (target !== from && !parents.has(target)) parents.set(target, state);
      return state === to ? [] : next;
    });
    const edges: [string, string][] = [];
    for (let state = to; state !== from; state = parents.get(state)!) edges.unshift([parents.get(state)!, state]);
    return edges;
  };

  const transfers: Transfer[] = [];
  const scouts = new Map<Trajectory, string>();
  for (const { state, firstBy } of novelties(history)) {
    for (const [from, to] of way(scouts.get(firstBy) ?? firstBy.start, state)) transfers.push({ from, to, count: 1 });
    scouts.set(firstBy, state);
    seen.add(state);
  }

  const flow = new Map([...seen].map((state) => [state, new Map<string, number>()]));
  const ways = new Map<string, [string, string][]>();
  const route = (position: string, end: string, count: number): void => {
    for (const [from, to] of count > 0 ? obtain(ways, keyOf([position, end]), () => way(position, end)) : []) {
      flow.get(from)!.set(to, (flow.get(from)!.get(to) ?? 0) + count);
    }
  };
  for (const trajectory of history.trajectories) {
    route(trajectory.start, finalState(trajectory), trajectory.count - Number(scouts.has(trajectory)));
    if (scouts.has(trajectory)) route(scouts.get(trajectory)!, finalState(trajectory), 1);
  }
  for (const from of acyclicOrder(flow)) for (const [to, count] of flow.get(from)!) transfers.push({ from, to, count });
  return traceAgents(
    start,
    transfers.map((transfer) => [transfer]),
  );
}

/** Cancels the cycles of a flow, and returns its states in an order in which it only goes forwards. */
function acyclicOrder(flow: ReadonlyMap<string, Map<string, number>>): string[] {
  const finished = new Set<string>();
  for (const root of flow.keys()) {
    for (const path = [root]; path.length > 0;) {
      const next = [...flow.get(path.at(-1)!)!.keys()].find((state) => !finished.has(state));
      if (next === undefined) finished.add(path.pop()!);
      else if (!path.includes(next)) path.push(next);
      else {
        const cycle = path.splice(path.indexOf(next));
        const edges = cycle.map((state, at) => [flow.get(state)!, cycle[(at + 1) % cycle.length]] as const);
        const least = minimum(edges.map(([targets, to]) => targets.get(to)!));
        for (const [targets, to] of edges) {
          if (targets.get(to) === least) targets.delete(to);
          else targets.set(to, targets.get(to)! - least);
        }
        path.push(next);
      }
    }
  }
  return [...finished].reverse();
}

export function withoutIdleSteps(history: History): History {
  const renumbered = new Map([...moversByStep(history).keys()].map((step, at) => [step, at + 1]));
  const trajectories = history.trajectories.map((trajectory) => ({
    ...trajectory,
    moves: trajectory.moves.map(([step, state]): Move => [renumbered.get(step)!, state]),
  }));
  return { length: renumbered.size + 1, trajectories };
}

export function shorten(
  rules: Observations,
  history: History,
  construction: ShorteningMethod = 'quadratic',
): Shortening {
  if (rules.kind === 'IO') throw new Refusal(WHY_NOT_IO);
  realize(rules, history);
  const built = construction === 'quartic' ? quartic(history) : quadratic(rules, history);
  // A history that is short already may come out of the construction longer.
  const plain = withoutIdleSteps(history);
  const shortened = plain.length < built.length ? plain : built;
  const [before, after] = [history, shortened].map((each) => [
    1,
    ...novelties(each).map(({ first }) => first),
    each.length,
  ]);
  const names = novelties(history).map(({ state }) => state);
  const segments = before
    .slice(1)
    .map((end, at): Segment => ({ newState: names[at], before: [before[at], end], after: [after[at], after[at + 1]] }));
  const { states, messages } = rules.protocol;
  const bound = states.length ** (construction === 'quartic' ? 4 : 2);
  return {
    history: shortened,
    construction,
    bound,
    formula: construction === 'quartic' ? '|Q|⁴' : '|Q|²',
    boundWithSends: bound + Math.max(states.length, messages.length),
    segments,
    rebuilt: shortened === built,
  };
}

/**
 * The pruning theorems. An agent matters to the others only by being seen, so a crowd can be replaced by one
 * trajectory for each state that it visits, which arrives there first and leaves last. For MFDO, where the past is
 * observed, arriving first is enough.
 */
import { Refusal } from '../basics/refusal.ts';
import { counted, grouped } from '../basics/wording.ts';
import { printCountedName } from '../language/syntax/printer.ts';
import { countOf, sizeOf, type Counts } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';
import { keyOf } from '../protocol/protocol.ts';
import { realize } from './compatibility.ts';
import {
  agentsIn,
  bunchKey,
  configurationAt,
  finalState,
  marksOf,
  merged,
  movesBefore,
  type History,
  type Mark,
  type Trajectory,
} from './history.ts';
import type { Observations } from './observations.ts';

export const PRUNINGS = ['cubic', 'quadratic', 'linear'] as const;
export type PruningMethod = (typeof PRUNINGS)[number];

/** The paper's L′ and L. */
export interface Kept {
  readonly initial: Counts;
  readonly final: Counts;
}

/** Some trajectories, and those that took their place, one for each mark. */
export interface Replacement {
  readonly replaced: readonly Trajectory[];
  readonly marks: readonly (Mark & { readonly trajectory: Trajectory })[];
}

export interface Pruning {
  readonly history: History;
  readonly construction: PruningMethod | 'bunch';
  /** The most agents that the theorem allows, and how that number comes about. */
  readonly bound: number;
  readonly formula: string;
  readonly replacements: readonly Replacement[];
}

/** For each state: the way there of the first to come, then a stay, then the way on of the last to leave. */
function splice(replaced: readonly Trajectory[], length: number): Replacement {
  const marks = marksOf(replaced, length).map((mark) => {
    const { first, last, firstBy, lastBy } = mark;
    const moves = [
      ...firstBy.moves.slice(0, movesBefore(firstBy, first)),
      ...lastBy.moves.slice(movesBefore(lastBy, last)),
    ];
    return { ...mark, trajectory: { start: firstBy.start, moves, count: 1 } };
  });
  return { replaced, marks };
}

/** How many agents of each trajectory to set aside, beyond those already, to cover the multisets. */
function setAside(
  { trajectories }: History,
  { initial, final }: Kept,
  already: ReadonlySet<Trajectory> = new Set(),
): number[] {
  const missing = [initial, final].map((counts) => new Map(Object.entries(counts)));
  const taken = trajectories.map(() => 0);
  const pass = (amount: (wanted: number[], trajectory: Trajectory) => number): void =>
    trajectories.forEach((trajectory, index) => {
      const ends = [trajectory.start, finalState(trajectory)];
      const wanted = ends.map((state, end) => missing[end].get(state) ?? 0);
      const count = Math.min(amount(wanted, trajectory), trajectory.count - taken[index]);
      taken[index] += count;
      ends.forEach((state, end) => missing[end].set(state, Math.max(0, wanted[end] - count)));
    });
  pass((_, trajectory) => Number(already.has(trajectory)));
  // Agents that count towards both ends go first.
  pass((wanted) => Math.min(...wanted));
  pass((wanted) => Math.max(...wanted));
  return taken;
}

function requireCovered(history: History, kept: Kept): void {
  for (const [end, time] of [
    ['initial', 1],
    ['final', history.length],
  ] as const) {
    const present = configurationAt(history, time);
    for (const [state, count] of Object.entries(kept[end])) {
      if (count <= countOf(present, state)) continue;
      throw new Refusal(
        `Cannot keep ${counted(count, 'agent')} in ${printName(state)}: the ${end} configuration has ${grouped(countOf(present, state))} there.`,
      );
    }
  }
}

/** Drops the trajectories whose first or last state has fewer than `least` of them, until none has. */
function crowded(trajectories: readonly Trajectory[], least: number): readonly Trajectory[] {
  for (let rest = trajectories; ;) {
    const [initial, final] = [1, Infinity].map((time) => configurationAt({ length: 0, trajectories: rest }, time));
    const fewer = rest.filter(
      (trajectory) => countOf(initial, trajectory.start) >= least && countOf(final, finalState(trajectory)) >= least,
    );
    if (fewer.length === rest.length) return rest;
    rest = fewer;
  }
}

function spliceAll(
  length: number,
  trajectories: readonly Trajectory[],
  groups: readonly (readonly Trajectory[])[],
): { left: Trajectory[]; replacements: Replacement[] } {
  const replacements = groups.map((group) => splice(group, length));
  const gone = new Set(groups.flat());
  return {
    left: [
      ...trajectories.filter((each) => !gone.has(each)),
      ...replacements.flatMap(({ marks }) => marks.map(({ trajectory }) => trajectory)),
    ],
    replacements,
  };
}

/** A configuration has two agents or more. A single trajectory is only ever left if it was one of the old ones. */
function population(original: History, trajectories: readonly Trajectory[]): History {
  const pruned = merged(original.length, trajectories);
  if (agentsIn(pruned) >= 2 || agentsIn(original) < 2) return pruned;
  const spare = merged(original.length, [
    ...original.trajectories,
    ...pruned.trajectories.map((trajectory) => ({ ...trajectory, count: -1 })),
  ]);
  return merged(original.length, [
    ...trajectories,
    { ...spare.trajectories.find(({ count }) => count > 0)!, count: 1 },
  ]);
}

function tightestPruning({ kind }: Observations): PruningMethod {
  return kind === 'IO' ? 'quadratic' : 'linear';
}

export function prune(
  rules: Observations,
  history: History,
  kept: Kept,
  construction = tightestPruning(rules),
): Pruning {
  if (construction === 'linear' && rules.kind === 'IO') {
    throw new Refusal(
      'Linear pruning holds for delayed observation only. In IO an observed agent must still be there, so keeping first visits is not enough.',
    );
  }
  realize(rules, history);
  requireCovered(history, kept);
  const { length, trajectories } = history;
  const states = rules.protocol.states.length;
  const [overhead, term] = (
    { cubic: [states ** 3, '|Q|³'], quadratic: [2 * states ** 2, '2|Q|²'], linear: [states, '|Q|'] } as const
  )[construction];
  const stated = {
    construction,
    bound: Math.max(2, sizeOf(kept.initial) + sizeOf(kept.final) + overhead),
    formula: `|L| + |L′| + ${term}`,
  };

  if (construction === 'linear') {
    const marks = marksOf(trajectories, length).sort((a, b) => b.first - a.first);
    const chosen = new Map<string, Trajectory>();
    for (const { state, first, firstBy } of marks) {
      // One trajectory may be the first in several states.
      const arrives = (trajectory: Trajectory): boolean =>
        first === 1
          ? trajectory.start === state
          : trajectory.moves.some(([step, to]) => step === first - 1 && to === state);
      chosen.set(state, [...chosen.values()].find(arrives) ?? firstBy);
    }
    const taken = setAside(history, kept, new Set(chosen.values()));
    const replacement = {
      replaced: trajectories,
      marks: marks.reverse().map((mark) => ({ ...mark, trajectory: { ...chosen.get(mark.state)!, count: 1 } })),
    };
    return {
      ...stated,
      history: population(
        history,
        trajectories.map((trajectory, index) => ({ ...trajectory, count: taken[index] })),
      ),
      replacements: [replacement],
    };
  }

  const taken = setAside(history, kept);
  const rest = trajectories
    .map((trajectory, index) => ({ ...trajectory, count: trajectory.count - taken[index] }))
    .filter(({ count }) => count > 0);
  const groups =
    construction === 'cubic'
      ? [...Map.groupBy(rest, bunchKey).values()].filter((bunch) => agentsIn({ trajectories: bunch }) > states)
      : [crowded(rest, states)].filter((group) => group.length > 0);
  const { left, replacements } = spliceAll(length, rest, groups);
  return {
    ...stated,
    history: population(history, [
      ...trajectories.map((trajectory, index) => ({ ...trajectory, count: taken[index] })),
      ...left,
    ]),
    replacements,
  };
}

/** The lemma behind the theorem: one bunch shrinks to at most |Q| trajectories. */
export function pruneBunch(rules: Observations, history: History, from: string, to: string): Pruning {
  realize(rules, history);
  const bunch = history.trajectories.filter((trajectory) => bunchKey(trajectory) === keyOf([from, to]));
  if (bunch.length === 0) throw new Refusal(`No trajectory goes from ${printName(from)} to ${printName(to)}.`);
  const [size, states] = [agentsIn({ trajectories: bunch }), rules.protocol.states.length];
  const { left, replacements } = spliceAll(history.length, history.trajectories, size > states ? [bunch] : []);
  return {
    history: population(history, left),
    construction: 'bunch',
    bound: Math.max(2, agentsIn(history) - size + states),
    formula: '|H| − |B| + |Q|',
    replacements,
  };
}

/** The reverse of pruning: a copy of a trajectory observes what the original does. `copies` is by index. */
export function boost(history: History, copies: ReadonlyMap<number, number>): History {
  for (const [index, count] of copies) {
    if (!history.trajectories[index])
      throw new Refusal(
        `There is no trajectory ${index + 1}: the history has ${grouped(history.trajectories.length)}.`,
      );
    if (!Number.isSafeInteger(count + agentsIn(history)) || count < 0)
      throw new Refusal('The number of copies must be a whole number, 0 or more, and not too large to count.');
  }
  return {
    ...history,
    trajectories: history.trajectories.map((trajectory, index) => ({
      ...trajectory,
      count: trajectory.count + (copies.get(index) ?? 0),
    })),
  };
}

/** Every start in this cube has the history, with copies added, and so ends with at least its final configuration. */
export function coveredCube(
  { protocol }: Observations,
  history: History,
): { state: string; low: number; high: number | null }[] {
  const initial = configurationAt(history, 1);
  return protocol.states.map((state) => ({
    state,
    low: countOf(initial, state),
    high: countOf(initial, state) > 0 ? null : 0,
  }));
}

export function cubeText(cube: ReturnType<typeof coveredCube>): string {
  const occupied = cube.filter(({ low }) => low > 0).map(({ state, low }) => `${printCountedName(state)} >= ${low}`);
  return occupied.join(' && ') + (occupied.length < cube.length ? ', and no agent elsewhere' : '');
}

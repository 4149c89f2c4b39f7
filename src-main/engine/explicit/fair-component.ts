/**
 * Whether every ordered pair of agents can meet without leaving a strongly connected component of configurations.
 *
 * Agents need no names for that, but for the two in question. A walk inside the component can be closed, and repeating
 * a closed walk brings every agent back to its state. So whatever the two can get to, they can return from, and it is
 * enough that from one configuration each pair of states can get to where its meeting stays inside.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import { meetings } from '../../../src-shared/protocol/meetings.ts';
import type { Rule } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import type { Net, Place } from '../model/net.ts';
import type { StateSpace } from './space.ts';

type Pair = readonly [Place, Place];

interface Effect {
  readonly post: Pair;
  /** It is missing where the pair has none. */
  readonly rule?: Rule;
}

export interface Meetings {
  effectsOf(pre: Pair): readonly Effect[];
  /** Whether some rule leaves the counts as they are. */
  readonly hasSilentRules: boolean;
}

/** A meeting that stays in the component. */
export interface Move extends Effect {
  readonly pre: Pair;
  /** How many agents each of the two states has. */
  readonly counts: readonly [number, number];
  readonly target: number;
}

/** Who takes a side in a move: the first or the second of the two in question, or any other agent. */
export type Role = 0 | 1 | 'other';

export interface CastMove {
  readonly move: Move;
  readonly roles: readonly [Role, Role];
}

interface Visit {
  readonly id: number;
  readonly marked: Pair;
  readonly by?: CastMove;
  readonly before?: Visit;
}

const CASTS: readonly (readonly [Role, Role])[] = [
  [0, 'other'],
  ['other', 0],
  [1, 'other'],
  ['other', 1],
  [1, 0],
  ['other', 'other'],
];
const TABLES = new WeakMap<Net['transitions'], Meetings>();

function keepsCounts(pre: Pair, post: Pair): boolean {
  return (pre[0] === post[0] && pre[1] === post[1]) || (pre[0] === post[1] && pre[1] === post[0]);
}

/** The order of a pair and the rules that change no count matter here, so the table comes from the text's own rules. */
export function meetingsOf({ written, places, transitions }: Net): Meetings {
  const known = TABLES.get(transitions);
  if (known) return known;
  const placeOf = new Map(places.map((name, place) => [name, place]));
  const pairOf = ([first, second]: readonly string[]): Pair => [placeOf.get(first)!, placeOf.get(second)!];
  const keyOf = ([first, second]: Pair): number => first * places.length + second;
  const effects = new Map<number, Effect[]>();
  let hasSilentRules = false;
  for (const { pre, outcomes } of meetings(written).values()) {
    if (!pre.every((state) => placeOf.has(state))) continue;
    const listed = outcomes.map(({ post, rule }) => ({ post: pairOf(post), rule }));
    effects.set(keyOf(pairOf(pre)), listed);
    hasSilentRules ||= listed.some(({ post }) => keepsCounts(pairOf(pre), post));
  }
  const table: Meetings = { effectsOf: (pre) => effects.get(keyOf(pre)) ?? [{ post: pre }], hasSilentRules };
  TABLES.set(transitions, table);
  return table;
}

/** The states of the two in question after the move, if it can be cast like that. */
function castAs({ pre, post, counts }: Move, roles: CastMove['roles'], marked: Pair): Pair | undefined {
  const after: [Place, Place] = [...marked];
  for (const [side, role] of roles.entries()) {
    const state = pre[side];
    if (role !== 'other') {
      if (marked[role] !== state) return undefined;
      after[role] = post[side];
      continue;
    }
    const taken = Number(marked[0] === state) + Number(marked[1] === state);
    if (counts[side] <= taken + Number(side === 1 && roles[0] === 'other' && pre[0] === state)) return undefined;
  }
  return after;
}

export class FairComponent {
  readonly space: StateSpace;
  readonly base: number;
  readonly #meetings: Meetings;
  readonly #isInside: (id: number) => boolean;
  readonly #budget: Budget;
  readonly #moves = new Map<number, Move[]>();

  /** The space must hold all that `base` leads to. */
  constructor(space: StateSpace, table: Meetings, base: number, isInside: (id: number) => boolean, budget: Budget) {
    this.space = space;
    this.base = base;
    this.#meetings = table;
    this.#isInside = isInside;
    this.#budget = budget;
  }

  letsAllPairsMeet(): boolean {
    const able = new Set<number>();
    return this.#pairsAt(this.base).pairs.every((pair) => this.wayToMeet(this.base, pair, able));
  }

  movesAt(id: number): readonly Move[] {
    return obtain(this.#moves, id, () => {
      const { counts, pairs } = this.#pairsAt(id);
      return pairs.flatMap((pre) =>
        this.#meetings.effectsOf(pre).flatMap((effect): Move[] => {
          const target = keepsCounts(pre, effect.post) ? id : this.#after(counts, pre, effect.post);
          return this.#isInside(target) ? [{ ...effect, pre, counts: [counts[pre[0]], counts[pre[1]]], target }] : [];
        }),
      );
    });
  }

  /**
   * The fewest moves that end in a meeting of two agents in these states, if there are any. With `able`, the search
   * ends early at a position that an earlier one has passed, and the way is of no use.
   */
  wayToMeet(id: number, marked: Pair, able?: Set<number>): CastMove[] | undefined {
    const { states } = this.space.net;
    const keyOf = (visit: Visit): number => (visit.id * states + visit.marked[0]) * states + visit.marked[1];
    const start: Visit = { id, marked };
    const visits = new Map([[keyOf(start), start]]);
    for (const [key, visit] of visits) {
      this.#budget.check();
      const moves = this.movesAt(visit.id);
      const meeting = moves.find(({ pre }) => pre[0] === visit.marked[0] && pre[1] === visit.marked[1]);
      if (meeting || able?.has(key)) {
        for (const passed of able ? visits.keys() : []) able!.add(passed);
        const way: CastMove[] = meeting ? [{ move: meeting, roles: [0, 1] }] : [];
        for (let at = visit; at.before; at = at.before) way.push(at.by!);
        return way.reverse();
      }
      for (const move of moves.filter(({ rule }) => rule)) {
        for (const roles of CASTS) {
          const after = castAs(move, roles, visit.marked);
          const next = after && { id: move.target, marked: after, by: { move, roles }, before: visit };
          if (next && !visits.has(keyOf(next))) visits.set(keyOf(next), next);
        }
      }
    }
    return undefined;
  }

  #pairsAt(id: number): { counts: Int32Array; pairs: Pair[] } {
    const counts = this.space.decode(id).slice();
    const occupied = [...counts.keys()].filter((place) => counts[place] > 0);
    const pairs = occupied.flatMap((first) =>
      occupied.flatMap((second): Pair[] => (first !== second || counts[first] > 1 ? [[first, second]] : [])),
    );
    return { counts, pairs };
  }

  #after(counts: Int32Array, pre: Pair, post: Pair): number {
    const marking = counts.slice();
    for (const place of pre) marking[place]--;
    for (const place of post) marking[place]++;
    return this.space.add(marking);
  }
}

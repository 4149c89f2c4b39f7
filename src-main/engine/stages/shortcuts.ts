/** Runs between patterns: how they are found by search, and how they are kept for the proof. */
import type { Pattern, Shortcut } from '../../../src-shared/answers/proof.ts';
import { closure } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import type { Net } from '../model/net.ts';
import { PatternIndex } from '../reachability/pattern-index.ts';
import { predecessor, successor } from '../reachability/patterns.ts';

/** A rule, or steps that are moves themselves. */
export interface Move {
  readonly from: Pattern;
  readonly to: Pattern;
  readonly rule?: number;
  readonly steps?: readonly Move[];
  /** Set on a dead end: the earlier dead end that `to` shows, or `true` if the stage itself rules it out. */
  readonly ground?: Move | true;
}

/** The steps as one move, from the least configuration in which they can be taken and end showing `goal`. */
export function joined(steps: readonly Move[], goal: Pattern = []): Move {
  const from = steps.reduceRight((needed, step) => predecessor(needed, step.from, step.to), goal);
  return { from, to: steps.reduce((pattern, step) => successor(pattern, step.from, step.to), from), steps };
}

/** The moves and all that they rest on, each after what it needs. */
export function shortcutsOf(net: Net, moves: readonly Move[]): Shortcut[] {
  const parts = ({ steps = [], ground }: Move): readonly Move[] =>
    typeof ground === 'object' ? [...steps, ground] : steps;
  const numbers = new Map<Move, number>();
  for (const move of closure(moves, parts)) if (move.rule !== undefined) numbers.set(move, move.rule);
  const shortcuts: Shortcut[] = [];
  for (const pending = moves.toReversed(); pending.length > 0;) {
    const move = pending.at(-1)!;
    const missing = numbers.has(move) ? undefined : parts(move).find((part) => !numbers.has(part));
    if (missing) pending.push(missing);
    else if (!numbers.has(pending.pop()!)) {
      const { from, to, steps, ground } = move;
      numbers.set(move, net.transitions.length + shortcuts.length);
      shortcuts.push({ from, to, path: steps!.map((step) => numbers.get(step)!), ...(ground && { deadEnd: true }) });
    }
  }
  return shortcuts;
}

/** By how many messages a search lets the pool grow. */
const MOST_SENT = 4;

interface Visit {
  readonly pattern: Pattern;
  readonly by?: Move;
  readonly before?: Visit;
}

export class Explorer {
  readonly rules: readonly Move[];
  /** How many patterns it has looked at, long ones counting for more. That is what its callers ration. */
  work = 0;
  readonly #enabled = new PatternIndex<Move[]>();
  readonly #budget: Budget;
  #expanded = 0;

  constructor(net: Net, live: readonly number[], budget: Budget) {
    this.#budget = budget;
    this.rules = live.map((rule) => ({ from: net.transitions[rule].pre, to: net.transitions[rule].post, rule }));
    for (const move of this.rules) this.#enabled.set(move.from, [...(this.#enabled.get(move.from) ?? []), move]);
  }

  /**
   * The fewest steps to a pattern that is wanted, if `effort` is enough to find one. In a `chained` search each step
   * must use something that the one before has made. That leaves few choices, so it sees much further.
   */
  path(start: Pattern, wanted: (pattern: Pattern) => boolean, effort: number, chained = false): Move[] | undefined {
    const seen = new Map<string, Visit>([[start.join(), { pattern: start }]]);
    const limit = this.work + effort;
    let found: Visit | undefined;
    for (const before of seen.values()) {
      const made = chained ? before.by?.to.filter((place) => !before.by!.from.includes(place)) : undefined;
      const take = (by: Move): boolean => {
        if (made && !made.some((place) => by.from.includes(place))) return false;
        const pattern = successor(before.pattern, by.from, by.to);
        this.work += 1 + (pattern.length >> 3);
        if (pattern.length > start.length + MOST_SENT) return false;
        const key = pattern.join();
        if (seen.has(key)) return false;
        seen.set(key, { pattern, by, before });
        if (wanted(pattern)) found = seen.get(key);
        return found !== undefined;
      };
      if (this.#enabled.find(before.pattern, (moves) => moves.some(take)) || this.work > limit) break;
      if (++this.#expanded % 1024 === 0) this.#budget.check();
    }
    if (!found) return undefined;
    const steps: Move[] = [];
    for (let visit = found; visit.before; visit = visit.before) steps.push(visit.by!);
    return steps.reverse();
  }
}

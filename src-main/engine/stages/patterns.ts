/** Upward-closed sets of configurations, held as their minimal members, and backward search on them. */
import type { Foresight, Pattern } from '../../../src-shared/answers/proof.ts';
import { obtain } from '../../../src-shared/basics/collections.ts';
import type { Marking, Net, Place } from '../net.ts';
import { and, or } from '../smt/terms.ts';

export function includes(large: Pattern, small: Pattern): boolean {
  let matched = 0;
  for (const place of large) if (place === small[matched]) matched++;
  return matched === small.length;
}

function tallied(pattern: Pattern): [Place, number][] {
  return [...new Set(pattern)].map((place) => [place, pattern.lastIndexOf(place) - pattern.indexOf(place) + 1]);
}

export function shows(marking: Marking, pattern: Pattern): boolean {
  return tallied(pattern).every(([place, count]) => marking[place] >= count);
}

/** Some of the patterns shows in the configuration whose counts are the given terms. */
export function showsText(counts: readonly string[], patterns: readonly Pattern[]): string {
  return or(patterns.map((pattern) => and(tallied(pattern).map(([place, count]) => `(>= ${counts[place]} ${count})`))));
}

export class PatternSet {
  readonly #byFirst = new Map<Place, Pattern[]>();
  readonly #all: Pattern[] = [];

  constructor(patterns: Iterable<Pattern> = []) {
    for (const pattern of patterns) this.add(pattern);
  }

  /** Whether everything that shows the pattern is in the set. */
  covers(pattern: Pattern): boolean {
    return pattern.some(
      (place, at) => place !== pattern[at - 1] && this.#byFirst.get(place)?.some((member) => includes(pattern, member)),
    );
  }

  /** Returns whether the set grew. */
  add(pattern: Pattern): boolean {
    if (this.covers(pattern)) return false;
    obtain(this.#byFirst, pattern[0], () => []).push(pattern);
    this.#all.push(pattern);
    return true;
  }

  get minimal(): Pattern[] {
    const kept = new PatternSet(this.#all.toSorted((a, b) => a.length - b.length));
    return kept.#all;
  }
}

/** The least configuration from which the rule leads to one that shows the pattern. */
export function predecessor(pattern: Pattern, pre: Pattern, post: Pattern): Pattern {
  const missing = [...pattern];
  for (const place of post) if (missing.includes(place)) missing.splice(missing.indexOf(place), 1);
  return [...pre, ...missing].sort((a, b) => a - b);
}

export interface BackwardLimits {
  readonly patterns: number;
  readonly size: number;
}

/**
 * Adds to `found` the patterns from which the given rules can lead to one of `goals`, and says how each does.
 * Those that `ignored` covers are passed over. It is complete unless a limit stopped it.
 */
export function searchBackwards(
  net: Net,
  rules: readonly number[],
  goals: readonly Pattern[],
  found: PatternSet,
  limits: BackwardLimits,
  ignored?: PatternSet,
): { steps: Foresight[]; complete: boolean } {
  const producers = net.places.map((): number[] => []);
  for (const rule of rules)
    for (const [place, change] of net.transitions[rule].effect) if (change > 0) producers[place].push(rule);
  // Small patterns go first, since each makes many larger ones needless.
  const queues: Pattern[][] = Array.from({ length: limits.size + 1 }, () => []);
  for (const goal of goals) queues[Math.min(goal.length, limits.size)].push(goal);
  const steps: Foresight[] = [];
  let complete = true;
  for (let leadsTo; (leadsTo = queues.find((queue) => queue.length > 0)?.shift());) {
    for (const rule of new Set(leadsTo.flatMap((place) => producers[place]))) {
      const pattern = predecessor(leadsTo, net.transitions[rule].pre, net.transitions[rule].post);
      if (ignored?.covers(pattern) || found.covers(pattern)) continue;
      if (steps.length === limits.patterns) return { steps, complete: false };
      if (pattern.length > limits.size) complete = false;
      else {
        found.add(pattern);
        steps.push({ pattern, rule, leadsTo });
        queues[pattern.length].push(pattern);
      }
    }
  }
  return { steps, complete };
}

const EXACT: BackwardLimits = { patterns: 400, size: 10 };

/** The least configurations from which the rules can lead to a goal, if there are few. */
export function exactBarrier(
  net: Net,
  rules: readonly number[],
  goals: readonly Pattern[],
  ignored?: PatternSet,
): Pattern[] | undefined {
  const open = goals.filter((goal) => !ignored?.covers(goal));
  const found = new PatternSet(open);
  return searchBackwards(net, rules, open, found, EXACT, ignored).complete ? found.minimal : undefined;
}

/** Patterns, among them the goals, that the rules cannot bring back once none shows: exact, or else a siphon. */
export function barrier(net: Net, rules: readonly number[], goals: readonly Pattern[], ignored: PatternSet): Pattern[] {
  const exact = exactBarrier(net, rules, goals, ignored);
  if (exact) return exact;
  const siphon = new Set(goals.map(([place]) => place));
  for (let size = 0; size < siphon.size;) {
    size = siphon.size;
    for (const { pre, post } of rules.map((rule) => net.transitions[rule])) {
      if (post.some((place) => siphon.has(place)) && !pre.some((place) => siphon.has(place))) siphon.add(pre.at(-1)!);
    }
  }
  return [...siphon].map((place) => [place]);
}

/** Upward-closed sets of configurations, held as their minimal members, and backward search on them. */
import type { Foresight, Pattern } from '../../../src-shared/answers/proof.ts';
import type { Marking, Net, Place } from '../model/net.ts';
import { and, not, or, plus } from '../smt/terms.ts';
import { PatternIndex } from './pattern-index.ts';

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

/** Groups of places that have room for one token between them, enough of them to hold each such pair of places. */
function exclusiveGroups(pairs: readonly Pattern[]): { groups: Place[][]; grouped: PatternIndex<true> } {
  const rivals = new Map(pairs.filter(([a, b]) => a === b).map(([place]) => [place, new Set<Place>()]));
  const edges = pairs.filter(([a, b]) => a !== b && rivals.has(a) && rivals.has(b));
  for (const [a, b] of edges) {
    rivals.get(a)!.add(b);
    rivals.get(b)!.add(a);
  }
  const groups: Place[][] = [];
  const grouped = new PatternIndex<true>();
  for (const edge of edges) {
    if (grouped.get(edge)) continue;
    const group = [...edge];
    for (const [place, others] of rivals) if (group.every((member) => others.has(member))) group.push(place);
    groups.push(group.sort((a, b) => a - b));
    group.forEach((a, at) => group.slice(at).forEach((b) => grouped.set([a, b], true)));
  }
  return { groups, grouped };
}

/** None of the patterns shows. One sum for a group that excludes each other saves the solver a case for each pair. */
export function absentText(counts: readonly string[], patterns: readonly Pattern[]): string {
  const { minimal } = new PatternSet(patterns);
  const { groups, grouped } = exclusiveGroups(minimal.filter(({ length }) => length === 2));
  const sums = groups.map((group) => `(<= ${plus(group.map((place) => counts[place]))} 1)`);
  return and([
    ...sums,
    not(
      showsText(
        counts,
        minimal.filter((pattern) => !grouped.get(pattern)),
      ),
    ),
  ]);
}

/** The configuration as a pattern, with at most `cap` of each place. */
export function patternOf(marking: Marking, cap: number): Pattern {
  return Array.from(marking).flatMap((count, place) => new Array<Place>(Math.min(count, cap)).fill(place));
}

export class PatternSet {
  readonly #index = new PatternIndex<Pattern>();
  readonly #all: Pattern[] = [];

  constructor(patterns: Iterable<Pattern> = []) {
    for (const pattern of patterns) this.add(pattern);
  }

  /** Whether everything that shows the pattern is in the set. */
  covers(pattern: Pattern): boolean {
    return this.#index.find(pattern) !== undefined;
  }

  /** Returns whether the set grew. */
  add(pattern: Pattern): boolean {
    if (this.covers(pattern)) return false;
    this.#index.set(pattern, pattern);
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
  return successor(pattern, post, pre);
}

/** Where the rule leads from the least configuration that enables it and shows the pattern. */
export function successor(pattern: Pattern, pre: Pattern, post: Pattern): Pattern {
  const next: Place[] = [];
  let [taken, given] = [0, 0];
  for (const place of pattern) {
    while (taken < pre.length && pre[taken] < place) taken++;
    if (pre[taken] === place) taken++;
    else {
      while (given < post.length && post[given] < place) next.push(post[given++]);
      next.push(place);
    }
  }
  while (given < post.length) next.push(post[given++]);
  return next;
}

/** The least pattern that shows both. */
export function union(a: Pattern, b: Pattern): Pattern {
  return successor(a, b, b);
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

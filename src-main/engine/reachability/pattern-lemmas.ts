/**
 * Traps and siphons that count. A trap says "one of these states is occupied"; with patterns in the place of states
 * it can say "an i, or two j". Among the patterns of bounded size that a solution's end does not show, there is a
 * largest set that no rule leaves, and it is found as for plain traps, by striking out what a rule can leave.
 */
import type { Lemma, Pattern } from '../../../src-shared/answers/proof.ts';
import { closure } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import type { Marking, Net, Transition } from '../model/net.ts';
import { SIDES } from './equation.ts';
import type { Solution } from './lemmas.ts';
import { PatternIndex } from './pattern-index.ts';
import { patternOf, PatternSet, shows, successor } from './patterns.ts';

const MOST_PATTERNS = 6000;
const LARGEST = 7;

/** The patterns of one to `size` tokens, smallest first, for each size that has few enough. */
function* patternsBySize(places: number): Generator<Pattern[]> {
  let layer: Pattern[] = [[]];
  const all: Pattern[] = [];
  for (let size = 1; size <= LARGEST; size++) {
    if (all.length + (layer.length * (places + size - 1)) / size > MOST_PATTERNS) return;
    layer = layer.flatMap((pattern) => {
      const first = pattern.at(-1) ?? 0;
      return Array.from({ length: places - first }, (_, offset) => [...pattern, first + offset]);
    });
    all.push(...layer);
    if (size > 1) yield all;
  }
}

/** A set that the rules do not leave, that `absent` does not show, and that one of `witnesses` does. */
function closedSet(
  net: Net,
  kind: 'trap' | 'siphon',
  rules: readonly Transition[],
  candidates: readonly Pattern[],
  absent: Marking,
  witnesses: readonly Pattern[],
): Pattern[] | undefined {
  const [taken, given] = SIDES[kind];
  const takers = net.places.map((): Transition[] => []);
  for (const rule of rules)
    for (const [place, change] of rule.effect) if (change < 0 === (kind === 'trap')) takers[place].push(rule);
  const successors = (pattern: Pattern): Pattern[] =>
    [...new Set(pattern.flatMap((place) => takers[place]))].map((rule) => successor(pattern, rule[taken], rule[given]));
  const index = new PatternIndex<Pattern>();
  let kept = candidates.filter((pattern) => !shows(absent, pattern));
  for (const pattern of kept) index.set(pattern, pattern);
  for (let size = Infinity; kept.length < size;) {
    size = kept.length;
    kept = kept.filter((pattern) => {
      const stays = successors(pattern).every((next) => index.find(next));
      if (!stays) index.set(pattern, undefined);
      return stays;
    });
    if (!witnesses.some((witness) => index.find(witness))) return undefined;
  }
  // A smaller set says more, so only what the witness needs is kept.
  const least = new PatternIndex<Pattern>();
  for (const pattern of kept) if (!least.find(pattern)) least.set(pattern, pattern);
  const first = witnesses.map((witness) => least.find(witness)).find((pattern) => pattern !== undefined);
  if (!first) return undefined;
  const chosen = new PatternSet([first]);
  const needed = (next: Pattern): Pattern[] =>
    chosen.covers(next) || !chosen.add(least.find(next)!) ? [] : [least.find(next)!];
  return [...closure([first], (pattern) => successors(pattern).flatMap(needed))];
}

/** One that the solution breaks, with patterns as small as can be. */
export function brokenPatternLemma(
  net: Net,
  { start, end, firings }: Solution,
  budget: Budget,
  unused?: ReadonlySet<number>,
): Lemma | undefined {
  const whole = net.transitions.filter((_, rule) => !unused?.has(rule));
  const fired = net.transitions.filter((_, rule) => firings[rule] > 0);
  for (const candidates of patternsBySize(net.places.length)) {
    for (const rules of [whole, fired]) {
      for (const kind of ['trap', 'siphon'] as const) {
        budget.check();
        const [absent, present] = kind === 'trap' ? [end, start] : [start, end];
        const witnesses = [patternOf(present, LARGEST), ...fired.map((rule) => rule[SIDES[kind][1]])];
        const patterns = closedSet(net, kind, rules, candidates, absent, witnesses);
        if (patterns) return { kind: `pattern-${kind}`, patterns };
      }
    }
  }
  return undefined;
}

/**
 * A configuration may have no dissenter and yet be able to make one. Counting dissenters cannot tell it from a stable
 * one, so the order of the normal forms gets a further measure: the agents outside a haven, which is a set of states
 * that cannot show a pattern on their own.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import type { Budget } from '../model/budget.ts';
import type { Marking, Net, Place } from '../model/net.ts';
import { patternOf, PatternSet, successor } from '../reachability/patterns.ts';
import type { Measure } from '../smt/weights.ts';
import { Explorer } from './shortcuts.ts';

const EFFORT = 30_000;
const CAP = 6;

/** A measure that falls on the way from the obstacle to where none of the patterns shows, if there is such a way. */
export function havenMeasure(
  net: Net,
  live: readonly number[],
  patterns: readonly Pattern[],
  obstacle: Marking,
  budget: Budget,
): Measure | undefined {
  const unsafe = new PatternSet(patterns);
  const start = patternOf(obstacle, CAP);
  const steps = new Explorer(net, live, budget).path(start, (pattern) => !unsafe.covers(pattern), EFFORT);
  if (!steps) return undefined;
  const end = steps.reduce((pattern, { from, to }) => successor(pattern, from, to), start);
  const haven = new Set<Place>();
  for (const place of new Set([...end, ...net.places.keys()])) {
    haven.add(place);
    if (patterns.some((pattern) => pattern.every((each) => haven.has(each)))) haven.delete(place);
  }
  const outside = (pattern: Pattern): number => pattern.filter((place) => !haven.has(place)).length;
  return outside(end) < outside(start) ? net.places.map((_, place) => BigInt(!haven.has(place))) : undefined;
}

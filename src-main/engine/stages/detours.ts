/** Short sequences of rules taken as one move, for protocols whose agents must go uphill before they can go down. */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import { effectOf, type Marking, type Net } from '../model/net.ts';
import { predecessor, shows } from '../reachability/patterns.ts';
import type { Effect } from '../smt/weights.ts';

export interface Detour {
  readonly rules: readonly number[];
  /** The least configuration in which the rules can fire in turn. */
  readonly pre: Pattern;
  readonly effect: Effect;
}

const MOST_DETOURS = 150;

export function composed(net: Net, rules: readonly number[]): Detour {
  const steps = rules.map((rule) => net.transitions[rule]);
  return {
    rules,
    pre: steps.reduceRight<Pattern>((needed, { pre, post }) => predecessor(needed, pre, post), []),
    effect: effectOf(
      steps.flatMap(({ pre }) => pre),
      steps.flatMap(({ post }) => post),
    ),
  };
}

/** The enabled rules, and then a shortest way to each of the nearest configurations, up to `length` steps away. */
export function detoursFrom(net: Net, live: readonly number[], start: Marking, length: number): Detour[] {
  const reached = new Map([[String(Array.from(start)), { marking: Array.from(start), rules: [] as number[] }]]);
  for (const { marking, rules } of reached.values()) {
    if (rules.length === length || reached.size > MOST_DETOURS) break;
    for (const rule of live.filter((each) => shows(marking, net.transitions[each].pre))) {
      const next = [...marking];
      for (const [place, change] of net.transitions[rule].effect) next[place] += change;
      if (!reached.has(String(next))) reached.set(String(next), { marking: next, rules: [...rules, rule] });
    }
  }
  return [...reached.values()].slice(1).map(({ rules }) => composed(net, rules));
}

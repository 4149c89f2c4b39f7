/** One run of an immediate model that fires rules in batches, so that its length hardly depends on the population. */
import type { Random } from '../../../src-shared/basics/random.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Marking, Net, Transition } from '../model/net.ts';

export interface HastyRun {
  readonly firings: readonly (readonly [Transition, number])[];
  readonly output: Output | 'none';
}

/** Nothing, unless it falls silent soon. */
export function hastyRun(net: Net, start: Marking, random: Random): HastyRun | undefined {
  const counts = Array.from(start);
  const firings: [Transition, number][] = [];
  for (let sweep = 0; sweep < 100 + 2 * net.states; sweep++) {
    let silent = true;
    for (const rule of sweep % 2 === 0 ? net.transitions : net.transitions.toReversed()) {
      const { pre, effect } = rule;
      if (counts[pre[0]] === 0) continue;
      const spare = (state: number): number => counts[state] - 1 - pre.lastIndexOf(state) + pre.indexOf(state);
      if (pre.some((state) => spare(state) < 0)) continue;
      silent = false;
      // A rule is passed over now and then, so that two cannot undo each other for ever.
      if (random() < 0.25) continue;
      const times = 1 + Math.min(...effect.map(([state, by]) => (by < 0 ? Math.floor(spare(state) / -by) : Infinity)));
      for (const [state, by] of effect) counts[state] += times * by;
      firings.push([rule, times]);
    }
    if (!silent) continue;
    const outputs = new Set(net.output.filter((_, state) => counts[state] > 0));
    return { firings, output: outputs.size > 1 ? 'none' : outputs.has(1) ? 1 : 0 };
  }
  return undefined;
}

/** An answer about reachability in words, the same on the command line and in the window. */
import { counted } from '../basics/wording.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printConfiguration, printMultiset } from '../protocol/notation.ts';
import type { Reach } from './analyses.ts';

/** The verdict in a word or two, and the rest of its sentence. */
export function reachWords(reach: Reach): { verdict: string; rest: string } {
  if (reach.reachable === undefined) {
    const { reason, checkedUpTo = 0 } = reach;
    const soFar =
      checkedUpTo >= 2 ? ` No population of up to ${counted(checkedUpTo, 'agent')} reaches the target.` : '';
    return { verdict: 'Unknown', rest: `: ${reason}${soFar}` };
  }
  if (!reach.reachable) {
    const rest = reach.vacuous
      ? ', but only because the first set holds no population of two agents or more.'
      : ' from any population of the first set, whatever its size.';
    return { verdict: 'Not reachable', rest };
  }
  const { from, to, pool = {}, steps, smallest } = reach;
  const way = steps.length === 0 ? 'lies in both sets' : `can reach ${printConfiguration({ agents: to, pool })}`;
  const fewest = smallest
    ? `It takes at least ${counted(sizeOf(from), 'agent')}.`
    : 'It may be possible with fewer agents.';
  return { verdict: 'Reachable', rest: `: ${printMultiset(from)} ${way}. ${fewest}` };
}

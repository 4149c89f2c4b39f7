/**
 * How long a run can stay where a count keeps moving. The count f is a weighted number of agents, between 0 and
 * O(n), and the rules that can still fire move it one way only. So it is at each level at most once, and if it leaves
 * level f with a chance of at least p(f) an interaction, the expected time is at most the sum of 1/p(f).
 *
 * An enabled rule of k agents fires with a chance of order x₁·…·xₖ / nᵏ, where the xᵢ are the counts of its states:
 * its probability, the choice among rule sizes and the repeats of a state cost constant factors. Call a state *large*
 * if it holds a fixed share of what the fullest state holds, and *ample* if the same is true among the states that f
 * counts. A large state has at least a constant times n agents, and an ample one a constant times f. With i of
 * the rule's states large and j others ample, p(f) is of order max(1, f)ʲ / nᵏ⁻ⁱ, and the sum is of order
 *
 *     nᵏ⁻ⁱ⁺¹ for j = 0,     nᵏ⁻ⁱ log n for j = 1,     nᵏ⁻ⁱ for j ≥ 2.
 *
 * Any fixed share is sound, since it only changes the constant. The run may leave such configurations and come back:
 * the bound is on all the time that it spends in them.
 */
import type { Bound } from '../../../src-shared/answers/speed.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import type { Place, Transition } from '../model/net.ts';
import { and, or, plus } from '../smt/terms.ts';
import { showsText } from '../reachability/patterns.ts';

/** One over the share. */
export const SHARE = 10_000n;
/** So many that a state with a few agents is far from holding the share. */
export const MANY_AGENTS = SHARE ** 2n;

/** In a solver's model. It asks for twice the share, since the counts were rounded down. */
export function holdsShare(count: bigint, whole: bigint): boolean {
  return (SHARE / 2n) * count >= whole;
}

export function shareText(count: string, whole: string): string {
  return `(>= (* ${SHARE} ${count}) ${whole})`;
}

/** The bounds that a stage without detours can have, the best first. */
export function boundsUpTo(agents: number): Bound[] {
  return range(1, agents).flatMap((power) => [
    { power, log: 1 },
    { power: power + 1, log: 0 },
  ]);
}

/** The ways for a rule of that many agents to meet the bound: how many states are large, and ample, the large included. */
function demands(agents: number, { power, log }: Bound): { large: number; ample: number }[] {
  const large = agents - power;
  if (large < 0) return [{ large: 0, ample: 0 }];
  return [
    { large: large + 1, ample: 0 },
    { large, ample: large + (log > 0 ? 1 : 2) },
  ].filter((demand) => Math.max(demand.large, demand.ample) <= agents);
}

function atLeast(count: number, conditions: readonly string[]): string[] {
  if (count === 0) return [];
  if (count === conditions.length) return [...conditions];
  return [count === 1 ? or(conditions) : `(>= ${plus(conditions.map((each) => `(ite ${each} 1 0)`))} ${count})`];
}

/** Some of the rules is enabled, and likely enough for the bound. The last two terms are the counts of the fullest state, and of the fullest that is counted. */
export function paceText(
  rules: readonly Transition[],
  bound: Bound,
  counts: readonly string[],
  fullest: string,
  fullestCounted: string,
): string {
  const holdShareOf = (states: readonly Place[], whole: string): string[] =>
    states.map((state) => shareText(counts[state], whole));
  const sides = new Map(rules.map(({ pre }) => [String(pre), pre]));
  // With few agents counted, every state that is there at all is ample. Saying so saves the solver much search.
  const few = `(<= ${fullestCounted} ${SHARE})`;
  return or(
    [...sides.values()].flatMap((pre) =>
      demands(pre.length, bound).map(({ large, ample }) =>
        and([
          showsText(counts, [pre]),
          ...atLeast(large, holdShareOf(pre, fullest)),
          ...(ample > 0 ? [or([few, and(atLeast(ample, holdShareOf(pre, fullestCounted)))])] : []),
        ]),
      ),
    ),
  );
}

/**
 * For a rule that is enabled: the most agents that any one counted state may hold, if the rule is to meet the bound
 * in this configuration. Negative if it cannot.
 */
export function mostCounted({ pre }: Transition, bound: Bound, counts: readonly bigint[], fullest: bigint): bigint {
  const held = pre.map((state) => counts[state]).sort((a, b) => Number(b - a));
  let most = -1n;
  for (const { large, ample } of demands(pre.length, bound)) {
    if (large > 0 && !holdsShare(held[large - 1], fullest)) continue;
    const allowed = ample === 0 ? fullest : (SHARE / 2n) * held[ample - 1];
    if (allowed > most) most = allowed;
  }
  return most;
}

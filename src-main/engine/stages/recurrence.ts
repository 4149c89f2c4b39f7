/**
 * `always eventually`. A fair run visits all of its bottom component again and again, so one configuration of it that
 * meets the condition is enough. The proof takes the least, and shows that it, or one of its successors, is such a one.
 */
import type { Basis, Descent } from '../../../src-shared/answers/proof.ts';
import { showsText, successor } from '../reachability/patterns.ts';
import { and, not } from '../smt/terms.ts';
import type { Attempt, Node } from './attempt.ts';
import { Drainer, MEASURES, normalForm, type Drain } from './descents.ts';
import { composed } from './detours.ts';
import type { Goal } from './goals.ts';
import { succeeded, type Candidate, type Condition } from './oracle.ts';

/** The configuration misses the goal, and so does each that a live rule leads to. */
function farFrom({ net }: Attempt, { known }: Node, goal: Goal): Condition {
  const rules = known.live
    .map((rule) => net.transitions[rule])
    .filter(({ effect }) => effect.some(([place]) => goal.places.has(place)));
  return (counts) => {
    const arriving = rules.map(({ pre, effect }) => {
      const next = [...counts];
      for (const [place, change] of effect)
        next[place] = `(${change < 0 ? '-' : '+'} ${counts[place]} ${Math.abs(change)})`;
      return and([showsText(counts, [pre]), goal.holds(next)]);
    });
    return and([goal.holds(counts), ...arriving].map(not));
  };
}

function descentOf({ net }: Attempt, { measure, detours, ...basis }: Drain): Descent & Basis {
  const shortcuts = detours.map((path) => {
    const from = composed(net, path).pre;
    const to = path.reduce((at, rule) => successor(at, net.transitions[rule].pre, net.transitions[rule].post), from);
    return { from, to, path };
  });
  return { order: [measure], shortcuts, ...basis };
}

/** Ends the branch, or gives a solution that stands in the way. */
export async function closeByRecurrence(attempt: Attempt, node: Node, goal: Goal): Promise<Candidate | undefined> {
  const far = farFrom(attempt, node, goal);
  const silent = node.known.live.length === 0;
  const close = (least: Descent & Basis): undefined =>
    void attempt.close(attempt.add(node, { kind: 'recurs', ...least }), goal);
  const drainer = new Drainer(attempt, node, far, goal.distances[0]);
  const quick = await drainer.search(MEASURES.quick, silent);
  if (succeeded(quick)) return close(descentOf(attempt, quick));
  if (silent) return quick;
  await attempt.tryIfSmall(quick);
  for (const distance of goal.distances) {
    const least = await normalForm(attempt, node, [distance], far);
    if (succeeded(least)) return close(least);
    await attempt.try(least);
  }
  const learnt = await drainer.search(MEASURES.all, true);
  return succeeded(learnt) ? close(descentOf(attempt, learnt)) : learnt;
}

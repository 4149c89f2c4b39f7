/**
 * Brings QT back to bottom components. A fair run visits every configuration that stays within its reach. If from
 * infinitely many of its configurations the pool can be drained to a bounded one, then one of those finitely many
 * stays within reach, and the run ends in its component. A run that misses the goal again and again does so only in
 * configurations that show certain patterns, so it is enough to drain those.
 */
import type { Pattern, Reason } from '../../../src-shared/answers/proof.ts';
import { inputTerms } from '../reachability/equation.ts';
import { absentText, PatternSet, showsText } from '../reachability/patterns.ts';
import { and, plus } from '../smt/terms.ts';
import type { Attempt, Node } from './attempt.ts';
import { excludeNormalForms } from './descents.ts';
import type { Goal } from './goals.ts';
import { timelessText, unusedRules } from './knowledge.ts';
import { NormalForms } from './normal-forms.ts';
import { succeeded, type Candidate } from './oracle.ts';

/** Any bound will do, and a generous one is the easiest to show. */
const PER_AGENT = 1000;

export const UNDRAINED =
  'The pool could not be shown to drain, and whether correctness is decidable for QT at all is an open problem.';

type Drained = Extract<Reason, { kind: 'pool' }>;

/** Drains the configurations that show one of `keeping`, and keeps one showing; or with none given, all. */
async function drainPool(
  attempt: Attempt,
  { known }: Node,
  keeping?: readonly Pattern[],
): Promise<Drained | Candidate> {
  const { net, oracle, budget } = attempt;
  const patterns = keeping ?? [[]];
  const size = net.places.map((_, place) => BigInt(place >= net.states));
  const overfull = (counts: readonly string[], absent: readonly Pattern[]): string =>
    and([
      timelessText(net, known, counts),
      absentText(counts, absent),
      showsText(counts, patterns),
      `(> ${plus(counts.slice(net.states))} (* ${PER_AGENT} ${plus(inputTerms(net))}))`,
    ]);
  const found = await excludeNormalForms(NormalForms.for(net, known, [size], budget, keeping), ({ absent, ...more }) =>
    oracle.find({ conditions: [(counts) => overfull(counts, absent!)], unused: unusedRules(net, known), ...more }),
  );
  return succeeded(found) ? { kind: 'pool', patterns, perAgent: PER_AGENT, ...found } : found;
}

/** An agent may have to leave the patterns before it can take a message, so the states that take it join them. */
async function drainKeeping(attempt: Attempt, node: Node, patterns: readonly Pattern[]): Promise<Drained | Candidate> {
  const { net } = attempt;
  for (const keeping = new PatternSet(patterns); ;) {
    const found = await drainPool(attempt, node, keeping.minimal);
    if (succeeded(found)) return found;
    const { end } = found.runs[0];
    const takers = net.transitions.filter(({ pre }) => pre.length === 2 && end[pre[1]] > PER_AGENT);
    if (takers.filter(({ pre }) => keeping.add([pre[0]])).length === 0) return found;
  }
}

/**
 * The stage of the runs that end in a bottom component, where all other runs meet one of the goals. With `closed`,
 * they must do so in a way that cannot be lost. Otherwise it gives a configuration whose pool could not be drained.
 */
export async function reachBottom(
  attempt: Attempt,
  node: Node,
  goals: readonly Goal[],
  closed: boolean,
): Promise<Node | Candidate> {
  let found = await drainPool(attempt, node);
  if (succeeded(found)) return attempt.add(node, found);
  for (const goal of goals.filter(({ exact }) => exact)) {
    const barrier = attempt.barrier(node, goal.forbidden);
    for (const patterns of closed || String(barrier) === String(goal.forbidden)
      ? [barrier]
      : [barrier, goal.forbidden]) {
      found = await drainKeeping(attempt, node, patterns);
      if (!succeeded(found)) continue;
      attempt.close(attempt.add(node, { kind: 'escape', patterns: found.patterns }), goal);
      return attempt.add(node, found);
    }
  }
  return found as Candidate;
}

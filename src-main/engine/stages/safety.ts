/**
 * Steps that need no bottom component, and so hold in every model and from the first configuration on.
 *
 * The state equation forgets the order of steps, so a late rule that sweeps all agents away hides what had to be
 * there before. To show that a pattern is unreachable, the run is therefore cut where it first shows: no rule that
 * needs it has fired yet, and without those rules many more sets of states are traps. That is how the prover learns
 * that each floor of a tower is still occupied when the top is reached.
 */
import type { Basis, Pattern } from '../../../src-shared/answers/proof.ts';
import { crashesIn } from '../reachability/crashes.ts';
import { PatternSet, shows, showsText } from '../reachability/patterns.ts';
import { and, not } from '../smt/terms.ts';
import { Halt, type Attempt, type Node } from './attempt.ts';
import type { Goal } from './goals.ts';
import { timelessText, unusedRules } from './knowledge.ts';
import { succeeded, type Candidate, type Query } from './oracle.ts';

const MOST_SUSPECTS = 6;
const QUICK_ROUNDS = 3;
const MOST_MAKERS = 3000;

async function firstOccurrence(
  attempt: Attempt,
  node: Node,
  patterns: readonly Pattern[],
  search: Pick<Query, 'thorough' | 'plain' | 'rounds'>,
): Promise<Node | Candidate | undefined> {
  const { net, oracle } = attempt;
  const starts = new Set(net.inputs.map(({ place }) => place));
  const initial = patterns.filter((pattern) => pattern.every((place) => starts.has(place)));
  if (initial.length > 0 && (await attempt.canStart(node, (counts) => showsText(counts, initial)))) return undefined;
  const found = await oracle.find({
    conditions: [(counts) => and([timelessText(net, node.known, counts), showsText(counts, patterns)])],
    unused: unusedRules(net, node.known, patterns),
    ...search,
  });
  return succeeded(found) ? attempt.add(node, { kind: 'unreachable', patterns, ...found }) : found;
}

/** The patterns and the left sides of the rules that make one, unless those are none or too many. */
function widened({ net }: Attempt, { known }: Node, patterns: readonly Pattern[]): Pattern[] | undefined {
  const unused = unusedRules(net, known, patterns);
  const goals = new PatternSet(patterns);
  const makers = net.transitions.filter(({ post }, rule) => !unused.has(rule) && goals.covers(post));
  if (makers.length === 0 || makers.length > MOST_MAKERS) return undefined;
  return new PatternSet([...patterns, ...makers.map(({ pre }) => pre)]).minimal;
}

/**
 * The stage in which the patterns are known to be out of reach; or else nothing, or a run that may reach one.
 *
 * The step that first makes a pattern often breaks what held until then. The state equation can tell what that step
 * did. Where it is costly and a few rounds with it are not enough, the run is cut one step earlier instead.
 */
export async function outOfReach(
  attempt: Attempt,
  node: Node,
  patterns: readonly Pattern[],
  thorough: boolean,
): Promise<Node | Candidate | undefined> {
  const wider = attempt.oracle.large && widened(attempt, node, patterns);
  if (wider) {
    for (const [goals, search] of [
      [patterns, { plain: true }],
      [patterns, { rounds: QUICK_ROUNDS }],
      [wider, { plain: true }],
    ] as const) {
      const found = await firstOccurrence(attempt, node, goals, search);
      if (!found || succeeded(found)) return found;
    }
  }
  return firstOccurrence(attempt, node, patterns, { thorough });
}

/** A stage that rules the candidate out, since a state of it, or what one of its rules needs, is out of reach. */
export async function undercut(attempt: Attempt, node: Node, { runs: [run] }: Candidate): Promise<Node | undefined> {
  const { net } = attempt;
  const needs = net.transitions.filter((_, rule) => run.firings[rule] > 0).map(({ pre }) => pre);
  const places = [...net.places.keys()].filter((place) => run.end[place] > 0).concat(needs.flat());
  const patterns = [...places.map((place) => [place]), ...needs];
  const suspects = new PatternSet(patterns.filter((pattern) => !shows(run.start, pattern))).minimal;
  for (const pattern of suspects.slice(0, MOST_SUSPECTS)) {
    const key = `${node.known.cases.length > 0 ? caseOf(attempt, node) : 0} ${node.known.unreachable.length} ${pattern}`;
    if (attempt.suspected.has(key)) continue;
    const next = await firstOccurrence(attempt, node, [pattern], {});
    if (next && succeeded(next)) return next;
    attempt.suspected.add(key);
  }
  return undefined;
}

/** The last stage up to this one that narrows down the inputs. */
function caseOf({ stages }: Attempt, { index }: Node): number {
  while (index > 0 && !['value', 'case'].includes(stages[index].reason.kind)) index = stages[index].parent!;
  return index;
}

/** Ends the branch if no configuration of the stage misses the goal. Otherwise it gives one that may. */
export async function closeDirectly(
  attempt: Attempt,
  node: Node,
  goal: Goal,
  thorough: boolean,
): Promise<Candidate | undefined> {
  const found = await attempt.find(node, (counts) => not(goal.holds(counts)), { thorough });
  if (!succeeded(found)) return found;
  attempt.close(attempt.add(node, { kind: 'holds', ...found }), goal);
  return undefined;
}

/** Looks for a step within the stage that leaves the goal. */
export function findLapse(attempt: Attempt, node: Node, goal: Goal, thorough: boolean): Promise<Candidate | Basis> {
  const { transitions } = attempt.net;
  // The end of a run comes after its last crash, but `always` is about all of it.
  const crashes = attempt.extras.check?.when === 'always' ? crashesIn(attempt.net) : [];
  const rules = [...node.known.live, ...crashes].filter((rule) =>
    transitions[rule].effect.some(([place]) => goal.places.has(place)),
  );
  return attempt.find(node, () => 'true', { step: { rules, holds: goal.holds }, thorough });
}

/** Shows that every configuration of every run meets the goal. */
export async function proveAlways(attempt: Attempt, node: Node, goal: Goal): Promise<void> {
  const never = new PatternSet(node.known.never);
  const open = goal.forbidden.filter((pattern) => !never.covers(pattern));
  if (open.length > 0) {
    const next = await outOfReach(attempt, node, open, true);
    if (next && succeeded(next)) return proveAlways(attempt, next, goal);
    if (next) await attempt.try(next);
  } else if (goal.exact) return attempt.close(node, goal);
  const violation = await closeDirectly(attempt, node, goal, true);
  if (!violation) return;
  await attempt.try(violation);
  if (!(await attempt.canStart(node, (counts) => not(goal.holds(counts))))) {
    const step = await findLapse(attempt, node, goal, true);
    if (succeeded(step)) {
      const reason = { kind: 'kept', order: [], shortcuts: [], precision: step.precision, lemmas: [], step } as const;
      return attempt.close(attempt.add(node, reason), goal);
    }
    await attempt.try(step);
  }
  const next = await undercut(attempt, node, violation);
  if (!next) throw new Halt(violation);
  await proveAlways(attempt, next, goal);
}

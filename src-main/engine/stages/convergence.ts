/**
 * Shows that fair runs end meeting a goal, in the manner of the stage graphs of Blondin, Esparza, Helfrich, Kučera
 * and Meyer. A fair run ends in a bottom component of the configuration graph, and visits all of it. The prover
 * gathers facts about that component, with the cheap steps first:
 *
 * - ranking: a rule that lowers a count which no live rule raises is dead, so its left side never shows;
 * - foresight: nor does a pattern from which live rules lead to one that never shows;
 * - drain and normal form: the component has a least configuration. If the solver rules out some patterns there, and
 *   no live rule brings them back, they never show;
 * - split: patterns that cannot come back show never or always, and the two cases go on apart.
 */
import type { Pattern } from '../../../src-shared/answers/proof.ts';
import { exactBarrier, PatternSet, searchBackwards, shows, showsText } from '../reachability/patterns.ts';
import { not } from '../smt/terms.ts';
import { sparse } from '../smt/weights.ts';
import { Halt, type Attempt, type Node } from './attempt.ts';
import { Drainer, MEASURES, normalForm } from './descents.ts';
import type { Goal } from './goals.ts';
import { havenMeasure } from './havens.ts';
import { ranking } from './measures.ts';
import { succeeded, type Candidate, type Condition } from './oracle.ts';
import { reachBottom, UNDRAINED } from './pools.ts';
import { closeByRecurrence } from './recurrence.ts';
import { closeDirectly, findLapse, outOfReach, undercut } from './safety.ts';
import { simplifyWeakly } from './weak.ts';

const MOST_STAGES = 400;
const MOST_ASSUMPTIONS = 3;
const MOST_DISTANCES = 4;
const FORESIGHT = { patterns: 300, size: 8 };

/** Takes the steps that need no knowledge of the input, for as long as they kill rules. */
export function simplify(attempt: Attempt, node: Node): Node {
  const { net, budget, extras } = attempt;
  if (extras.weakFairness) return simplifyWeakly(attempt, node);
  for (let live = Infinity; node.known.bottom && node.known.live.length < live;) {
    const measures = ranking(net, node.known.live, budget);
    if (measures.length > 0) node = attempt.add(node, { kind: 'ranking', measures: measures.map(sparse) });
    live = node.known.live.length;
    const { never } = node.known;
    const { steps } = searchBackwards(net, node.known.live, never, new PatternSet(never), FORESIGHT);
    if (steps.length > 0) node = attempt.add(node, { kind: 'foresight', steps });
  }
  return node;
}

/** Ends the branch by ruling out patterns that cannot come back. Otherwise it gives a solution that stands in the way. */
async function closeByPatterns(
  attempt: Attempt,
  node: Node,
  goal: Goal,
  patterns: readonly Pattern[],
  distance = goal.distances[0],
): Promise<Candidate | undefined> {
  const { net } = attempt;
  const silent = node.known.live.length === 0;
  const shown: Condition = (counts) => showsText(counts, patterns);
  // The first guess is that agents who miss the goal get fewer, and otherwise the pool shrinks.
  const guess = distance.map((weight, place) => (silent ? 0n : 2n * weight + BigInt(place >= net.states)));
  const drainer = new Drainer(attempt, node, shown, guess);
  let drain = await drainer.search(MEASURES.quick, silent);
  if (!succeeded(drain) && !silent) {
    await attempt.tryIfSmall(drain);
    for (const distances = [distance]; distances.length <= MOST_DISTANCES;) {
      const normal = await normalForm(attempt, node, distances, shown);
      if (succeeded(normal))
        return void attempt.close(attempt.add(node, { kind: 'normal', patterns, ...normal }), goal);
      await attempt.try(normal);
      const haven = havenMeasure(net, node.known.live, patterns, normal.runs[0].end, attempt.budget);
      if (!haven || distances.some((known) => String(known) === String(haven))) break;
      distances.push(haven);
    }
    drain = await drainer.search(MEASURES.all, true);
  }
  if (!succeeded(drain)) return drain;
  return void attempt.close(attempt.add(node, { kind: 'drain', patterns, ...drain }), goal);
}

/** Ends the branch where the least configuration meets the goal, and no reachable step leaves it. */
async function closeByInduction(attempt: Attempt, node: Node, goal: Goal): Promise<Candidate | undefined> {
  let obstacle: Candidate | undefined;
  for (const distance of goal.distances) {
    const least = await normalForm(attempt, node, [distance], (counts) => not(goal.holds(counts)));
    if (!succeeded(least)) await attempt.try((obstacle = least));
    else {
      const step = await findLapse(attempt, node, goal, true);
      if (!succeeded(step)) return step;
      return void attempt.close(attempt.add(node, { kind: 'kept', ...least, step }), goal);
    }
  }
  return obstacle;
}

async function settle(attempt: Attempt, node: Node, goal: Goal): Promise<Candidate | undefined> {
  const { live, never } = node.known;
  // Without a bottom component there is no least configuration to take.
  if (attempt.extras.weakFairness) return closeDirectly(attempt, node, goal, true);
  if (attempt.extras.check?.when === 'always eventually') return closeByRecurrence(attempt, node, goal);
  if (!goal.exact) {
    const violation = await closeDirectly(attempt, node, goal, live.length === 0);
    if (!violation || live.length === 0) return violation;
    await attempt.tryIfSmall(violation);
    return closeByInduction(attempt, node, goal);
  }
  const patterns = attempt.barrier(node, goal.forbidden);
  if (patterns.length === 0) return void attempt.close(node, goal);
  const obstacle = await closeByPatterns(attempt, node, goal, patterns);
  // A barrier that is not exact may ask too much.
  if (!obstacle || exactBarrier(attempt.net, live, goal.forbidden, new PatternSet(never))) return obstacle;
  await attempt.try(obstacle);
  return (await closeByInduction(attempt, node, goal)) && obstacle;
}

/** Ends a branch in which some patterns always show, by ruling out those very patterns. Returns whether it did. */
async function closeAsImpossible(attempt: Attempt, node: Node, goal: Goal): Promise<boolean> {
  if (node.known.live.length === 0 || attempt.extras.weakFairness) return false;
  for (const patterns of node.known.always.slice(0, MOST_ASSUMPTIONS)) {
    const places = new Set(patterns.flat());
    const distance = attempt.net.places.map((_, place) => BigInt(places.has(place)));
    if (!(await closeByPatterns(attempt, node, goal, patterns, distance))) return true;
  }
  return false;
}

/** The rules enabled in the solution come first, since the death of one of them rules it out. */
function splitAgainst(attempt: Attempt, node: Node, { runs: [{ end }] }: Candidate): Pattern[] | undefined {
  const { transitions } = attempt.net;
  const enabled = node.known.live.filter((rule) => shows(end, transitions[rule].pre));
  const decided = new Set(node.known.always.map(String));
  for (const rule of enabled.length > 0 ? new Set([...enabled, ...node.known.live]) : []) {
    const choice = attempt.barrier(node, [transitions[rule].pre]);
    if (!decided.has(String(choice))) return choice;
  }
  return undefined;
}

export async function converge(attempt: Attempt, node: Node, goal: Goal): Promise<void> {
  const found = await settle(attempt, node, goal);
  if (!found) return;
  await attempt.try(found);
  const narrower = await undercut(attempt, node, found);
  if (narrower) return converge(attempt, simplify(attempt, narrower), goal);
  const split = splitAgainst(attempt, node, found);
  if (!split || attempt.stages.length > MOST_STAGES) {
    if (await closeAsImpossible(attempt, node, goal)) return;
    throw new Halt(found);
  }
  await converge(attempt, simplify(attempt, attempt.add(node, { kind: 'never', patterns: split })), goal);
  await converge(attempt, attempt.add(node, { kind: 'always', patterns: split }), goal);
}

/** Shows that every fair run of the stage ends meeting the goal. Where nothing can miss it at all, that is the proof. */
export async function proveEventually(attempt: Attempt, node: Node, goal: Goal): Promise<void> {
  const { bottom } = node.known;
  if (goal.exact) {
    const never = new PatternSet(node.known.never);
    if (goal.forbidden.every((pattern) => never.covers(pattern))) return attempt.close(node, goal);
    const safe = await outOfReach(attempt, node, goal.forbidden, !bottom);
    if (safe && succeeded(safe)) return attempt.close(safe, goal);
  } else if (!bottom && !(await closeDirectly(attempt, node, goal, true))) return;
  if (bottom) return converge(attempt, node, goal);
  const drained = await reachBottom(attempt, node, [goal], false);
  if (succeeded(drained)) return converge(attempt, simplify(attempt, drained), goal);
  await attempt.try(drained);
  const narrower = await undercut(attempt, node, drained);
  if (!narrower) throw new Halt(drained, { reason: UNDRAINED });
  await proveEventually(attempt, narrower, goal);
}

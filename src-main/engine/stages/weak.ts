/**
 * What is left of the argument under weak fairness. The configurations that a run keeps visiting still all reach each
 * other, so a rule that lowers a measure stops firing. But its agents may stay, since no step is forced unless two
 * particular agents can neither avoid it nor get away. So follow two agents. Their pair of states ends up in one
 * strongly connected component of the moves that are left, and they meet inside it in both orders. A pair of states
 * whose component lacks such meetings is gone for good, and with it the rules that need it.
 */
import type { Pattern, Reason } from '../../../src-shared/answers/proof.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { meetingsOf } from '../explicit/fair-component.ts';
import { strongComponents } from '../explicit/small-components.ts';
import { LimitReached } from '../model/budget.ts';
import type { Place } from '../model/net.ts';
import { PatternSet } from '../reachability/patterns.ts';
import { sparse } from '../smt/weights.ts';
import type { Attempt, Node } from './attempt.ts';
import { ranking } from './measures.ts';

/** A proof lists a rank for each ordered pair of states. */
const MOST_STATES = 400;

const sorted = (...places: Place[]): Pattern => places.sort((a, b) => a - b);

function meetingReason({ net, budget }: Attempt, { known }: Node): Extract<Reason, { kind: 'meeting' }> {
  const { states, transitions } = net;
  if (states > MOST_STATES)
    throw new LimitReached(`Under weak fairness a proof can have at most ${MOST_STATES} states.`);
  const { effectsOf } = meetingsOf(net);
  const never = new PatternSet(known.never);
  const live = new Set(known.live.map((rule) => `${transitions[rule].pre} ${transitions[rule].post}`));
  const pairs = range(0, states * states - 1);
  const ends = (pair: number): [Place, Place] => [Math.floor(pair / states), pair % states];
  const present = pairs.map((pair) => !never.covers(sorted(...ends(pair))));
  const outcomes = pairs.map((pair) => {
    const pre = String(sorted(...ends(pair)));
    const posts = present[pair] ? effectsOf(ends(pair)).map(({ post }) => post) : [];
    return posts.filter((post) => String(sorted(...post)) === pre || live.has(`${pre} ${sorted(...post)}`));
  });
  // For each state, where an agent goes when it meets a third one, and the state of that one.
  const moves = range(0, states - 1).map((): [to: Place, partner: Place][] => []);
  for (const pair of pairs) {
    const pre = ends(pair);
    for (const post of outcomes[pair])
      for (const side of [0, 1]) if (post[side] !== pre[side]) moves[pre[side]].push([post[side], pre[1 - side]]);
  }
  const meetings = (pair: number): number[][] => {
    const [first, second] = ends(pair);
    return [
      outcomes[pair].map(([a, b]) => a * states + b),
      outcomes[second * states + first].map(([b, a]) => a * states + b),
    ];
  };
  const successors = (pair: number): number[] => {
    budget.check();
    if (!present[pair]) return [];
    const [first, second] = ends(pair);
    const targets = (state: Place): Place[] =>
      moves[state].filter(([, partner]) => !never.covers(sorted(first, second, partner))).map(([to]) => to);
    const alone = [
      ...targets(first).map((to) => to * states + second),
      ...targets(second).map((to) => first * states + to),
    ];
    return [...new Set([...meetings(pair).flat(), ...alone])].filter((next) => present[next]);
  };
  const ranks = pairs.map(() => 0);
  const gone = new PatternSet([]);
  strongComponents(pairs, successors).forEach((component, rank) => {
    const inside = new Set(component);
    const meetsWithin = (order: number): boolean =>
      component.some((pair) => meetings(pair)[order].some((next) => inside.has(next)));
    const lasting = meetsWithin(0) && meetsWithin(1);
    for (const pair of component) {
      ranks[pair] = rank;
      if (!lasting && present[pair]) gone.add(sorted(...ends(pair)));
    }
  });
  return { kind: 'meeting', ranks, patterns: gone.minimal };
}

/** Lets rules stop and pairs vanish, in turn, for as long as either does. */
export function simplifyWeakly(attempt: Attempt, given: Node): Node {
  for (let node = given; ;) {
    const measures = ranking(attempt.net, node.known.live, attempt.budget);
    if (measures.length > 0) node = attempt.add(node, { kind: 'tiring', measures: measures.map(sparse) });
    const reason = meetingReason(attempt, node);
    if (reason.patterns.length === 0) return node;
    node = attempt.add(node, reason);
  }
}

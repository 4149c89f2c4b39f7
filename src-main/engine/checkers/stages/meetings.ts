/**
 * The rule of inference for weak fairness. Follow two agents from the point on where only live rules fire. If none of
 * their moves raises the rank of their pair of states, that rank settles. They still meet in both orders, so they
 * cannot settle on a rank that every meeting in one of the orders lowers, and its pairs of states never show again.
 */
import type { Reason } from '../../../../src-shared/answers/proof.ts';
import { obtain } from '../../../../src-shared/basics/collections.ts';
import type { Bag } from './bags.ts';
import type { Known } from './known.ts';
import { bagsOf, listOf } from './parts.ts';
import { script, some, type Claim } from './script.ts';
import { demand, type System } from './system.ts';

type Pair = readonly [first: number, second: number];

const bagOf = (...places: number[]): Bag => places.sort((a, b) => a - b);

/** All that may come of a meeting, in the order of its two agents. It reads the rules by their names. */
function outcomesIn({ protocol, numbers }: System): (pair: Pair) => readonly Pair[] {
  const { model, rules } = protocol;
  demand(
    ['PP', 'IT', 'IO'].includes(model) && rules.every(({ pre, post }) => pre.length === 2 && post.length === 2),
    'weak fairness is about meetings of two agents',
  );
  const pairOf = ([first, second]: readonly string[]): Pair => [numbers.state.get(first)!, numbers.state.get(second)!];
  const written = new Map<string, Pair[]>();
  const senders = new Map<number, Set<number>>();
  for (const rule of rules) {
    const pre = pairOf(rule.pre);
    const post = pairOf(rule.post);
    obtain(written, String(pre), () => []).push(post);
    obtain(senders, pre[0], () => new Set<number>()).add(post[0]);
  }
  return ([first, second]) => {
    const own = written.get(String([first, second]));
    if (own) return own;
    if (model === 'IT') return [...(senders.get(first) ?? [first])].map((target) => [target, second]);
    const mirrored = model === 'PP' ? written.get(String([second, first])) : undefined;
    return mirrored?.map(([a, b]) => [b, a]) ?? [[first, second]];
  };
}

export function meetingClaim(system: System, known: Known, reason: Reason & { kind: 'meeting' }): Claim {
  const { states, rules } = system;
  const ranks = listOf(reason.ranks);
  const isRank = (rank: number): boolean => Number.isSafeInteger(rank) && rank >= 0;
  demand(ranks.length === states * states && ranks.every(isRank), 'it does not rank every pair of states');
  const rankOf = ([first, second]: Pair): number => ranks[first * states + second];
  const everyone = system.places.slice(0, states);
  const present = (pair: Pair): boolean => !known.never.has(bagOf(...pair));
  const pairs = everyone.flatMap((first) => everyone.map((second): Pair => [first, second])).filter(present);
  const live = new Set([...known.live].map((rule) => `${rules[rule].pre}>${rules[rule].post}`));
  const outcomesOf = outcomesIn(system);
  const possible = (pre: Pair): Pair[] =>
    outcomesOf(pre).filter((post) => {
      const before = bagOf(...pre);
      const after = bagOf(...post);
      return String(before) === String(after) || live.has(`${before}>${after}`);
    });

  const moves = everyone.map((): { to: number; partner: number }[] => []);
  for (const pre of pairs)
    for (const post of possible(pre))
      for (const side of [0, 1])
        if (post[side] !== pre[side]) moves[pre[side]].push({ to: post[side], partner: pre[1 - side] });

  const steps = new Map<string, Pair>();
  const staying = [new Set<number>(), new Set<number>()];
  for (const pair of pairs) {
    const [first, second] = pair;
    const step = (next: Pair): void => {
      if (present(next)) steps.set(`${rankOf(pair)} ${rankOf(next)}`, [rankOf(pair), rankOf(next)]);
    };
    const orders = [possible(pair), possible([second, first]).map(([b, a]): Pair => [a, b])];
    orders.forEach((outcomes, order) => {
      outcomes.forEach(step);
      if (outcomes.some((next) => present(next) && rankOf(next) >= rankOf(pair))) staying[order].add(rankOf(pair));
    });
    const beside = ({ partner }: { partner: number }): boolean => !known.never.has(bagOf(first, second, partner));
    for (const { to } of moves[first].filter(beside)) step([to, second]);
    for (const { to } of moves[second].filter(beside)) step([first, to]);
  }

  const bags = bagsOf(system, reason.patterns);
  demand(
    bags.every((bag) => bag.length === 2 && bag[1] < states),
    'what meetings rule out is no pair of states',
  );
  const mayStay = (pair: Pair): boolean => staying.every((order) => order.has(rankOf(pair)));
  const doubtful = bags.filter(([first, second]) => mayStay([first, second]) && mayStay([second, first]));
  const edges = [...steps.values()];
  known.ruleOut(bags);
  return {
    name: 'meeting',
    statement:
      'No move of two agents raises the rank of their states, and at each pair that is ruled out, every meeting in one of the orders lowers it.',
    script: () => script([some([...edges.map(([from, to]) => `(> ${to} ${from})`), `(> ${doubtful.length} 0)`])]),
    computed: edges.every(([from, to]) => to <= from) && doubtful.length === 0,
  };
}

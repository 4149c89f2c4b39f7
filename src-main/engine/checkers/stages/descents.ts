/** Replays a proof's shortcuts and detours, and finds those that lead lower. */
import type { Descent } from '../../../../src-shared/answers/proof.ts';
import { difference, exchanged, within, type Bag } from './bags.ts';
import type { Known } from './known.ts';
import { bagOf, gain, indexOf, listOf, measureOf, type Measure } from './parts.ts';
import { above, all, HERE, no, script, shifted, some, weighed, type Claim } from './script.ts';
import { demand, isCrash, moveOf, type Move, type System } from './system.ts';

/** A move, with the steps that are said to make it up. */
export interface Walk extends Move {
  readonly steps: readonly Move[];
}

function arrives({ pre, post, steps }: Walk): boolean {
  let bag = pre;
  for (const step of steps) {
    if (isCrash(step) || !within(step.pre, bag)) return false;
    bag = exchanged(bag, step.pre, step.post);
  }
  return bag.join() === post.join();
}

/** Where its left side shows in c, a step is blocked, or the steps end elsewhere. */
function strays({ pre, change, steps }: Walk): string {
  const sum = new Map<number, number>();
  const blocked = steps.map((step) => {
    const fact = isCrash(step) ? 'true' : no(above(shifted(HERE, sum), [step.pre]));
    for (const [place, amount] of step.change) sum.set(place, (sum.get(place) ?? 0) + amount);
    return fact;
  });
  const astray = [...new Set([...sum.keys(), ...change.keys()])].map((place) =>
    no(`(= ${shifted(HERE, sum)(place)} ${shifted(HERE, change)(place)})`),
  );
  return all([above(HERE, [pre]), some([...blocked, ...astray])]);
}

/** The rules in turn, from the least configuration that allows them. */
export function detourOf(system: System, rules: readonly number[]): Walk {
  const steps = listOf(rules).map((rule) => system.rules[indexOf(rule, system.rules.length)]);
  const pre = steps.reduceRight<Bag>((bag, step) => exchanged(bag, step.post, step.pre), []);
  const post = steps.reduce<Bag>((bag, step) => exchanged(bag, step.pre, step.post), pre);
  return { pre, post, change: difference(pre, post), steps };
}

/** The agents are finitely many, so only a message that weighs less than nothing could let a measure fall for ever. */
export function endsClaim(system: System, order: readonly Measure[], walks: readonly Walk[]): Claim {
  const pools = order.map((measure) => new Map([...measure].filter(([place]) => place >= system.states)));
  return {
    name: 'ends',
    statement:
      'No measure can fall for ever, as no pool weighs less than nothing; and each detour or shortcut can be taken in full.',
    script: () => script([some([...pools.map((pool) => `(< ${weighed(HERE, pool)} 0)`), ...walks.map(strays)])]),
    computed: pools.every((pool) => [...pool.values()].every((weight) => weight >= 0n)) && walks.every(arrives),
  };
}

/** Each move leads to something that is ruled out, so its left side is ruled out in turn. It changes `known`. */
export function deadEndClaim(known: Known, moves: readonly Move[]): Claim {
  const grounds = moves.map(({ pre, post }) => {
    const ground = known.never.witness(post);
    known.never.add(pre);
    return ground;
  });
  known.ruleOut(moves.map(({ pre }) => pre));
  const escapes = (): string[] =>
    moves.map(({ pre, change }, at) =>
      all([above(HERE, [pre]), no(above(shifted(HERE, change), grounds[at] ? [grounds[at]] : []))]),
    );
  return {
    name: 'foresight',
    statement: 'Wherever one of the patterns shows, its steps lead to a pattern that was ruled out earlier.',
    script: () => script([some(escapes())]),
    computed: grounds.every((ground) => ground !== undefined),
  };
}

/** The shortcuts that lead lower. Dead ends are ruled out in `known`. */
export function readDescent(system: System, known: Known, descent: Descent): { lower: Move[]; claims: Claim[] } {
  const order = listOf(descent.order).map((weights) => measureOf(system, weights));
  const moves: Move[] = [...system.rules];
  const walks = listOf(descent.shortcuts).map(({ from, to, path }): Walk => {
    const steps = listOf(path).map((index) => moves[indexOf(index, moves.length)]);
    const walk = { ...moveOf(bagOf(system, from), bagOf(system, to)), steps };
    moves.push(walk);
    return walk;
  });
  const deadEnds = walks.filter((_, at) => descent.shortcuts[at].deadEnd);
  demand(known.bottom || deadEnds.length === 0, 'it looks ahead where a run need not end in a bottom component');
  const falls = (walk: Move): boolean => {
    const deciding = order.find((measure) => gain(measure, walk) !== 0n);
    return deciding !== undefined && gain(deciding, walk) < 0n;
  };
  return {
    lower: moves.filter((move) => !isCrash(move) && falls(move)),
    claims: [endsClaim(system, order, walks), ...(deadEnds.length > 0 ? [deadEndClaim(known, deadEnds)] : [])],
  };
}

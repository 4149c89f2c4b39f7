/**
 * A QT run that fills the pool for ever, with an agent of the wrong output in every round. Such a run is fair if
 * it raises a weighted count that no rule in reach lowers: then no configuration is reachable from infinitely
 * many of its configurations, and fairness asks for nothing. A growing pool alone is not enough, since a pool
 * that can be drained keeps the small configurations in reach.
 */
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { ruleKey } from '../../../src-shared/protocol/protocol.ts';
import { conditionTest, judgesPool } from '../model/conditions.ts';
import type { Fate } from '../explicit/finite.ts';
import { shortestPath } from '../explicit/paths.ts';
import { StateSpace } from '../explicit/space.ts';
import { configurationOf, runOf, type Marking } from '../model/net.ts';
import { solve } from '../smt/solver.ts';
import { and, assert, declare, variables } from '../smt/terms.ts';
import { changeText, weigh, wholeWeights, type Effect } from '../smt/weights.ts';
import type { Round } from './views.ts';

const MOST_STARTS = 400;
const MOST_PER_START = 3000;
const MOST_QUERIES = 40;

export async function findRunaway(round: Round): Promise<Fate | undefined> {
  const { net, start, agents, expected, cap, budget } = round;
  const space = new StateSpace(net, agents, budget, { cap });
  const root = space.add(start);
  const dissenting: number[] = [];
  shortestPath(
    space,
    root,
    { isGoal: (id) => space.outputs !== 1 << expected && dissenting.push(id) >= MOST_STARTS },
    budget,
  );
  // A condition that counts messages must stay broken as they get more.
  const test = judgesPool(net) && conditionTest(net, net.condition!);
  const tried = new Set<string>();
  for (const from of dissenting) {
    const base = space.decode(from).slice();
    const larger: number[] = [];
    const isLarger = (id: number): boolean => id !== from && base.every((count, place) => count <= space.counts[place]);
    shortestPath(
      space,
      from,
      { isGoal: (id) => isLarger(id) && larger.push(id) > net.places.length, most: MOST_PER_START },
      budget,
    );
    for (const to of larger) {
      const growth = [...space.decode(to)].map((count, place) => [place, count - base[place]] as const);
      if (test && test(base, (place) => growth[place][1] > 0) !== false) continue;
      const key = `${base.map(Math.sign)} ${growth.map(([, gain]) => Math.sign(gain))}`;
      if (tried.has(key)) continue;
      if (tried.add(key).size > MOST_QUERIES) return undefined;
      const weights = await monotoneCount(round, base, growth);
      if (!weights) continue;
      const run = (source: number, target: number): ReturnType<typeof runOf> =>
        runOf(net, start, shortestPath(space, source, { isGoal: (id) => id === target }, budget)!.firings);
      const failure = { expected, steps: run(root, from), loop: run(from, to), weights: configurationOf(net, weights) };
      return { kind: 'fails', method: 'runaway', failure: () => failure };
    }
  }
  return undefined;
}

async function monotoneCount({ net, budget }: Round, base: Marking, growth: Effect): Promise<number[] | undefined> {
  const { agents, pool } = configurationOf(net, base);
  const usable = new Set(reachablePart(net.protocol, Object.keys(agents), Object.keys(pool)).rules.map(ruleKey));
  const effects = net.transitions.filter(({ rule }) => usable.has(ruleKey(rule))).map(({ effect }) => effect);
  // Messages that nobody in reach receives need no solver.
  const unreceived = net.places.map((_, place) =>
    BigInt(effects.every((effect) => effect.every(([other, change]) => other !== place || change > 0))),
  );
  if (weigh(unreceived, growth) > 0n) return unreceived.map(Number);
  const names = variables('w', net.places.length);
  const conditions = [
    ...effects.map((effect) => `(>= ${changeText(names, effect)} 0)`),
    `(>= ${changeText(names, growth)} 1)`,
  ];
  const model = await solve(declare(names, 'Real') + assert(and(conditions)), budget);
  const weights = model && wholeWeights(model, names).map(Number);
  return weights?.every(Number.isSafeInteger) ? weights : undefined;
}

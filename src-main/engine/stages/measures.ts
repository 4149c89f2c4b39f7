/** Weighted counts that the rules lower: to show that rules die, to drain a stage, and to bound a QT pool. */
import { range } from '../../../src-shared/basics/collections.ts';
import { gcd } from '../../../src-shared/protocol/predicate.ts';
import type { Budget } from '../model/budget.ts';
import type { Net } from '../model/net.ts';
import { isCrash } from '../reachability/crashes.ts';
import { solve, SolverGaveUp } from '../smt/solver.ts';
import { and, assert, declare, or, variables } from '../smt/terms.ts';
import { changeText, together, weigh, wholeWeights, type Effect, type Measure } from '../smt/weights.ts';
import { loweringWeights } from '../reachability/simplex.ts';

function lowering(net: Net, rules: readonly number[], measure: Measure): number[] {
  return rules.filter((rule) => weigh(measure, net.transitions[rule].effect) < 0n);
}

/** No rule changes the number of agents, so the weight that most states have can be taken from all of them. */
function plainest(net: Net, measure: Measure): Measure {
  const groups = [...Map.groupBy(measure.slice(0, net.states), (weight) => weight).values()];
  const [usual] = groups.reduce((most, group) => (group.length > most.length ? group : most));
  const shifted = measure.map((weight, place) => (place < net.states ? weight - usual : weight));
  const divisor = shifted.reduce(gcd, 0n) || 1n;
  return shifted.map((weight) => weight / divisor);
}

/** A place that the rules only take from, or only add to. */
function monotonePlace(net: Net, rules: readonly number[]): Measure | undefined {
  const directions = new Uint8Array(net.places.length);
  for (const rule of rules)
    for (const [place, change] of net.transitions[rule].effect) directions[place] |= change < 0 ? 1 : 2;
  const place = directions.includes(1) ? directions.indexOf(1) : directions.indexOf(2);
  return place < 0
    ? undefined
    : net.places.map((_, other) => (other !== place ? 0n : directions[place] === 1 ? 1n : -1n));
}

/**
 * Measures, each raised by none of the rules that the earlier ones leave, and lowered by some. A bottom component
 * returns to each of its configurations, so a rule that lowers such a measure is never enabled in it.
 */
export function ranking(net: Net, live: readonly number[], budget: Budget): Measure[] {
  const measures: Measure[] = [];
  for (let rules = live; rules.length > 0;) {
    budget.check();
    let measure = monotonePlace(net, rules);
    if (!measure) {
      const effects = rules.map((rule) => net.transitions[rule].effect);
      const weights = loweringWeights(net.places.length, effects, together(effects), budget);
      if (!weights) break;
      measure = plainest(net, weights);
    }
    measures.push(measure);
    const dying = new Set(lowering(net, rules, measure));
    rules = rules.filter((rule) => !dying.has(rule));
  }
  return measures;
}

/** A measure that some effect of each group lowers. No message weighs less than nothing, or sending could lower it for ever. */
export async function drainingMeasure(
  net: Net,
  groups: readonly (readonly Effect[])[],
  budget: Budget,
): Promise<Measure | undefined> {
  const weights = variables('w', net.places.length);
  const conditions = [
    ...groups.map((effects) => or(effects.map((effect) => `(<= ${changeText(weights, effect)} (- 1))`))),
    ...weights.slice(net.states).map((weight) => `(>= ${weight} 0)`),
  ];
  const script = declare(weights, 'Real') + assert(and(conditions));
  for (const legacyArithmetic of [true, false]) {
    try {
      const model = await solve(script, budget, { milliseconds: 10_000, legacyArithmetic });
      return model && wholeWeights(model, weights);
    } catch (error) {
      if (!(error instanceof SolverGaveUp)) throw error;
    }
  }
  return undefined;
}

/** A measure that no rule raises and every message adds to. It is a sum of measures that each weigh some messages. */
export function poolBound(net: Net, budget: Budget): Measure | undefined {
  const losses = range(net.states, net.places.length - 1).map((message): Effect => [[message, -1]]);
  const effects = [...net.transitions.filter((each) => !isCrash(each)).map(({ effect }) => effect), ...losses];
  let bound = net.places.map(() => 0n);
  for (let open = losses; open.length > 0; open = open.filter((loss) => weigh(bound, loss) === 0n)) {
    const weights = loweringWeights(net.places.length, effects, together(open), budget);
    if (!weights) return undefined;
    bound = bound.map((weight, place) => weight + weights[place]);
  }
  return plainest(net, bound);
}

/** Weighted counts that the rules lower: to show that rules die, to drain a stage, and to bound a QT pool. */
import type { Weights } from '../../../src-shared/answers/proof.ts';
import type { Budget } from '../budget.ts';
import type { Net } from '../net.ts';
import { solve, SolverGaveUp } from '../smt/solver.ts';
import { and, assert, declare, or, plus, variables } from '../smt/terms.ts';
import { changeText, weigh, wholeWeights, type Effect } from '../smt/weights.ts';

export type Measure = readonly bigint[];

export function sparse(measure: Measure): Weights {
  return measure.flatMap((weight, place) => (weight === 0n ? [] : [[place, String(weight)] as const]));
}

export function dense(net: Net, weights: Weights): Measure {
  const measure = net.places.map(() => 0n);
  for (const [place, weight] of weights) measure[place] = BigInt(weight);
  return measure;
}

function lowering(net: Net, rules: readonly number[], measure: Measure): number[] {
  return rules.filter((rule) => weigh(measure, net.transitions[rule].effect) < 0n);
}

async function findMeasure(
  net: Net,
  budget: Budget,
  conditions: (change: (rule: number) => string, weights: string[]) => string[],
): Promise<Measure | undefined> {
  const weights = variables('w', net.places.length);
  const script =
    declare(weights, 'Real') +
    assert(and(conditions((rule) => changeText(weights, net.transitions[rule].effect), weights)));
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
export async function ranking(net: Net, live: readonly number[], budget: Budget): Promise<Measure[]> {
  const measures: Measure[] = [];
  for (let rules = live; rules.length > 0;) {
    budget.check();
    const measure =
      monotonePlace(net, rules) ??
      (await findMeasure(net, budget, (change) => rules.map((rule) => `(<= ${change(rule)} (- 1))`))) ??
      (await findMeasure(net, budget, (change) => [
        ...rules.map((rule) => `(<= ${change(rule)} 0)`),
        `(<= ${plus(rules.map(change))} (- 1))`,
      ]));
    if (!measure) break;
    measures.push(measure);
    const dying = new Set(lowering(net, rules, measure));
    rules = rules.filter((rule) => !dying.has(rule));
  }
  return measures;
}

/** A measure that some effect of each group lowers. No message weighs less than nothing, or sending could lower it for ever. */
export function drainingMeasure(
  net: Net,
  groups: readonly (readonly Effect[])[],
  budget: Budget,
): Promise<Measure | undefined> {
  return findMeasure(net, budget, (_, weights) => [
    ...groups.map((effects) => or(effects.map((effect) => `(<= ${changeText(weights, effect)} (- 1))`))),
    ...weights.slice(net.states).map((weight) => `(>= ${weight} 0)`),
  ]);
}

/** A measure that no rule raises and every message adds to. */
export function poolBound(net: Net, budget: Budget): Promise<Measure | undefined> {
  return findMeasure(net, budget, (change, weights) => [
    ...net.transitions.map((_, rule) => `(<= ${change(rule)} 0)`),
    ...weights.slice(net.states).map((weight) => `(>= ${weight} 1)`),
  ]);
}

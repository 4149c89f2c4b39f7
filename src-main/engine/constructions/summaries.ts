/**
 * The fewest summaries of a group of agents from which the answer can still be told, whoever joins it. The values
 * that the seeds add up to are listed, and then split as the states of an automaton are, until adding the same seed
 * to two values of a class always gives two values of a class. Addition commutes, so it is well defined on classes.
 */
import { obtain } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import { MOST_BUILT_STATES, refuseMoreThan } from './generator.ts';
import type { Values } from './registers.ts';

const MOST_VALUES = 20 * MOST_BUILT_STATES;

export interface Summing {
  readonly seeds: readonly Values[];
  add(first: Values, second: Values): Values;
  answer(values: Values): boolean | string;
}

/** Gives a function that replaces a sum of seeds by the first of its class. */
export function summaries({ seeds, add, answer }: Summing, budget: Budget): (values: Values) => Values {
  const found: Values[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (values: Values): number => obtain(numbers, values.join(), () => found.push(values) - 1);
  seeds.forEach(numberOf);
  const next: number[][] = [];
  for (const values of found) {
    budget.check();
    refuseMoreThan(MOST_VALUES, found.length, 'states before the like ones are merged');
    next.push(seeds.map((seed) => numberOf(add(values, seed))));
  }
  let classes = found.map((values): boolean | string | number => answer(values));
  for (let count = 0; ;) {
    budget.check();
    const firsts = new Map<string, number>();
    const before = classes;
    const after = next.map((sums, at) =>
      obtain(firsts, [before[at], ...sums.map((sum) => before[sum])].join(), () => at),
    );
    refuseMoreThan(MOST_BUILT_STATES, firsts.size, 'states');
    if (firsts.size === count) return (values) => found[after[numbers.get(values.join())!]];
    [count, classes] = [firsts.size, after];
  }
}

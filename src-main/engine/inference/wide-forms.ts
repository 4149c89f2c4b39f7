/** Forms with many variables or large coefficients, found where a single comparison tells the samples apart. */
import { range } from '../../../src-shared/basics/collections.ts';
import type { Budget } from '../model/budget.ts';
import { minimise, Solver, SolverGaveUp } from '../smt/solver.ts';
import { and, assert, declare, declareNonNegative, integer, linear, plus, variables } from '../smt/terms.ts';
import { valueOf, type Form, type Sample } from './atoms.ts';

const REMAINDERS = { largest: 64, tries: 20_000 };

/** The threshold with the least coefficients. */
export async function separatingForm(samples: readonly Sample[], budget: Budget): Promise<Form | undefined> {
  const [names, sizes] = ['a', 's'].map((prefix) => variables(prefix, samples[0].counts.length));
  const sides = samples.map(({ counts, value }) => {
    const total = linear(names.map((name, at) => [name, counts[at]]));
    return value ? `(>= ${total} c)` : `(<= ${total} (+ c ${integer(-1)}))`;
  });
  const script =
    declare([...names, 'c'], 'Int') +
    declareNonNegative(sizes) +
    assert(
      and([...sides, ...names.flatMap((name, at) => [`(>= ${sizes[at]} ${name})`, `(>= ${sizes[at]} (- ${name}))`])]),
    );
  try {
    return await Solver.with(budget, { milliseconds: 3000 }, async (solver) => {
      solver.add(script);
      const first = await solver.check();
      const least = first && (await minimise(solver, sizes, plus(sizes), first));
      return least && { coefficients: names.map((name) => Number(least.integer(name))) };
    });
  } catch (error) {
    if (error instanceof SolverGaveUp) return undefined;
    throw error;
  }
}

/** The least modulus, and the first coefficients, for which the samples of one value are those of one remainder. */
export function remainderForm(samples: readonly Sample[], budget: Budget): Form | undefined {
  const length = samples[0].counts.length;
  const byLast = Map.groupBy(samples, ({ counts }) => counts.findLastIndex((count) => count > 0));
  for (const modulus of range(2, REMAINDERS.largest)) {
    budget.check();
    let tries = 0;
    /** `seen` holds the remainders of the false samples so far, and those of the true. */
    const extend = (coefficients: readonly number[], seen: readonly Set<number>[]): Form | undefined => {
      if (coefficients.length === length) return { coefficients, modulus };
      for (let next = 0; next < modulus && tries++ < REMAINDERS.tries; next++) {
        // Multiples of a form are as good as the form, so its first coefficient may divide the modulus.
        if (next > 0 && modulus % next !== 0 && coefficients.every((each) => each === 0)) continue;
        const form = { coefficients: [...coefficients, next], modulus };
        const now = seen.map((set) => new Set(set));
        const fits = (byLast.get(coefficients.length) ?? []).every(({ counts, value }) => {
          const remainder = valueOf(form, counts);
          now[Number(value)].add(remainder);
          return !now[Number(!value)].has(remainder) && (now[0].size <= 1 || now[1].size <= 1);
        });
        const found = fits ? extend(form.coefficients, now) : undefined;
        if (found) return found;
      }
      return undefined;
    };
    const form = extend([], [new Set(), new Set()]);
    if (form) return form;
  }
  return undefined;
}

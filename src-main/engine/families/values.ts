/** The values of the parameters that a condition allows: by the sum of their sizes, and then by the first. */
import type { FamilyText } from '../../../src-shared/answers/family.ts';
import { range } from '../../../src-shared/basics/collections.ts';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { load } from '../../../src-shared/formats/reading.ts';
import { atValues, type Instance } from '../checkers/families/instances.ts';
import { everyOf } from '../checkers/families/schema.ts';
import { scriptOf } from '../checkers/families/script.ts';
import * as T from '../checkers/families/terms.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { minimise, Solver } from '../smt/solver.ts';

/** After so many sizes without a value, the solver is asked for the next. */
const LONGEST_GAP = 16;
const SMALL = { values: 9, size: 40, states: 80, rules: 4000, fewest: 3 };

function* ofSize(size: number, count: number): Generator<number[]> {
  if (count === 1) return yield* size === 0 ? [[0]] : [[size], [-size]];
  for (let first = 0; first <= size; first++)
    for (const [head] of ofSize(first, 1)) for (const rest of ofSize(size - first, count - 1)) yield [head, ...rest];
}

function* allowed(every: T.Term, size: number, count: number, budget: Budget): Generator<number[]> {
  for (const values of ofSize(size, count)) {
    budget.check();
    const holds = atValues(every, values.map(BigInt));
    if (holds.op !== 'truth') throw new LimitReached('The condition on the parameters is too large to work out.');
    if (holds === T.YES) yield values;
  }
}

/** No value that is allowed has a size from `least` up to the one that this gives. */
function nextSize(every: T.Term, count: number, least: number, budget: Budget): Promise<number | undefined> {
  const size = T.variable('size');
  const parameters = range(0, count - 1).map((at) => T.variable(`p${at}`));
  const sizes = parameters.map((value) => T.ite(T.below(value, T.ZERO), T.negated(value), value));
  return Solver.with(budget, {}, async (solver) => {
    solver.add(scriptOf([every, T.equal(size, T.plus(...sizes)), T.atMost(T.number(least), size)]));
    const first = await solver.check();
    const next = first && Number((await minimise(solver, [size.text], size.text, first)).integer(size.text));
    if (next !== undefined && !Number.isSafeInteger(2 * next))
      throw new LimitReached('The next value is too large to try.');
    return next;
  });
}

export interface Batch {
  readonly values: readonly (readonly number[])[];
  /** The size to go on with. Nothing, if no value is left. */
  readonly next?: number;
}

/** The values of the next few sizes, from `least` on. */
export async function valuesFrom(text: FamilyText, least: number, budget: Budget): Promise<Batch> {
  const every = everyOf(text);
  const count = text.names.length;
  const values: number[][] = [];
  let next = least;
  for (; next < least + LONGEST_GAP && values.length < LONGEST_GAP; next++)
    values.push(...allowed(every, next, count, budget));
  return { values, next: values.length > 0 ? next : await nextSize(every, count, next, budget) };
}

/** A few small instances. Where the condition allows none, others still show how the protocol works. */
export function smallInstances(text: FamilyText, budget: Budget): Instance[] {
  const { source, names, fixed, predicate, assumption } = text;
  const given = Object.entries(fixed).map(([name, value]) => [name, BigInt(value)] as const);
  const collect = (every: T.Term): Instance[] => {
    const found: Instance[] = [];
    for (let size = 0, tried = 0; size <= SMALL.size && tried < SMALL.values * names.length; size++) {
      for (const numbers of allowed(every, size, names.length, budget)) {
        tried++;
        const values = numbers.map(BigInt);
        try {
          const parameters = new Map([...given, ...names.map((name, at) => [name, values[at]] as const)]);
          const { protocol } = load(source, { parameters, predicate, assumption });
          if (protocol.states.length > SMALL.states || protocol.rules.length > SMALL.rules) return found;
          found.push({ values, protocol });
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
    }
    return found;
  };
  const meant = collect(everyOf(text));
  if (meant.length >= SMALL.fewest) return meant;
  return [...meant, ...collect(T.allOf(names.map((_, at) => T.atMost(T.number(2), T.variable(`p${at}`)))))];
}

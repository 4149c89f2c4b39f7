/** Leaves out of an argument what it can do without, so that it reads as one on paper would, and is quick to check. */
import { atLevels, LEVEL, Situations, type Argument } from '../checkers/families/argument.ts';
import { afterStep, type Census } from '../checkers/families/census.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Oracle } from './oracle.ts';

/** Whether no step raises the measures at these positions. */
export async function raisesNone(
  schema: Schema,
  goal: Goal,
  argument: Argument,
  positions: Iterable<number>,
  oracle: Oracle,
): Promise<boolean> {
  const situations = new Situations(schema, goal, argument);
  for (const position of positions)
    for (const rule of schema.rules) if (!(await oracle.isImpossible(situations.rise(position, rule)))) return false;
  return true;
}

/** The invariants that the end and the measures rest on, and those that keep these. The earlier ones are preferred. */
async function neededInvariants(schema: Schema, goal: Goal, argument: Argument, oracle: Oracle): Promise<Term[]> {
  const { invariants, measures } = argument;
  const bare = new Situations(schema, goal, { ...argument, invariants: [] });
  const needed = new Set<number>();
  const support = (census: Census, assumed: readonly Term[], bad: Term): Promise<void> =>
    oracle.among(census.facts([...assumed, bad]), [...assumed, bad], async (ask) => {
      const suffice = async (more: readonly number[]): Promise<boolean> =>
        (await ask([...needed, ...more], [assumed.length])).length === 0;
      // The shortest beginning of the list that suffices ends in one that is needed.
      for (
        let others = [...invariants.keys()].filter((at) => !needed.has(at));
        others.length > 0 && !(await suffice([]));
      ) {
        let low = 1;
        for (let high = others.length; low < high;) {
          const middle = (low + high) >> 1;
          if (await suffice(others.slice(0, middle))) high = middle;
          else low = middle + 1;
        }
        needed.add(others[low - 1]);
        others = others.slice(0, low - 1);
      }
    });
  const supportBottom = (census: Census, bad: Term): Promise<void> =>
    support(
      census,
      invariants.map((invariant) => bare.inBottom(census, invariant)),
      bad,
    );
  await supportBottom(bare.bottom(measures.length, true), T.not(goal.condition));
  for (const [position, measure] of measures.entries())
    for (const rule of measure.deep ? schema.rules : [])
      await supportBottom(bare.bottom(position, true, rule), bare.forbidden(position, rule));
  for (let before = 0; before < needed.size;) {
    before = needed.size;
    for (const rule of schema.rules) {
      const census = bare.any(rule);
      const assumed = invariants.map((invariant) => atLevels(census, invariant, [LEVEL], true));
      await support(census, assumed, T.not(afterStep(rule, T.allOf([...needed].map((at) => invariants[at])))));
    }
  }
  return invariants.filter((_, at) => needed.has(at));
}

export async function trimmed(schema: Schema, goal: Goal, given: Argument, oracle: Oracle): Promise<Argument> {
  const ends = (argument: Argument): Promise<boolean> =>
    oracle.isImpossible(new Situations(schema, goal, argument).badEnd());
  const stands = async (argument: Argument): Promise<boolean> =>
    (await ends(argument)) && raisesNone(schema, goal, argument, argument.measures.keys(), oracle);
  let argument = { ...given, invariants: await neededInvariants(schema, goal, given, oracle) };
  // A sum brings its lemmas along, which may have helped even where its invariant did not.
  if (!(await stands(argument))) return given;
  for (const part of ['witnesses', 'measures'] as const) {
    for (let at = argument[part].length - 1; at >= 0; at--) {
      const shorter = { ...argument, [part]: argument[part].toSpliced(at, 1) };
      if (await stands(shorter)) argument = shorter;
    }
  }
  return argument;
}

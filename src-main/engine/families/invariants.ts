/**
 * Guesses invariants from a few forms, drops those that a sample run breaks, and then those that the start or a rule
 * may break, until the rest keep each other (the method of Flanagan and Leino's Houdini).
 */
import { atLevels, hasLevel, LEVEL, type Situations } from '../checkers/families/argument.ts';
import { afterStep, atStart } from '../checkers/families/census.ts';
import type { Condition, Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Features } from './features.ts';
import type { Oracle } from './oracle.ts';
import { holdsAlong, LEVELS, type Sample } from './samples.ts';

export interface Guess {
  readonly invariant: Term;
  /** Where the user has stated it. */
  readonly hint?: string;
}

/** For all values of its one variable, or as it is if it has none. */
function forAllLevels({ variables, guard, condition }: Condition): Term[] {
  if (variables.length > 1) return [];
  return [T.substituted(T.implies(guard, condition), new Map(variables.map((name) => [name, LEVEL])))];
}

/** The most telling come first. Most proofs do without the finer sums and one-sided bounds that `thorough` adds. */
export function guessInvariants(
  schema: Schema,
  goal: Goal,
  features: Features,
  runs: readonly Sample[],
  thorough: boolean,
): Guess[] {
  const { indicators, amounts, alarms, moduli, fields } = features;
  const survives = (invariant: Term): boolean =>
    (hasLevel(invariant) ? LEVELS : [0]).every((level) =>
      runs.every((run) => holdsAlong(run, invariant, { [LEVEL.text]: level })),
    );
  const [counts, sums] = [indicators, amounts].map((bodies) => bodies.map(T.sumOf));
  const first = (sum: Term): Term => atStart(schema, sum);
  const raised = alarms.map((alarm) => T.below(T.ZERO, T.sumOf(alarm)));
  /** As it is, or else until an alarm is raised. */
  const lasting = (invariant: Term): Term[] =>
    survives(invariant) ? [invariant] : raised.map((alarm) => T.or(alarm, invariant)).filter(survives);

  // An agent gets a level further only by leaving another behind.
  const climbs = fields.flatMap(({ within, index, marks }) =>
    marks.flatMap((bottom) =>
      [1, -1].flatMap((direction) => {
        const beyond = (level: Term): Term => T.times(T.number(direction), T.minus(index, level));
        const from = (level: Term): Term => T.sumOf(T.indicator(T.and(within, T.atMost(T.ZERO, beyond(level)))));
        const height = T.times(T.number(direction), T.minus(LEVEL, bottom));
        const fits = (spare: number): Term =>
          T.or(
            T.below(height, T.ZERO),
            T.equal(from(LEVEL), T.ZERO),
            T.atMost(T.plus(from(LEVEL), height, T.number(spare)), first(from(bottom))),
          );
        // One that has room to spare above its first level holds for another reason.
        return survives(fits(0)) && !survives(T.or(T.below(height, T.number(2)), fits(1))) ? [fits(0)] : [];
      }),
    ),
  );
  const strong = [
    ...(goal.always ? [goal.condition, ...forAllLevels(goal)] : []).filter(survives),
    ...counts.map((count) => T.equal(count, T.ZERO)).filter(survives),
    ...[...sums, ...counts, ...features.fitted.map(T.sumOf)].flatMap((sum) => lasting(T.equal(sum, first(sum)))),
    ...sums
      .flatMap((sum) =>
        moduli.map((modulus) => T.equal(T.divided('mod', sum, modulus), T.divided('mod', first(sum), modulus))),
      )
      .filter(survives),
    ...counts.flatMap((count) => [T.below(T.ZERO, count), T.atMost(count, T.ONE)]).filter(survives),
    ...climbs,
  ];
  const weaker = (): Term[] => [
    ...features.finelyFitted.map(T.sumOf).flatMap((sum) => lasting(T.equal(sum, first(sum)))),
    ...[...counts, ...sums].flatMap((sum) => lasting(T.atMost(first(sum), sum))),
    ...[...counts, ...sums].map((sum) => T.atMost(sum, first(sum))).filter(survives),
    ...counts.map((count) => T.implies(T.below(T.ZERO, first(count)), T.below(T.ZERO, count))).filter(survives),
  ];
  const guesses: Guess[] = [
    ...schema.hints.flatMap((hint) =>
      forAllLevels(hint)
        .filter(survives)
        .map((invariant) => ({ invariant, hint: hint.where })),
    ),
    ...[...strong, ...(thorough ? weaker() : [])].map((invariant) => ({ invariant })),
  ];
  return guesses.filter(
    ({ invariant }, at) =>
      invariant !== T.YES && guesses.findIndex((other) => other.invariant.text === invariant.text) === at,
  );
}

/** The largest part of the guesses that holds at the start and that every rule keeps. */
export async function inductivePart(
  schema: Schema,
  situations: Situations,
  guesses: readonly Guess[],
  oracle: Oracle,
): Promise<Guess[]> {
  let left = [...guesses];
  /** The first half of the conditions may be assumed, and the second says what goes wrong. Tells whether any went. */
  const sift = (facts: readonly Term[], assumed: readonly Term[], broken: readonly Term[]): Promise<boolean> =>
    oracle.among(facts, [...assumed, ...broken], async (ask) => {
      const all = left;
      let kept = [...all.keys()];
      for (
        let wrong;
        (wrong = await ask(
          kept,
          kept.map((at) => all.length + at),
        )).length > 0;
      ) {
        const gone = new Set(wrong);
        kept = kept.filter((at) => !gone.has(all.length + at));
      }
      left = kept.map((at) => all[at]);
      return left.length < all.length;
    });
  await sift(
    situations.any().facts(),
    left.map(() => T.YES),
    left.map(({ invariant }) => T.not(atStart(schema, invariant))),
  );
  for (let at = 0, quiet = 0; quiet < schema.rules.length && left.length > 0; at = (at + 1) % schema.rules.length) {
    const rule = schema.rules[at];
    const census = situations.any(rule);
    const assumed = left.map(({ invariant }) => atLevels(census, invariant, [LEVEL], true));
    const broken = left.map(({ invariant }) => {
      const after = afterStep(rule, invariant);
      return after.text === invariant.text ? T.NO : T.not(after);
    });
    quiet = (await sift(census.facts([...assumed, ...broken]), assumed, broken)) ? 1 : quiet + 1;
  }
  return left;
}

/** Guesses the next measure from the sample runs: one that none of their steps raises, and that many lower. */
import { obtain, sum } from '../../../src-shared/basics/collections.ts';
import type { Measure } from '../checkers/families/argument.ts';
import type { Goal } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import { distinct, type Features } from './features.ts';
import { valuesIn, type Move, type Sample } from './samples.ts';

type Candidate = Pick<Measure, 'kind' | 'body'>;

/**
 * Which steps a guess is made from: those that the runs could take, those that they could take once the measures so
 * far had come to rest, or all that the rules have.
 */
export type Pool = 'enabled' | 'at rest' | 'written';

function candidatesFor(goal: Goal, features: Features): Candidate[] {
  const both = (kind: Measure['kind'], bodies: readonly Term[]): Candidate[] =>
    distinct(bodies).flatMap((body) => [body, T.negated(body)].map((signed) => ({ kind, body: signed })));
  const indices = features.fields.map(({ within, index }) => T.ite(within, index, T.ZERO));
  const sizes = indices
    .filter((body) => features.leastOf(body) < 0)
    .map((body) => T.ite(T.below(body, T.ZERO), T.negated(body), body));
  const asked = T.sumsIn(goal.condition).map(({ args: [body] }) => body);
  return [
    ...both('sum', [...features.indicators, ...asked, ...features.amounts, ...sizes]),
    ...both('largest', indices),
  ];
}

/** Negative if the move lowers the measure. */
function changeBy(kind: Measure['kind'], values: readonly number[], { pre, post }: Move): number {
  const [before, after] = [pre, post].map((side) => side.map((state) => values[state]));
  if (kind === 'sum') return sum(after) - sum(before);
  for (const side of [before, after]) side.sort((a, b) => b - a);
  return after.map((value, at) => value - before[at]).find((difference) => difference !== 0) ?? 0;
}

export class MeasureGuesser {
  readonly #candidates: Candidate[];
  /** The runs in which every measure has the same values. */
  readonly #groups: { readonly runs: readonly Sample[]; readonly values: Map<Term, number[]> }[];

  constructor(goal: Goal, features: Features, runs: readonly Sample[]) {
    this.#candidates = candidatesFor(goal, features);
    const groups = Map.groupBy(runs, ({ small, variables }) =>
      String([...Object.values(small.parameters), ...goal.variables.map((name) => variables[name])]),
    );
    this.#groups = [...groups.values()].map((alike) => ({ runs: alike, values: new Map() }));
  }

  /** The likeliest first. */
  guess(settled: readonly Measure[], pool: Pool): Measure[] {
    const groups = this.#groups.map(({ runs, values }) => {
      const [{ small, variables }] = runs;
      const change = ({ kind, body }: Candidate, move: Move): number =>
        changeBy(
          kind,
          obtain(values, body, () => valuesIn(small, body, variables)),
          move,
        );
      const still = new Set(small.rules.filter((move) => settled.every((measure) => change(measure, move) === 0)));
      const choices = runs
        .flatMap(({ enabled }) => enabled)
        .filter((moves) => pool !== 'at rest' || moves.every((move) => still.has(move)));
      const taken = [...new Set(choices.flat())].filter((move) => still.has(move));
      return { change, taken, scored: [...(pool === 'written' ? still : taken)] };
    });
    const scores = this.#candidates
      .filter((candidate) => groups.every(({ change, taken }) => taken.every((move) => change(candidate, move) <= 0)))
      .map((candidate) => ({
        measure: { ...candidate, deep: pool === 'at rest', stops: [] },
        lowered: sum(groups.map(({ change, scored }) => scored.filter((move) => change(candidate, move) < 0).length)),
      }));
    return scores
      .filter(({ lowered }) => lowered > 0)
      .sort((a, b) => b.lowered - a.lowered)
      .map(({ measure }) => measure);
  }
}

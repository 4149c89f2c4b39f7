/**
 * The argument for one goal in one case of the input, and the situations that must not exist for it to be a proof.
 *
 * The invariants hold at the start and survive every step. At any value of the parameters an input has finitely many
 * configurations, so a fair run ends in a bottom component, and comes back to each of its configurations. If no step
 * there raises a measure, none lowers it either, and that is known when the next measure is looked at. In the end no
 * configuration may break the goal while no enabled step changes a measure.
 */
import { isAgentVariable, of } from './agents.ts';
import { afterStep, atStart, Census, gainOf } from './census.ts';
import type { Goal, RuleSchema, Schema } from './schema.ts';
import * as T from './terms.ts';
import type { Term } from './terms.ts';

/** An invariant that mentions this variable holds for all its values. */
export const LEVEL = T.variable('k');

export interface Measure {
  /** `sum`: the sum of the body falls. `largest`: of the values of the body that change in number, the largest loses. */
  readonly kind: 'sum' | 'largest';
  readonly body: Term;
  /** Whether it takes the invariants and the witnesses to see that no step raises it. */
  readonly deep: boolean;
  /** The positions of rules whose every step lowers it, once the earlier measures are at rest. They stop firing. */
  readonly stops: readonly number[];
}

/** The agents to name: those with the largest values of the body or with the smallest, or two with the same key. */
export type Witness =
  | { readonly kind: 'largest' | 'smallest'; readonly body: Term; readonly count: number }
  | { readonly kind: 'pigeons'; readonly body: Term; readonly key: Term; readonly base?: Term };

export interface Argument {
  /** A condition on the parameters and the input. */
  readonly when: Term;
  readonly invariants: readonly Term[];
  readonly measures: readonly Measure[];
  readonly witnesses: readonly Witness[];
  /** Whether the invariants with a level are also used at the indices of the witnesses. */
  readonly levels: boolean;
}

export const hasLevel = (term: Term): boolean => T.variablesIn(term).includes(LEVEL.text);

/** Two lists of values as multisets. They are lowered if, without the values that they share, the largest is given up. */
function compared(before: readonly Term[], after: readonly Term[]): { keeps: Term; lowers: Term } {
  if (before.length === 0) return { keeps: T.YES, lowers: T.NO };
  const shared = before.flatMap((value, at) =>
    after.map((other, where) => ({
      at,
      same: T.equal(value, other),
      ...compared(before.toSpliced(at, 1), after.toSpliced(where, 1)),
    })),
  );
  const tops = before.map((value) => T.allOf(after.map((other) => T.below(other, value))));
  return {
    keeps: T.anyOf(shared.filter(({ at }) => at === 0).map(({ same, keeps }) => T.and(same, keeps))),
    lowers: T.anyOf([...tops, ...shared.map(({ same, lowers }) => T.and(same, lowers))]),
  };
}

function changeOf({ kind, body }: Measure, rule: RuleSchema): { keeps: Term; lowers: Term } {
  if (kind === 'sum') {
    const gain = gainOf(body, rule);
    return { keeps: T.equal(gain, T.ZERO), lowers: T.below(gain, T.ZERO) };
  }
  const [before, after] = [rule.pre, rule.post].map((side) => side.map((agent) => of(body, agent)));
  return compared(before, after);
}

/** The invariant at the indices of the named agents, and at `also`. With `comparing`, its sums are set against each other. */
export function atLevels(census: Census, invariant: Term, also: readonly Term[], comparing: boolean): Term {
  if (!hasLevel(invariant)) return invariant;
  const positions = T.variablesIn(invariant).filter((name) => isAgentVariable(name) && name !== 'a0');
  const all = [...also, ...census.states.flatMap((state) => positions.map((name) => of(T.variable(name), state)))];
  const levels = [...new Map(all.map((level) => [level.text, level])).values()];
  const at = (term: Term, level: Term): Term => T.substituted(term, new Map([[LEVEL.text, level]]));
  for (const {
    args: [body],
  } of comparing ? T.sumsIn(invariant).filter(hasLevel) : [])
    for (const first of levels)
      for (const second of levels) if (first !== second) census.compare(at(body, first), at(body, second));
  return T.allOf(levels.map((level) => at(invariant, level)));
}

export class Situations {
  readonly #schema: Schema;
  readonly #goal: Goal;
  readonly #argument: Argument;

  constructor(schema: Schema, goal: Goal, argument: Argument) {
    this.#schema = schema;
    this.#goal = goal;
    this.#argument = argument;
  }

  /** Any configuration of the case, in which the rule, if there is one, is enabled. */
  any(rule?: RuleSchema): Census {
    const census = new Census(this.#schema, [this.#goal.guard, this.#argument.when]);
    if (rule) census.enable(rule);
    return census;
  }

  /** One of a bottom component, where it is known that no step changes the first so many measures. */
  bottom(settled: number, deep: boolean, rule?: RuleSchema): Census {
    const { invariants, measures, witnesses } = this.#argument;
    const census = this.any(rule);
    const keepsAll = (step: RuleSchema): Term =>
      this.#isStopped(settled, step)
        ? T.NO
        : T.allOf(measures.slice(0, settled).map((measure) => changeOf(measure, step).keeps));
    if (rule) census.assume(keepsAll(rule));
    if (!deep) return census;
    for (const witness of witnesses) {
      if (witness.kind === 'pigeons') census.namePigeons(witness.body, witness.key, witness.base);
      else census.nameLargest(witness.body, witness.kind === 'largest' ? 1 : -1, witness.count);
    }
    for (const step of this.#schema.rules) census.assumeOfAllSteps(step, keepsAll(step));
    for (const invariant of invariants) census.assume(this.inBottom(census, invariant));
    return census;
  }

  /** What is used there of an invariant. */
  inBottom(census: Census, invariant: Term): Term {
    const used = !hasLevel(invariant) || this.#argument.levels;
    return used ? atLevels(census, invariant, this.#goal.variables.map(T.variable), false) : T.YES;
  }

  badStart(): Term[] {
    return [...this.any().facts(), T.not(atStart(this.#schema, T.allOf(this.#argument.invariants)))];
  }

  badStep(rule: RuleSchema): Term[] {
    const census = this.any(rule);
    const { invariants } = this.#argument;
    for (const invariant of invariants) census.assume(atLevels(census, invariant, [LEVEL], true));
    census.assume(T.not(afterStep(rule, T.allOf(invariants))));
    return census.facts();
  }

  /** What a step of the rule must not do to the measure at that position. */
  forbidden(position: number, rule: RuleSchema): Term {
    if (this.#isStopped(position, rule)) return T.NO;
    const { keeps, lowers } = changeOf(this.#argument.measures[position], rule);
    return T.not(this.#isStopped(position + 1, rule) ? lowers : T.or(keeps, lowers));
  }

  rise(position: number, rule: RuleSchema): Term[] {
    const forbidden = this.forbidden(position, rule);
    return forbidden === T.NO
      ? [T.NO]
      : [...this.bottom(position, this.#argument.measures[position].deep, rule).facts(), forbidden];
  }

  #isStopped(settled: number, rule: RuleSchema): boolean {
    return this.#argument.measures
      .slice(0, settled)
      .some(({ stops }) => stops.some((at) => this.#schema.rules[at] === rule));
  }

  badEnd(): Term[] {
    const census = this.bottom(this.#argument.measures.length, true);
    census.assume(T.not(this.#goal.condition));
    return census.facts();
  }
}

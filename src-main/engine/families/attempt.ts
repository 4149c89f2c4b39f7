/**
 * Looks for the argument for one goal in one case (checkers/families/argument.ts). With the invariants in hand it adds
 * measures for as long as some step lowers one that no step raises, and tries other witnesses where that is not enough.
 */
import { Situations, type Argument } from '../checkers/families/argument.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import type { Model } from '../smt/solver.ts';
import type { Features } from './features.ts';
import { guessInvariants, inductivePart } from './invariants.ts';
import { MeasureGuesser, type Pool } from './measures.ts';
import type { Oracle } from './oracle.ts';
import type { Sample } from './samples.ts';
import { raisesNone, trimmed } from './trimming.ts';
import { missingWitness, witnessSets } from './witnesses.ts';

const MOST_MEASURES = 10;
/** So many guesses at the next measure go to the solver. */
const MOST_GUESSES = 3;
/** So many witnesses are added to the likeliest ones. */
const MOST_ADDED = 5;

/** Where an attempt has got stuck. */
export interface Gap {
  readonly goal: Goal;
  readonly argument: Argument;
  /** The rules that may go on firing without changing any measure. */
  readonly restless: readonly string[];
  /** An end that breaks the goal, and that nothing rules out. */
  readonly end?: Model;
}

export interface Means {
  readonly schema: Schema;
  readonly features: Features;
  readonly oracle: Oracle;
}

export class Attempt {
  /** The places of the hints that were proved. */
  readonly hints = new Set<string>();
  readonly #means: Means;
  readonly #goal: Goal;
  #argument: Argument;

  constructor(means: Means, goal: Goal, when: Term) {
    this.#means = means;
    this.#goal = goal;
    this.#argument = { when, invariants: [], measures: [], witnesses: [], levels: false };
  }

  async run(runs: readonly Sample[]): Promise<Argument | Gap> {
    const { schema, features, oracle } = this.#means;
    const goal = this.#goal;
    if (await this.#isDone()) return this.#argument;
    const guesser = new MeasureGuesser(goal, features, runs);
    for (const thorough of [false, true]) {
      const guessed = guessInvariants(schema, goal, features, runs, thorough);
      const inductive = await inductivePart(schema, this.#situations, guessed, oracle);
      for (const { hint } of inductive) if (hint) this.hints.add(hint);
      const invariants = inductive.map(({ invariant }) => invariant);
      this.#change({ invariants, measures: [], witnesses: [], levels: false });
      if (await this.#isDone()) return trimmed(schema, goal, this.#argument, oracle);
      for (const pool of thorough ? (['enabled', 'written'] as const) : (['enabled'] as const))
        while (await this.#addMeasure(guesser, pool));
      const { measures } = this.#argument;
      const sets = witnessSets(schema, goal, features, invariants);
      for (const set of sets) {
        this.#change({ ...set, measures });
        if (await this.#finishes(guesser)) return trimmed(schema, goal, this.#argument, oracle);
      }
      this.#change({ ...sets[0], measures });
      for (let added = 0; added < MOST_ADDED; added++) {
        const witness = await missingWitness(schema, goal, this.#argument, oracle);
        if (!witness) break;
        const others = this.#argument.witnesses.filter(
          ({ kind, body }) => kind !== witness.kind || body.text !== witness.body.text,
        );
        this.#change({ witnesses: [...others, witness] });
        if (await this.#finishes(guesser)) return trimmed(schema, goal, this.#argument, oracle);
      }
    }
    return this.#gap();
  }

  get #situations(): Situations {
    return new Situations(this.#means.schema, this.#goal, this.#argument);
  }

  #change(parts: Partial<Argument>): void {
    this.#argument = { ...this.#argument, ...parts };
  }

  #isDone(): Promise<boolean> {
    return this.#means.oracle.isImpossible(this.#situations.badEnd());
  }

  async #finishes(guesser: MeasureGuesser): Promise<boolean> {
    while (await this.#addMeasure(guesser, 'at rest'));
    return this.#isDone();
  }

  async #addMeasure(guesser: MeasureGuesser, pool: Pool): Promise<boolean> {
    const { schema, oracle } = this.#means;
    const { measures } = this.#argument;
    if (this.#goal.always || measures.length >= MOST_MEASURES) return false;
    for (const measure of guesser.guess(measures, pool).slice(0, MOST_GUESSES)) {
      const longer = (stops: readonly number[]): Argument => ({
        ...this.#argument,
        measures: [...measures, { ...measure, stops }],
      });
      const stops: number[] = [];
      for (const [at, rule] of schema.rules.entries()) {
        if (measures.some((earlier) => earlier.stops.includes(at))) continue;
        if (await oracle.isImpossible(new Situations(schema, this.#goal, longer([at])).rise(measures.length, rule)))
          stops.push(at);
      }
      if (!(await raisesNone(schema, this.#goal, longer(stops), [measures.length], oracle))) continue;
      this.#argument = longer(stops);
      return true;
    }
    return false;
  }

  async #gap(): Promise<Gap> {
    const { schema, oracle } = this.#means;
    const situations = this.#situations;
    const restless = new Set<string>();
    for (const rule of this.#goal.always ? [] : schema.rules) {
      const moves = T.not(
        T.allOf(rule.pre.flatMap((agent, at) => agent.map((term, index) => T.equal(term, rule.post[at][index])))),
      );
      const census = situations.bottom(this.#argument.measures.length, true, rule);
      if (!(await oracle.isImpossible([...census.facts(), moves]))) restless.add(rule.where);
    }
    const end = await oracle.solution(situations.badEnd());
    return {
      goal: this.#goal,
      argument: this.#argument,
      restless: [...restless],
      end: typeof end === 'string' ? undefined : end,
    };
  }
}

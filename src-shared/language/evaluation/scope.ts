/** The variables that have a value at a point of the evaluation, and the work that has been spent up to it. */
import type { Span } from '../../basics/diagnostic.ts';
import { LIMITS } from '../../basics/limits.ts';
import { grouped } from '../../basics/wording.ts';
import { Mistake } from '../syntax/reporter.ts';
import type { Expression, NameNode, PlaceRole } from '../syntax/syntax.ts';
import type { Value } from './values.ts';

export interface Variable {
  value: Value;
  /** It runs over `a..b`. Where a state is named, a declared state of its name then goes first. */
  readonly ranged?: boolean;
  /** It runs over states, or over messages. */
  readonly role?: PlaceRole;
  /** What it was given by `NAME = EXPRESSION`. */
  readonly definition?: Expression;
}

const CALL_COST = 5;

export class Scope {
  readonly parameters = new Map<string, bigint>();
  /** What the text gives to each parameter that has no other value. */
  readonly definitions = new Map<string, Expression>();
  variables = new Map<string, Variable>();
  /**
   * Whether steps are counted. They are in functions, in probabilities and in clauses that bind more than integer
   * ranges, since there a short text can ask for any amount of work in a single round.
   */
  metered = false;
  #rounds = 0;
  #steps = 0;
  #comparisons = 0;
  #size = 0;
  #oversized?: Mistake;
  #outermost?: Span;
  #calls = 0;
  #exhausted?: Mistake;

  /** The caller gives it its values, and then releases it. */
  bind(name: NameNode, variable: Variable): Variable {
    if (this.variables.has(name.base) || this.parameters.has(name.base))
      throw new Mistake(
        name,
        'duplicate',
        `${name.base} already has a value here.`,
        'Give this variable another name.',
      );
    this.variables.set(name.base, variable);
    return variable;
  }

  release(name: NameNode): void {
    this.variables.delete(name.base);
  }

  /** Does the work with these variables alone. */
  within<T>(variables: Map<string, Variable>, work: () => T, metered: boolean): T {
    const { variables: outer, metered: wasMetered } = this;
    this.variables = variables;
    this.metered = metered;
    try {
      return work();
    } finally {
      this.variables = outer;
      this.metered = wasMetered;
    }
  }

  /** Evaluates the body of a function. Functions that each call the next twice are stopped long before the steps end. */
  call<T>(variables: Map<string, Variable>, where: Span, body: () => T): T {
    this.#outermost ??= where;
    const outermost = this.#outermost;
    if (outermost === where) this.#calls = 0;
    try {
      if (++this.#calls > LIMITS.nestedCalls) {
        const message = `This call leads to more than ${grouped(LIMITS.nestedCalls)} others.`;
        throw new Mistake(outermost, 'limit', message, 'Pass a result on as an argument, so that it is computed once.');
      }
      this.spendSteps(CALL_COST + variables.size, where);
      return this.within(variables, body, true);
    } finally {
      if (outermost === where) this.#outermost = undefined;
    }
  }

  /** Refuses that many more rounds if they do not fit. */
  planRounds(rounds: number, where: Span): void {
    if (this.#rounds + rounds <= LIMITS.loopRounds) return;
    const message = `The for clauses of this file take more than ${grouped(LIMITS.loopRounds)} rounds.`;
    throw new Mistake(where, 'limit', message, 'Use smaller ranges.');
  }

  spendRounds(rounds: number, where: Span): void {
    this.planRounds(rounds, where);
    this.#rounds += rounds;
  }

  /** Books what a formula keeps in memory, and what every engine will have to visit. */
  keep(comparisons: number, size: number, where: Span): void {
    this.#comparisons += comparisons;
    this.#size += size;
    if (this.#comparisons <= LIMITS.comparisons && this.#size <= LIMITS.conditionSize) return;
    const limit =
      this.#size > LIMITS.conditionSize
        ? `${grouped(LIMITS.conditionSize)} counts and numbers, where every 128 bits of a number are one`
        : `${grouped(LIMITS.comparisons)} comparisons`;
    const message = `The conditions of this file pass the limit of ${limit}.`;
    throw (this.#oversized ??= new Mistake(where, 'limit', message, 'Use smaller ranges or smaller numbers.'));
  }

  spendSteps(steps: number, where: Span): void {
    if (steps === Infinity)
      throw new Mistake(where, 'limit', 'This condition is nested too deeply to be passed on.', 'Flatten it.');
    if ((this.#steps += steps) <= LIMITS.evaluationSteps) return;
    const message = `The functions and for clauses of this file take more than ${grouped(LIMITS.evaluationSteps)} steps.`;
    // Every later statement fails in the same way, and one report is enough.
    throw (this.#exhausted ??= new Mistake(
      where,
      'limit',
      message,
      'Use smaller ranges, or fewer calls of functions.',
    ));
  }
}

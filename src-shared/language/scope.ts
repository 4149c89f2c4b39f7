/** The variables that have a value at a point of the evaluation, and the work that has been spent up to it. */
import type { Span } from '../basics/diagnostic.ts';
import { LIMITS } from '../basics/limits.ts';
import { grouped } from '../basics/wording.ts';
import { Mistake } from './reporter.ts';
import type { NameNode, PlaceRole } from './syntax.ts';
import type { Value } from './values.ts';

export interface Variable {
  value: Value;
  /** It runs over `a..b`. Where a state is named, a declared state of its name then goes first. */
  readonly ranged?: boolean;
  /** It runs over states, or over messages. */
  readonly role?: PlaceRole;
}

export class Scope {
  readonly parameters = new Map<string, bigint>();
  variables = new Map<string, Variable>();
  /**
   * Whether steps are counted. They are in functions, in probabilities and in clauses that bind more than integer
   * ranges, since there a short text can ask for any amount of work in a single round.
   */
  metered = false;
  #rounds = 0;
  #steps = 0;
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

  /** Does the work with these variables alone, as the body of a function needs. */
  within<T>(variables: Map<string, Variable>, work: () => T, metered = true): T {
    const outer = { variables: this.variables, metered: this.metered };
    [this.variables, this.metered] = [variables, metered];
    try {
      return work();
    } finally {
      ({ variables: this.variables, metered: this.metered } = outer);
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

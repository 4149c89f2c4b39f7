/**
 * Finds the predicate that a protocol computes. For IO and DO counting sets give it. Elsewhere it is guessed from the
 * outputs of some inputs and handed to the prover, and an input that refutes the guess goes into the next one. Every
 * well-specified protocol of these models but QT computes a Presburger predicate, though not always a short one.
 */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Inference, Inferred } from '../../../src-shared/answers/inference.ts';
import type { Counterexample } from '../../../src-shared/answers/verification.ts';
import type { Limit } from '../../../src-shared/basics/limits.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import { satisfies, sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import { printInput } from '../../../src-shared/protocol/notation.ts';
import { FALSE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import { notObserving } from '../../../src-shared/protocol/classification.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { Convergence } from '../counting/decision.ts';
import { verifyInput } from '../verify/inputs.ts';
import { assuming, requireInputs } from '../model/inputs.ts';
import { isVacuous } from '../smt/inputs.ts';
import { observesOnly } from '../verify/plan.ts';
import { proveByStages } from '../verify/stage-proofs.ts';
import { Guesser } from './guesser.ts';
import { Outputs, type Observed } from './outputs.ts';
import { tryProof } from './proving.ts';

/** In configurations: before the first guess, and when the prover can neither prove nor refute one. */
const EFFORT = { first: 20_000, stuck: 300_000 };
const MOST_GUESSES = 40;
/** For a guess that only adds to the answer. */
const BRIEFLY = { seconds: 2, bytes: 2 ** 29 };
const ASIDE = { seconds: 10, bytes: 2 ** 29 };

class Inferrer {
  readonly #protocol: Protocol;
  readonly #budget: Budget;
  readonly #outputs: Outputs;
  /** Of the output, and of whether there is one. */
  readonly #accepted: Guesser;
  readonly #specified: Guesser;
  #guess?: Formula;
  /** An input that seems to have no output. */
  #suspect?: Counts;

  constructor(protocol: Protocol, budget: Budget) {
    [this.#protocol, this.#budget, this.#outputs] = [protocol, budget, new Outputs(protocol, budget)];
    const byState = [...Map.groupBy(protocol.inputs, ({ state }) => state).values()];
    const groups = byState.map((inputs) => inputs.map(({ symbol }) => symbol));
    [this.#accepted, this.#specified] = [new Guesser(groups), new Guesser(groups)];
  }

  async infer(partly: boolean): Promise<Inferred> {
    const budget = this.#budget;
    budget.status = () => 'Finding the outputs of small inputs';
    this.#learn(await this.#outputs.exactly(EFFORT.first));
    this.#learn(this.#outputs.probes());
    for (let round = 0, searched = false; round < MOST_GUESSES && !this.#suspect; round++) {
      budget.status = () => 'Guessing a predicate';
      const predicate = (this.#guess = await this.#accepted.guess(budget));
      if (!predicate) return this.unknown('No short predicate has the outputs of the inputs that were tried.');
      budget.status = () => `Proving the guess ${printFormula(predicate)}`;
      const {
        verdict,
        input,
        reason = '',
        checkedBy,
      } = await tryProof({ ...this.#protocol, predicate }, Infinity, budget);
      if (verdict === 'correct') return { wellSpecified: true, predicate: printFormula(predicate), checkedBy };
      if (verdict === 'incorrect') {
        this.#learn([{ input: input!, output: satisfies(input!, predicate) ? 0 : 1 }]);
        continue;
      }
      const doubted = input && this.#outputs.byRun(input);
      this.#learn(doubted ? [doubted] : []);
      if (this.#guess && !searched) this.#learn(await this.#outputs.exactly(EFFORT.stuck));
      searched ||= this.#guess !== undefined;
      if (this.#guess) return this.unknown(reason);
    }
    return this.#suspect
      ? this.#illSpecified(this.#suspect, partly)
      : this.unknown(`${MOST_GUESSES} guesses were refuted.`);
  }

  unknown(reason: string, limit?: Limit): Inferred {
    const guess = this.#guess && { guess: printFormula(this.#guess) };
    return {
      wellSpecified: null,
      verdict: 'unknown',
      ...guess,
      reason,
      ...(limit && { limit }),
      checkedUpTo: this.#outputs.checkedUpTo,
    };
  }

  /** A guess that this contradicts is dropped. */
  #learn(observations: readonly Observed[]): void {
    for (const { input, output } of observations) {
      const specified = output !== 'none' && this.#accepted.learn(input, output === 1);
      this.#specified.learn(input, specified);
      if (!specified) this.#suspect ??= input;
      if (!specified || (this.#guess && satisfies(input, this.#guess) !== (output === 1))) this.#guess = undefined;
    }
  }

  async #illSpecified(input: Counts, partly: boolean): Promise<Inferred> {
    const [protocol, budget] = [this.#protocol, this.#budget];
    budget.status = () => `Looking at ${printInput(input)}, which seems to have no output`;
    const found: Counterexample | undefined =
      (await budget.attempt(ASIDE, (part) => verifyInput(protocol, input, part)))?.counterexample ??
      (await proveByStages(protocol, budget)).counterexample;
    if (!found) return this.unknown(`The input ${printInput(input)} seems to have no output, which was not confirmed.`);
    const size = sizeOf(found.input);
    const counterexample = { ...found, smallest: size === sizeOf(input) && size - 1 <= this.#outputs.checkedUpTo };
    const known = { wellSpecified: false, counterexample } as const;
    budget.soFar = () => known;
    budget.keep();
    const partial = partly && (await unlessOutOfTime(() => this.#partial()));
    return { ...known, ...(partial && { partial }) };
  }

  async #partial(): Promise<{ assume: string; predicate: string } | undefined> {
    const guessed = (guesser: Guesser): Promise<Formula | undefined> =>
      this.#budget.attempt(BRIEFLY, (part) => guesser.guess(part));
    const assumption = await guessed(this.#specified);
    const predicate = assumption && assumption.kind !== 'constant' && (await guessed(this.#accepted));
    if (!assumption || !predicate) return undefined;
    this.#budget.status = () => `Proving what it computes where ${printFormula(assumption)}`;
    const { verdict } = await tryProof(
      { ...assuming(this.#protocol, assumption), predicate },
      ASIDE.seconds,
      this.#budget,
    );
    return verdict === 'correct' ? { assume: printFormula(assumption), predicate: printFormula(predicate) } : undefined;
  }
}

/** For work that only adds to an answer which stands without it. */
async function unlessOutOfTime<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}

/** The protocol's own predicate and checks play no part. With `partly`, an ill-specified one is also asked what it computes elsewhere. */
export async function infer(problem: Problem, budget: Budget, partly = true): Promise<Inferred> {
  const protocol = { ...problem.protocol, predicate: undefined, checks: undefined };
  requireInputs(protocol);
  if (await isVacuous(protocol, budget)) return { wellSpecified: true, predicate: printFormula(FALSE), vacuous: true };
  if (observesOnly(protocol)) return new Convergence(protocol, budget).infer();
  const inferrer = new Inferrer(protocol, budget);
  budget.soFar = () => inferrer.unknown('The work ended before a guess was proved.');
  try {
    return await inferrer.infer(partly);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return inferrer.unknown(error.message, error.limit);
  }
}

/** By counting sets alone, which give the whole truth or nothing. */
export async function inferCompletely(problem: Problem, budget: Budget): Promise<Inference> {
  requireInputs(problem.protocol);
  if (!observesOnly(problem.protocol)) throw notObserving(problem.protocol, 'A predicate can be inferred');
  const inferred = await infer(problem, budget);
  if (inferred.wellSpecified === null) throw new LimitReached(inferred.reason, inferred.limit);
  return inferred as Inference;
}

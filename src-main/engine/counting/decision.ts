/**
 * The decision procedure for IO and DO. Both are well behaved, so a configuration converges to b exactly when it
 * cannot reach one that is doomed: one with no stable b-consensus in reach. That is
 *
 *     W(b) = ¬pre*(¬pre*(¬pre*(¬consensus(b)))),
 *
 * a counting set by the closure theorems. On the initial configurations W(1) is the predicate that the protocol
 * computes, and what lies in neither set is ill specified.
 */
import type { Inference } from '../../../src-shared/answers/inference.ts';
import type { Answer, Counterexample, Question } from '../../../src-shared/answers/verification.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import type { Counts, Output } from '../../../src-shared/protocol/configuration.ts';
import { add, atomTerm, connect, not, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../model/budget.ts';
import { examineInput, finiteDeciders, predicateExaminers } from '../explicit/examiners.ts';
import { assuming, assumptionOf, expectedOutput, hasAssumption } from '../model/inputs.ts';
import { initialMarking, reachableNet, runOf } from '../model/net.ts';
import { checkedCounterexample } from '../checkers/runs/counterexample.ts';
import type { Attestation } from '../checkers/attestation.ts';
import type { CountingClaim } from '../checkers/counting/check.ts';
import { CountingSpace } from './closure.ts';
import { FULL, type Diagram } from './diagrams.ts';
import { attested, attestSets, type Insistence } from './evidence.ts';
import { fatesOf, type Fates } from './fates.ts';
import { diagramOf, populations, smallestPopulation } from './formulas.ts';
import { inputSets, type InputSets } from './input-sets.ts';
import { SHORTEST_RUN_ALLOWANCE, Walk } from './witness.ts';
import { describe } from './wording.ts';

export class Convergence {
  readonly #protocol: Protocol;
  readonly #budget: Budget;
  readonly #space: CountingSpace;
  readonly #fates: Fates;
  readonly #began = Date.now();

  constructor(protocol: Protocol, budget: Budget) {
    this.#protocol = protocol;
    this.#budget = budget;
    this.#space = new CountingSpace(reachableNet(protocol), budget);
    this.#fates = fatesOf(this.#space);
  }

  outputOf(input: Counts): Output | undefined {
    const start = initialMarking(this.#space.net, input);
    return ([0, 1] as const).find((output) => !this.#space.has(this.#fates.failing[output], start));
  }

  async verify(question: Question, insistence: Insistence = {}): Promise<Answer> {
    const { counterexample, ...answer } = await this.#decide(question);
    if (counterexample) return { ...answer, counterexample };
    const claim = { protocol: this.#protocol, question, output: answer.output as Output | undefined };
    return attested(answer, await this.#attest(claim, insistence));
  }

  #attest(claim: CountingClaim, insistence: Insistence = {}): Promise<Attestation> {
    return attestSets(this.#space, claim, this.#fates.closures, { began: this.#began, ...insistence });
  }

  async #decide(question: Question): Promise<Answer> {
    const { predicate } = this.#protocol;
    const assumption = assumptionOf(this.#protocol);
    const method = 'counting-sets';
    if (question.scope === 'input') {
      const output = this.outputOf(question.input);
      if (output !== undefined && output === (expectedOutput(this.#protocol, question.input) ?? output))
        return { verdict: 'correct', method, output };
      return { verdict: 'incorrect', method, counterexample: await this.#counterexample(question.input, false) };
    }
    const most = question.scope === 'up-to' ? question.upTo : Infinity;
    const { frame, failing } = this.#overInputs(false);
    const cases = predicate
      ? failing.map((set, output) => ({
          set,
          formula: connect('and', [assumption, output ? predicate : not(predicate)]),
        }))
      : [{ set: frame.diagrams.all(failing), formula: assumption }];
    const input = await smallestPopulation(frame, cases, most);
    if (input) return { verdict: 'incorrect', method, counterexample: await this.#counterexample(input, true) };
    const vacuous = !(await smallestPopulation(frame, [{ set: FULL, formula: assumption }], most));
    return { verdict: 'correct', method, ...(most < Infinity && { checkedUpTo: most }), ...(vacuous && { vacuous }) };
  }

  /** The protocol must have no predicate. */
  async infer(): Promise<Inference> {
    const question = { scope: 'all-inputs' } as const;
    const { counterexample } = await this.#decide(question);
    const { frame, failing, groups } = this.#overInputs(true);
    const { diagrams } = frame;
    const assumption = hasAssumption(this.#protocol) ? assumptionOf(this.#protocol) : undefined;
    const assumed =
      assumption && groups.every((symbols) => symbols.length === 1) ? diagramOf(frame, assumption) : undefined;
    const relevant = diagrams.and(populations(frame), assumed ?? FULL);
    const terms = groups.map((symbols) => add(symbols.map(atomTerm)));
    const write = (set: Diagram): Formula =>
      describe(diagrams, diagrams.and(relevant, set), diagrams.minus(relevant, set), terms);
    const accepted = write(diagrams.not(failing[1]));
    const illSpecified = counterexample && write(diagrams.all(failing));
    const specified = illSpecified ? assuming(this.#protocol, not(illSpecified)) : this.#protocol;
    const checked = await this.#attest({ protocol: { ...specified, predicate: accepted }, question });
    if ('rejection' in checked) throw new LimitReached(checked.rejection);
    if (!counterexample) return { wellSpecified: true, predicate: printFormula(accepted), ...checked };
    // Of the inputs without an output only the smallest has been replayed, so no checker is named.
    return {
      wellSpecified: false,
      illSpecified: printFormula(illSpecified!),
      accepted: printFormula(accepted),
      counterexample,
    };
  }

  #overInputs(merged: boolean): InputSets & { failing: Diagram[] } {
    const sets = inputSets(this.#space, merged);
    return { ...sets, failing: this.#fates.failing.map(sets.convert) };
  }

  async #counterexample(input: Counts, smallest: boolean): Promise<Counterexample> {
    const [protocol, space] = [this.#protocol, this.#space];
    this.#budget.status = () => 'Finding the run that goes wrong';
    const searched = await this.#budget.attempt(SHORTEST_RUN_ALLOWANCE, (budget) =>
      examineInput(predicateExaminers(finiteDeciders, protocol, input), input, budget),
    );
    if (searched?.counterexample) return { ...searched.counterexample, smallest };
    if (searched) throw new Error('The counting sets and exhaustive search disagree.');
    const expected = expectedOutput(protocol, input);
    const start = initialMarking(space.net, input);
    const failures = (expected === undefined ? ([1, 0] as const) : [expected]).map((output) => ({
      expected: output,
      steps: runOf(space.net, start, this.doomedRun(input, output)),
    }));
    return checkedCounterexample(protocol, input, failures, smallest);
  }

  /** Firings from an input that does not converge to `output`, to where it no longer can. */
  doomedRun(input: Counts, output: Output): Walk['firings'] {
    const walk = new Walk(this.#space, initialMarking(this.#space.net, input));
    walk.enter(this.#fates.doomed[output]);
    walk.settle();
    return walk.firings;
  }
}

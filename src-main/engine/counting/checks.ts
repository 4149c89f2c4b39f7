/**
 * Decides checks of IO and DO protocols whose condition is a counting constraint. With V the configurations that
 * break it, `always` fails on pre*(V), and `eventually always` on pre*(¬pre*(¬pre*(V))), as a consensus does.
 * A comparison of input symbols alone may be any Presburger one: each way in which those come out is a case.
 */
import type { CheckOutcome, Question, Unrefuted, Violation } from '../../../src-shared/answers/verification.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { printFormula } from '../../../src-shared/language/syntax/printer.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import { comparisonsIn, connect, FALSE, not, TRUE, type Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { checkExaminers, examineInput, finiteDeciders } from '../explicit/examiners.ts';
import { assumptionOf } from '../model/inputs.ts';
import { countedPlaces, mapComparisons, mentions, onNet, withInput } from '../model/conditions.ts';
import { initialMarking, reachableNet, runOf } from '../model/net.ts';
import { checkedViolation } from '../checkers/runs/violation.ts';
import { CountingSpace } from './closure.ts';
import { FULL, type Diagram } from './diagrams.ts';
import { attested, attestSets, type Closures, type Insistence } from './evidence.ts';
import { diagramOf, smallestPopulation } from './formulas.ts';
import { inputSets } from './input-sets.ts';
import { SHORTEST_RUN_ALLOWANCE, Walk } from './witness.ts';

const MOST_CASES = 256;
const method = 'counting-sets';

/** What the condition comes to on the inputs that satisfy `inputs`. */
interface Case {
  readonly inputs: Formula;
  readonly condition: Formula;
}

function* casesOf(inputs: Formula, condition: Formula): Generator<Case> {
  const pivot = comparisonsIn(condition).find((each) => !mentions(each, 'state'));
  if (!pivot || !mentions(condition, 'state')) {
    // What is left is either about the input alone, and fails exactly where it is false, or free of the input.
    return yield pivot ? { inputs: connect('and', [inputs, not(condition)]), condition: FALSE } : { inputs, condition };
  }
  const text = printFormula(pivot);
  const isPivot = (other: Formula): boolean => !mentions(other, 'state') && printFormula(other) === text;
  for (const value of [TRUE, FALSE]) {
    yield* casesOf(
      connect('and', [inputs, value === TRUE ? pivot : not(pivot)]),
      mapComparisons(condition, (other) => (isPivot(other) ? value : other)),
    );
  }
}

function declined(cause: string): CheckOutcome {
  return { verdict: 'unknown', method, reason: `Counting sets do not apply, since the condition ${cause}.` };
}

class CheckDecision {
  readonly #protocol: Protocol;
  readonly #check: Check;
  readonly #budget: Budget;
  readonly #space: CountingSpace;
  readonly #condition: Formula;
  readonly #began = Date.now();

  constructor(protocol: Protocol, check: Check, budget: Budget) {
    this.#protocol = protocol;
    this.#check = check;
    this.#budget = budget;
    const space = (this.#space = new CountingSpace(reachableNet(protocol), budget));
    this.#condition = onNet(space.net, check.condition);
    budget.status = () => `Closing the sets: ${counted(space.diagrams.nodes, 'node')}`;
  }

  async verify(question: Question, insistence: Insistence): Promise<CheckOutcome> {
    const space = this.#space;
    const assumption = assumptionOf(this.#protocol);
    const condition = question.scope === 'input' ? withInput(this.#condition, question.input) : this.#condition;
    if (comparisonsIn(condition).some((each) => mentions(each, 'state') && mentions(each, 'symbol')))
      return declined('compares counts with the input');
    const cases: Case[] = [];
    for (const each of casesOf(assumption, condition))
      if (cases.push(each) > MOST_CASES) return declined('has too many cases of the input');
    const violations = cases.map((each) => this.#violations(each.condition));
    if (!violations.every((set) => set !== undefined)) return declined('is no counting constraint');
    const closures = violations.map((set) => this.#closures(set));
    const failing = closures.map((sets) => space.atRest(sets.at(-1)!));
    const correct = async (details: Partial<Unrefuted> = {}): Promise<CheckOutcome> => {
      const claim = { protocol: this.#protocol, question, check: this.#check };
      const attestation = await attestSets(space, claim, closures, { began: this.#began, ...insistence });
      return attested({ verdict: 'correct', method, ...details }, attestation);
    };

    if (question.scope === 'input') {
      if (!space.has(failing[0], initialMarking(space.net, question.input))) return correct();
      return { verdict: 'incorrect', method, counterexample: await this.#violation(question.input, false) };
    }
    const most = question.scope === 'up-to' ? question.upTo : Infinity;
    const { frame, convert } = inputSets(space, false);
    const wrong = cases.map(({ inputs }, at) => ({ set: convert(failing[at]), formula: inputs }));
    const input = await smallestPopulation(frame, wrong, most);
    if (input) return { verdict: 'incorrect', method, counterexample: await this.#violation(input, true) };
    const vacuous = !(await smallestPopulation(frame, [{ set: FULL, formula: assumption }], most));
    return correct({ ...(most < Infinity && { checkedUpTo: most }), ...(vacuous && { vacuous }) });
  }

  #violations(condition: Formula): Diagram | undefined {
    const { net, diagrams, levelOf } = this.#space;
    const levels = [...countedPlaces(net)].map(([variable, place]) => [variable, levelOf[place]] as const);
    return diagramOf({ diagrams, levelOf: new Map(levels) }, not(condition));
  }

  #closures(violations: Diagram): Closures {
    const space = this.#space;
    // A condition that need only recur is not hurt by a violation in reach.
    const unsafe = this.#check.when === 'always eventually' ? violations : space.closure(violations);
    if (this.#check.when === 'always') return [unsafe];
    const hopeful = space.closure(space.diagrams.not(space.atRest(unsafe)));
    return [unsafe, hopeful, space.closure(space.diagrams.not(space.atRest(hopeful)))];
  }

  /** Where a counterexample ends: at a violation, where violations stay in reach for ever, or where nothing else does. */
  #pastHelp(violations: Diagram): Diagram {
    const space = this.#space;
    const avoiding = (set: Diagram): Diagram => space.diagrams.not(space.predecessors(set));
    if (this.#check.when === 'always eventually') return avoiding(space.diagrams.not(violations));
    return this.#check.when === 'always' ? violations : avoiding(avoiding(violations));
  }

  async #violation(input: Counts, smallest: boolean): Promise<Violation> {
    const [protocol, check, space] = [this.#protocol, this.#check, this.#space];
    this.#budget.status = () => 'Finding the run that goes wrong';
    const searched = await this.#budget.attempt(SHORTEST_RUN_ALLOWANCE, (budget) =>
      examineInput(checkExaminers(finiteDeciders, protocol, check, input), input, budget),
    );
    if (searched?.counterexample) return { ...searched.counterexample, smallest };
    if (searched) throw new Error('The counting sets and exhaustive search disagree.');
    const start = initialMarking(space.net, input);
    const walk = new Walk(space, start);
    walk.enter(this.#pastHelp(this.#violations(withInput(this.#condition, input))!));
    if (check.when !== 'always') walk.settle();
    return checkedViolation(protocol, check, input, { steps: runOf(space.net, start, walk.firings) }, smallest);
  }
}

/** Unknown, with the reason, where the condition is no counting constraint. */
export async function decideCheck(
  protocol: Protocol,
  check: Check,
  question: Question,
  budget: Budget,
  insistence: Insistence = {},
): Promise<CheckOutcome> {
  if (mentions(check.condition, 'message')) return declined('counts messages');
  return new CheckDecision(protocol, check, budget).verify(question, insistence);
}

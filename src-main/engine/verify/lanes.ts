/** Does the work of one lane of a plan. Each engine is loaded when it is first needed, since most jobs need one. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Answer, CheckOutcome, Question } from '../../../src-shared/answers/verification.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { conjunctionOf } from '../model/asked.ts';
import type { Budget } from '../model/budget.ts';
import { assumedInput } from '../model/inputs.ts';
import type { Goal, Work } from './plan.ts';
import type { Sizes } from './sizes.ts';

export type LaneAnswer = (Answer | CheckOutcome) & {
  /** Where a conjunction of checks fails: those whose condition is false at the end of the run. */
  readonly suspects?: readonly number[];
};

/** The ways to settle one claim. */
interface Methods {
  input(input: Counts, budget: Budget): Promise<LaneAnswer>;
  search(sizes: Sizes, budget: Budget): Promise<LaneAnswer>;
  decide(question: Question, budget: Budget): Promise<LaneAnswer>;
  prove(budget: Budget): Promise<LaneAnswer>;
}

const GLANCE = { sizes: { first: 2, last: 6, stride: 1 }, allowance: { seconds: 0.05, bytes: 2 ** 25 } };
const RUN_CHECKER = 'run checker';

function outputMethods(protocol: Protocol): Methods {
  return {
    input: async (input, budget) => (await import('./inputs.ts')).verifyInput(protocol, input, budget),
    search: async (sizes, budget) => (await import('./sizes.ts')).searchSizes(protocol, sizes, budget),
    decide: async (question, budget) =>
      new (await import('../counting/decision.ts')).Convergence(protocol, budget).verify(question),
    prove: async (budget) => (await import('./stage-proofs.ts')).proveByStages(protocol, budget),
  };
}

function checkMethods(protocol: Protocol, check: Check): Methods {
  return {
    input: async (input, budget) => (await import('./inputs.ts')).verifyCheckOnInput(protocol, check, input, budget),
    search: async (sizes, budget) => (await import('./sizes.ts')).searchCheck(protocol, check, sizes, budget),
    decide: async (question, budget) =>
      (await import('../counting/checks.ts')).decideCheck(protocol, check, question, budget),
    prove: async (budget) => (await import('./stage-proofs.ts')).proveCheck(protocol, check, budget),
  };
}

async function apply(methods: Methods, question: Question, work: Work, budget: Budget): Promise<LaneAnswer> {
  if (work.task === 'search') return methods.search(work.sizes, budget);
  if (work.task === 'prove') {
    // Most faults show among a few agents, and are found sooner than Z3 is loaded.
    const glance =
      work.glancing && (await budget.attempt(GLANCE.allowance, (part) => methods.search(GLANCE.sizes, part)));
    return glance && glance.counterexample ? glance : methods.prove(budget);
  }
  if (work.task === 'decide') return methods.decide(question, budget);
  if (question.scope !== 'input') throw new Error('A lane for one input was planned, but none is in question.');
  return methods.input(question.input, budget);
}

async function pursue(problem: Problem, goal: Goal, work: Work, budget: Budget): Promise<LaneAnswer> {
  const { protocol, scope } = problem;
  if (goal.kind === 'reach') {
    const { avoiding, readEnds, startingFrom, usesClosure } = await import('../model/sets.ts');
    const [from, to] = readEnds(problem, goal);
    if (work.task === 'search' && (usesClosure(from) || usesClosure(to)))
      return (await import('./set-search.ts')).searchSets(protocol, from, to, work.sizes, budget);
    return apply(checkMethods(startingFrom(protocol, from), avoiding(to)), { scope: 'all-inputs' }, work, budget);
  }
  const question = scope.scope === 'input' ? { ...scope, input: assumedInput(protocol, scope.input) } : scope;
  if (goal.kind === 'outputs') return apply(outputMethods(protocol), question, work, budget);
  const answer = await apply(checkMethods(protocol, conjunctionOf(protocol, goal.positions)), question, work, budget);
  if (!answer.counterexample || goal.positions.length === 1) return answer;
  const { input, end } = answer.counterexample;
  return { ...answer, suspects: goal.positions.filter((at) => !meets(protocol.checks![at].condition, input, end)) };
}

export async function runLane(problem: Problem, goal: Goal, work: Work, budget: Budget): Promise<LaneAnswer> {
  const answer = await pursue(problem, goal, work, budget);
  const run = answer.counterexample;
  // A run that was only replayed leaves it to the engine that its end is past help.
  const accepted = run?.endChecked && !('alternative' in run && run.alternative?.endChecked === false);
  return accepted ? { ...answer, checkedBy: RUN_CHECKER } : answer;
}

/** Does the work of one lane of a plan. Each engine is loaded when it is first needed, since most jobs need one. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { Answer, CheckOutcome, Question, Unrefuted } from '../../../src-shared/answers/verification.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { featuresOf, featureWords } from '../../../src-shared/protocol/setting.ts';
import type { Budget } from '../model/budget.ts';
import { answerTo, beginningOf, loweredClaim, loweredQuestion, type LoweredClaim } from '../model/lowering.ts';
import type { Ends } from '../model/sets.ts';
import { COUNTED, type Goal, type Work } from './plan.ts';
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

/** Gives nothing where counting sets honour all that the claim uses. */
function uncounted(claim: LoweredClaim): Unrefuted | undefined {
  const missing = featuresOf(claim.protocol).filter((feature) => !COUNTED.includes(feature));
  if (missing.length === 0) return undefined;
  return {
    verdict: 'unknown',
    method: 'counting-sets',
    reason: `Counting sets do not cover ${featureWords(missing)}.`,
  };
}

async function apply(claim: LoweredClaim, question: Question, work: Work, budget: Budget): Promise<LaneAnswer> {
  const methods = claim.check ? checkMethods(claim.protocol, claim.check) : outputMethods(claim.protocol);
  if (work.task === 'search') return methods.search(work.sizes, budget);
  if (work.task === 'prove') {
    // Most faults show among a few agents, and are found sooner than Z3 is loaded.
    const glance =
      work.glancing && (await budget.attempt(GLANCE.allowance, (part) => methods.search(GLANCE.sizes, part)));
    return glance && glance.counterexample ? glance : methods.prove(budget);
  }
  if (work.task === 'decide') return uncounted(claim) ?? methods.decide(question, budget);
  if (question.scope !== 'input') throw new Error('A lane for one input was planned, but none is in question.');
  return methods.input(question.input, budget);
}

async function reach(problem: Problem, ends: Ends, work: Work, budget: Budget): Promise<LaneAnswer> {
  const { avoiding, readEnds, startingFrom, usesClosure } = await import('../model/sets.ts');
  const [from, to] = readEnds(problem, ends);
  if (work.task === 'search' && (usesClosure(from) || usesClosure(to)))
    return (await import('./set-search.ts')).searchSets(problem.protocol, from, to, work.sizes, budget);
  const claim = { protocol: startingFrom(problem.protocol, from), check: avoiding(to) };
  return apply(claim, { scope: 'all-inputs' }, work, budget);
}

/** An answer about the lowered protocol, in the user's terms. */
function lifted(
  { protocol, scope }: Problem,
  positions: readonly number[] | undefined,
  answer: LaneAnswer,
): LaneAnswer {
  const named = !positions && protocol.answers !== undefined;
  const run = answer.counterexample;
  if (!run) {
    const output = named && answer.verdict === 'correct' && scope.scope === 'input' && answerTo(protocol, scope.input);
    return typeof output === 'string' ? { ...answer, counterexample: undefined, output } : answer;
  }
  const counterexample = {
    ...run,
    ...beginningOf(protocol, run.input),
    ...(named && { expected: answerTo(protocol, run.input) }),
  };
  if (!positions || positions.length === 1) return { ...answer, counterexample };
  const suspects = positions.filter((at) => !meets(protocol.checks![at].condition, run.input, run.end));
  return { ...answer, counterexample, suspects };
}

async function pursue(problem: Problem, goal: Goal, work: Work, budget: Budget): Promise<LaneAnswer> {
  if (goal.kind === 'reach') return reach(problem, goal, work, budget);
  const { protocol, scope } = problem;
  const positions = goal.kind === 'checks' ? goal.positions : undefined;
  const answer = await apply(loweredClaim(protocol, positions), loweredQuestion(protocol, scope), work, budget);
  return lifted(problem, positions, answer);
}

export async function runLane(problem: Problem, goal: Goal, work: Work, budget: Budget): Promise<LaneAnswer> {
  const answer = await pursue(problem, goal, work, budget);
  const run = answer.counterexample;
  // A run that was only replayed leaves it to the engine that its end is past help.
  const accepted = run?.endChecked && !('alternative' in run && run.alternative?.endChecked === false);
  return accepted ? { ...answer, checkedBy: RUN_CHECKER } : answer;
}

/** The same for a user, who is to read the counterexample. That of a conjunction is never shown. */
export async function runShownLane(problem: Problem, goal: Goal, work: Work, budget: Budget): Promise<LaneAnswer> {
  const answer = await runLane(problem, goal, work, budget);
  const run = answer.counterexample;
  if (!run || answer.suspects) return answer;
  if (goal.kind === 'reach') {
    const { withOrigins } = await import('../../../src-shared/language/evaluation/origins.ts');
    return { ...answer, counterexample: { ...run, steps: withOrigins(run.steps, problem) } };
  }
  const position = goal.kind === 'checks' ? goal.positions[0] : undefined;
  return { ...answer, counterexample: await (await import('./showing.ts')).shown(problem, run, position, budget) };
}

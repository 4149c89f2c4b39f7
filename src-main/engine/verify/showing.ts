/** Adds to a counterexample what helps to read it: the cycle at its end, the lines of its rules, the part that fails. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { CheckedFailure, Counterexample, Violation } from '../../../src-shared/answers/verification.ts';
import { failingPart } from '../../../src-shared/language/evaluation/failing-part.ts';
import { withOrigins } from '../../../src-shared/language/evaluation/origins.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import {
  consensusOf,
  sizeOf,
  type Configuration,
  type Counts,
  type Step,
} from '../../../src-shared/protocol/configuration.ts';
import { checkCycle } from '../checkers/runs/counterexample.ts';
import { cycleFrom } from '../explicit/cycle.ts';
import type { Budget } from '../model/budget.ts';
import { judgedBy, mentions, withInput } from '../model/conditions.ts';
import { loweredClaim, type LoweredClaim } from '../model/lowering.ts';
import { netOf } from '../model/net.ts';

type AnyFailure = Omit<CheckedFailure, 'expected'> & Partial<Pick<CheckedFailure, 'expected'>>;

/** A cycle only adds to a verdict that stands without it, so it gets little, and no more than this part of the time. */
const ALLOWANCE = { seconds: 1, bytes: 2 ** 26, part: 1 / 4 };

function checkedCycle(
  { protocol, check }: LoweredClaim,
  input: Counts,
  failure: AnyFailure,
  budget: Budget,
): Step[] | undefined {
  const { end } = failure;
  const part = reachablePart(protocol, Object.keys(end.agents), Object.keys(end.pool));
  const { model } = classify(part);
  const condition = check && withInput(check.condition, input);
  const literal = model === 'DO' && (sizeOf(end.pool) > 0 || (condition && mentions(condition, 'message')));
  const expected = condition || failure.expected !== 0 ? 1 : 0;
  const cycle = cycleFrom(judgedBy(netOf(part, literal ? 'DT' : model), condition), end, expected, budget);
  const isWrong = (each: Configuration): boolean =>
    check ? !meets(check.condition, input, each) : consensusOf(protocol, each.agents) !== expected;
  if (cycle) checkCycle(protocol, end, cycle, isWrong);
  return cycle;
}

/** `position` is that of the check which the run refutes, if it is not about the outputs. */
export async function shown<Run extends Counterexample | Violation>(
  problem: Problem,
  run: Run,
  position: number | undefined,
  budget: Budget,
): Promise<Run> {
  const claim = loweredClaim(problem.protocol, position === undefined ? undefined : [position]);
  const explained = async <F extends AnyFailure>(failure: F): Promise<F> => {
    const seconds = Math.min(ALLOWANCE.seconds, (ALLOWANCE.part * budget.millisecondsLeft) / 1000);
    const goesOn = !failure.stuck && !failure.loop && claim.check?.when !== 'always' && seconds > 0;
    const cycle =
      goesOn &&
      (await budget.attempt({ ...ALLOWANCE, seconds }, (part) => checkedCycle(claim, run.input, failure, part)));
    return {
      ...failure,
      steps: withOrigins(failure.steps, problem),
      ...(failure.loop && { loop: withOrigins(failure.loop, problem) }),
      ...(cycle && { cycle: withOrigins(cycle, problem) }),
    };
  };
  const alternative = 'alternative' in run && run.alternative && (await explained(run.alternative));
  const failing = position === undefined ? undefined : failingPart(problem, position, run.input, run.end);
  return { ...(await explained(run)), ...(alternative && { alternative }), ...(failing && { failing }) };
}

/** Adds to a counterexample what helps to read it: the cycle at its end, the lines of its rules, the part that fails. */
import type { Problem } from '../../../src-shared/analyses/problem.ts';
import type { CheckedFailure, Counterexample, Violation } from '../../../src-shared/answers/verification.ts';
import { failingPart } from '../../../src-shared/language/evaluation/failing-part.ts';
import { withOrigins } from '../../../src-shared/language/evaluation/origins.ts';
import { classify } from '../../../src-shared/protocol/classification.ts';
import { reachablePart } from '../../../src-shared/protocol/completion.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { consensusOf, type Configuration, type Counts, type Step } from '../../../src-shared/protocol/configuration.ts';
import { checkCycle, replay } from '../checkers/runs/counterexample.ts';
import { exploreFuture } from '../checkers/runs/future.ts';
import { cycleFrom, onwardFrom } from '../explicit/cycle.ts';
import type { Budget } from '../model/budget.ts';
import { judgedBy, mentions, withInput } from '../model/conditions.ts';
import { loweredClaim, type LoweredClaim } from '../model/lowering.ts';
import { netOf } from '../model/net.ts';

type AnyFailure = Omit<CheckedFailure, 'expected'> & Partial<Pick<CheckedFailure, 'expected'>>;

/** A cycle only adds to a verdict that stands without it, so it gets little, and no more than this part of the time. */
const ALLOWANCE = { seconds: 1, bytes: 2 ** 26, part: 1 / 4 };

/** The failure with a cycle at its end, for which the run may have to go on. What is lost stays lost on the way. */
function withCycle<F extends AnyFailure>(
  { protocol, check }: LoweredClaim,
  input: Counts,
  failure: F,
  budget: Budget,
): F {
  const part = reachablePart(protocol, Object.keys(failure.end.agents), Object.keys(failure.end.pool));
  const { model } = classify(part);
  const condition = check && withInput(check.condition, input);
  const literal = model === 'DO' && (protocol.model !== 'DO' || (condition && mentions(condition, 'message')));
  const net = judgedBy(netOf(part, literal ? 'DT' : model), condition);
  const expected = condition || failure.expected !== 0 ? 1 : 0;
  const isWrong = (each: Configuration): boolean =>
    check ? !meets(check.condition, input, each) : consensusOf(protocol, each.agents) !== expected;
  const after = (onward: readonly Step[]): F | undefined => {
    const end = replay(protocol, failure.end, onward).at(-1) ?? failure.end;
    const cycle = cycleFrom(net, end, expected, budget);
    if (cycle) checkCycle(protocol, end, cycle, isWrong);
    const stuck = !cycle && onward.length > 0 && exploreFuture(protocol, end, expected).stuck;
    return cycle || stuck ? { ...failure, steps: [...failure.steps, ...onward], end, stuck, cycle } : undefined;
  };
  return after([]) ?? after(onwardFrom(net, failure.end, budget)) ?? failure;
}

/** `position` is that of the check which the run refutes, if it is not about the outputs. */
export async function shown<Run extends Counterexample | Violation>(
  problem: Problem,
  run: Run,
  position: number | undefined,
  budget: Budget,
): Promise<Run> {
  const claim = loweredClaim(problem.protocol, position === undefined ? undefined : [position]);
  const explained = async <F extends AnyFailure>(given: F): Promise<F> => {
    const seconds = Math.min(ALLOWANCE.seconds, (ALLOWANCE.part * budget.millisecondsLeft) / 1000);
    const goesOn = !given.stuck && !given.loop && claim.check?.when !== 'always' && seconds > 0;
    const longer =
      goesOn && (await budget.attempt({ ...ALLOWANCE, seconds }, (part) => withCycle(claim, run.input, given, part)));
    const failure = longer || given;
    return {
      ...failure,
      steps: withOrigins(failure.steps, problem),
      ...(failure.loop && { loop: withOrigins(failure.loop, problem) }),
      ...(failure.cycle && { cycle: withOrigins(failure.cycle, problem) }),
    };
  };
  const alternative = 'alternative' in run && run.alternative && (await explained(run.alternative));
  const main = await explained(run);
  const failing = position === undefined ? undefined : failingPart(problem, position, run.input, main.end);
  return { ...main, ...(alternative && { alternative }), ...(failing && { failing }) };
}

/** Tries a solution of the state equation as a real input, which finds failures far beyond exhaustive search. */
import type { Counterexample, Failure, Violation } from '../../../src-shared/answers/verification.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { meets } from '../../../src-shared/protocol/condition.ts';
import { sizeOf, type Output } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { expectedOutput } from '../model/inputs.ts';
import { onNet, withInput } from '../model/conditions.ts';
import type { Decider } from '../explicit/finite.ts';
import { deciderFor, verifyCheckOnInput, verifyInput } from './inputs.ts';
import { configurationOf, runOf, type Net, type Transition } from '../model/net.ts';
import { checkedCounterexample } from '../checkers/runs/counterexample.ts';
import { checkedViolation } from '../checkers/runs/violation.ts';
import type { Solution } from '../reachability/lemmas.ts';
import type { Candidate } from '../stages/oracle.ts';
import { shows } from '../reachability/patterns.ts';

const ALLOWANCE = { seconds: 3, bytes: 128 * 2 ** 20 };
const EFFORT = 100_000;
const MOST_STEPS = 20_000;

/** Fires the solution's rules in batches, as far as they will go. */
function realise(net: Net, { start, firings }: Solution): { end: number[]; fired: [Transition, number][] } {
  const end = Array.from(start);
  const left = firings.map(Math.floor);
  const fired: [Transition, number][] = [];
  for (let length = -1; length < fired.length && fired.length < MOST_STEPS;) {
    length = fired.length;
    net.transitions.forEach((transition, rule) => {
      if (left[rule] < 1 || !shows(end, transition.pre)) return;
      const spare = (place: number): number => end[place] - transition.pre.filter((each) => each === place).length;
      const times = transition.effect.reduce(
        (most, [place, change]) => (change < 0 ? Math.min(most, Math.floor(spare(place) / -change) + 1) : most),
        left[rule],
      );
      for (const [place, change] of transition.effect) end[place] += change * times;
      left[rule] -= times;
      fired.push([transition, times]);
    });
  }
  return { end, fired };
}

/** How a configuration is judged: at a glance, and by all that can follow it. */
interface Judge {
  readonly expected: Output;
  /** Whether a run that ends in it fails. */
  readonly isWrong: (marking: readonly number[]) => boolean;
  /** Whether being wrong once is failing. */
  readonly strict?: boolean;
  readonly decider: (budget: Budget) => Decider;
}

async function failureAlong(net: Net, solution: Solution, judge: Judge, budget: Budget): Promise<Failure | undefined> {
  const { expected } = judge;
  const { end, fired } = realise(net, solution);
  const steps = runOf(net, solution.start, fired);
  const silent = !net.transitions.some(({ pre }) => shows(end, pre));
  // Under weak fairness even a silent end has a loop to show, in which all pairs meet.
  const obvious = judge.strict || (silent && !net.written.setting?.fairness);
  if (obvious && judge.isWrong(end)) return { expected, steps };
  if ((silent && !judge.isWrong(end)) || end.slice(net.states).some((count) => count > 0)) return undefined;
  return budget.attempt(ALLOWANCE, async (part) => {
    const fate = await judge.decider(part).decide(end, expected, true, 0);
    const rest = fate.kind === 'fails' ? fate.failure() : undefined;
    return rest && { ...rest, steps: [...steps, ...rest.steps] };
  });
}

export async function tryCandidate(
  protocol: Protocol,
  net: Net,
  { input, runs }: Candidate,
  budget: Budget,
): Promise<Counterexample | undefined> {
  const agents = sizeOf(input);
  if (agents > LIMITS.agents) return undefined;
  const expected = expectedOutput(protocol, input);
  // With no predicate, the first run ends in 0 and the second in 1.
  const outputs = expected === undefined ? ([1, 0] as const) : [expected];
  const failures: Failure[] = [];
  for (const [index, output] of outputs.entries()) {
    const judge: Judge = {
      expected: output,
      isWrong: (end) => end.some((count, place) => count > 0 && place < net.states && net.output[place] !== output),
      decider: (part) => deciderFor(net, agents, part, EFFORT),
    };
    const failure = await failureAlong(net, runs[index] ?? runs[0], judge, budget);
    if (failure) failures.push(failure);
  }
  if (failures.length === outputs.length) return checkedCounterexample(protocol, input, failures, false);
  return (await budget.attempt(ALLOWANCE, (part) => verifyInput(protocol, input, part, EFFORT)))?.counterexample;
}

export async function tryViolation(
  protocol: Protocol,
  check: Check,
  net: Net,
  { input, runs }: Candidate,
  budget: Budget,
): Promise<Violation | undefined> {
  const agents = sizeOf(input);
  if (agents > LIMITS.agents) return undefined;
  const judge: Judge = {
    expected: 1,
    isWrong: (end) => !meets(check.condition, input, configurationOf(net, end)),
    strict: check.when === 'always',
    decider: (part) => deciderFor(net, agents, part, EFFORT, withInput(onNet(net, check.condition), input), check.when),
  };
  const failure = await failureAlong(net, runs[0], judge, budget);
  if (failure) return checkedViolation(protocol, check, input, failure, false);
  const outcome = await budget.attempt(ALLOWANCE, (part) => verifyCheckOnInput(protocol, check, input, part, EFFORT));
  return outcome?.counterexample;
}

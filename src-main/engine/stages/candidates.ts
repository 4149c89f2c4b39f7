/** Tries a solution of the state equation as a real input, which finds failures far beyond exhaustive search. */
import type { Counterexample, Failure } from '../../../src-shared/answers/verification.ts';
import { LIMITS } from '../../../src-shared/basics/limits.ts';
import { sizeOf, type Output } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../budget.ts';
import { deciderFor, expectedOutput, verifyInput } from '../inputs.ts';
import { runOf, type Net, type Transition } from '../net.ts';
import { checkedCounterexample } from '../replay/counterexample.ts';
import type { Solution } from './lemmas.ts';
import type { Candidate } from './oracle.ts';
import { shows } from './patterns.ts';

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

async function failureAlong(
  net: Net,
  solution: Solution,
  agents: number,
  expected: Output,
  budget: Budget,
): Promise<Failure | undefined> {
  const { end, fired } = realise(net, solution);
  const steps = runOf(net, solution.start, fired);
  if (!net.transitions.some(({ pre }) => shows(end, pre))) {
    return end.some((count, place) => count > 0 && place < net.states && net.output[place] !== expected)
      ? { expected, steps }
      : undefined;
  }
  if (end.slice(net.states).some((count) => count > 0)) return undefined;
  return budget.attempt(ALLOWANCE, async (part) => {
    const fate = await deciderFor(net, agents, part, EFFORT).decide(end, expected, true);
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
    const failure = await failureAlong(net, runs[index] ?? runs[0], agents, output, budget);
    if (failure) failures.push(failure);
  }
  if (failures.length === outputs.length) return checkedCounterexample(protocol, input, failures, false);
  return (await budget.attempt(ALLOWANCE, (part) => verifyInput(protocol, input, part, EFFORT)))?.counterexample;
}

/** Judges inputs one at a time, with the decider that the net's model calls for. */
import type { Answer, Failure } from '../../../src-shared/answers/verification.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { satisfies, sizeOf, type Counts, type Output } from '../../../src-shared/protocol/configuration.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { onNet } from '../model/conditions.ts';
import { PoolDecider } from '../delayed/pool.ts';
import { FiniteDecider, type Decider } from '../explicit/finite.ts';
import { SafetyDecider } from '../explicit/safety.ts';
import { initialMarking, reachableNet, type Net } from '../model/net.ts';
import { checkedCounterexample } from '../checkers/runs/counterexample.ts';

export { assumedInputs } from '../model/assumption.ts';

/** Judges inputs of one size, sharing what it learns among them. */
export interface Examiner<A> {
  judge(input: Counts): Promise<A>;
  readonly configurations: number;
}

export type Examiners<A> = (agents: number, budget: Budget, effort?: number) => Examiner<A>;

export function expectedOutput({ predicate }: Protocol, input: Counts): Output | undefined {
  return predicate && (satisfies(input, predicate) ? 1 : 0);
}

/**
 * `effort` caps the configurations that one input with an unbounded pool may take. A `condition` must be free of input
 * symbols. Its value then stands in for the outputs, so that converging to 1 is meeting it `when` it is meant to hold.
 */
export function deciderFor(
  plain: Net,
  agents: number,
  budget: Budget,
  effort = Infinity,
  condition?: Formula,
  when: Check['when'] = 'eventually always',
): Decider {
  const net = condition ? { ...plain, condition: onNet(plain, condition) } : plain;
  if (net.model === 'DT' || net.model === 'QT') return new PoolDecider(net, agents, budget, effort, when);
  return new (when === 'always' ? SafetyDecider : FiniteDecider)(net, agents, budget);
}

/** With no predicate, an input is right if it converges to either output. */
export async function judge(protocol: Protocol, net: Net, decider: Decider, input: Counts): Promise<Answer> {
  const expected = expectedOutput(protocol, input);
  const start = initialMarking(net, input);
  const failures: (() => Failure)[] = [];
  let answer: Answer = { verdict: 'incorrect', method: 'exhaustive' };
  for (const output of expected === undefined ? ([1, 0] as const) : [expected]) {
    const fate = await decider.decide(start, output, expected !== undefined);
    if (fate.kind === 'converges') return { verdict: 'correct', method: fate.method, output };
    if (fate.kind === 'open') answer = { verdict: 'unknown', method: 'squeeze', reason: fate.reason };
    else {
      failures.push(fate.failure);
      if (fate.method !== 'exhaustive') answer = { ...answer, method: fate.method };
    }
  }
  if (answer.verdict === 'unknown') return answer;
  return {
    ...answer,
    counterexample: checkedCounterexample(
      protocol,
      input,
      failures.map((failure) => failure()),
      false,
    ),
  };
}

/** For the inputs that use only the symbols of `only`, if that is given. */
export function predicateExaminers(protocol: Protocol, only?: Counts): Examiners<Answer> {
  const net = reachableNet(protocol, only);
  return (agents, budget, effort) => {
    const decider = deciderFor(net, agents, budget, effort);
    return {
      judge: (input) => judge(protocol, net, decider, input),
      get configurations() {
        return decider.configurations;
      },
    };
  };
}

export function examineInput<A>(examiners: Examiners<A>, input: Counts, budget: Budget, effort?: number): Promise<A> {
  return budget.scoped(async () => {
    const examiner = examiners(sizeOf(input), budget, effort);
    budget.status = () => `Searching: ${counted(examiner.configurations, 'configuration')}`;
    return { ...(await examiner.judge(input)), configurations: examiner.configurations };
  });
}

export function verifyInput(protocol: Protocol, input: Counts, budget: Budget, effort?: number): Promise<Answer> {
  return examineInput(predicateExaminers(protocol, input), input, budget, effort);
}

/** Judges inputs one at a time, with the decider that the net's model calls for. */
import type { Answer, Failure } from '../../src-shared/answers/verification.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { satisfies, sizeOf, type Counts, type Output } from '../../src-shared/protocol/configuration.ts';
import { symbolsOf, type Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from './budget.ts';
import { PoolDecider } from './delayed/pool.ts';
import { FiniteDecider, type Decider } from './explicit/finite.ts';
import { initialMarking, reachableNet, type Net } from './net.ts';
import { checkedCounterexample } from './replay/counterexample.ts';

/** Every input of that many agents, those with the most of the first symbol first. */
export function* inputsOfSize(symbols: readonly string[], agents: number): Generator<Counts> {
  const counts: number[] = symbols.map((_, at) => (at === 0 ? agents : 0));
  const last = symbols.length - 1;
  for (;;) {
    yield Object.fromEntries(symbols.map((symbol, at) => [symbol, counts[at]]));
    const donor = counts.findLastIndex((count, at) => at < last && count > 0);
    if (donor < 0) return;
    const gathered = counts[last] + 1;
    counts[last] = 0;
    counts[donor]--;
    counts[donor + 1] = gathered;
  }
}

export function expectedOutput({ predicate }: Protocol, input: Counts): Output | undefined {
  return predicate && (satisfies(input, predicate) ? 1 : 0);
}

/** `effort` caps the configurations that one input with an unbounded pool may take. */
export function deciderFor(net: Net, agents: number, budget: Budget, effort = Infinity): Decider {
  const pooled = net.model === 'DT' || net.model === 'QT';
  return pooled ? new PoolDecider(net, agents, budget, effort) : new FiniteDecider(net, agents, budget);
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

export function verifyInput(protocol: Protocol, input: Counts, budget: Budget, effort?: number): Promise<Answer> {
  return budget.scoped(async () => {
    const net = reachableNet(protocol, input);
    const decider = deciderFor(net, sizeOf(input), budget, effort);
    budget.status = () => `Searching: ${counted(decider.configurations, 'configuration')}`;
    return { ...(await judge(protocol, net, decider, input)), configurations: decider.configurations };
  });
}

export function* assumedInputs(protocol: Protocol, agents: number, budget: Budget): Generator<Counts> {
  for (const input of inputsOfSize(symbolsOf(protocol), agents)) {
    budget.check();
    if (!protocol.precondition || satisfies(input, protocol.precondition)) yield input;
  }
}

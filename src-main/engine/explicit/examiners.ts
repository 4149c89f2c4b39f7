/**
 * Judges inputs one at a time, against the predicate or a check. `eventually always` is convergence to 1, with the
 * condition's value in place of the agents' outputs, so it has the same deciders as a predicate. `always` asks only
 * what can be reached. The caller chooses the deciders, since those of this folder cannot count messages.
 */
import type { Answer, CheckOutcome, Failure, Verdict } from '../../../src-shared/answers/verification.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import { sizeOf, type Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { checkedCounterexample } from '../checkers/runs/counterexample.ts';
import { checkedViolation } from '../checkers/runs/violation.ts';
import type { Budget } from '../model/budget.ts';
import { judgedBy, mentions, onNet, withInput } from '../model/conditions.ts';
import { expectedOutput } from '../model/inputs.ts';
import { initialMarking, literalNet, reachableNet, type Net } from '../model/net.ts';
import type { Formula } from '../../../src-shared/protocol/predicate.ts';
import { FiniteDecider, type Decider, type Fate } from './finite.ts';
import { CrashDecider } from './crashes.ts';
import { SafetyDecider } from './safety.ts';
import { WeakDecider } from './weak.ts';
import { crashesOf } from '../model/tolerance.ts';

/** Judges inputs of one size, sharing what it learns among them. */
export interface Examiner<A> {
  judge(input: Counts): Promise<A>;
  readonly configurations: number;
}

export type Examiners<A> = (agents: number, budget: Budget, effort?: number) => Examiner<A>;

/**
 * `effort` caps the configurations that one input with an unbounded pool may take. A `condition` must be free of input
 * symbols. Its value then stands in for the outputs, so that converging to 1 is meeting it `when` it is meant to hold.
 */
export type Deciders = (
  net: Net,
  agents: number,
  budget: Budget,
  effort?: number,
  condition?: Formula,
  when?: Check['when'],
) => Decider;

/** For the nets in which an input reaches finitely many configurations: all but DT and QT. */
export const finiteDeciders: Deciders = (net, agents, budget, _effort, condition, when) => {
  const judged = judgedBy(net, condition, when);
  const { crashes, fairness } = net.written.setting ?? {};
  const strict = when === 'always';
  const Plain = strict ? SafetyDecider : fairness ? WeakDecider : FiniteDecider;
  const plain = (size: number): Decider => new Plain(judged, size, budget);
  return crashes ? new CrashDecider(judged, agents, budget, strict, plain) : plain(agents);
};

/** With no predicate, an input is right if it converges to either output. */
async function judge(protocol: Protocol, net: Net, decider: Decider, input: Counts): Promise<Answer> {
  const expected = expectedOutput(protocol, input);
  const start = initialMarking(net, input);
  const failures: (() => Failure)[] = [];
  let answer: Answer = { verdict: 'incorrect', method: 'exhaustive' };
  for (const output of expected === undefined ? ([1, 0] as const) : [expected]) {
    const fate = await decider.decide(start, output, expected !== undefined, crashesOf(protocol, input));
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
export function predicateExaminers(deciderFor: Deciders, protocol: Protocol, only?: Counts): Examiners<Answer> {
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

export interface CheckExaminer extends Examiner<CheckOutcome> {
  /** The verdict alone, which spares finding a run and replaying it. */
  verdictOn(input: Counts): Promise<Verdict>;
}

const VERDICTS = { converges: 'correct', fails: 'incorrect', open: 'unknown' } as const;

/** For the inputs that use only the symbols of `only`, if that is given. */
export function checkExaminers(
  deciderFor: Deciders,
  protocol: Protocol,
  check: Check,
  only?: Counts,
): (agents: number, budget: Budget, effort?: number) => CheckExaminer {
  // A DO net knows which messages can be had, but not how many there are.
  const net = mentions(check.condition, 'message') ? literalNet(protocol) : reachableNet(protocol, only);
  const general = onNet(net, check.condition);
  const sameForAll = !mentions(general, 'symbol');
  return (agents, budget, effort) => {
    let current: Decider | undefined;
    let earlier = 0;
    const fateOf = async (input: Counts, final: boolean): Promise<Fate> => {
      const condition = sameForAll ? general : withInput(general, input);
      if (condition.kind === 'constant' && condition.value) return { kind: 'converges', method: 'exhaustive' };
      current ??= deciderFor(net, agents, budget, effort, condition, check.when);
      const fate = await current.decide(initialMarking(net, input), 1, final, crashesOf(protocol, input));
      if (!sameForAll || (final && fate.kind === 'fails'))
        [earlier, current] = [earlier + current.configurations, undefined];
      return fate;
    };
    const judge = async (input: Counts): Promise<CheckOutcome> => {
      const fate = await fateOf(input, true);
      if (fate.kind === 'open') return { verdict: 'unknown', method: 'squeeze', reason: fate.reason };
      if (fate.kind === 'converges') return { verdict: 'correct', method: fate.method };
      const counterexample = checkedViolation(protocol, check, input, fate.failure(), false);
      return { verdict: 'incorrect', method: fate.method, counterexample };
    };
    // A decider that serves one input is garbage afterwards.
    const tidily = <T>(work: () => Promise<T>): Promise<T> => (sameForAll ? work() : budget.scoped(work));
    return {
      judge: (input) => tidily(() => judge(input)),
      verdictOn: (input) => tidily(async () => VERDICTS[(await fateOf(input, false)).kind]),
      get configurations() {
        return earlier + (current?.configurations ?? 0);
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

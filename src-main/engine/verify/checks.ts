/**
 * Judges inputs against a check. `eventually always` is convergence to 1, with the condition's value in place of the
 * agents' outputs, so it has the same deciders as a predicate. `always` asks only what can be reached.
 */
import type { CheckOutcome, Verdict } from '../../../src-shared/answers/verification.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import type { Budget } from '../model/budget.ts';
import { mentions, onNet, withInput } from '../model/conditions.ts';
import type { Decider, Fate } from '../explicit/finite.ts';
import { deciderFor, examineInput, type Examiner } from './inputs.ts';
import { initialMarking, literalNet, reachableNet } from '../model/net.ts';
import { checkedViolation } from '../checkers/runs/violation.ts';

export interface CheckExaminer extends Examiner<CheckOutcome> {
  /** The verdict alone, which spares finding a run and replaying it. */
  verdictOn(input: Counts): Promise<Verdict>;
}

const VERDICTS = { converges: 'correct', fails: 'incorrect', open: 'unknown' } as const;

/** For the inputs that use only the symbols of `only`, if that is given. */
export function checkExaminers(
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
      const fate = await current.decide(initialMarking(net, input), 1, final);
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

export function verifyCheckOnInput(
  protocol: Protocol,
  check: Check,
  input: Counts,
  budget: Budget,
  effort?: number,
): Promise<CheckOutcome> {
  return examineInput(checkExaminers(protocol, check, input), input, budget, effort);
}

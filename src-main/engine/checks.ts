/**
 * Judges inputs against a check. `eventually always` is convergence to 1, with the condition's value in place of the
 * agents' outputs, so it has the same deciders as a predicate. `always` asks only what can be reached.
 */
import type { CheckOutcome } from '../../src-shared/answers/verification.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from './budget.ts';
import { mentions, onNet, withInput } from './conditions.ts';
import type { Decider } from './explicit/finite.ts';
import { deciderFor, examineInput, type Examiners } from './inputs.ts';
import { initialMarking, literalNet, reachableNet } from './net.ts';
import { checkedViolation } from './replay/violation.ts';

/** For the inputs that use only the symbols of `only`, if that is given. */
export function checkExaminers(protocol: Protocol, check: Check, only?: Counts): Examiners<CheckOutcome> {
  // A DO net knows which messages can be had, but not how many there are.
  const net = mentions(check.condition, 'message') ? literalNet(protocol) : reachableNet(protocol, only);
  const general = onNet(net, check.condition);
  const sameForAll = !mentions(general, 'symbol');
  return (agents, budget, effort) => {
    let current: Decider | undefined;
    let earlier = 0;
    const judge = async (input: Counts): Promise<CheckOutcome> => {
      const condition = sameForAll ? general : withInput(general, input);
      if (condition.kind === 'constant' && condition.value) return { verdict: 'correct', method: 'exhaustive' };
      current ??= deciderFor(net, agents, budget, effort, condition, check.when);
      const fate = await current.decide(initialMarking(net, input), 1, true);
      if (!sameForAll || fate.kind === 'fails') [earlier, current] = [earlier + current.configurations, undefined];
      if (fate.kind === 'open') return { verdict: 'unknown', method: 'squeeze', reason: fate.reason };
      if (fate.kind === 'converges') return { verdict: 'correct', method: fate.method };
      const counterexample = checkedViolation(protocol, check, input, fate.failure(), false);
      return { verdict: 'incorrect', method: fate.method, counterexample };
    };
    return {
      judge: sameForAll ? judge : (input) => budget.scoped(() => judge(input)),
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

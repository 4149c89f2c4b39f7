/** Judges one input of any model, with the decider that its net calls for. */
import type { Answer, CheckOutcome } from '../../../src-shared/answers/verification.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { PoolDecider } from '../delayed/pool.ts';
import {
  checkExaminers,
  examineInput,
  finiteDeciders,
  predicateExaminers,
  type Deciders,
} from '../explicit/examiners.ts';
import type { Budget } from '../model/budget.ts';
import { judgedBy } from '../model/conditions.ts';

export const deciderFor: Deciders = (net, agents, budget, effort = Infinity, condition, when = 'eventually always') =>
  net.model === 'DT' || net.model === 'QT'
    ? new PoolDecider(judgedBy(net, condition), agents, budget, effort, when)
    : finiteDeciders(net, agents, budget, effort, condition, when);

export function verifyInput(protocol: Protocol, input: Counts, budget: Budget, effort?: number): Promise<Answer> {
  return examineInput(predicateExaminers(deciderFor, protocol, input), input, budget, effort);
}

export function verifyCheckOnInput(
  protocol: Protocol,
  check: Check,
  input: Counts,
  budget: Budget,
  effort?: number,
): Promise<CheckOutcome> {
  return examineInput(checkExaminers(deciderFor, protocol, check, input), input, budget, effort);
}

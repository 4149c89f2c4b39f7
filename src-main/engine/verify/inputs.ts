/** Judges one input of any model, with the decider that its net calls for. */
import type { Answer, CheckOutcome } from '../../../src-shared/answers/verification.ts';
import type { Counts } from '../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../src-shared/protocol/protocol.ts';
import { PoolDecider } from '../delayed/pool.ts';
import { PoolSettingDecider } from '../delayed/settings.ts';
import {
  checkExaminers,
  examineInput,
  finiteDeciders,
  predicateExaminers,
  type Deciders,
} from '../explicit/examiners.ts';
import type { Budget } from '../model/budget.ts';
import { judgedBy } from '../model/conditions.ts';

export const deciderFor: Deciders = (net, agents, budget, effort = Infinity, condition, when = 'eventually always') => {
  if (net.model !== 'DT' && net.model !== 'QT') return finiteDeciders(net, agents, budget, effort, condition, when);
  const judged = judgedBy(net, condition, when);
  const plain = !judged.recurring && !net.written.setting?.crashes;
  return new (plain ? PoolDecider : PoolSettingDecider)(judged, agents, budget, effort, when);
};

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

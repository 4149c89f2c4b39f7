/** The checker for a run against a check. Like the one for predicates, it works on names and trusts no engine. */
import type { Failure, Violation } from '../../../../src-shared/answers/verification.ts';
import { meets } from '../../../../src-shared/protocol/condition.ts';
import { countOf, initialConfiguration, sizeOf, type Counts } from '../../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { checkedInput, checkLoop, replay } from './counterexample.ts';
import { checkCrashes } from './crashes.ts';
import { checkMeetings } from './meetings.ts';
import { ReplayFailed } from './rejection.ts';
import { countsMessages, exploreFuture, surelyBroken } from './future.ts';

export function checkedViolation(
  protocol: Protocol,
  { when, condition }: Check,
  given: Counts,
  { steps, loop, weights, named }: Omit<Failure, 'expected'>,
  smallest: boolean,
): Violation {
  const input = checkedInput(protocol, given);
  const start = initialConfiguration(protocol, input);
  const end = replay(protocol, start, steps).at(-1) ?? start;
  checkCrashes(protocol, input, steps);
  const violation = { input, steps, end, stuck: false, endChecked: true, smallest };
  if (when === 'always') {
    if (meets(condition, input, end)) throw new ReplayFailed('the condition holds where it ends');
    return violation;
  }
  const recurring = when === 'always eventually';
  if (protocol.setting?.fairness) {
    checkMeetings(protocol, end, { loop, named }, (each) => !meets(condition, input, each), recurring);
    return { ...violation, loop, named };
  }
  const promised = { condition, input, recurring };
  if (loop) {
    if (recurring) throw new ReplayFailed('its loop is not shown to keep the condition false');
    checkLoop(protocol, end, { loop, weights }, ({ agents, pool }, grows) =>
      surelyBroken(promised, (role, name) => countOf(role === 'state' ? agents : pool, name), grows),
    );
    return { ...violation, loop, weights };
  }
  if (protocol.model === 'DO' && !countsMessages(condition) && sizeOf(end.pool) > 0)
    throw new ReplayFailed('messages are left in the pool');
  const { finding, stuck } = exploreFuture(protocol, end, promised);
  if (finding === 'recovers') throw new ReplayFailed('the run ends where it can still recover');
  return { ...violation, stuck, endChecked: finding === 'doomed' };
}

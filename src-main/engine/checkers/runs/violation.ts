/** The checker for a run against a check. Like the one for predicates, it works on names and trusts no engine. */
import type { Failure, Violation } from '../../../../src-shared/answers/verification.ts';
import { meets } from '../../../../src-shared/protocol/condition.ts';
import { countOf, initialConfiguration, sizeOf, type Counts } from '../../../../src-shared/protocol/configuration.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { checkedInput, checkLoop, replay, ReplayFailed } from './counterexample.ts';
import { countsMessages, exploreFuture, surelyBroken } from './future.ts';

export function checkedViolation(
  protocol: Protocol,
  { when, condition }: Check,
  given: Counts,
  { steps, loop, weights }: Omit<Failure, 'expected'>,
  smallest: boolean,
): Violation {
  const input = checkedInput(protocol, given);
  const start = initialConfiguration(protocol, input);
  const end = replay(protocol, start, steps).at(-1) ?? start;
  const violation = { input, steps, end, stuck: false, endChecked: true, smallest };
  if (when === 'always') {
    if (meets(condition, input, end)) throw new ReplayFailed('the condition holds where it ends');
    return violation;
  }
  const promised = { condition, input };
  if (loop) {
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

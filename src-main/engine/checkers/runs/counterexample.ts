/**
 * The checker that every counterexample passes before anyone sees it. It works on names, from the protocol as the
 * user gave it, and shares no table, net or search with the engines. What it rejects is a fault of ours.
 */
import type { CheckedFailure, Counterexample, Failure } from '../../../../src-shared/answers/verification.ts';
import { reachablePart } from '../../../../src-shared/protocol/completion.ts';
import {
  consensusOf,
  countOf,
  fire,
  initialConfiguration,
  repetitions,
  satisfies,
  sizeOf,
  type Configuration,
  type Counts,
  type Step,
} from '../../../../src-shared/protocol/configuration.ts';
import {
  keyOf,
  kindOf,
  ruleKey,
  symbolsOf,
  type Protocol,
  type Rule,
} from '../../../../src-shared/protocol/protocol.ts';
import { checkCrashes } from './crashes.ts';
import { exploreFuture } from './future.ts';
import { checkMeetings } from './meetings.ts';
import { ReplayFailed } from './rejection.ts';

/** The input with every symbol listed, if it is one that the protocol is asked about. */
export function checkedInput(protocol: Protocol, given: Counts): Counts {
  const input = Object.fromEntries(symbolsOf(protocol).map((symbol) => [symbol, countOf(given, symbol)]));
  if (!Object.values(input).every((count) => Number.isInteger(count) && count >= 0))
    throw new ReplayFailed('its input is no population');
  if (sizeOf(input) < 2) throw new ReplayFailed('it has fewer than two agents');
  if (protocol.precondition && !satisfies(input, protocol.precondition))
    throw new ReplayFailed('the assumption rules it out');
  return input;
}

/** `failures` has one run when there is a predicate, and one against each output when there is none. */
export function checkedCounterexample(
  protocol: Protocol,
  given: Counts,
  failures: readonly Failure[],
  smallest: boolean,
): Counterexample {
  const input = checkedInput(protocol, given);
  const needed = protocol.predicate ? [Number(satisfies(input, protocol.predicate))] : [0, 1];
  if (String(failures.map(({ expected }) => expected).sort()) !== String(needed))
    throw new ReplayFailed('it expects the wrong output');
  for (const { steps } of failures) checkCrashes(protocol, input, steps);
  const [first, alternative] = failures.map((failure) =>
    checkFailure(protocol, initialConfiguration(protocol, input), failure),
  );
  return { input, ...first, smallest, ...(alternative && { alternative }) };
}

/** Whether a rule is written in the protocol or implied by its model, or is a crash in a setting that has them. */
function ruleTest(protocol: Protocol): (rule: Rule) => boolean {
  const written = new Set(protocol.rules.map(ruleKey));
  const leftSides = new Set(protocol.rules.map(({ pre }) => keyOf(pre)));
  const senderMoves = new Set(protocol.rules.map(({ pre, post }) => keyOf([pre[0], post[0]])));
  return (rule) => {
    const { pre, post } = rule;
    if (post.length === 0) return pre.length === 1 && protocol.setting?.crashes !== undefined;
    if (leftSides.has(keyOf(pre))) return written.has(ruleKey(rule));
    if (protocol.model === 'IT') return pre[1] === post[1] && senderMoves.has(keyOf([pre[0], post[0]]));
    return (protocol.model === 'DT' || protocol.model === 'DO') && kindOf(rule) === 'receive' && pre[0] === post[0];
  };
}

/** The configuration after each step. */
export function replay(protocol: Protocol, start: Configuration, steps: readonly Step[]): Configuration[] {
  const isRule = ruleTest(protocol);
  let current = start;
  return steps.map((step, index) => {
    if (!isRule(step)) throw new ReplayFailed(`step ${index + 1} is no rule of the protocol`);
    if (!Number.isSafeInteger(step.times) || step.times < 1 || step.times > repetitions(current, step)) {
      throw new ReplayFailed(`step ${index + 1} is not enabled`);
    }
    return (current = fire(current, step, step.times));
  });
}

function checkFailure(protocol: Protocol, start: Configuration, failure: Failure): CheckedFailure {
  const end = replay(protocol, start, failure.steps).at(-1) ?? start;
  if (failure.loop || protocol.setting?.fairness) {
    const check = protocol.setting?.fairness ? checkMeetings : checkLoop;
    check(protocol, end, failure, ({ agents }) => consensusOf(protocol, agents) !== failure.expected);
    return { ...failure, end, stuck: false, endChecked: true };
  }
  if (protocol.model === 'DO' && sizeOf(end.pool) > 0) throw new ReplayFailed('messages are left in the pool');
  const future = exploreFuture(protocol, end, failure.expected);
  if (future.finding === 'recovers') throw new ReplayFailed('the run ends where it can still recover');
  return { ...failure, end, stuck: future.stuck, endChecked: future.finding === 'doomed' };
}

/** The cycle must return to the end, through a configuration that is wrong. */
export function checkCycle(
  protocol: Protocol,
  end: Configuration,
  cycle: readonly Step[],
  isWrong: (configuration: Configuration) => boolean,
): void {
  const singly = cycle.flatMap((step) => new Array<Step>(step.times).fill({ ...step, times: 1 }));
  const along = replay(protocol, end, singly);
  const last = along.at(-1);
  const same = (part: keyof Configuration): boolean =>
    sizeOf(last![part]) === sizeOf(end[part]) &&
    Object.entries(end[part]).every(([name, count]) => countOf(last![part], name) === count);
  if (!last || !same('agents') || !same('pool')) throw new ReplayFailed('its cycle does not return');
  if (!along.some(isWrong)) throw new ReplayFailed('nothing is wrong along its cycle');
}

/**
 * The loop raises a weighted count that no rule in reach lowers. So each configuration is reachable from only
 * finitely many of the run, and fairness asks nothing of it. `isWrong` is asked about the configurations of the
 * first round, and told which messages get more in each later one.
 */
export function checkLoop(
  protocol: Protocol,
  end: Configuration,
  { loop, weights }: Pick<Failure, 'loop' | 'weights'>,
  isWrong: (configuration: Configuration, grows: (message: string) => boolean) => boolean,
): void {
  const along = replay(protocol, end, loop!);
  const last = along.at(-1);
  if (protocol.model !== 'QT' || !weights || !last) throw new ReplayFailed('its loop is not backed');
  const covers = (part: keyof Configuration): boolean =>
    Object.entries(end[part]).every(([name, count]) => countOf(last[part], name) >= count);
  if (!covers('agents') || !covers('pool')) throw new ReplayFailed('its loop cannot be repeated');
  const grows = (message: string): boolean => countOf(last.pool, message) > countOf(end.pool, message);
  if (!along.some((configuration) => isWrong(configuration, grows))) throw new ReplayFailed('its loop converges');
  const weigh = ([state, message]: readonly string[]): bigint =>
    BigInt(countOf(weights.agents, state)) + BigInt(message === undefined ? 0 : countOf(weights.pool, message));
  const gain = ({ pre, post }: Rule): bigint => weigh(post) - weigh(pre);
  const usable = reachablePart(protocol, Object.keys(end.agents), Object.keys(end.pool)).rules;
  if (usable.some((rule) => gain(rule) < 0n) || !loop!.some((step) => gain(step) > 0n))
    throw new ReplayFailed('its loop is not shown to be fair');
}

/** The checker for the loop of a weakly fair run. It reads for itself what an ordered pair may do. */
import type { Failure } from '../../../../src-shared/answers/verification.ts';
import { countOf, sizeOf, tally, type Configuration } from '../../../../src-shared/protocol/configuration.ts';
import { keyOf, type Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { ReplayFailed } from './rejection.ts';

/** What the two agents of a pair may become. Without a rule of its own or of the model's, they stay. */
function outcomesOf({ model, rules }: Protocol): (first: string, second: string) => (readonly string[])[] {
  const byPair = Map.groupBy(rules, ({ pre }) => keyOf(pre));
  const bySender = Map.groupBy(rules, ({ pre }) => pre[0]);
  return (first, second) => {
    const own = byPair.get(keyOf([first, second]))?.map(({ post }) => post);
    const mirrored =
      model === 'PP' ? byPair.get(keyOf([second, first]))?.map(({ post }) => post.toReversed()) : undefined;
    const sent = model === 'IT' && !own ? bySender.get(first)?.map(({ post }) => [post[0], second]) : undefined;
    return own ?? mirrored ?? sent ?? [[first, second]];
  };
}

/** The loop must pass a configuration that is wrong or, with `throughout`, no other. */
export function checkMeetings(
  protocol: Protocol,
  end: Configuration,
  { loop, named }: Pick<Failure, 'loop' | 'named'>,
  isWrong: (configuration: Configuration) => boolean,
  throughout = false,
): void {
  if (!loop || !named) throw new ReplayFailed('it has no loop on named agents');
  const size = named.length;
  let agents = tally(named.map((state) => [state, 1]));
  if (size !== sizeOf(end.agents) || named.some((state) => countOf(agents, state) !== countOf(end.agents, state)))
    throw new ReplayFailed('the named agents are not those at its end');
  const outcomes = outcomesOf(protocol);
  const states = [...named];
  const met = new Set<number>();
  let wrong = isWrong(end);
  for (const [index, { pre, post, times, agents: pair }] of loop.entries()) {
    const [first, second] = (pair ?? []).map((agent) => agent - 1);
    const present = first !== second && states[first] !== undefined && states[second] !== undefined;
    if (!present || times !== 1 || keyOf(pre) !== keyOf([states[first], states[second]]))
      throw new ReplayFailed(`meeting ${index + 1} is not one of two agents in these states`);
    if (!outcomes(pre[0], pre[1]).some((outcome) => keyOf(outcome) === keyOf(post)))
      throw new ReplayFailed(`meeting ${index + 1} follows no rule`);
    met.add(first * size + second);
    [states[first], states[second]] = post;
    if (wrong !== throughout || keyOf(pre) === keyOf(post)) continue;
    agents = tally([...Object.entries(agents), [pre[0], -1], [pre[1], -1], [post[0], 1], [post[1], 1]]);
    wrong = isWrong({ agents, pool: {} });
  }
  if (keyOf(states) !== keyOf(named)) throw new ReplayFailed('its loop does not return');
  if (met.size < size * (size - 1)) throw new ReplayFailed('some pair never meets in its loop');
  if (!wrong) throw new ReplayFailed('its loop does not go wrong');
}

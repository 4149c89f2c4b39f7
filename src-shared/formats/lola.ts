/** The net of one input, for the model checker LoLA. */
import { Refusal } from '../basics/refusal.ts';
import { countOf, initialConfiguration, leaderCount, sizeOf, type Counts } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { arcsOf, identifiers, lostInCounters, netView, type Written } from './foreign.ts';

export function writeLola(protocol: Protocol, input: Counts): Written {
  if (sizeOf(input) + leaderCount(protocol) >= 2 ** 32)
    throw new Refusal("LoLA's counts wrap round at 2^32, and this input has that many agents or more.");
  const { places, transitions: moving } = netView(protocol);
  // LoLA needs a transition. This one is never enabled, so the net deadlocks where the protocol is silent.
  const never = moving.length === 0 ? [places.push('never') - 1] : undefined;
  const transitions = never ? [{ pre: never, post: never }] : moving;
  const names = identifiers(places, 'p');
  const { agents } = initialConfiguration(protocol, input);
  const marking = protocol.states.flatMap((state, place) =>
    countOf(agents, state) > 0 ? [`${names[place]}: ${countOf(agents, state)}`] : [],
  );
  const arcs = (side: readonly number[]): string =>
    arcsOf(side)
      .map(([place, weight]) => `${names[place]}: ${weight}`)
      .join(', ');
  const blocks = [
    `PLACE\n  ${names.join(', ')};`,
    `MARKING\n  ${marking.join(', ')};`,
    ...transitions.map(
      ({ pre, post }, index) => `TRANSITION t${index + 1}\n  CONSUME ${arcs(pre)};\n  PRODUCE ${arcs(post)};`,
    ),
  ];
  return {
    text: `${blocks.join('\n\n')}\n`,
    dropped: [...lostInCounters(protocol), 'the outputs'],
  };
}

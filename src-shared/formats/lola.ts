/** The net of one input, for the model checker LoLA. */
import { countOf, initialConfiguration, type Counts } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { arcsOf, identifiers, logicOf, netView, type Written } from './foreign.ts';

export function writeLola(protocol: Protocol, input: Counts): Written {
  const { places, transitions } = netView(protocol);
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
    dropped: [...logicOf(protocol), 'the outputs', 'all inputs but this one', 'the exact names'],
  };
}

/** The counter system of one input, for Spin. Each rule is one atomic step, so Spin's states are our configurations. */
import { Refusal } from '../basics/refusal.ts';
import { countOf, initialConfiguration, leaderCount, sizeOf, type Counts } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { arcsOf, identifiers, lostInCounters, netView, type Written } from './foreign.ts';

export function writePromela(protocol: Protocol, input: Counts): Written {
  const size = sizeOf(input) + leaderCount(protocol);
  if (size >= 2 ** 31)
    throw new Refusal("Promela's integers end at 2^31 − 1, which is fewer than the agents of this input.");
  const { places, transitions } = netView(protocol);
  const names = identifiers(places, 'n');
  const { agents } = initialConfiguration(protocol, input);
  const states = protocol.states.length;
  const accepting = new Set(protocol.trueStates);
  const allGive = (output: boolean): string =>
    protocol.states
      .flatMap((state, place) => (accepting.has(state) === output ? [] : [`${names[place]} == 0`]))
      .join(' && ') || 'true';
  const type = size < 2 ** 8 ? 'byte' : size < 2 ** 15 ? 'short' : 'int';
  const steps = transitions.map(({ pre, post }) => {
    const guard = arcsOf(pre)
      .map(([place, weight]) => `${names[place]} >= ${weight}`)
      .join(' && ');
    return `  :: d_step { ${guard} -> ${[...pre.map((place) => `${names[place]}--`), ...post.map((place) => `${names[place]}++`)].join('; ')} }`;
  });
  const lines = [
    ...names.map((name, place) =>
      place < states ? `${type} ${name} = ${countOf(agents, places[place])};` : `int ${name} = 0;`,
    ),
    '',
    ...(protocol.outputs
      ? []
      : [`#define consensus0 (${allGive(false)})`, `#define consensus1 (${allGive(true)})`, '']),
    'active proctype population() {',
    'end:',
    '  do',
    ...steps,
    '  /* Never enabled. Spin leaves out of its states any count that is never read. */',
    `  :: d_step { ${names.map((name) => `${name} < 0`).join(' || ')} -> skip }`,
    '  od',
    '}',
  ];
  return {
    text: `${lines.join('\n')}\n`,
    dropped: [...lostInCounters(protocol), 'fairness'],
  };
}

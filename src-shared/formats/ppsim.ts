/** A Python script for the simulator ppsim. Every ordered pair is spelt out, so the probabilities are ours. */
import { initialConfiguration, type Counts } from '../protocol/configuration.ts';
import { meetings } from '../protocol/meetings.ts';
import { symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { logicOf, requireImmediate, type Written } from './foreign.ts';

const AGENTS_PER_SYMBOL = 100;

export function writePpsim(protocol: Protocol, input?: Counts): Written {
  requireImmediate(protocol, 'ppsim');
  // Names hold no control characters, and for the rest a JSON string is a Python string.
  const text = (name: string): string => JSON.stringify(name);
  const pair = (states: readonly string[]): string => `(${states.map(text).join(', ')})`;
  const { agents } = initialConfiguration(
    protocol,
    input ?? Object.fromEntries(symbolsOf(protocol).map((symbol) => [symbol, AGENTS_PER_SYMBOL])),
  );
  const rules = [...meetings(protocol).values()].map(({ pre, outcomes }) => {
    const choices = outcomes.map(({ post }) => `${pair(post)}: 1 / ${outcomes.length}`);
    return `    ${pair(pre)}: ${outcomes.length === 1 ? pair(outcomes[0].post) : `{${choices.join(', ')}}`},`;
  });
  const lines = [
    'from ppsim import Simulation',
    '',
    'rule = {',
    ...rules,
    '}',
    `true_states = [${protocol.trueStates.map(text).join(', ')}]`,
    `initial = {${Object.entries(agents)
      .map(([state, count]) => `${text(state)}: ${count}`)
      .join(', ')}}`,
    '',
    'simulation = Simulation(initial, rule, transition_order="asymmetric")',
    'simulation.run(100)  # parallel time',
    'print(simulation.config_dict)',
  ];
  return {
    text: `${lines.join('\n')}\n`,
    dropped: [
      ...logicOf(protocol),
      input ? 'all inputs but this one' : `all inputs but that of ${AGENTS_PER_SYMBOL} agents for each symbol`,
    ],
  };
}

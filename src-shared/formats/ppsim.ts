/** A Python script for the simulator ppsim. Every ordered pair is spelt out, so the probabilities are ours. */
import { sum } from '../basics/collections.ts';
import { Refusal } from '../basics/refusal.ts';
import { completedRules } from '../protocol/completion.ts';
import { initialConfiguration, type Counts } from '../protocol/configuration.ts';
import { meetings } from '../protocol/meetings.ts';
import { printRule } from '../protocol/notation.ts';
import { isSilent, kindOf, symbolsOf, type Protocol } from '../protocol/protocol.ts';
import { logicOf, requireImmediate, type Written } from './foreign.ts';

const AGENTS_PER_SYMBOL = 100;

export function writePpsim(protocol: Protocol, input?: Counts): Written {
  requireImmediate(protocol, 'ppsim');
  const group = protocol.rules.find((rule) => kindOf(rule) === 'group');
  if (group) throw new Refusal(`In ppsim agents meet in pairs, so it cannot hold the rule ${printRule(group)}.`);
  if (protocol.inputs.length === 0) throw new Refusal('ppsim needs agents, and this protocol has no input symbol.');
  // Names hold no control characters, and for the rest a JSON string is a Python string.
  const text = (name: string): string => JSON.stringify(name);
  const pair = (states: readonly string[]): string => `(${states.map(text).join(', ')})`;
  const { agents } = initialConfiguration(
    protocol,
    input ?? Object.fromEntries(symbolsOf(protocol).map((symbol) => [symbol, AGENTS_PER_SYMBOL])),
  );
  const rules = [...meetings(protocol).values()].map(({ pre, outcomes }) => {
    // ppsim gives what is left of 1 to doing nothing, also if rounding has made that negative.
    const shrink = sum(outcomes.map(({ probability }) => probability)) > 1 ? 1 - 1e-12 : 1;
    const choices = outcomes.map(({ post, probability }) => `${pair(post)}: ${probability * shrink}`);
    return `    ${pair(pre)}: ${outcomes[0].probability === 1 && outcomes.length === 1 ? pair(outcomes[0].post) : `{${choices.join(', ')}}`},`;
  });
  const completed = completedRules(protocol);
  const known = new Set(completed.flatMap(({ pre, post }) => [...pre, ...post]));
  const idle = Object.keys(agents)
    .filter((state) => !known.has(state))
    .map((state) => `    ${pair([state, state])}: ${pair([state, state])},  # ppsim knows only the states of rules`);
  const lines = [
    'from ppsim import Simulation',
    '',
    'rule = {',
    ...rules,
    ...idle,
    ...(completed.every(isSilent)
      ? ['    (0, 0): (0, 1),  # ppsim needs a rule that moves; no agent is in these states']
      : []),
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

/** A protocol with the members of a family merged by one of their indices. It is for looking at, not for verifying. */
import { unique } from '../basics/collections.ts';
import { tally, type Configuration, type Counts } from '../protocol/configuration.ts';
import { isSilent, ruleKey, type Protocol, type Rule } from '../protocol/protocol.ts';
import { outputOf } from '../protocol/setting.ts';
import { splitName } from '../language/syntax/families.ts';

export interface Fold {
  readonly family: string;
  /** Which index is kept. */
  readonly index: number;
}

export interface Folded {
  /** A merged state gives 1, or a named output, only if all its members do. Rules that change no kept index are left out. */
  readonly protocol: Protocol;
  /** The merged states whose members differ in their output. */
  readonly mixed: readonly string[];
  rule(rule: Rule): Rule;
  configuration(configuration: Configuration): Configuration;
}

export function foldOnto(protocol: Protocol, { family, index }: Fold): Folded {
  const merged = (state: string): string => {
    const parts = splitName(state);
    if (parts.base !== family || index >= parts.indices.length) return state;
    return `${family}[${parts.indices.map((value, at) => (at === index ? value : '*')).join(',')}]`;
  };
  const rule = ({ pre, post }: Rule): Rule => {
    const side = (names: readonly string[]): string[] =>
      names.map((name, at) => (at === 0 || pre.length === post.length ? merged(name) : name));
    return { pre: side(pre), post: side(post) };
  };
  const output = outputOf(protocol);
  const groups = [...Map.groupBy(protocol.states, merged)].map(([state, members]) => ({
    state,
    outputs: unique(members.map(output)),
  }));
  const giving = (name: string): string[] =>
    groups.filter(({ outputs }) => outputs.length === 1 && outputs[0] === name).map(({ state }) => state);
  const counts = (agents: Counts): Counts =>
    tally(Object.entries(agents).map(([state, count]) => [merged(state), count]));
  const rules = new Map(protocol.rules.map(rule).map((each) => [ruleKey(each), each]));
  return {
    protocol: {
      ...protocol,
      states: unique(protocol.states.map(merged)),
      trueStates: protocol.outputs ? [] : giving('1'),
      outputs: protocol.outputs?.map(({ name }) => ({ name, states: giving(name) })),
      leaders: protocol.leaders && counts(protocol.leaders),
      inputs: protocol.inputs.map(({ symbol, state }) => ({ symbol, state: merged(state) })),
      rules: [...rules.values()].filter((each) => !isSilent(each)),
    },
    mixed: groups.filter(({ outputs }) => outputs.length > 1).map(({ state }) => state),
    rule,
    configuration: ({ agents, pool }) => ({ agents: counts(agents), pool }),
  };
}

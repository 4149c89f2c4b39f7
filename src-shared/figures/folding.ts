/** A protocol with the members of a family merged by one of their indices. It is for looking at, not for verifying. */
import { unique } from '../basics/collections.ts';
import { tally, type Configuration } from '../protocol/configuration.ts';
import { isSilent, ruleKey, type Protocol, type Rule } from '../protocol/protocol.ts';
import { splitName } from '../language/syntax/families.ts';

export interface Fold {
  readonly family: string;
  /** Which index is kept. */
  readonly index: number;
}

export interface Folded {
  /** A merged state gives 1 only if all its members do. Rules that change no kept index are left out. */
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
  const accepting = new Set(protocol.trueStates);
  const [ones, zeros] = [true, false].map(
    (output) => new Set(protocol.states.filter((state) => accepting.has(state) === output).map(merged)),
  );
  const rules = new Map(protocol.rules.map(rule).map((each) => [ruleKey(each), each]));
  return {
    protocol: {
      ...protocol,
      states: unique(protocol.states.map(merged)),
      trueStates: [...ones].filter((state) => !zeros.has(state)),
      inputs: protocol.inputs.map(({ symbol, state }) => ({ symbol, state: merged(state) })),
      rules: [...rules.values()].filter((each) => !isSilent(each)),
    },
    mixed: [...ones].filter((state) => zeros.has(state)),
    rule,
    configuration: ({ agents, pool }) => ({
      agents: tally(Object.entries(agents).map(([state, count]) => [merged(state), count])),
      pool,
    }),
  };
}

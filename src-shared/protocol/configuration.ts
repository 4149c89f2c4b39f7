import { sum } from '../basics/collections.ts';
import { holds, type Formula } from './predicate.ts';
import { isImmediate, type Protocol, type Rule } from './protocol.ts';

/** A multiset of names, as JSON shows it. Read it with `countOf`: a name may be `__proto__` or `constructor`. */
export type Counts = Readonly<Record<string, number>>;

export interface Configuration {
  readonly agents: Counts;
  readonly pool: Counts;
}

/** A rule that fires `times` times in a row. */
export interface Step extends Rule {
  readonly times: number;
  /** No rule: the agent of `pre` vanishes, and `post` is empty. */
  readonly crash?: true;
}

export type Output = 0 | 1;

export function countOf(counts: Counts, name: string): number {
  return Object.hasOwn(counts, name) ? counts[name] : 0;
}

export function sizeOf(counts: Counts): number {
  return sum(Object.values(counts));
}

export function sameCounts(a: Counts, b: Counts): boolean {
  return [...Object.keys(a), ...Object.keys(b)].every((name) => countOf(a, name) === countOf(b, name));
}

/** Adds up the entries of each name, and leaves out those that come to zero. */
export function tally(entries: Iterable<readonly [string, number]>): Counts {
  const totals = new Map<string, number>();
  for (const [name, count] of entries) totals.set(name, (totals.get(name) ?? 0) + count);
  return Object.fromEntries([...totals].filter(([, count]) => count !== 0));
}

export function satisfies(counts: Counts, formula: Formula): boolean {
  return holds(formula, (name) => BigInt(countOf(counts, name)));
}

export function initialConfiguration(protocol: Protocol, input: Counts): Configuration {
  const given = protocol.inputs.map(({ symbol, state }) => [state, countOf(input, symbol)] as const);
  return { agents: tally([...given, ...Object.entries(protocol.leaders ?? {})]), pool: {} };
}

export function leaderCount({ leaders = {} }: Protocol): number {
  return sizeOf(leaders);
}

/** The output that all agents share, if they do. */
export function consensusOf(protocol: Protocol, agents: Counts): Output | undefined {
  const accepting = new Set(protocol.trueStates);
  const outputs = new Set(Object.keys(agents).map((state) => accepting.has(state)));
  return outputs.size !== 1 ? undefined : outputs.has(true) ? 1 : 0;
}

function sides(rule: Rule): Record<keyof Configuration, Rule> {
  const { pre, post } = rule;
  if (isImmediate(rule)) return { agents: rule, pool: { pre: [], post: [] } };
  return { agents: { pre: [pre[0]], post: post.slice(0, 1) }, pool: { pre: pre.slice(1), post: post.slice(1) } };
}

/** How many times in a row the rule can fire: zero when it is disabled, Infinity when it uses nothing up. */
export function repetitions(configuration: Configuration, rule: Rule): number {
  let most = Infinity;
  const parts = sides(rule);
  for (const part of ['agents', 'pool'] as const) {
    const { pre, post } = parts[part];
    for (const name of pre) {
      const needed = pre.filter((other) => other === name).length;
      const used = needed - post.filter((other) => other === name).length;
      const spare = countOf(configuration[part], name) - needed;
      if (spare < 0) return 0;
      if (used > 0) most = Math.min(most, Math.floor(spare / used) + 1);
    }
  }
  return most;
}

/** The caller sees to it that the rule can fire that often. */
export function fire(configuration: Configuration, rule: Rule, times = 1): Configuration {
  const after = (counts: Counts, { pre, post }: Rule): Counts =>
    tally([
      ...Object.entries(counts),
      ...pre.map((name) => [name, -times] as const),
      ...post.map((name) => [name, times] as const),
    ]);
  const { agents, pool } = sides(rule);
  return { agents: after(configuration.agents, agents), pool: after(configuration.pool, pool) };
}

/** Appends a firing to a run, folding it into the last step when that is the same rule. */
export function appendStep(steps: Step[], { pre, post, name }: Rule, times = 1): void {
  const same = (a: readonly string[], b: readonly string[]): boolean =>
    a.length === b.length && a.every((entry, index) => entry === b[index]);
  const last = steps.at(-1);
  if (last && same(last.pre, pre) && same(last.post, post)) {
    steps[steps.length - 1] = { ...last, times: last.times + times };
  } else
    steps.push({ pre, post, times, ...(post.length === 0 && { crash: true }), ...(name !== undefined && { name }) });
}

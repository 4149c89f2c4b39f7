/** Holds the formulas of a schema against what the evaluator makes of the same text, at one value of the parameters. */
import { splitName } from '../../../../src-shared/language/syntax/families.ts';
import { holds, TRUE } from '../../../../src-shared/protocol/predicate.ts';
import type { Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { match, of, type Agent } from './agents.ts';
import type { Schema } from './schema.ts';
import * as T from './terms.ts';
import type { Term } from './terms.ts';

export interface Instance {
  /** In the order of the schema's parameters. */
  readonly values: readonly bigint[];
  readonly protocol: Protocol;
}

/** So many rules of an instance, and so many pairs of its states, are compared. */
const MOST_COMPARED = 60;

export function agentIn({ states }: Schema, state: string): Agent {
  const { base, indices } = splitName(state);
  const kind = states.kinds.get(base);
  const numbers = indices.map((index, at) => {
    const sort = kind?.sorts?.[at];
    if (sort === 'number' && /^-?\d+$/.test(index)) return BigInt(index);
    return sort === 'condition' ? Number(index === 'true') : (states.kinds.get(index)?.code ?? -1);
  });
  return states.anyAgent.map((_, at) => T.number([kind?.code ?? -1, ...numbers][at] ?? 0));
}

export function atValues(term: Term, values: readonly bigint[]): Term {
  return T.substituted(term, new Map(values.map((value, at) => [`p${at}`, T.number(value)])));
}

function spread<Item>(items: readonly Item[]): Item[] {
  const stride = Math.ceil(items.length / MOST_COMPARED);
  return items.filter((_, at) => at % stride === 0);
}

/** What the two readings differ in, if anything. */
export function disagreement(schema: Schema, { values, protocol }: Instance): string | undefined {
  const fixed = (term: Term): Term => atValues(term, values);
  const agents = new Map(protocol.states.map((state) => [state, agentIn(schema, state)]));
  const textOf = (side: readonly Agent[]): string =>
    side.map((agent) => agent.map(({ text }) => text).join()).join(' ');
  const sideOf = (states: readonly string[]): Agent[] => states.map((state) => agents.get(state)!);
  const [member, accepting] = [schema.member, schema.accepting].map(fixed);
  for (const [state, agent] of agents) {
    if (of(member, agent) !== T.YES) return `the state ${state}`;
    if (of(accepting, agent) !== T.truth(protocol.trueStates.includes(state))) return `the output of ${state}`;
  }
  const starts = schema.starts.map((agent) => agent.map(fixed));
  if (textOf(starts) !== textOf(sideOf(protocol.inputs.map(({ state }) => state)))) return 'the input states';
  for (let size = 0; size < 8; size++) {
    const counts = schema.symbols.map((_, at) => BigInt((size * (at + 1)) % 7));
    const assumed = T.substituted(
      fixed(schema.assumption),
      new Map(counts.map((count, at) => [`x${at}`, T.number(count)])),
    );
    if (assumed !== T.truth(holds(protocol.precondition ?? TRUE, (symbol) => counts[schema.symbols.indexOf(symbol)])))
      return 'the assumption';
  }

  const rules = schema.rules.map((rule) => ({
    ...rule,
    guard: fixed(rule.guard),
    pre: rule.pre.map((agent) => agent.map(fixed)),
  }));
  const written = Map.groupBy(protocol.rules, ({ pre }) => textOf(sideOf(pre)));
  const pairs = protocol.model === 'IT' ? [] : protocol.states.flatMap((a) => protocol.states.map((b) => [a, b]));
  for (const pre of [...spread(protocol.rules).map((rule) => rule.pre), ...spread(pairs)]) {
    const matches = rules
      .filter((rule) => rule.pre.length === pre.length)
      .map((rule) => ({ rule, ...match(rule, rule.pre, sideOf(pre)) }));
    if (matches.some((each) => !each.exact && each.holds !== T.NO)) continue;
    const read = matches
      .filter((each) => each.holds === T.YES)
      .map((each) =>
        textOf(each.rule.post.map((agent) => agent.map((term) => T.substituted(fixed(term), each.values)))),
      );
    const actual = (written.get(textOf(sideOf(pre))) ?? []).map(({ post }) => textOf(sideOf(post)));
    if (!read.every((each) => actual.includes(each)) || !actual.every((each) => read.includes(each)))
      return `the rules of ${pre.join(', ')}`;
  }
  return undefined;
}

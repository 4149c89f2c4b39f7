/**
 * The rules of a protocol as arrays of numbers, which take a tenth of the memory of their objects. They are quick to
 * search, and cheap to pass to another thread.
 */
import { isImmediate, type Protocol, type Rule } from './protocol.ts';
import { RecentSides } from './sides.ts';

export interface RuleTable {
  /** The states and the messages that the rules name. One of each may share a name, but never a position. */
  readonly places: readonly string[];
  readonly isMessage: Uint8Array;
  /** The places of every side, one after another. */
  readonly codes: Int32Array;
  /** Rule i has its left side from `bounds[2i]`, and its right side from `bounds[2i + 1]` up to `bounds[2i + 2]`. */
  readonly bounds: Int32Array;
  /** These two are empty if no rule has one. A rule without a probability has 0. */
  readonly labels: readonly (string | undefined)[];
  readonly probabilities: Float64Array;
}

/** A protocol as the table of its rules, the object of each, and all else. */
export interface Tabled {
  readonly head: Omit<Protocol, 'rules'>;
  readonly table: RuleTable;
  readonly ruleAt: (index: number) => Rule;
}

/** With fewer rules, a table is not worth keeping or sending. */
export const MANY_RULES = 5000;

function tabulate(rules: readonly Rule[]): RuleTable {
  const [states, messages] = [new Map<string, number>(), new Map<string, number>()];
  const places: string[] = [];
  // Threads share the memory of a large table. A browser may have no such memory, and no use for it.
  const Memory = rules.length >= MANY_RULES && 'SharedArrayBuffer' in globalThis ? SharedArrayBuffer : ArrayBuffer;
  const integers = (length: number): Int32Array => new Int32Array(new Memory(4 * length));
  const codes = integers(rules.reduce((total, { pre, post }) => total + pre.length + post.length, 0));
  const bounds = integers(2 * rules.length + 1);
  let [end, sides] = [0, 0];
  const add = (side: readonly string[], immediate: boolean): void => {
    for (let at = 0; at < side.length; at++) {
      const known = immediate || at === 0 ? states : messages;
      codes[end++] = known.get(side[at]) ?? known.set(side[at], places.push(side[at]) - 1).get(side[at])!;
    }
    bounds[++sides] = end;
  };
  for (const rule of rules) {
    add(rule.pre, isImmediate(rule));
    add(rule.post, isImmediate(rule));
  }
  const isMessage = new Uint8Array(places.length);
  for (const place of messages.values()) isMessage[place] = 1;
  const labelled = rules.some(({ name }) => name !== undefined);
  const probabilities = new Float64Array(rules.some(({ probability }) => probability) ? rules.length : 0);
  for (let index = 0; index < probabilities.length; index++) probabilities[index] = rules[index].probability ?? 0;
  return { places, isMessage, codes, bounds, labels: labelled ? rules.map(({ name }) => name) : [], probabilities };
}

const KEPT = new WeakMap<Protocol, Tabled>();

export function tabled(protocol: Protocol): Tabled {
  const kept = KEPT.get(protocol);
  if (kept) return kept;
  const { rules, ...head } = protocol;
  const made = { head, table: tabulate(rules), ruleAt: (index: number) => rules[index] };
  if (rules.length >= MANY_RULES) KEPT.set(protocol, made);
  return made;
}

/** The protocol with these rules. Each becomes an object only once it is asked for, and all do when `rules` is read. */
export function withTable(head: Omit<Protocol, 'rules'>, table: RuleTable): Protocol {
  const { places, codes, bounds, labels, probabilities } = table;
  const recent = new RecentSides();
  const side = (from: number, to: number): readonly string[] =>
    to - from === 2
      ? recent.share([places[codes[from]], places[codes[from + 1]]], codes[from], codes[from + 1])
      : Array.from(codes.subarray(from, to), (place) => places[place]);
  const make = (index: number): Rule => {
    const middle = bounds[2 * index + 1];
    let rule: Rule = { pre: side(bounds[2 * index], middle), post: side(middle, bounds[2 * index + 2]) };
    if (labels.at(index) !== undefined) rule = { ...rule, name: labels[index] };
    return probabilities.at(index) ? { ...rule, probability: probabilities[index] } : rule;
  };
  const rules = new Array<Rule>(bounds.length >> 1);
  const ruleAt = (index: number): Rule => (rules[index] ??= make(index));
  let made = 0;
  const protocol = {
    ...head,
    get rules() {
      while (made < rules.length) ruleAt(made++);
      return rules;
    },
  };
  KEPT.set(protocol, { head, table, ruleAt });
  return protocol;
}

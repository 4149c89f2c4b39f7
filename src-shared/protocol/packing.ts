/**
 * A protocol in a form that passes to another thread cheaply. A structured clone visits every list and copies every
 * use of a name, which for a million rules takes longer than reading them did. Here the rules are one array of numbers.
 */
import type { Protocol, Rule } from './protocol.ts';
import { RecentSides } from './sides.ts';

export interface PackedProtocol {
  readonly packed: Omit<Protocol, 'rules'>;
  readonly names: readonly string[];
  /** For each rule: the lengths of its sides, then the positions in `names` of its label (or −1) and of its names. */
  readonly codes: Int32Array;
  /** For each rule, with 0 where it has none. Empty if none has. */
  readonly probabilities: Float64Array;
}

/** With fewer rules, a plain copy is as quick. */
const LEAST_PACKED = 5000;

function pack({ rules, ...packed }: Protocol): PackedProtocol {
  const positions = new Map<string, number>();
  const positionOf = (name: string): number => positions.get(name) ?? positions.set(name, positions.size).size - 1;
  const codes = new Int32Array(rules.reduce((total, { pre, post }) => total + 3 + pre.length + post.length, 0));
  let at = 0;
  for (const { pre, post, name } of rules) {
    codes[at++] = pre.length;
    codes[at++] = post.length;
    codes[at++] = name === undefined ? -1 : positionOf(name);
    for (const each of pre) codes[at++] = positionOf(each);
    for (const each of post) codes[at++] = positionOf(each);
  }
  const stated = rules.some(({ probability }) => probability !== undefined);
  const probabilities = Float64Array.from(stated ? rules : [], ({ probability = 0 }) => probability);
  return { packed, names: [...positions.keys()], codes, probabilities };
}

function unpack({ packed, names, codes, probabilities }: PackedProtocol): Protocol {
  const rules: Rule[] = [];
  let at = 0;
  const next = (): string => names[codes[at++]];
  const recent = new RecentSides();
  const side = (length: number): readonly string[] =>
    length === 2 ? recent.share([next(), next()], codes[at - 2], codes[at - 1]) : Array.from({ length }, next);
  while (at < codes.length) {
    const [takes, gives, label] = [codes[at++], codes[at++], codes[at++]];
    const probability = probabilities.at(rules.length);
    let rule: Rule = { pre: side(takes), post: side(gives) };
    if (label >= 0) rule = { ...rule, name: names[label] };
    rules.push(probability ? { ...rule, probability } : rule);
  }
  return { ...packed, rules };
}

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === 'object' && value !== null && keys.every((key) => key in value);

/** An argument for another thread: packed if it is a large protocol, and otherwise as it is. */
export function packArgument(value: unknown): unknown {
  const large = has(value, 'model', 'states', 'rules') && (value as Protocol).rules.length >= LEAST_PACKED;
  return large ? pack(value as Protocol) : value;
}

export function unpackArgument(value: unknown): unknown {
  return has(value, 'packed', 'codes') ? unpack(value as PackedProtocol) : value;
}

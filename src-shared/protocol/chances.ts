/** How likely each rule is to fire once its agents have been chosen. */
import { obtain, unique } from '../basics/collections.ts';
import { keyOf, ruleKey, type Protocol, type Rule } from './protocol.ts';

/** Each probability is the double nearest to a fraction, so their sum may miss 1 by this much. */
const ROUNDING = 4 * Number.EPSILON;

/** Rules compete when they have the same key. Pairs are ordered, and three or more agents are not. */
export function leftSideKey(pre: readonly string[]): string {
  return keyOf(pre.length > 2 ? pre.toSorted() : pre);
}

/** The same for rules that differ only in their label, their probability or the order of three or more agents. */
export function outcomeKey(rule: Rule): string {
  const { pre, post } = rule;
  return pre.length > 2 ? keyOf(pre.map((state, at) => `${state}\r${post[at]}`).sort()) : ruleKey(rule);
}

/** What the stated probabilities leave of 1. It is negative if they come to more. */
export function unclaimed(rules: readonly Rule[]): number {
  // Neumaier's summation, whose error does not grow with the number of rules.
  let [rest, lost] = [1, 0];
  for (const { probability = 0 } of rules) {
    const next = rest - probability;
    lost += Math.abs(rest) >= probability ? rest - next - probability : rest - (next + probability);
    rest = next;
  }
  return Math.abs(rest + lost) <= ROUNDING ? 0 : rest + lost;
}

export interface Chances {
  /** One for each distinct rule, those that change nothing included. Every probability is positive. */
  readonly outcomes: readonly { readonly rule: Rule; readonly probability: number }[];
  /** The probability that no rule fires. */
  readonly idle: number;
}

/**
 * The chances of the rules of one left side. Those without a probability share equally what the others leave, and
 * equal ones among them count once. The stated probabilities of equal rules add up.
 */
export function chancesOf(rules: readonly Rule[]): Chances {
  const rest = unclaimed(rules);
  const distinct = new Map<string, { rule: Rule; probability: number }>();
  const sharing = new Set<{ probability: number }>();
  for (const rule of rules) {
    const outcome = obtain(distinct, outcomeKey(rule), () => ({ rule, probability: 0 }));
    if (rule.probability === undefined) sharing.add(outcome);
    else outcome.probability += rule.probability;
  }
  for (const outcome of sharing) outcome.probability += rest / sharing.size;
  return { outcomes: [...distinct.values()], idle: sharing.size > 0 ? 0 : rest };
}

/** The numbers of agents among which an interaction of an immediate model picks, in ascending order. */
export function ruleSizes({ rules }: Protocol): number[] {
  return rules.length === 0 ? [2] : unique(rules.map(({ pre }) => pre.length)).sort((a, b) => a - b);
}

/**
 * Transitions of nets and reactions become rules here. They must conserve their tokens, and their rates become
 * probabilities.
 *
 * Under stochastic mass action a reaction with the constant k fires at k times the number of sets of molecules that
 * fit its left side. An interaction picks such a set uniformly too, so probabilities in proportion to the constants
 * give the same chance to every sequence of reactions. That is exact while all rules have one size. An interaction
 * picks a size first, whatever the population, so across sizes it takes a volume: in a volume of n, the sets of s
 * among n molecules react at about k·n/s! in all.
 */
import { range, sum, unique } from '../basics/collections.ts';
import { LIMITS } from '../basics/limits.ts';
import { counted, grouped } from '../basics/wording.ts';
import type { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, type Reporter, type Where } from '../language/syntax/reporter.ts';
import { leftSideKey, outcomeKey, unclaimed } from '../protocol/chances.ts';
import type { Rule } from '../protocol/protocol.ts';

export interface NetRule {
  readonly rule: Rule;
  readonly where: Where;
  /** 1 if it is left out while others have one. */
  readonly rate?: number;
}

const GROWING =
  'A population has a fixed size. Spare agents on the left side would balance it, but they run out, so a verdict would be about another network.';
const SHRINKING =
  'Agents that stand for the absent ones must not vote, but follow the others. Balance the right side with gone0. Add s + gone0 -> s + gone1 for each true state s, and s + gone1 -> s + gone0 for each other one. Then count gone1 as true. This works where some molecule always remains.';

/** `subject` opens the message, as in "The transition t". */
export function requireConserving(subject: string, noun: string, [taken, given]: number[], where: Where): void {
  const facts = `${subject} takes ${counted(taken, noun)} and gives ${grouped(given)}`;
  if (taken !== given) {
    const message = `${facts}, so it ${taken < given ? 'creates' : 'destroys'} agents, which no protocol does.`;
    throw new Mistake(where, 'format', message, taken < given ? GROWING : SHRINKING);
  }
  if (taken === 0) throw new Mistake(where, 'format', `${facts}, so it is no rule.`, 'Remove it.');
  if (taken > LIMITS.ruleSize)
    throw new Mistake(where, 'limit', `${facts}, but a rule has at most ${LIMITS.ruleSize} agents.`);
}

/** Each rule's probability, or none where the rules of its left side are equally likely and leave nothing. */
function probabilitiesOf(rules: readonly NetRule[]): (number | undefined)[] {
  const rivals = Map.groupBy(rules, ({ rule }) => leftSideKey(rule.pre));
  const fastest = rules.reduce((most, { rate = 1 }) => Math.max(most, rate), 0);
  const weightOf = ({ rule: { pre }, rate = 1 }: NetRule): number => {
    // Where a pair has rules in both orders, each order gets only half of its meetings.
    const halved = pre.length === 2 && pre[0] !== pre[1] && rivals.has(leftSideKey(pre.toReversed()));
    return range(1, pre.length).reduce((weight, factor) => weight / factor, (rate / fastest) * (halved ? 2 : 1));
  };
  const totals = new Map([...rivals.values()].map((group) => [group, sum(group.map(weightOf))]));
  const most = [...totals.values()].reduce((a, b) => Math.max(a, b), 0);
  const chances = new Map<NetRule, number>();
  for (const [group, total] of totals) {
    const even =
      unique(group.map(weightOf)).length === 1 &&
      unique(group.map(({ rule }) => outcomeKey(rule))).length === group.length;
    if (even && total >= most * (1 - 1e-14)) continue;
    const exact = group.map((each) => weightOf(each) / most);
    // Fourteen digits undo the rounding of the arithmetic, where the result is a short decimal.
    const short = exact.map((chance) => Number(chance.toPrecision(14)));
    const chosen = short.every((chance, at) => chance === Number(exact[at].toPrecision(9))) ? short : exact;
    const excess = unclaimed(chosen.map((probability) => ({ ...group[0].rule, probability })));
    group.forEach((each, at) => chances.set(each, excess < 0 ? chosen[at] / (1 - 2 * excess) : chosen[at]));
  }
  return rules.map((each) => chances.get(each));
}

export function addNetRules(builder: ProtocolBuilder, written: readonly NetRule[], reporter: Reporter): void {
  for (const { where } of written.filter(({ rate }) => rate === 0))
    reporter.warn(where, 'dropped', 'A rule with the rate 0 never fires, and is left out.');
  const rules = written.filter(({ rate }) => rate !== 0);
  const rated = rules.find(({ rate }) => rate !== undefined);
  const probabilities = rated ? probabilitiesOf(rules) : [];
  const otherSize = rated && rules.find(({ rule }) => rule.pre.length !== rules[0].rule.pre.length);
  if (otherSize) {
    reporter.warn(
      otherSize.where,
      'dropped',
      'The rules have rates and differ in size, so their probabilities only approximate the rates: for a large population, in a volume that equals it.',
      'Verdicts do not depend on this.',
    );
  }
  rules.forEach(({ rule, where }, at) => {
    if (probabilities[at] === 0 || Number.isNaN(probabilities[at]))
      reporter.error(where, 'limit', 'This rate is too small beside the others to be a probability.');
    else builder.rule(rated ? { ...rule, probability: probabilities[at] } : rule, { whole: where });
  });
}

/** A number such as 2, 0.5, 2.5e3, 10^9, 1_000 or 1/3. */
const AMOUNT = String.raw`(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+−]?\d+|\^[-−]?\d+|\s*/\s*\d+\.?\d*)?`;

/** Undefined unless the text is such a number, and a double can hold it. */
export function amountOf(text: string): number | undefined {
  if (text.length > 400 || !new RegExp(`^${AMOUNT}$`).test(text)) return undefined;
  const [first, operator, second] = text
    .replaceAll('_', '')
    .replace('−', '-')
    .split(/([/^])/);
  const value = operator === '/' ? +first / +second : operator === '^' ? (+first) ** +second : +first;
  return Number.isFinite(value) && (value > 0 || !/^[^eE/^]*[1-9]/.test(text)) ? value : undefined;
}

/** Reads a list of chemical reactions, such as `a + b -> 2c : 0.5`, with initial amounts such as `a = 10`. */
import { sum } from '../basics/collections.ts';
import { listed } from '../basics/wording.ts';
import { ProtocolBuilder } from '../language/evaluation/builder.ts';
import { Mistake, START, type Reporter } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';
import { printCountedName, printName } from '../protocol/notation.ts';
import type { Rule } from '../protocol/protocol.ts';
import { addInitialStates, amountsOf, type Imported, type Word } from './foreign.ts';
import { addNetRules, requireConserving, type NetRule } from './net-rules.ts';
import { parseRate, RateLaws } from './rate-laws.ts';
import {
  LONGEST_STATEMENT,
  NAME,
  reactionStatements,
  splitOutsideBrackets,
  type Assignment,
  type Reaction,
} from './reaction-statements.ts';

const FORM = 'A reaction reads: a + b -> 2c : 0.5, and an initial amount: a = 10';
const SPECIES_TERM = new RegExp(String.raw`(?<copies>[\d.]*)(?<gap>[\s*]*)(?<fixed>\$?)(?<name>${NAME})`, 'gu');
/** Ways to write that a side has no molecule. */
const NOTHING = /^(Ø|ø|empty_?set)$/i;
/** These are such ways too, unless the file treats the word as it does its species. */
const PERHAPS_NOTHING = /^(none|null|nil|nothing|empty|void|phi|[φϕΦ_])$/i;
const NAMED_LIKE_A_CONSTANT = /^(k[fr]?_?\d*|rate\w*|vol(ume)?|t(ime|max|_?end)|seed|steps)$/i;

type Placed<T> = T & { readonly where: Word };

interface Listing {
  /** `law` is what follows the reaction after a semicolon. */
  readonly reactions: Placed<Reaction & { law?: string }>[];
  readonly assignments: Map<string, Placed<Assignment>>;
  readonly declared: Map<string, Word>;
  /** Declared with `const`. */
  readonly fixed: Set<string>;
  readonly mistakes: Mistake[];
}

function listingOf(text: string, reporter: Reporter): Listing {
  const listing: Listing = {
    reactions: [],
    assignments: new Map(),
    declared: new Map(),
    fixed: new Set(),
    mistakes: [],
  };
  const { reactions, assignments, declared, mistakes } = listing;
  let previous: Word | undefined;
  for (const statement of reactionStatements(text)) {
    const { where } = statement;
    const last = reactions.at(-1);
    if (statement.kind === 'reaction') reactions.push(statement);
    else if (statement.kind === 'species') declared.set(statement.name, where);
    else if (statement.kind === 'const') listing.fixed.add(statement.name);
    else if (statement.kind === 'directive')
      reporter.warn(where, 'dropped', `The directive ${statement.name} is not used.`);
    else if (statement.kind === 'assignment') {
      const { name } = statement;
      if (assignments.has(name))
        mistakes.push(new Mistake(where, 'duplicate', `${printName(name)} is given twice.`, 'Keep one of the two.'));
      assignments.set(name, statement);
    } else if (statement.kind === 'other') {
      if (where.text.length > LONGEST_STATEMENT) mistakes.push(new Mistake(where, 'limit', 'This is too long.'));
      else if (statement.followsSemicolon && last && last.where === previous && parseRate(where.text))
        last.law = where.text;
      else {
        const hint = `${FORM}. A title or a comment starts with #.`;
        mistakes.push(new Mistake(where, 'syntax', 'This is neither a reaction nor an initial amount.', hint));
      }
    }
    previous = where;
  }
  return listing;
}

type Side = { readonly name: string; readonly copies: number }[];

function sideOf(text: string, where: Word, held: ReadonlySet<string>): Side {
  return [...text.matchAll(SPECIES_TERM)].flatMap(({ 0: term, groups }) => {
    const { copies, gap, fixed, name } = groups!;
    if (/^0(?!\.)/.test(copies) && !gap) {
      const message = `${term} starts with a digit, which would be read as a number of molecules of ${name}.`;
      throw new Mistake(where, 'syntax', message, `Start the name of a species with a letter, as in ${name}${copies}.`);
    }
    if (fixed || held.has(canonicalName(name))) {
      const message = `${name} keeps its amount, so this reaction creates or destroys molecules, which no protocol does.`;
      throw new Mistake(where, 'format', message, `If it is a catalyst, write ${name} on both sides.`);
    }
    const count = Number(copies || 1);
    return count === 0 || NOTHING.test(name) ? [] : [{ name: canonicalName(name), copies: count }];
  });
}

interface Balanced {
  readonly rule: Rule;
  readonly reaction: Listing['reactions'][number];
}

/** The reactions as rules, unless some create or destroy molecules. */
function balanced({ reactions, assignments, declared, fixed, mistakes }: Listing, reporter: Reporter): Balanced[] {
  const sided = reactions.flatMap((reaction) => {
    const { left, right, catalysts = '', where } = reaction;
    const sides = reporter.attempt(() => [left, right].map((side) => sideOf(`${catalysts}+${side}`, where, fixed)));
    return sides ? [{ reaction, sides }] : [];
  });
  const sizeOf = (side: Side): number => sum(side.map(({ copies }) => copies));
  const accompanied = new Set(
    sided.flatMap(({ sides }) =>
      sides.filter((side) => sizeOf(side) > 1).flatMap((side) => side.map(({ name }) => name)),
    ),
  );
  const isNothing = (name: string): boolean =>
    PERHAPS_NOTHING.test(name) &&
    !accompanied.has(name) &&
    !declared.has(name) &&
    !Number(assignments.get(name)?.value);
  const rules: Balanced[] = [];
  const doubted = new Set<string>();
  for (const { reaction, sides: written } of sided) {
    const sides = written.map((side) => side.filter(({ name }) => !isNothing(name)));
    // One such reaction settles the matter, so the others and the odd lines would only bury the reason.
    requireConserving('This reaction', 'molecule', sides.map(sizeOf), reaction.where);
    const [pre, post] = sides.map((side) => side.flatMap(({ name, copies }) => new Array<string>(copies).fill(name)));
    rules.push({ rule: { pre, post, name: reaction.label }, reaction });
    for (const name of [...pre, ...post].filter((each) => PERHAPS_NOTHING.test(each) && !doubted.has(each))) {
      doubted.add(name);
      reporter.warn(reaction.where, 'format', `${name} is read as a species, and not as the absence of one.`);
    }
  }
  for (const { where, code, message, hint } of mistakes) reporter.error(where, code, message, hint);
  return rules;
}

/** The rates as written, forward first: `: 2`, `@ 2`, `, 2, 3`, `[k = 2]`, `[kf = 2, kr = 3]`, `(2)` or `k = 2`. */
function ratesOf({ rates, rest, law, where }: Balanced['reaction']): string[] {
  const unread = (text: string): Mistake =>
    new Mistake(
      where,
      'syntax',
      `"${text.trim()}" is not read as a rate, and may change what the reaction does.`,
      FORM,
    );
  // In b[2] the number may be an index.
  if (/^[[(][^=]*$/.test(rest) || !/^\s*($|[:@,[(]|(kf?|rate)\s*=)/.test(rest)) throw unread(rest);
  const after = rest.replace(/^\s*[:@,]?/, '').trim();
  const inner = after.slice(1, -1);
  const enclosed = /^\[[^[\]]*\]$/.test(after) || (/^\(.*\)$/.test(after) && !parseRate(after));
  const entries = [...rates, ...(rest.trim() ? [enclosed ? inner : after] : []), ...(law ? [law] : [])]
    .flatMap((list) => splitOutsideBrackets(list, ','))
    .map((entry) => /^\s*(?:(?<key>k|kf|kr|rate)\s*=(?!=))?(?<value>[^]*)$/.exec(entry)!.groups!);
  const wrong = entries.find(({ value }) => !parseRate(value));
  if (wrong) throw unread(wrong.value || rest);
  if (entries.filter(({ key }) => key === 'kr').length > Number(entries.length > 1))
    throw new Mistake(where, 'syntax', 'This gives a reverse rate, kr, in place of the forward one.', FORM);
  return entries.sort((a, b) => Number(a.key === 'kr') - Number(b.key === 'kr')).map(({ value }) => value.trim());
}

const reverseOf = (rule: Rule): Rule => ({ ...rule, pre: rule.post, post: rule.pre });

/** The rule with its constant, and its reverse where the rate is a law that subtracts that. */
function rated(rule: Rule, rate: string | undefined, where: Word, laws: RateLaws, reporter: Reporter): NetRule[] {
  if (rate === undefined) return [{ rule, where, rate: 1 }];
  const kinetics = laws.kinetics(parseRate(rate)!, rule.pre, rule.post);
  if (kinetics.kind === 'other') {
    const message = `The rate "${rate}" is neither a constant nor mass action, and is dropped. The reaction fires as it is written whenever its molecules meet, at the rate 1.`;
    reporter.warn(where, 'dropped', message, 'If that rate can be 0 or less, a verdict is about another network.');
    return [{ rule, where, rate: 1 }];
  }
  const { forward, backward, catalysts, unknown } = kinetics;
  if (forward < 0) throw new Mistake(where, 'syntax', `The rate "${rate}" is negative.`, FORM);
  const notes = [
    ...(catalysts.length > 0 ? [`The rate needs ${listed(catalysts)}, which is added to both sides.`] : []),
    ...(unknown
      ? [`${unknown} has no value, so the rate is dropped and taken as 1. Verdicts do not depend on it.`]
      : []),
  ];
  if (notes.length > 0)
    reporter.warn(where, 'dropped', notes.join(' '), unknown && `Give it one, as in: ${unknown} = 0.5`);
  const whole = { ...rule, pre: [...rule.pre, ...catalysts], post: [...rule.post, ...catalysts] };
  return [
    { rule: whole, where, rate: forward },
    ...(backward ? [{ rule: reverseOf(rule), where, rate: backward }] : []),
  ];
}

function rulesOf({ rule, reaction }: Balanced, laws: RateLaws, reporter: Reporter): NetRule[] {
  const { reversible, where } = reaction;
  const rates = ratesOf(reaction);
  const forward = rated(rule, rates.at(0), where, laws, reporter);
  if (reversible ? rates.length === 1 && forward.length === 2 : rates.length <= 1) return forward;
  if (reversible && (rates.length === 0 || rates.length === 2))
    return [...forward, ...rated(reverseOf(rule), rates.at(1), where, laws, reporter)];
  const message = reversible ? 'A reversible reaction has two rates, or none.' : 'A reaction has one rate.';
  throw new Mistake(where, 'syntax', message, 'Write a <-> b : 2, 3 or a -> b : 2');
}

/** The names in no reaction that are species all the same. `slow = 2` alone does not say whether it is one. */
function bystanders(
  { assignments, declared }: Listing,
  reacting: ReadonlySet<string>,
  laws: RateLaws,
  reporter: Reporter,
): Map<string, Word> {
  const plain = [...assignments.values()].filter(({ of }) => of === 'either');
  const amongAmounts =
    plain.some(({ name }) => reacting.has(name)) &&
    !plain.some(({ name }) => !reacting.has(name) && laws.used.has(name));
  const found = new Map([...declared].filter(([name]) => !reacting.has(name)));
  for (const { name, of, where } of assignments.values()) {
    if (reacting.has(name) || found.has(name) || NOTHING.test(name)) continue;
    if (of === 'species') found.set(name, where);
    else if (of !== 'either' || laws.used.has(name)) continue;
    else if (amongAmounts && Number.isInteger(laws.initialValue(name)) && !NAMED_LIKE_A_CONSTANT.test(name))
      found.set(name, where);
    else {
      const message = `${printName(name)} is in no reaction, so it is taken for a constant and left out.`;
      reporter.warn(where, 'dropped', message, `If it is a species, write: init ${where.text}`);
    }
  }
  for (const [name, where] of found)
    reporter.warn(where, 'format', `${printName(name)} is in no reaction, but is read as a species.`);
  return found;
}

const FEW = 3;
const FAR_MORE = 10;

/** One molecule beside several, or a few beside many, is most likely a leader, whose number matters. */
function warnOfLeaders(amounts: ReadonlyMap<string, number>, { assignments }: Listing, reporter: Reporter): void {
  const most = [...amounts.values()].reduce((a, b) => Math.max(a, b), 0);
  const few = [...amounts].filter(
    ([, amount]) => Number.isInteger(amount) && (amount === 1 ? most > 1 : amount <= FEW && most >= FAR_MORE * amount),
  );
  if (few.length === 0) return;
  const facts = listed(few.map(([name, amount]) => `${name} = ${amount}`));
  const condition = few.map(([name, amount]) => `${printCountedName(name)} == ${amount}`).join(' && ');
  const message = `The file has ${facts}, but a verdict on all inputs allows any amounts.`;
  const hint = `To keep ${few.length > 1 ? 'them' : 'it'}: --assume '${condition.replaceAll("'", `'\\''`)}'`;
  reporter.warn(assignments.get(few[0][0])!.where, 'dropped', message, hint);
}

export function readReactions(text: string, reporter: Reporter): Imported {
  const listing = listingOf(text, reporter);
  const { assignments } = listing;
  const reactions = balanced(listing, reporter);
  const species = new Map<string, Word>();
  for (const { rule, reaction } of reactions)
    for (const name of [...rule.pre, ...rule.post]) if (!species.has(name)) species.set(name, reaction.where);
  const reacting = new Set(species.keys());
  const laws = new RateLaws(assignments, reacting);
  const rules = reactions.flatMap((each) => reporter.attempt(() => rulesOf(each, laws, reporter)) ?? []);
  if (reporter.failed) return {};

  for (const [name, where] of bystanders(listing, reacting, laws, reporter)) species.set(name, where);
  const amounts = new Map<string, number>();
  for (const { name, value, of, where } of assignments.values()) {
    if (!species.has(name)) continue;
    const amount = of === 'formula' || of === 'constant' ? undefined : laws.initialValue(name);
    if (amount === undefined || amount < 0) reporter.error(where, 'syntax', `"${value}" is no amount.`, FORM);
    else if (amount > 0) amounts.set(name, amount);
    if (where.from < species.get(name)!.from) species.set(name, where);
  }
  if (reporter.failed) return {};

  const builder = new ProtocolBuilder(reporter);
  const states = [...species]
    .map(([name, where]) => ({ text: name, where }))
    .sort((a, b) => a.where.from - b.where.from);
  for (const { text: name, where } of states) builder.declare('state', name, where);
  const hasAmounts = states.some(({ text: name }) => assignments.has(name));
  addInitialStates(builder, hasAmounts ? states.filter(({ text: name }) => amounts.has(name)) : states);
  if (!hasAmounts) {
    const message = 'The list gives no initial amounts, so agents may start as any species.';
    reporter.warn(START, 'format', message, `Give those that do one, as in: ${states[0]?.text} = 1`);
  }
  warnOfLeaders(amounts, listing, reporter);
  addNetRules(builder, rules, reporter);
  return { protocol: builder.finish(), amounts: amountsOf(amounts) };
}

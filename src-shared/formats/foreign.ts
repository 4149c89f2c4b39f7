/** What the formats of other tools have in common. */
import { sum } from '../basics/collections.ts';
import type { Span } from '../basics/diagnostic.ts';
import { Refusal } from '../basics/refusal.ts';
import type { ProtocolBuilder } from '../language/evaluation/builder.ts';
import type { Reporter, Where } from '../language/syntax/reporter.ts';
import { canonicalName } from '../language/syntax/tokens.ts';
import { completedRules } from '../protocol/completion.ts';
import type { Counts } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';
import { isDelayed, isImmediate, isSilent, type Protocol, type Rule } from '../protocol/protocol.ts';

export interface Placed {
  readonly text: string;
  readonly where: Where;
}

export interface Word extends Span {
  readonly text: string;
}

/** What a reader makes of a file. It has no protocol if an error was reported. */
export interface Imported {
  readonly protocol?: Protocol;
  /** The input that the file itself gives, by its initial amounts or its marking. */
  readonly amounts?: Counts;
}

/** Undefined unless they are a population: concentrations such as 0.5 are none. */
export function amountsOf(amounts: ReadonlyMap<string, number>): Counts | undefined {
  const total = sum([...amounts.values()]);
  const whole = [total, ...amounts.values()].every(Number.isSafeInteger);
  return whole && total >= 2 ? Object.fromEntries(amounts) : undefined;
}

export interface Written {
  readonly text: string;
  /** What the format has no room for. */
  readonly dropped: readonly string[];
}

/** A format with no input symbols gets one for each initial state, named after it. */
export function addInitialStates(builder: ProtocolBuilder, initial: readonly Placed[]): void {
  for (const { text, where } of new Map(initial.map((state) => [state.text, state])).values())
    builder.input(text, text, where, where);
}

export function addOutputs(
  builder: ProtocolBuilder,
  accepting: readonly Placed[],
  rejecting: readonly Placed[],
  reporter: Reporter,
): void {
  const accepted = new Set(accepting.map(({ text }) => text));
  for (const { text, where } of accepting) builder.accept(text, where);
  for (const { text, where } of rejecting) {
    builder.use('state', text, where);
    if (accepted.has(text))
      reporter.error(
        where,
        'duplicate',
        `${printName(text)} is listed as both true and false.`,
        'Keep one of the two.',
      );
  }
  const listed = new Set([...accepting, ...rejecting].map(({ text }) => canonicalName(text)));
  const silent = rejecting.length > 0 && builder.places.states.find((state) => !listed.has(state));
  if (silent) {
    const message = `States that are listed as neither true nor false, such as ${printName(silent)}, are taken to give 0.`;
    reporter.warn(rejecting[0].where, 'dropped', message);
  }
}

export function requireImmediate({ model }: Protocol, format: string): void {
  if (isDelayed(model)) throw new Refusal(`${format} has no messages, so it cannot hold a ${model} protocol.`);
}

/** What only Dunlin's own formats can say. Leaders are not among it, since any start can hold them. */
export function logicOf({
  predicate,
  precondition,
  checks,
  hints,
  outputs,
  answers,
  setting,
  expect,
}: Protocol): string[] {
  const parts = {
    predicate,
    'named outputs': outputs,
    answers,
    assumption: precondition,
    checks: checks?.length,
    hints: hints?.length,
    crashes: setting?.crashes,
    'start in any configuration': setting?.start,
    'weak fairness': setting?.fairness,
    'expected verdict': expect,
  };
  return Object.entries(parts).flatMap(([part, present]) => (present ? [`the ${part}`] : []));
}

export function chancesIn({ rules }: Protocol): string[] {
  return rules.some(({ probability }) => probability !== undefined) ? ['the probabilities of the rules'] : [];
}

/** What a model checker's system of counters for one input has no room for. */
export function lostInCounters(protocol: Protocol): string[] {
  const pool = isDelayed(protocol.model) ? ['any bound on the pool (so the search may not end)'] : [];
  return [...logicOf(protocol), ...chancesIn(protocol), 'all inputs but this one', 'the exact names', ...pool];
}

/** The protocol as a Petri net: places are numbered, states first, and the implied rules are spelt out. */
export function netView(
  protocol: Protocol,
  keepSilent = false,
): { places: string[]; transitions: { pre: number[]; post: number[]; rule: Rule; implied: boolean }[] } {
  const states = new Map(protocol.states.map((name, place) => [name, place]));
  const messages = new Map(protocol.messages.map((name, place) => [name, states.size + place]));
  const transitions = completedRules(protocol).flatMap((rule, index) => {
    const [pre, post] = [rule.pre, rule.post].map((side) =>
      side.map((name, at) => (at === 0 || isImmediate(rule) ? states : messages).get(name)!),
    );
    return keepSilent || !isSilent(rule) ? [{ pre, post, rule, implied: index >= protocol.rules.length }] : [];
  });
  return { places: [...protocol.states, ...protocol.messages], transitions };
}

/** Each place of a rule's side once, with how often it occurs. */
export function arcsOf(side: readonly number[]): [place: number, weight: number][] {
  return [...Map.groupBy(side, (place) => place)].map(([place, copies]) => [place, copies.length]);
}

/** Distinct ASCII identifiers that recall the names, and clash with no keyword of any format. */
export function identifiers(names: readonly string[], prefix: string): string[] {
  return names.map((name, index) => `${prefix}${index}_${name.replace(/[^A-Za-z0-9]+/g, '_').slice(0, 24)}`);
}

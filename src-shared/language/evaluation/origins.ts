/**
 * Where in the text each rule and each check comes from. Only a little is kept for each statement. The values of a
 * rule's variables are found when they are asked for, by running through its clause again.
 */
import { obtain } from '../../basics/collections.ts';
import type { Span } from '../../basics/diagnostic.ts';
import { printName } from '../../protocol/notation.ts';
import { isImmediate, ruleKey, type Protocol, type Rule } from '../../protocol/protocol.ts';
import { tabled } from '../../protocol/rule-table.ts';
import { LineParser } from '../syntax/expression-parser.ts';
import { cutShort, printBriefCondition } from '../syntax/printer.ts';
import { lastAtMost, Reporter } from '../syntax/reporter.ts';
import type { Loop, Statement } from '../syntax/syntax.ts';
import { onOneLine, tokenize } from '../syntax/tokens.ts';
import { Evaluator } from './evaluator.ts';
import { ANY_ROOM } from './rounds.ts';
import { isFormula, type Value } from './values.ts';
import { Vocabulary, type Parameters } from './vocabulary.ts';

/** The rules that one statement makes. Those of a listing have a line each. */
interface RuleSource {
  readonly first: number;
  readonly line: number;
  readonly listing?: true;
  readonly clause?: string;
  readonly reversible?: boolean;
}

interface CheckSource {
  readonly line: number;
  /** The condition, on one line and without comments. */
  readonly text: string;
  readonly clause?: string;
  readonly round: number;
  readonly values?: Values;
}

/** Plain data, so that it can go to a worker beside the protocol. */
export interface Origins {
  readonly rules: readonly RuleSource[];
  readonly checks: readonly CheckSource[];
}

/** A protocol with what its text knows beyond it. Only `.pop` has origins. */
export interface Traceable {
  readonly protocol: Protocol;
  readonly parameters: Parameters;
  readonly origins?: Origins;
}

/** The variables of a clause, in their order, each with its value as it is written. */
export type Values = Readonly<Record<string, string>>;

export function printValue(value: Value): string | undefined {
  if (typeof value !== 'object') return typeof value === 'string' ? printName(value) : String(value);
  return isFormula(value) && value.kind === 'constant' ? String(value.value) : undefined;
}

/** Those of the round that is under way. One that stands for a count has no value of its own. */
export function valuesIn({ scope }: Evaluator): Values {
  const printed = Array.from(scope.variables, ([name, { value }]) => [name, printValue(value)] as const);
  return Object.fromEntries(printed.flatMap(([name, value]) => (value === undefined ? [] : [[name, cutShort(value)]])));
}

/** As in "i = 2, j = 5". */
export function printValues(values: Values): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}

/** Notes the origins while a text is expanded. */
export class OriginRecorder implements Origins {
  readonly rules: RuleSource[] = [];
  readonly checks: CheckSource[] = [];
  readonly #source: string;
  readonly #breaks = /\r\n?|\n/g;
  #offset = 0;
  #line = 1;

  constructor(source: string) {
    this.#source = source;
  }

  /** `first` is the position of the first rule that the statement made. */
  addRules(statement: Extract<Statement, { kind: 'rule' | 'listing' }>, first: number): void {
    const line = this.#lineOf(statement);
    if (statement.kind === 'listing') this.rules.push({ first, line, listing: true });
    else if (!statement.loop) this.rules.push({ first, line });
    else this.rules.push({ first, line, clause: this.#text(statement.loop), reversible: statement.reversible });
  }

  /** Gives what is to be called in each round of the statement. */
  addChecks(statement: Extract<Statement, { kind: 'check' }>, evaluator: Evaluator): () => void {
    const { loop, formula } = statement;
    const shared = { line: this.#lineOf(statement), text: this.#text(formula), clause: loop && this.#text(loop) };
    let round = 0;
    return () => this.checks.push({ ...shared, round: round++, values: loop && valuesIn(evaluator) });
  }

  #text({ from, to }: Span): string {
    return onOneLine(this.#source.slice(from, to));
  }

  #lineOf({ from }: Span): number {
    if (from < this.#offset) {
      this.#offset = 0;
      this.#line = 1;
    }
    this.#breaks.lastIndex = this.#offset;
    while (this.#breaks.test(this.#source) && this.#breaks.lastIndex <= from) this.#line++;
    this.#offset = from;
    return this.#line;
  }
}

export function evaluatorFor({ protocol, parameters }: Traceable): Evaluator {
  return new Evaluator(new Reporter(''), new Vocabulary(protocol, parameters.definitions), parameters);
}

/** Visits each round of the clause, with its variables bound. Without a clause there is one. */
export function eachRoundOf(
  evaluator: Evaluator,
  loop: string | Loop | undefined,
  visit: (round: number) => void,
): void {
  let round = 0;
  evaluator.reporter.attempt(() => {
    const parsed = typeof loop === 'string' ? new LineParser(tokenize(loop), 0).loop() : loop;
    evaluator.each(parsed, ANY_ROOM, () => visit(round++));
  });
}

export interface RuleOrigin {
  /** Where its statement starts, counted from 1. */
  readonly line: number;
  readonly values?: Values;
}

/** The origin of each of these positions in `protocol.rules`. A clause is run through once for all its rules. */
export function originsAt(traceable: Traceable, positions: Iterable<number>): Map<number, RuleOrigin> {
  const sources = traceable.origins?.rules ?? [];
  const found = new Map<number, RuleOrigin>();
  if (sources.length === 0) return found;
  const bySource = Map.groupBy(
    positions,
    (rule) => sources[lastAtMost(sources.length, (at) => sources[at].first, rule)],
  );
  let evaluator: Evaluator | undefined;
  for (const [{ first, line, listing, clause, reversible }, rules] of bySource) {
    for (const rule of rules) found.set(rule, { line: listing ? line + rule - first : line });
    if (clause === undefined) continue;
    const byRound = Map.groupBy(rules, (rule) => (reversible ? (rule - first) >> 1 : rule - first));
    const reader = (evaluator ??= evaluatorFor(traceable));
    eachRoundOf(reader, clause, (round) => {
      for (const rule of byRound.get(round) ?? []) found.set(rule, { line, values: valuesIn(reader) });
    });
  }
  return found;
}

/** The same for a rule in any order of its agents. */
function unorderedKey(rule: Rule): string {
  return isImmediate(rule) ? ruleKey({ pre: rule.pre.toSorted(), post: rule.post.toSorted() }) : ruleKey(rule);
}

/** For each step, the position of its rule in `protocol.rules`. A crash and a rule that the model implies have none. */
export function rulePositions(protocol: Protocol, steps: readonly Rule[]): (number | undefined)[] {
  const { table, ruleAt } = tabled(protocol);
  const { places, codes, bounds } = table;
  const named = new Set(steps.flatMap(({ pre, post }) => [...pre, ...post]));
  const isNamed = places.map((place) => named.has(place));
  const alike = new Map<string, number[]>();
  for (let rule = 0; 2 * rule + 2 < bounds.length; rule++) {
    let at = bounds[2 * rule];
    while (at < bounds[2 * rule + 2] && isNamed[codes[at]]) at++;
    if (at === bounds[2 * rule + 2]) obtain(alike, unorderedKey(ruleAt(rule)), () => []).push(rule);
  }
  return steps.map((step) => {
    const candidates = alike.get(unorderedKey(step)) ?? [];
    const exact = candidates.filter((rule) => ruleKey(ruleAt(rule)) === ruleKey(step));
    const labelled = exact.find((rule) => ruleAt(rule).name === step.name);
    return labelled ?? exact.at(0) ?? (protocol.model === 'PP' ? candidates.at(0) : undefined);
  });
}

/** The steps, each with the line of its rule and the values of that line's variables. */
export function withOrigins<Step extends Rule>(
  steps: readonly Step[],
  traceable: Traceable,
): (Step & Partial<RuleOrigin>)[] {
  const positions = traceable.origins && steps.length > 0 ? rulePositions(traceable.protocol, steps) : [];
  const origins = originsAt(traceable, new Set(positions.filter((position) => position !== undefined)));
  return steps.map((step, at) => ({ ...step, ...origins.get(positions[at] ?? -1) }));
}

export interface WrittenCheck {
  /** The condition as it was written. The checks of one `for` clause share it, and differ in their values. */
  readonly text: string;
  readonly line?: number;
  readonly values?: Values;
}

/** For each of the protocol's checks, what to show of it. */
export function writtenChecks({ protocol, origins }: Omit<Traceable, 'parameters'>): WrittenCheck[] {
  return (protocol.checks ?? []).map(({ symbolic, condition }, at) => {
    const source = origins?.checks.at(at);
    if (!source) return { text: printBriefCondition(symbolic ?? condition, protocol) };
    return { text: cutShort(source.text), line: source.line, ...(source.values && { values: source.values }) };
  });
}

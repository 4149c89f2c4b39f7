/** A sweep asks one question for many values of one or two parameters. */
import { describeQuestion } from '../answers/summary.ts';
import type { Question } from '../answers/verification.ts';
import { LIMITS } from '../basics/limits.ts';
import { Refusal } from '../basics/refusal.ts';
import { counted, grouped, listed } from '../basics/wording.ts';
import { formatOf } from '../formats/reading.ts';
import { parse } from '../language/syntax/parser.ts';
import { refusalOf, Reporter } from '../language/syntax/reporter.ts';
import { valuationPairs, type Valuation, type Subject } from '../language/evaluation/subject.ts';
import { sizeOf } from '../protocol/configuration.ts';
import { printName } from '../protocol/notation.ts';

export interface Axis {
  readonly parameter: string;
  readonly values: readonly number[];
}

export interface SweepPlan extends Axis {
  readonly second?: Axis;
}

const FORMS =
  'Write whole numbers and ranges with commas between, as in 2, 3, 10..20 or 3..15 step 2 or 1..64 times 2.';
const ITEM = /^([-+]?\d+)(?:\s*\.\.\s*([-+]?\d+)(?:\s*(step|times)\s*([-+]?\d+))?)?$/i;

function tooMany(what: string): Refusal {
  return new Refusal(`A sweep has at most ${grouped(LIMITS.sweepValues)} runs, but ${what}.`);
}

/** The values in rising order, each once. */
export function readValues(text: string): number[] {
  const values = new Set<number>();
  for (const item of text.split(',').map((part) => part.trim())) {
    const quoted = `"${item.length > 40 ? `${item.slice(0, 40)}…` : item}"`;
    const [, from, to = from, way = 'step', by = '1'] = ITEM.exec(item.replaceAll('−', '-')) ?? [];
    if (from === undefined)
      throw new Refusal(`${item ? `${quoted} is no value or range.` : 'A value is missing.'} ${FORMS}`);
    const [first, last, stride] = [from, to, by].map(Number);
    const multiplies = way.toLowerCase() === 'times';
    if (![first, last, stride].every(Number.isSafeInteger))
      throw new Refusal(`${quoted} has a number that is too large.`);
    if (last < first) throw new Refusal(`${quoted} is empty: a range goes upwards.`);
    if (multiplies && (stride < 2 || first < 1))
      throw new Refusal(`${quoted} does not grow: start at 1 or more, and multiply by 2 or more.`);
    if (stride < 1) throw new Refusal(`The step of ${quoted} must be 1 or more.`);
    for (let value = first; value <= last; value = multiplies ? value * stride : value + stride)
      if (values.add(value).size > LIMITS.sweepValues) throw tooMany(`${quoted} makes more`);
  }
  return [...values].sort((a, b) => a - b);
}

/** One setting for each run, the second parameter changing fastest. */
export function settingsOf({ parameter, values, second }: SweepPlan): Valuation[] {
  if (second?.parameter === parameter) throw new Refusal(`Both parameters of the sweep are ${printName(parameter)}.`);
  const [firsts, seconds] = [[...new Set(values)], second && [...new Set(second.values)]];
  const size = firsts.length * (seconds?.length ?? 1);
  if (size === 0) throw new Refusal('A sweep needs a value for each of its parameters.');
  if (size > LIMITS.sweepValues) throw tooMany(`this one has ${counted(size, 'run')}`);
  return firsts.flatMap((value): Valuation[] =>
    seconds
      ? seconds.map((other) => ({ parameter, value, second: { parameter: second!.parameter, value: other } }))
      : [{ parameter, value }],
  );
}

/** Where each parameter gets its value: from the end of its name to the end of its statement. */
function definitions(source: string, reporter: Reporter): { name: string; from: number; to: number }[] {
  return (formatOf(source) === 'pop' ? parse(source, reporter) : []).flatMap((statement) =>
    statement.kind === 'param' ? { name: statement.name.base, from: statement.name.to, to: statement.to } : [],
  );
}

/** Refuses what no value could mend. Any other mistake may depend on the values, and fails only its own run. */
export function requireSweepable(source: string, names: readonly string[], question: Question): void {
  const agents = question.scope === 'up-to' ? question.upTo : question.scope === 'input' ? sizeOf(question.input) : 2;
  if (!(Number.isSafeInteger(agents) && agents >= 2))
    throw new Refusal(
      `A population has a whole number of agents, and at least two, so ${describeQuestion(question)} cannot be asked.`,
    );
  const reporter = new Reporter(source);
  const declared = definitions(source, reporter).map(({ name }) => name);
  if (reporter.diagnostics.some(({ severity }) => severity === 'error'))
    throw refusalOf('protocol', reporter.diagnostics);
  const unknown = names.find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  const known = declared.length > 0 ? `It has ${listed(declared.map(printName))}.` : 'Declare one, as in: param c = 3';
  throw new Refusal(`This protocol has no parameter ${printName(unknown)}. ${known}`);
}

/** The text that a run was really about: that of its revision, with the values of the sweep written in. */
export function textOf({ source, parameter }: Subject): string {
  return parameter ? withValues(source, valuationPairs(parameter)) : source;
}

export function withValues(source: string, pairs: readonly (readonly [string, number])[]): string {
  const values = new Map(pairs);
  return definitions(source, new Reporter(source))
    .filter(({ name }) => values.has(name))
    .reduceRight((text, { name, from, to }) => {
      const sign = /^\s*==?\s*/.exec(text.slice(from, to))?.[0] ?? ' = ';
      return `${text.slice(0, from)}${sign}${values.get(name)}${text.slice(to)}`;
    }, source);
}

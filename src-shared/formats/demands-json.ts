/** The fields of Dunlin's JSON for named outputs, answers, leaders and the setting. PNML carries the same. */
import type { Demands } from '../language/evaluation/demands.ts';
import { isAny } from '../language/evaluation/setting-options.ts';
import { printFormula, printStart } from '../language/syntax/printer.ts';
import type { Reporter } from '../language/syntax/reporter.ts';
import { TRUE, type Formula } from '../protocol/predicate.ts';
import type { Protocol } from '../protocol/protocol.ts';
import type { JsonValue } from './json-document.ts';

export const DEMAND_FIELDS = ['outputs', 'answers', 'leaders', 'crashes', 'start', 'fairness', 'expect'] as const;
type Field = (typeof DEMAND_FIELDS)[number];

export type FormulaReader = (text: JsonValue) => Formula | undefined;

function oneOf<Word extends string>(value: JsonValue, words: readonly Word[]): Word {
  const word = words.find((each) => each === String(value.value).trim().toLowerCase());
  if (!word) throw value.wrong(words.map((each) => `"${each}"`).join(' or '));
  return word;
}

function numberIn(value: JsonValue, wanted: string): number {
  if (typeof value.value === 'number') return value.value;
  if (typeof value.value === 'string' && /^\d+$/.test(value.value)) return Number(value.value);
  throw value.wrong(wanted);
}

export function readDemands(
  root: JsonValue,
  fields: readonly Field[],
  demands: Demands,
  formulas: Record<'predicate' | 'start', FormulaReader>,
  reporter: Reporter,
): void {
  const eachEntry = (object: JsonValue, read: (key: string, value: JsonValue) => void): void => {
    for (const key of object.keys()) reporter.attempt(() => read(key, object.field(key)));
  };
  const readers: Record<Field, (value: JsonValue) => void> = {
    outputs: (outputs) =>
      eachEntry(outputs, (name, states) => {
        if (states.items().length === 0) throw states.wrong('a list of one state or more');
        for (const state of states.items()) demands.output(name, state.name(), state.where);
      }),
    answers: (answers) =>
      eachEntry(answers, (name, text) => demands.answer(name, formulas.predicate(text) ?? TRUE, text.where)),
    leaders: (leaders) =>
      eachEntry(leaders, (state, count) => demands.leaders(state, numberIn(count, 'a number'), count.where)),
    crashes: (most) =>
      demands.crashes(isAny(String(most.value)) ? 'any' : numberIn(most, 'a number, or "any"'), most.where),
    start: (text) => demands.start((isAny(String(text.value)) ? undefined : formulas.start(text)) ?? TRUE, text.where),
    fairness: (word) => demands.fairness(oneOf(word, ['weak', 'global']), word.where),
    expect: (word) => (demands.expect = oneOf(word, ['incorrect', 'correct'] as const)),
  };
  for (const field of fields) if (root.field(field).present) reporter.attempt(() => readers[field](root.field(field)));
}

/** Only those that the protocol has. */
export function demandFields(protocol: Protocol): Partial<Record<Field, unknown>> {
  const { outputs, answers, leaders, setting, expect } = protocol;
  const fields = {
    outputs: outputs && Object.fromEntries(outputs.map(({ name, states }) => [name, states])),
    answers: answers && Object.fromEntries(answers.map(({ output, condition }) => [output, printFormula(condition)])),
    leaders,
    crashes: setting?.crashes,
    start: printStart(protocol),
    fairness: setting?.fairness,
    expect,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
